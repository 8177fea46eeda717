/** The kinds of field that the inputs are declared with. Each both writes its cells and reads them back. */
import { ratingLabel } from "../../book/ratings";
import type { Book, HaircutRule } from "../../book/types";
import { type Column, exactly, yesNo } from "../../report/table";
import type { ColumnFormat, OutputValue } from "../../tables/layout";
import type { Place } from "../../tables/problem";
import type { Fields } from "../container/fields";
import { nameKey } from "../container/text";

/** Finds the row of another input table that has the same cells under `headers`, and gives its index. */
export type Find = (row: Fields, title: string, headers: readonly string[]) => number;

export interface Field<V> {
  /** `values` are those of the whole table. */
  readonly columns: (values: readonly V[], book: Book) => Column<V>[];
  readonly read: (row: Fields, find: Find) => V;
}

/** Every field of `T`, so that one left out does not compile. */
type FieldsOf<T> = { readonly [K in keyof Required<T>]: Field<T[K]> };

function cell<V>(
  header: string,
  format: ColumnFormat,
  write: (value: V) => OutputValue,
  read: (row: Fields) => V,
): Field<V> {
  return { columns: () => [[header, format, write]], read };
}

export const text = (header: string): Field<string> => cell(header, "text", String, (row) => row.text(header));
/** Only under such a header is a number in a sheet read as a date. */
export const date = (header: "Maturity" | `${string}Date`): Field<string> =>
  cell(header, "date", String, (row) => row.date(header));
export const flag = (header: string): Field<boolean> => cell(header, "text", yesNo, (row) => row.flag(header));
export const number = (header: string, format: ColumnFormat = "number"): Field<number> =>
  cell<number>(header, format, exactly, (row) => row.number(header));
export const positive = (header: string, format: ColumnFormat = "quantity"): Field<number> =>
  cell<number>(header, format, exactly, (row) => row.positive(header));
export const choice = <const V extends string>(header: string, choices: readonly V[]): Field<V> =>
  cell<V>(header, "text", String, (row) => row.oneOf(header, choices));

/** A code that the file gives in words. */
export function labelled<V extends string>(header: string, labels: Readonly<Record<V, string>>): Field<V> {
  const [codes, words] = [Object.keys(labels) as V[], Object.values<string>(labels)];
  return cell<V>(
    header,
    "text",
    (code) => labels[code],
    (row) => codes[words.indexOf(row.oneOf(header, words))],
  );
}

const RATINGS = Array.from({ length: 22 }, (_, notch) => ratingLabel(notch));
const NOTCHES = new Map(RATINGS.map((label, notch) => [nameKey(label), notch]));
export const rating = (header: string): Field<number> =>
  cell(header, "text", ratingLabel, (row) => RATINGS.indexOf(row.oneOf(header, RATINGS)));

/** A number, or one word in its place. */
export const numberOr = <const W extends string>(word: W, header: string, format: ColumnFormat): Field<number | W> =>
  cell<number | W>(
    header,
    format,
    (value) => (typeof value === "number" ? exactly(value) : value),
    (row) => (row.text(header) === word ? word : row.number(header)),
  );

function jsonNames(written: string): string[] | null {
  try {
    const names: unknown = written.startsWith("[") && JSON.parse(written);
    return Array.isArray(names) ? names.map(String) : null;
  } catch {
    return null;
  }
}

/** As `a; b`, or as a JSON array where that would not come back the same. */
function writeNames(names: readonly string[]): string {
  const joined = names.join("; ");
  return names.some((name) => !name || name.includes("; ")) || jsonNames(joined) ? JSON.stringify(names) : joined;
}

const readNames = (row: Fields, header: string): string[] => jsonNames(row.text(header)) ?? row.list(header);

export const list = (header: string): Field<readonly string[]> =>
  cell<readonly string[]>(header, "text", writeNames, (row) => readNames(row, header));

export const ratings = (header: string): Field<readonly number[]> =>
  cell<readonly number[]>(
    header,
    "text",
    (notches) => notches.map(ratingLabel).join("; "),
    (row) => row.list(header).map((label) => row.among(header, NOTCHES, label)),
  );

type Conditions = NonNullable<HaircutRule["conditions"]>;

/** "If: Country" for a list, and "Unless: Country" for `not`. A rule's second such condition is "If 2: Country". */
function byHeader(conditions: Conditions): Map<string, string> {
  const cells = new Map<string, string>();
  for (const { column, values, not } of conditions) {
    const header = (n: number): string => `${not ? "Unless" : "If"}${n > 1 ? ` ${n}` : ""}: ${column}`;
    let n = 1;
    while (cells.has(header(n))) n++;
    cells.set(header(n), writeNames(values) || "[]");
  }
  return cells;
}

export const conditions: Field<Conditions | undefined> = {
  columns: (values) =>
    [...new Set(values.flatMap((value) => [...byHeader(value ?? []).keys()]))].map((header) => [
      header,
      "text",
      (value) => byHeader(value ?? []).get(header) ?? null,
    ]),
  read(row) {
    const found = row.names.flatMap((header) => {
      const match = /^(If|Unless)(?: \d+)?: (.*)$/s.exec(header);
      return match && row.text(header)
        ? { column: match[2], values: readNames(row, header), not: match[1] === "Unless" }
        : [];
    });
    return found.length ? found : undefined;
  },
};

/** Where the row stood in the user's book. It comes back with its sheet's name in the place of its table's. */
export const sourceCell: Field<Place> = cell<Place>(
  "Source Cell",
  "text",
  (place) => [place.sheet ?? place.table, place.cell].filter(Boolean).join("!"),
  (row) => {
    const [, sheet, address] = /^(.+)!([A-Z]+\d+)$/s.exec(row.text("Source Cell")) ?? [];
    return sheet ? { table: sheet, sheet, cell: address } : { table: row.text("Source Cell") };
  },
);

/** An index into the book's agreements, by name. */
export const agreementIndex: Field<number> = {
  columns: (_, { agreements }) => [["Agreement", "text", (g) => agreements[g].name]],
  read: (row, find) => find(row, "Agreements", ["Agreement"]),
};

/** An index into the book's positions, by name. */
export const positionIndex: Field<number> = {
  columns: (_, { positions }) => [
    ["Asset ID", "text", (p) => positions[p].assetId],
    ["Custodian", "text", (p) => positions[p].custodian],
  ],
  read: (row, find) => find(row, "Inventory", ["Asset ID", "Custodian"]),
};

/** A currency that has a rate. */
export const currency = (header: string): Field<string> => ({
  ...text(header),
  read: (row, find) => (find(row, "FX", [header]), row.text(header)),
});

/** Text under keys that the user chose, with a column for each key. */
export const textByKey = (prefix: string): Field<Readonly<Record<string, string>>> => ({
  columns: (values) =>
    [...new Set(values.flatMap(Object.keys))].map((key) => [prefix + key, "text", (value) => value[key] ?? null]),
  read: (row) =>
    Object.fromEntries(
      row.names.filter((name) => name.startsWith(prefix)).map((name) => [name.slice(prefix.length), row.text(name)]),
    ),
});

/** Blank cells stand for `blank`. */
export function orBlank<V, const B>(field: Field<V>, blank: B): Field<V | B> {
  const isGiven = (value: V | B): value is V => value !== blank;
  return {
    columns: (values, book) =>
      field
        .columns(values.filter(isGiven), book)
        .map(([header, format, write]) => [header, format, (value) => (isGiven(value) ? write(value) : null)]),
    read: (row, find) => (headersOf(field).some(row.text) ? field.read(row, find) : blank),
  };
}

export const optional = <V>(field: Field<V>): Field<V | null> => orBlank(field, null);

const knownHeaders = new WeakMap<object, string[]>();

function headersOf<V>(field: Field<V>): string[] {
  if (!knownHeaders.has(field))
    knownHeaders.set(
      field,
      field.columns([], {} as Book).map(([header]) => header),
    );
  return knownHeaders.get(field)!;
}

/** For a field that may be left out. A column that no row uses is not written, so a book without it keeps its hashes. */
export function ifGiven<V>(field: Field<V>): Field<V | undefined> {
  const { columns, read } = orBlank(field, undefined);
  const isUsed = (values: readonly (V | undefined)[], [, , write]: Column<V | undefined>): boolean =>
    values.length === 0 || values.some((value) => (write(value) ?? "") !== "");
  return { read, columns: (values, book) => columns(values, book).filter((column) => isUsed(values, column)) };
}

/** For what no rule and no figure depends on. */
export const notStored = <V>(value: V): Field<V> => ({ columns: () => [], read: () => value });

export function record<T>(fields: FieldsOf<T>): Field<T> {
  const keys = Object.keys(fields) as (keyof T)[];
  return {
    columns: (values, book) =>
      keys.flatMap((key) =>
        fields[key]
          .columns(
            values.map((value) => value[key]),
            book,
          )
          .map(([header, format, write]): Column<T> => [header, format, (value) => write(value[key])]),
      ),
    read(row, find) {
      const entries = keys.map((key) => [key, fields[key].read(row, find)]);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
    },
  };
}
