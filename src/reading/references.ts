/** How a row of another table names an agreement, an asset, or a line of an account. */
import type { PostedLine } from "../book/types";
import type { Side } from "../margin/requirement";
import { nameKey } from "../tables/names";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import { meansAny } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import { type AssetIndex, LOST_ZEROS } from "./asset-index";
import type { Listing } from "./read-inventory";

/** What other tables may refer to. Null where its own table could not be read, so that nothing can be said. */
export interface References {
  /** By `nameKey`: the index into the book's agreements, or null where the agreement has errors of its own. */
  readonly agreements: ReadonlyMap<string, number | null> | null;
  readonly assets: AssetIndex | null;
}

/** A row of any table that has these columns. */
interface RowWith<Values> {
  readonly values: Values;
  place(key: keyof Values): Place;
  header(key: keyof Values): unknown;
}

interface AssetCells {
  readonly assetId: string | null;
  readonly custodian: string;
}

export type Line = Omit<PostedLine, "quantity">;

/** Null for each agreement. Undefined where the row's agreement is unknown, which is reported, or has errors. */
export function agreementOrEach(
  row: RowWith<{ readonly agreement: string }>,
  { agreements }: References,
  log: ProblemLog,
): number | null | undefined {
  const name = row.values.agreement;
  if (agreements?.has(nameKey(name))) return agreements.get(nameKey(name)) ?? undefined;
  if (!name || meansAny(name)) return null;
  if (agreements) {
    log.error(
      row.place("agreement"),
      `Agreement "${name}" is not in Requirements. Correct the name, or leave it blank for each agreement.`,
    );
  }
  return undefined;
}

/** Null where a problem was reported. `ifUnknown` is the remedy for an asset that Inventory lacks. */
export function listingOf(
  row: RowWith<AssetCells>,
  assets: AssetIndex,
  log: ProblemLog,
  ifUnknown = "Add it there: Inventory lists all that we hold, posted or not.",
): Listing | null {
  const [assetId, { custodian }] = [row.values.assetId!, row.values];
  const listings = assets.find(assetId);
  if (listings.length === 0) {
    const alike = assets.withOtherZeros(assetId);
    const remedy = alike ? `It has "${alike}": ${LOST_ZEROS}` : ifUnknown;
    log.error(row.place("assetId"), `Asset "${assetId}" is not in Inventory. ${remedy}`);
    return null;
  }
  if (listings.length === 1 && listings[0].custodian === custodian) return listings[0];
  const onlyUnplaced = listings.length === 1 && !listings[0].custodian;
  const at = listings.filter((listing) => nameKey(listing.custodian) === nameKey(custodian));
  const candidates = at.length > 0 ? at : !custodian || onlyUnplaced ? listings : [];
  const places = new Set(candidates.map((listing) => `${listing.assetId}\n${listing.custodian}`));
  if (places.size === 1) return candidates.find(({ position }) => position !== "matured") ?? candidates[0];
  const assetIds = [...new Set(candidates.map((listing) => listing.assetId))];
  const held = listOf(listings.map((listing) => listing.custodian || "no named custodian"));
  if (assetIds.length > 1)
    log.error(row.place("assetId"), `"${assetId}" could be ${listOf(assetIds)}. Give the one that is meant.`);
  else if (custodian)
    log.error(
      row.place("custodian"),
      `Inventory has ${assetId} at ${held}, not at "${custodian}". Correct one of the two.`,
    );
  else
    log.error(
      row.place(row.header("custodian") ? "custodian" : "assetId"),
      `${assetId} is held at ${held}. Say which in the Custodian column.`,
    );
  return null;
}

/** Null where a problem was reported, and for an asset that has matured. */
export function lineOf(
  row: RowWith<AssetCells & { readonly agreement: string | null; readonly side: Side | null }>,
  { agreements, assets }: References,
  log: ProblemLog,
): Line | null {
  const { agreement: name, side, assetId } = row.values;
  const agreement = name === null ? null : agreements?.get(nameKey(name));
  if (agreements && agreement === undefined) {
    log.error(
      row.place("agreement"),
      `Agreement "${name}" is not in Requirements. Correct the name, or add the agreement, with Route Abstain to leave it alone.`,
    );
  }
  const position = assets && assetId !== null ? listingOf(row, assets, log)?.position : null;
  return typeof agreement === "number" && side && typeof position === "number" ? { agreement, side, position } : null;
}
