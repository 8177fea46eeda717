import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { formatQuantity } from "../tables/wording";
import type { Position, PostedLine } from "../book/types";
import type { BookTables } from "./book-tables";
import { POSTED } from "./columns/optional";
import type { KnownNames } from "./known-names";
import { lineOf, type References } from "./references";
import { askAboutMultipliers, askAboutSettledQuantity } from "./unread/amounts";
import { inScope } from "./unread/scope";
import { POSTED_SCOPE } from "./unread/table-scopes";

type PostedRow = Row<typeof POSTED.columns>;

const compareLines = (a: PostedLine, b: PostedLine): number =>
  a.agreement - b.agreement || Number(a.side === "IM") - Number(b.side === "IM") || a.position - b.position;

/** One line for each account and position, in the book's order, with repeated rows added up. */
export function readPostedLines(rows: readonly PostedRow[], references: References, log: ProblemLog): PostedLine[] {
  const lines: PostedLine[] = [];
  for (const row of rows) {
    const [line, { quantity }] = [lineOf(row, references, log), row.values];
    if (row.sound && line && quantity)
      lines.push({ agreement: line.agreement, side: line.side, position: line.position, quantity });
  }
  const merged: PostedLine[] = [];
  for (const line of lines.sort(compareLines)) {
    const last = merged.at(-1);
    if (!last || compareLines(last, line) !== 0) merged.push(line);
    else merged[merged.length - 1] = { ...last, quantity: sumOf([last.quantity, line.quantity]).toNumber() };
  }
  return merged;
}

/** Null where the book has no Posted table. */
export function readPosted(
  tables: BookTables,
  references: References,
  counterparties: KnownNames | null,
  log: ProblemLog,
): PostedLine[] | null {
  const scope = { ...POSTED_SCOPE, isCounterparty: counterparties?.has };
  const [table] = tables.read(POSTED).map((whole) => inScope(whole, scope, tables.settings.valuationDate, log));
  if (table) askAboutMultipliers(table, log);
  if (table) askAboutSettledQuantity(table, log);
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
  positions: readonly Position[],
  log: ProblemLog,
): void {
  const awaited = new Set(pledges.map(({ position }) => position));
  const all = [...lines, ...pledges];
  // Exact arithmetic is slow, and is needed only for positions that are all but used up.
  const rough = new Float64Array(positions.length);
  for (const { position, quantity } of all) rough[position] += quantity;
  const nearEdge = all.filter(({ position }) => rough[position] >= 0.999 * positions[position].quantity);
  for (const [index, same] of groupBy(nearEdge, ({ position }) => position)) {
    const { assetId, custodian, quantity, place } = positions[index];
    const posted = sumOf(same.map((line) => line.quantity));
    if (posted.lte(new Exact(quantity))) continue;
    log.warning(
      place,
      `${assetId}${custodian && ` at ${custodian}`} is over-posted: ${formatQuantity(posted.toNumber())} is posted${awaited.has(index) ? " or pending" : ""}, but its Quantity is ${formatQuantity(quantity)}, so the excess must be recalled. Quantity should include what is posted.`,
    );
  }
}
