import type { Located } from "./finding/header-row";
import type { Match } from "./finding/headers";
import { placeIn } from "./finding/sources";
import type { Place } from "./problem";
import type { Columns, Values } from "./spec";
import type { Cell } from "./workbook";

/** What was read under one header. */
export interface ReadColumn {
  readonly match: Match;
  /** By row of data: null where the cell is blank, and undefined where it cannot be read. */
  readonly values: readonly unknown[];
}

/** What all the rows of a table share. */
export interface ReadColumns {
  readonly located: Pick<Located, "spec" | "source" | "headers">;
  /** By column key, best header first. */
  readonly byKey: ReadonlyMap<PropertyKey, readonly ReadColumn[]>;
}

/** The first of a column's headers under which this row of data has anything. */
export function filledIn(columns: readonly ReadColumn[] | undefined, at: number): ReadColumn | undefined {
  if (columns) for (const column of columns) if (column.values[at] !== null) return column;
  return undefined;
}

/**
 * One row of data. Whatever is wrong with its cells has been reported.
 * It is a class so that the rows of a long table share their functions.
 */
export class Row<C extends Columns> {
  constructor(
    readonly columns: ReadColumns,
    /** Counted among the rows of data. */
    readonly at: number,
    /** Counted from the source's first row. */
    readonly index: number,
    readonly values: Values<C>,
    /** No cell is unreadable, and none that is required is blank. */
    readonly sound: boolean,
    /** The values that replace what its cells hold. */
    readonly changes?: Readonly<Record<PropertyKey, unknown>>,
  ) {}

  get cells(): readonly Cell[] {
    return this.columns.located.source.rows[this.index];
  }

  /** Whether the cell holds anything, readable or not. */
  states(key: keyof C): boolean {
    if (this.changes && key in this.changes) return this.changes[key] !== null;
    return filledIn(this.columns.byKey.get(key), this.at) !== undefined;
  }

  /** The values under every header that matched the column. */
  all<K extends keyof C>(key: K): NonNullable<Values<C>[K]>[] {
    const found: unknown[] = [];
    for (const { values } of this.columns.byKey.get(key) ?? [])
      if (values[this.at] != null) found.push(values[this.at]);
    return found as NonNullable<Values<C>[K]>[];
  }

  /** The header that gave this row's value. */
  header(key: keyof C): Match | undefined {
    const columns = this.columns.byKey.get(key);
    return (filledIn(columns, this.at) ?? columns?.[0])?.match;
  }

  /** The cell, or the row's first where no column is given or the table lacks it. */
  place(key?: keyof C): Place {
    const { spec, source, headers } = this.columns.located;
    return placeIn(spec.name, source, this.index, ((key && this.header(key)) || headers[0]).index);
  }
}

/** The row with some values replaced. */
export function withValues<C extends Columns>(row: Row<C>, changes: Partial<Values<C>>): Row<C> {
  const { columns, at, index, values, sound } = row;
  return new Row<C>(columns, at, index, { ...values, ...changes }, sound, { ...row.changes, ...changes });
}
