import type { Place } from "../../tables/problem";
import { findTable, type StoredSheet, type StoredTable } from "./stored";
import { nameKey } from "./text";

/** A cell that makes the file impossible to recompute. */
export class Damage extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

/** The cells of one stored record, by name. A cell that is not of the kind asked for throws Damage. */
export interface Fields {
  /** Every name that the record has a cell for. */
  readonly names: readonly string[];
  text(name: string): string;
  number(name: string): number;
  positive(name: string): number;
  optional(name: string): number | null;
  date(name: string): string;
  flag(name: string): boolean;
  list(name: string): string[];
  oneOf<T extends string>(name: string, choices: readonly T[]): T;
  /** What the cell refers to. `key` stands in for its text where several cells make the reference. */
  among<T>(name: string, known: ReadonlyMap<string, T>, key?: string): T;
}

/** `find` gives the row and header of a named field. */
function fieldsOf(
  table: StoredTable,
  names: readonly string[],
  find: (name: string) => readonly [number, string],
): Fields {
  const text = (name: string): string => {
    const [row, header] = find(name);
    return String(table.rows[row]?.[header] ?? "");
  };
  const refuse = (name: string, wanted: string): never => {
    throw new Damage(
      table.placeOf(...find(name)),
      `${table.title}: ${name} should be ${wanted}, and is "${text(name)}".`,
    );
  };
  const number = (name: string): number =>
    text(name) && Number.isFinite(+text(name)) ? +text(name) : refuse(name, "a number");
  const oneOf: Fields["oneOf"] = (name, choices) =>
    choices.find((choice) => choice === text(name)) ?? refuse(name, `one of ${choices.join(", ")}`);
  return {
    names,
    text,
    number,
    oneOf,
    positive: (name) => (number(name) > 0 ? number(name) : refuse(name, "above 0")),
    optional: (name) => (text(name) ? number(name) : null),
    date: (name) => (/^\d{4}-\d\d-\d\d$/.test(text(name)) ? text(name) : refuse(name, "a date")),
    flag: (name) => oneOf(name, ["Yes", "No"]) === "Yes",
    list: (name) => text(name).split("; ").filter(Boolean),
    among: (name, known, key = text(name)) => known.get(nameKey(key)) ?? refuse(name, "listed among the inputs"),
  };
}

export const rowsOf = (table: StoredTable | undefined): Fields[] =>
  table?.rows.map((_, row) => fieldsOf(table, table.headers, (header) => [row, header])) ?? [];

/** A table of names and values, read by name. */
export function itemsOf(sheets: readonly StoredSheet[], sheet: string, title: string): Fields {
  const table = findTable(sheets, sheet, title);
  if (!table) throw new Damage({ table: title, sheet }, `Without the table ${title}, nothing can be recomputed.`);
  const label = table.headers.find((header) => header !== "Value")!;
  const names = table.rows.map((row) => String(row[label]));
  return fieldsOf(table, names, (name) => [names.indexOf(name), "Value"]);
}
