import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { formatQuantity } from "../tables/wording";
import type { Position, PostedLine } from "../book/types";
import type { BookTables } from "./book-tables";
import { POSTED } from "./columns/optional";
import { lineOf, type References } from "./references";
import { askAboutMultipliers } from "./unread/amounts";
import { inScope } from "./unread/scope";
import { POSTED_SCOPE } from "./unread/table-scopes";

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

/** Null where the book has no Posted table. */
export function readPosted(tables: BookTables, references: References, log: ProblemLog): PostedLine[] | null {
  const [table] = tables.read(POSTED).map((whole) => inScope(whole, POSTED_SCOPE, tables.settings.valuationDate, log));
  if (table) askAboutMultipliers(table, log);
  if (!table || (table.readable && table.rows.length === 0)) {
    const state = table ? "Posted has no rows" : "The book has no Posted table";
    log.warning(
      { table: POSTED.name, sheet: table?.located.source.sheet },
      `${state}, so every requirement is delivered anew. If collateral is already posted, list it there.`,
    );
  }
  return table ? readPostedLines(table.rows, references, log) : null;
}

/** `pledges` are the pending ones. */
export function warnOfOverPosting(
  lines: readonly PostedLine[],
  pledges: readonly PostedLine[],
  positions: readonly Omit<Position, "groups">[],
  log: ProblemLog,
): void {
  const awaited = new Set(pledges.map(({ position }) => position));
  for (const [index, same] of groupBy([...lines, ...pledges], ({ position }) => position)) {
    const { assetId, custodian, quantity, place } = positions[index];
    const posted = sumOf(same.map((line) => line.quantity));
    if (posted.lte(new Exact(quantity))) continue;
    log.warning(
      place,
      `${assetId}${custodian && ` at ${custodian}`} is over-posted: ${formatQuantity(posted.toNumber())} is posted${awaited.has(index) ? " or pending" : ""}, but its Quantity is ${formatQuantity(quantity)}, so the excess must be recalled. Quantity should include what is posted.`,
    );
  }
}
