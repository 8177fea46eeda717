import { cellText, quoted } from "../tables/values/cells";
import { isCurrencyCode, markFits, parseNumber } from "../tables/values/numbers";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import type { Columns } from "../tables/spec";

/** An amount marked with a currency, in its cell or its header, must be in the currency that it is read in. */
export function checkCurrencyMark<C extends Columns>(
  row: Row<C>,
  key: keyof C,
  currency: string,
  log: ProblemLog,
): void {
  const header = row.header(key);
  if (!header || !row.states(key)) return;
  const cell = row.cells[header.index];
  const inCell = typeof cell === "string" && /[^\d.,-]/.test(cell) ? parseNumber(cellText(cell))?.currency : "";
  const mark = inCell || header.hints.currency;
  if (!mark || markFits(mark, currency)) return;
  const what = `${quoted(header.text)} gives ${quoted(cell)}`;
  if (isCurrencyCode(mark)) {
    log.error(
      row.place(key),
      `${what} in ${mark}, but it is needed in ${currency}. Give it in ${currency}, or correct the Currency that it goes by.`,
    );
  } else {
    log.warning(row.place(key), `${what}, which was read as ${currency} in spite of its ${mark} sign. Check it.`);
  }
}
