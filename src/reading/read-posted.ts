import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { formatQuantity } from "../tables/wording";
import type { Position, PostedLine } from "../book/types";
import type { POSTED } from "./columns/optional";
import { lineOf, type References } from "./references";

type PostedRow = Row<typeof POSTED.columns>;

/** One line for each account and position, in the book's order, with repeated rows added up. */
export function readPostedLines(rows: readonly PostedRow[], references: References, log: ProblemLog): PostedLine[] {
  const lines = rows.flatMap((row): PostedLine[] => {
    const [line, { quantity }] = [lineOf(row, references, log), row.values];
    return row.sound && line && quantity ? [{ ...line, quantity }] : [];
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
