import type { MappingEntry } from "./question";
import type { ValueType } from "./values/value-type";

/** A column or a setting, declared once for the reader, the template and the reference page. */
export interface ColumnSpec<T = unknown> {
  readonly name: string;
  /** Other headers that mean the same, best first. */
  readonly synonyms?: readonly string[];
  readonly type: ValueType<T>;
  /** The table must have this column, and no row may leave it blank. */
  readonly required?: true;
  /** With `required`: the table may still lack the column where the rest of the book shows what it would hold. */
  readonly implied?: true;
  /** Books older than this column may use its name for something else. Where most cells do not fit, it is left unread. */
  readonly lenient?: true;
  /** Read only by `readOnDemand`, where the book has a use for it. Until then a fault in it stops nothing. */
  readonly onDemand?: true;
  /** Every row needs it, but another table may supply it. */
  readonly expected?: true;
  /** What a blank cell is read as. */
  readonly default?: NoInfer<T>;
  readonly help: string;
  /**
   * What to do where several headers match. `first`: the best one that a row fills. `all`: read them all.
   * Otherwise they must agree.
   */
  readonly several?: "first" | "all";
  /** Of several headers, one whose `headerWords` match this is read first, and the others only where it is blank. */
  readonly prefer?: RegExp;
  /** Matches the `headerWords` of further headers. */
  readonly pattern?: RegExp;
  /** Where the table lacks this column, an unread one whose `headerWords` match this, and whose cells fit, is asked about. */
  readonly resembles?: RegExp;
  /** Where no header names this column, it is the only unread one in which every filled cell passes this test. */
  readonly knownByCells?: (text: string) => boolean;
}

export type Columns = Readonly<Record<string, ColumnSpec>>;

/** A sheet as far as is needed to tell whether it is meant as a table. Keys are those of the table's columns. */
export interface Glance {
  /** It has this column, perhaps with a slip in its header. */
  readonly has: (key: string) => boolean;
  /** Some cell, under any header, is plainly a value of this column. */
  readonly holds: (key: string) => boolean;
  /** Its remaining headers. */
  readonly others: readonly string[];
}

export interface TableSpec<C extends Columns = Columns> {
  readonly name: string;
  readonly synonyms: readonly string[];
  readonly help: string;
  readonly columns: C;
  /** A book can do without it. */
  readonly optional?: true;
  /** It may come as several sheets or files, each of which is read. */
  readonly inParts?: true;
  /** Names of further sheets whose rows are added to it. With these, so are those of "Limits Imported 2" and the like. */
  readonly addOns?: readonly string[];
  /** Whether a sheet with some other name is this table, given which columns it has and its remaining headers. */
  readonly fits?: (has: (key: string) => boolean, others: readonly string[]) => boolean;
  /** A table with this is found by its name alone. It says whether a sheet of that name is this table, slips and all. */
  readonly isMeant?: (sheet: Glance) => boolean;
  /** Headers that people expect to count here but that belong in another table, with where that is. */
  readonly misplaced?: { readonly headers: RegExp; readonly remedy: string };
  /** In a table of rules: whether a cell is a rule's outcome. A row with one is a rule, never a total or a footer. */
  readonly isOutcome?: (text: string) => boolean;
  /** Whether, with these columns, a row that has only its name is data, and not the heading of a section. */
  readonly nameSuffices?: (has: (key: string) => boolean) => boolean;
  /** Values for a row's blank cells that its other cells imply. Both go by column key. */
  readonly fill?: (values: Readonly<Record<string, unknown>>) => Readonly<Record<string, unknown>> | null;
  /** Rows may be pasted in with more columns than the header has. */
  readonly openEnded?: true;
}

type ValueOf<S> = S extends { readonly type: ValueType<infer T> }
  ? S extends { readonly default: unknown }
    ? T
    : T | null
  : never;

/** A row's values: null, or the column's default, where a cell is blank or cannot be read. */
export type Values<C extends Columns> = { readonly [K in keyof C]: ValueOf<C[K]> };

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
  /** Saved answers to questions about this table. */
  readonly answers?: readonly Omit<MappingEntry, "table">[];
}
