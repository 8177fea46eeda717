export const TABLE_NAMES = [
  "Inventory",
  "Haircuts",
  "Requirements",
  "Agreements",
  "Posted",
  "Limits",
  "FX",
  "Settings",
  "CRIF",
  "SIMM",
] as const;
export type TableName = (typeof TABLE_NAMES)[number];

export interface ColumnMapping {
  /** The user's header. Null: do not read this column. Left out: detect it. */
  readonly header?: string | null;
  /** How to read a bare number in a column of percentages: 2 for 2%, or 0.02 for 2%. */
  readonly scale?: "percent" | "fraction";
}

export interface TableMapping {
  /** The name of a sheet or an Excel table. Null: the book has no such table. Left out: detect it. */
  readonly source?: string | null;
  /** As Excel numbers it. Left out: detect it. */
  readonly headerRow?: number;
  /** By our name for the column. */
  readonly columns?: Readonly<Record<string, ColumnMapping>>;
}

/** What the user has said about where things are. Whatever it leaves out is detected. */
export type Mapping = Readonly<Partial<Record<TableName, TableMapping>>>;
