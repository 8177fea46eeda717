/** What every host (Excel, .xlsx, CSV) hands to the reader: cells as they were found, with nothing interpreted. */

/** An Excel error value such as `#N/A`. */
export interface ErrorCell {
  readonly error: string;
}

/** A number whose format changes its meaning: 0.02 shown as 2%, or 46374 shown as a date. */
export interface FormattedNumber {
  readonly value: number;
  readonly format: string;
}

export type Cell = string | number | boolean | null | ErrorCell | FormattedNumber;

/** A rectangle of a sheet, counted from 0. */
export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rowCount: number;
  readonly columnCount: number;
}

export interface Sheet {
  readonly name: string;
  /** Where `rows[0][0]` lies on the sheet, counted from 0. */
  readonly origin: { readonly row: number; readonly column: number };
  readonly rows: readonly (readonly Cell[])[];
  /** Excel tables on the sheet, header row included. */
  readonly tables?: readonly { readonly name: string; readonly area: Area }[];
  readonly merges?: readonly Area[];
  readonly hidden?: boolean;
  /** The true size of a sheet that was too large to fetch, of which `rows` holds only the start. */
  readonly partial?: { readonly rowCount: number; readonly columnCount: number };
  /** Only for a CSV file: what separates its fields. Each row then keeps the length that it has in the file. */
  readonly delimiter?: string;
  /** Only for a CSV file that is not Unicode, and so was taken to be Windows-1252. */
  readonly encodingGuessed?: boolean;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly dateSystem: 1900 | 1904;
  /** Why formulas may show old values: the workbook calculates only when told to, or has not finished. */
  readonly stale?: "manual" | "calculating";
}

/** Cell A1 of every sheet that CRHO writes starts with this, so that a result is never taken for input. */
export const OWN_SHEET_MARK = "CRHO · ";

/** The `error` of a formula that a file holds without its result. */
export const UNCALCULATED = "#UNCALCULATED";
