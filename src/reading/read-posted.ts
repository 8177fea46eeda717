import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { formatQuantity, listOf } from "../tables/wording";
import type { Position, PostedLine } from "../book/types";
import { type AssetIndex, LOST_ZEROS } from "./asset-index";
import type { POSTED } from "./columns/optional";
import type { Listing } from "./read-inventory";

type PostedRow = Row<typeof POSTED.columns>;

/** What other tables may refer to. Null where its own table could not be read, so that nothing can be said. */
export interface References {
  /** By `nameKey`: the index into the book's agreements, or null where the agreement has errors of its own. */
  readonly agreements: ReadonlyMap<string, number | null> | null;
  readonly assets: AssetIndex | null;
}

function listingOf(row: PostedRow, assets: AssetIndex, log: ProblemLog): Listing | null {
  const [assetId, { custodian }] = [row.values.assetId!, row.values];
  const listings = assets.find(assetId);
  if (listings.length === 0) {
    const alike = assets.withOtherZeros(assetId);
    const remedy = alike
      ? `It has "${alike}": ${LOST_ZEROS}`
      : "Add it there: Inventory lists all that we hold, posted or not.";
    log.error(row.place("assetId"), `Asset "${assetId}" is not in Inventory. ${remedy}`);
    return null;
  }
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

/** One line for each account and position, in the book's order, with repeated rows added up. */
export function readPostedLines(
  rows: readonly PostedRow[],
  { agreements, assets }: References,
  log: ProblemLog,
): PostedLine[] {
  const lines = rows.flatMap((row): PostedLine[] => {
    const { agreement: name, side, assetId, quantity } = row.values;
    const agreement = name === null ? null : agreements?.get(nameKey(name));
    if (agreements && agreement === undefined) {
      log.error(
        row.place("agreement"),
        `Agreement "${name}" is not in Requirements. Correct the name, or add the agreement, with Route Abstain to leave it alone.`,
      );
    }
    const position = assets && assetId !== null ? listingOf(row, assets, log)?.position : null;
    if (!row.sound || typeof agreement !== "number" || typeof position !== "number" || !quantity) return [];
    return [{ agreement, side: side!, position, quantity }];
  });
  return [...groupBy(lines, ({ agreement, side, position }) => `${agreement} ${side} ${position}`).values()]
    .map((same) =>
      same.length === 1 ? same[0] : { ...same[0], quantity: sumOf(same.map(({ quantity }) => quantity)).toNumber() },
    )
    .sort(
      (a, b) =>
        a.agreement - b.agreement || Number(a.side === "IM") - Number(b.side === "IM") || a.position - b.position,
    );
}

export function warnOfOverPosting(lines: readonly PostedLine[], positions: readonly Position[], log: ProblemLog): void {
  for (const [index, same] of groupBy(lines, ({ position }) => position)) {
    const { assetId, custodian, quantity, place } = positions[index];
    const posted = sumOf(same.map((line) => line.quantity));
    if (posted.lte(new Exact(quantity))) continue;
    log.warning(
      place,
      `${assetId}${custodian && ` at ${custodian}`} is over-posted: ${formatQuantity(posted.toNumber())} is posted, but its Quantity is ${formatQuantity(quantity)}, so the excess must be recalled. Quantity should include what is posted.`,
    );
  }
}
