import Papa from "papaparse";
import { Exact } from "../margin/exact";
import type { OutputValue } from "../tables/layout";

/** A spreadsheet takes text that starts so for a formula. */
const FORMULA_START = /^\s*[=+@-]/;
const BYTE_ORDER_MARK = "\uFEFF";

function fieldOf(value: OutputValue): string {
  if (typeof value === "number") return new Exact(value).toFixed();
  const text = (value ?? "").replace(/\p{Cc}/gu, " ");
  return FORMULA_START.test(text) ? `'${text}` : text;
}

/** RFC 4180. Text that would be a formula gets an apostrophe before it. */
export function csvText(rows: readonly (readonly OutputValue[])[]): string {
  const fields = rows.map((row) => row.map(fieldOf));
  // Where the list separator is a semicolon, Excel would start a new cell at one that is not in quotes.
  const text = `${Papa.unparse(fields, { newline: "\r\n", quotes: (field: string) => field.includes(";") })}\r\n`;
  // Excel needs the mark to see UTF-8, and some portals trip on it, so plain ASCII goes without.
  return /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK + text : text;
}
