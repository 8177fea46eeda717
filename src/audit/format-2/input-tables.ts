/** The kinds of table that the inputs are declared with. Each both writes itself and reads itself back. */
import type { Book } from "../../book/types";
import { tableOf } from "../../report/table";
import type { OutputTable, OutputValue } from "../../tables/layout";
import { type Fields, itemsOf, rowsOf } from "../container/fields";
import { AUDIT_SHEETS, findTable, type StoredSheet } from "../container/stored";
import { nameKey } from "../container/text";
import { type Field, type Find } from "./input-fields";

export interface InputTable extends OutputTable {
  /** The hash that covers it. */
  readonly hash: string;
  /** The column that numbers its rows, if any. */
  readonly numberedAs?: string;
}

/** The tables of Audit Inputs in a stored file. */
export interface StoredInputs {
  readonly rows: (title: string) => Fields[];
  readonly items: (title: string) => Fields;
  readonly find: Find;
}

/** How one field of `Book` is stored. */
export interface Stored<V> {
  readonly write: (value: V, book: Book) => InputTable[];
  readonly read: (inputs: StoredInputs) => V;
}

export function storedInputs(sheets: readonly StoredSheet[]): StoredInputs {
  const rows = (title: string): Fields[] => rowsOf(findTable(sheets, AUDIT_SHEETS.inputs, title));
  const indexes = new Map<string, Map<string, number>>();
  const find: Find = (row, title, headers) => {
    const keyOf = (of: Fields): string => JSON.stringify(headers.map((header) => nameKey(of.text(header))));
    const name = [title, ...headers].join();
    if (!indexes.has(name)) indexes.set(name, new Map(rows(title).map((each, index) => [nameKey(keyOf(each)), index])));
    return row.among(headers[0], indexes.get(name)!, keyOf(row));
  };
  return { rows, find, items: (title) => itemsOf(sheets, AUDIT_SHEETS.inputs, title) };
}

/**
 * A row for each item. A reviewer may sort a table, so one whose order matters, or whose rows are referred to by
 * number, is `numberedAs` a first column. A table without rows is not written.
 */
export function table<T>(
  { title, hash, numberedAs }: Pick<InputTable, "title" | "hash" | "numberedAs">,
  field: Field<T>,
): Stored<readonly T[]> {
  return {
    write(items, book) {
      const { columns, rows } = tableOf(title, items, field.columns(items, book));
      if (!numberedAs) return [{ title, hash, columns, rows }];
      const numbered = rows.map((row, index) => [index + 1, ...row]);
      return [
        { title, hash, numberedAs, columns: [{ header: numberedAs, format: "integer" }, ...columns], rows: numbered },
      ];
    },
    read(inputs) {
      const rows = inputs.rows(title);
      if (numberedAs) rows.sort((a, b) => a.number(numberedAs) - b.number(numberedAs));
      return rows.map((row) => field.read(row, inputs.find));
    },
  };
}

/** For a table that a book may leave out. */
export const ifAny = <T>({ write, read }: Stored<readonly T[]>): Stored<readonly T[] | undefined> => ({
  write: (items, book) => write(items ?? [], book),
  read(inputs) {
    const items = read(inputs);
    return items.length ? items : undefined;
  },
});

export function itemsTable(
  title: string,
  header: string,
  entries: readonly (readonly [string, OutputValue])[],
): OutputTable {
  return tableOf(title, entries, [
    [header, "text", ([name]) => name],
    ["Value", "text", ([, value]) => value],
  ]);
}
