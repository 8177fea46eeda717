import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { Listing } from "./read-inventory";

export interface AssetIndex {
  /** The inventory's rows for an identifier, or for another identifier of the same asset. */
  readonly find: (id: string) => readonly Listing[];
  /** An identifier in the inventory that differs from this one only by leading zeros. */
  readonly withOtherZeros: (id: string) => string | undefined;
}

/** `byId` saves the work where the listings are already grouped by the `nameKey` of their Asset ID. */
export function indexAssets(
  listings: readonly Listing[],
  byId: ReadonlyMap<string, readonly Listing[]> = groupBy(listings, ({ assetId }) => nameKey(assetId)),
): AssetIndex {
  const aliased = listings
    .filter(({ aliases }) => aliases.length > 0)
    .flatMap((listing) => listing.aliases.map((alias) => ({ alias, listing })));
  const byAlias = groupBy(aliased, ({ alias }) => nameKey(alias));
  const bare = (key: string): string => key.replace(/^0+/, "");
  let byBareId: Map<string, string> | undefined;
  return {
    find: (id) => byId.get(nameKey(id)) ?? byAlias.get(nameKey(id))?.map(({ listing }) => listing) ?? [],
    withOtherZeros: (id) => {
      byBareId ??= new Map(
        listings.flatMap(({ assetId, aliases }) => [assetId, ...aliases].map((known) => [bare(nameKey(known)), known])),
      );
      return byBareId.get(bare(nameKey(id)));
    },
  };
}

export const LOST_ZEROS = "Excel drops leading zeros unless the column is formatted as Text.";
