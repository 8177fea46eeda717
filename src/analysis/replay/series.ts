import { readBook } from "../../reading/read-book";
import type { Book } from "../../book/types";
import type { Problem } from "../../tables/problem";
import type { Workbook } from "../../tables/workbook";

export interface NamedWorkbook {
  /** Of its file or folder. A `yyyy-mm-dd` in it stands in for a missing Valuation Date. */
  readonly name: string;
  readonly workbook: Workbook;
}

const UNDATED = "1900-03-01";

/** One book a day, in order of date. Null where any has an error; each problem names its day. */
export function readSeries(days: readonly NamedWorkbook[]): { books: Book[] | null; problems: Problem[] } {
  const problems: Problem[] = [];
  const refuse = (table: string, message: string): number => problems.push({ severity: "error", table, message });
  const named = new Map<string, string>();
  const books: Book[] = [];
  for (const { name, workbook } of days) {
    const inName = /\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])/.exec(name)?.[0];
    const { book, problems: own } = readBook(workbook, { today: inName ?? UNDATED });
    const date = book?.settings.valuationDate;
    if (date === UNDATED) {
      refuse("Settings", `${name} has no date. State its Valuation Date, or put a yyyy-mm-dd date in its name.`);
      continue;
    }
    for (const problem of own) problems.push({ ...problem, message: `${name}: ${problem.message}` });
    if (!book || !date) continue;
    const currency = book.settings.reportingCurrency;
    if (named.has(date))
      refuse("Settings", `${named.get(date)} and ${name} are both dated ${date}. Keep one book a day.`);
    if (!book.posted)
      refuse("Posted", `${name} has no Posted table, so there is nothing to compare with. Add what the desk posted.`);
    if (books.length && currency !== books[0].settings.reportingCurrency) {
      refuse(
        "Settings",
        `${name} reports in ${currency}, and the others do not. State one Reporting Currency for every day.`,
      );
    }
    named.set(date, name);
    books.push(book);
  }
  if (days.length < 2)
    refuse("", "A replay needs at least two days: one .xlsx file, or one folder of CSV files, for each.");
  books.sort((a, b) => (a.settings.valuationDate < b.settings.valuationDate ? -1 : 1));
  return { books: problems.some(({ severity }) => severity === "error") ? null : books, problems };
}
