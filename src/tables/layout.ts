/** Output laid out once, as plain tables, which the Excel writer and the .xlsx writer both render. */

export type ColumnFormat =
  | "text"
  | "money"
  | "quantity"
  | "integer"
  | "number"
  | "percent"
  /** ISO `yyyy-mm-dd` text, written as a real date. */
  | "date";

/** A string is always written as text, whatever it looks like and whatever its column's format. */
export type OutputValue = string | number | null;

export interface OutputColumn {
  readonly header: string;
  readonly format: ColumnFormat;
  /** Shown when a cell of the column is selected. */
  readonly help?: string;
  /** Offered as a drop-down list. */
  readonly choices?: readonly string[];
}

export interface OutputChart {
  readonly type: "column" | "stackedColumn" | "line" | "scatter";
  readonly title: string;
  /** Indexes of the table's columns. */
  readonly category: number;
  readonly series: readonly number[];
}

export interface OutputTable {
  readonly title: string;
  readonly columns: readonly OutputColumn[];
  readonly rows: readonly (readonly OutputValue[])[];
  /** For tables whose rows hold different kinds of figure: a format for each row's numbers. */
  readonly rowFormats?: readonly ColumnFormat[];
  readonly charts?: readonly OutputChart[];
}

/** Makes a note, or a cell that holds text, a link to another sheet. */
export interface OutputLink {
  /** Indexes into the sheet's notes, or into its tables and that table's rows and columns. */
  readonly from: { readonly note: number } | { readonly table: number; readonly row: number; readonly column: number };
  /** A sheet that is written with this one, or is in the workbook already. Excel follows no link to a hidden sheet. */
  readonly to: string;
}

export interface OutputSheet {
  readonly name: string;
  /** A result is marked as CRHO's own. An input sheet (template, sample) is the user's, with its header in row 1. */
  readonly kind: "result" | "input";
  /** Lines of prose under the title. */
  readonly notes: readonly string[];
  /** Stacked top to bottom. */
  readonly tables: readonly OutputTable[];
  /** Has no tab until the user unhides it. */
  readonly hidden?: boolean;
  readonly links?: readonly OutputLink[];
}
