import type { StatedAmount } from "../book/margin-inputs";
import { cellText, quoted } from "../tables/values/cells";
import { isCurrencyCode, markFits, parseNumber } from "../tables/values/numbers";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import type { Columns } from "../tables/spec";
import type { Rates } from "./read-fx";

/** The code or sign of a currency in the amount's cell, or else in its header. */
export function markOf<C extends Columns>(row: Row<C>, key: keyof C, header = row.header(key)): string | undefined {
  if (!header || !row.states(key)) return undefined;
  const cell = row.cells[header.index];
  const inCell = typeof cell === "string" && /[^\d.,-]/.test(cell) ? parseNumber(cellText(cell))?.currency : "";
  return inCell || header.hints.currency;
}

/** An amount marked with a currency, in its cell or its header, must be in the currency that it is read in. */
export function checkCurrencyMark<C extends Columns>(
  row: Row<C>,
  key: keyof C,
  currency: string,
  log: ProblemLog,
  header = row.header(key),
): void {
  const mark = markOf(row, key, header);
  if (!header || !mark || markFits(mark, currency)) return;
  const what = `${quoted(header.text)} gives ${quoted(row.cells[header.index])}`;
  if (isCurrencyCode(mark)) {
    log.error(
      row.place(key),
      `${what} in ${mark}, but it is needed in ${currency}. Give it in ${currency}, or correct the Currency that it goes by.`,
    );
  } else {
    log.warning(row.place(key), `${what}, which was read as ${currency} in spite of its ${mark} sign. Check it.`);
  }
}

/** The signs that only one currency has. */
export const CURRENCY_OF_SIGN: Readonly<Record<string, string>> = { "€": "EUR", "£": "GBP", US$: "USD" };

/** An amount that may name its own currency, and is otherwise in `usual`. Undefined where the cell has none. */
export function statedAmount<C extends Columns>(
  row: Row<C>,
  key: keyof C,
  usual: string,
  rates: Rates,
  log: ProblemLog,
): StatedAmount | undefined {
  const amount = row.values[key];
  if (!row.states(key) || typeof amount !== "number") return undefined;
  if (amount === 0 || amount === Infinity) return { amount: amount === 0 ? 0 : "Infinity", currency: usual };
  const mark = markOf(row, key) ?? "";
  const signed = CURRENCY_OF_SIGN[mark];
  const currency = isCurrencyCode(mark) ? mark : signed && rates.has(signed) ? signed : usual;
  checkCurrencyMark(row, key, currency, log);
  rates.need(currency, row.place(key));
  return { amount, currency };
}
