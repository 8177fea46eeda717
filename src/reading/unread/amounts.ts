/** Unread columns that may change the size of a table's amounts. */
import { unitHints } from "../../tables/finding/headers";
import type { ProblemLog } from "../../tables/problem-log";
import { readAs } from "../../tables/question";
import type { Table } from "../../tables/records";
import type { Columns } from "../../tables/spec";
import { quoted } from "../../tables/values/cells";
import { formatQuantity } from "../../tables/wording";
import type { POSTED } from "../columns/optional";
import { askMeaning, FIGURE, isNamesake, missingColumns, type UnreadColumn, unreadColumns } from "./columns";
import { isUnfamiliar } from "./headers";

/** A column that says "Thousands" or "USD m" beside the figures. */
export function askAboutMultipliers<C extends Columns>(table: Table<C>, log: ProblemLog): void {
  for (const column of unreadColumns(table)) {
    // "M" and "MM" are also codes, as for money markets, so they need a header about units.
    const shortest = /unit|scal|multipl|denom|\bin$/.test(column.words) ? 1 : 4;
    const multiplies = (text: string): boolean => text.length >= shortest && Boolean(unitHints(text)?.power);
    const text = column.distinct.length <= 3 && column.distinct.find(multiplies);
    if (!text) continue;
    const why = `${quoted(text)} may be the unit of this row's figures. If it is, write them in full, or put the unit in their header, as in "Amount (000s)".`;
    askMeaning(column, { row: column.texts.indexOf(text), why, ignored: "the figures are in full" }, log);
  }
}

/** Only what has settled is posted, so a column such as "Settled Qty" may be the Quantity that counts. */
export function askAboutSettledQuantity(table: Table<typeof POSTED.columns>, log: ProblemLog): void {
  const isSettledPart = ({ words }: UnreadColumn): boolean =>
    /\bsettled\b/.test(words) && /quantity|qty|nominal|face|\bpar\b|units/.test(words);
  for (const column of unreadColumns(table).filter(isSettledPart)) {
    const row = column
      .read(FIGURE)
      .findIndex((figure, n) => figure != null && figure !== table.rows[n].values.quantity);
    if (row < 0) continue;
    const choices = [readAs("Quantity", column.label, `${column.texts[row]} is posted`)];
    const ignored = `${formatQuantity(table.rows[row].values.quantity ?? 0)} is posted`;
    askMeaning(column, { row, why: "it differs from Quantity. Is it what is posted?", choices, ignored }, log);
  }
}

/** Thresholds and blocked quantities are agreed or traded in round sums, which tells them from valuations. */
const isRoundSum = (figure: number | null | undefined): boolean => figure === null || (figure ?? 1) % 1000 === 0;

/**
 * Asks about round sums under a header that says nothing to us, where the table lacks one of the columns `keys`.
 * `fits` says whether a figure could be such an amount in its row.
 */
export function askAboutUnknownSums<C extends Columns>(
  table: Table<C>,
  unread: readonly UnreadColumn[],
  keys: readonly string[],
  fits: (figure: number, row: number) => boolean,
  log: ProblemLog,
): void {
  const lacking = missingColumns(table).flatMap(([key, { name }]) => (keys.includes(key) ? name : []));
  if (lacking.length === 0) return;
  for (const column of unread.filter(({ words }) => isUnfamiliar(words))) {
    if (!column.holdsFigures() || isNamesake(table, column)) continue;
    const figures = column.read(FIGURE);
    const row = figures.findIndex(Boolean);
    if (row < 0 || !figures.every((figure, n) => isRoundSum(figure) && (!figure || fits(figure, n)))) continue;
    const choices = lacking.map((name) => readAs(name, column.label, `${name} is ${column.texts[row]} in this row`));
    askMeaning(column, { row, why: "its amounts may change a figure. What are they?", choices }, log);
  }
}
