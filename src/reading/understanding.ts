import { nameKey } from "../tables/names";
import type { Mapping, TableName } from "./mapping";

/** The book as it was understood, for a person to look over and to correct with a mapping. Plain JSON data. */
export interface Understanding {
  /** Every table that a book can have, found or not. */
  readonly tables: readonly UnderstoodTable[];
  /** Every sheet and Excel table that could hold one. */
  readonly sources: readonly SourceOutline[];
  /** The mapping that was applied: the one given, or else the one stored in the workbook. */
  readonly mapping: Mapping;
}

export interface UnderstoodTable {
  readonly table: TableName;
  readonly help: string;
  readonly required: boolean;
  readonly found: FoundTable | null;
  /** Other sheets that add rows to it: a ready schedule, or a second margin file. */
  readonly further: readonly FoundTable[];
  readonly columns: readonly UnderstoodColumn[];
}

export interface FoundTable {
  /** The name of one of `Understanding.sources`. */
  readonly source: string;
  readonly sheet: string;
  /** In A1 notation, header included. */
  readonly range: string;
  /** As Excel numbers it. */
  readonly headerRow: number;
  readonly foundBy: "name" | "columns" | "mapping";
  /** The user's headers, for a mapping to choose from. A repeated one carries its column's letter: `Price [H]`. */
  readonly headers: readonly string[];
  /** Headers of columns that were not read. */
  readonly unused: readonly string[];
  readonly rowCount: number;
  readonly skipped: readonly { readonly row: number; readonly reason: string }[];
}

export interface UnderstoodColumn {
  readonly name: string;
  readonly help: string;
  readonly required: boolean;
  /** It holds percentages, so a mapping can say how to read a bare number. */
  readonly percentage: boolean;
  /** The user's headers that were read for it: none, one, or several for Rating. */
  readonly headers: readonly string[];
}

export interface SourceOutline {
  readonly name: string;
  readonly sheet: string;
  readonly kind: "sheet" | "table";
}

export interface UnreadColumns {
  readonly table: string;
  readonly sheet: string;
  readonly headers: readonly string[];
}

/** A column that a saved answer puts to use, such as a Status by which rows are left out, is not among them. */
export function unreadColumnsOf({ tables, mapping }: Understanding): UnreadColumns[] {
  return tables.flatMap(({ table, found, further }) => {
    const answers = (mapping[table]?.answers ?? []).filter(({ value }) => nameKey(value) !== "ignore");
    const answered = new Set(answers.map(({ column }) => nameKey(column)));
    return [found ?? [], further].flat().flatMap(({ sheet, unused }) => {
      const headers = unused.filter((header) => !answered.has(nameKey(header)));
      return headers.length > 0 ? { table, sheet, headers } : [];
    });
  });
}
