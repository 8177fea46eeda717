/** The columns of a table that were not read, ready to be judged by their headers and their cells. */
import { type Header, headerWords } from "../../tables/finding/headers";
import { placeIn } from "../../tables/finding/sources";
import type { Place } from "../../tables/problem";
import { createLog, type ProblemLog } from "../../tables/problem-log";
import { type Choice, readAs } from "../../tables/question";
import { readColumn } from "../../tables/read-column";
import type { Row, Table } from "../../tables/records";
import type { Columns, ColumnSpec } from "../../tables/spec";
import { cellError, cellText, formatKind, isBlank, quoted } from "../../tables/values/cells";
import { date } from "../../tables/values/date-type";
import { parseDate } from "../../tables/values/dates";
import { looksNumeric, number } from "../../tables/values/number-types";
import type { ValueType } from "../../tables/values/value-type";
import type { Cell } from "../../tables/workbook";

export interface UnreadColumn extends Header {
  /** The header's `headerWords`. */
  readonly words: string;
  /** By row of the table; "" where a cell is blank. */
  readonly texts: readonly string[];
  /** The different texts of the filled cells. There is at least one. */
  readonly distinct: readonly string[];
  readonly holdsDates: () => boolean;
  readonly holdsFigures: () => boolean;
  readonly placeAt: (row: number) => Place;
  /** By row: null where a cell is blank, and undefined where it is not of this type. Only `log` hears of those. */
  readonly read: <T>(type: ValueType<T>, log?: ProblemLog) => (T | null | undefined)[];
}

export const IGNORE: Choice<"Ignore"> = { value: "Ignore", label: "Ignore it", outcome: "the column changes nothing" };

/** The two answers to whether some rows count, with what each makes of one of them. */
export const countOrLeave = (leftOut: string, counted: string): Choice<"Leave out" | "Count">[] => [
  { value: "Leave out", label: "Leave them out", outcome: leftOut },
  { value: "Count", label: "Count them", outcome: counted },
];

const isDate = (cell: Cell): boolean => formatKind(cell) === "date" || parseDate(cellText(cell)) !== null;
/** A date that has lost its format is a number from 36526 (the year 2000) up, which only its header tells from an amount. */
const isDateOrSerial = (cell: Cell): boolean =>
  isDate(cell) || /^(?:3[6-9]|[4-7]\d)\d{3}(?:\.\d+)?$/.test(cellText(cell));
const DATE_HEADER = /\b(?:date|day|dt|cob|as ?of|as at|valid|until|expir\w*|matur\w*)\b|datum/;
/** This many filled cells show whether a column holds dates. */
const SAMPLE = 200;

function columnUnder({ located, rows, conventions }: Table, header: Header): UnreadColumn | null {
  if (rows.every(({ cells }) => isBlank(cells[header.index]))) return null;
  const cells = rows.map((row) => row.cells[header.index] ?? null);
  // A dash is a blank, except among plus signs.
  const holdsSigns = cells.every((cell) => cell === "+" || cell === "-");
  const texts = cells.map((cell) => (isBlank(cell) && !holdsSigns ? "" : cellText(cell)));
  const distinct = [...new Set(texts)].filter(Boolean);
  const words = headerWords(header.text);
  const placeAt = (row: number): Place => placeIn(located.spec.name, located.source, rows[row].index, header.index);
  const read: UnreadColumn["read"] = (type, log = createLog()) =>
    readColumn(type, { cells, name: header.label, placeAt }, { ...conventions, header: header.text, hints: {} }, log);
  const holdsDates = (): boolean => {
    const sample: Cell[] = [];
    for (let row = 0; row < cells.length && sample.length < SAMPLE; row++)
      if (texts[row] && !cellError(cells[row])) sample.push(cells[row]);
    return sample.filter(DATE_HEADER.test(words) ? isDateOrSerial : isDate).length > sample.length / 2;
  };
  const holdsFigures = (): boolean => distinct.slice(0, 20).some(looksNumeric) && !holdsDates();
  return { ...header, words, texts, distinct, holdsDates, holdsFigures, placeAt, read };
}

/** Several checks look at the same columns, so each is prepared once for a set of rows. */
const prepared = new WeakMap<Table["rows"], Map<number, UnreadColumn | null>>();

/** The columns with any filled cell that are neither ours nor among `alsoRead`. */
export function unreadColumns<C extends Columns>(typed: Table<C>, alsoRead: readonly Header[] = []): UnreadColumn[] {
  const table = typed as unknown as Table;
  const taken = new Set([...alsoRead, ...[...table.used.values()].flat()].map(({ index }) => index));
  const columns = prepared.get(table.rows) ?? new Map<number, UnreadColumn | null>();
  prepared.set(table.rows, columns);
  return table.located.headers.flatMap((header) => {
    if (taken.has(header.index)) return [];
    if (!columns.has(header.index)) columns.set(header.index, columnUnder(table, header));
    return columns.get(header.index) ?? [];
  });
}

export const DATE = date({ perpetual: true });
export const FIGURE = number("any");

/** Whether every filled cell can be read as this type. */
export const holds = (column: UnreadColumn, type: ValueType<unknown>): boolean =>
  !column.read(type).includes(undefined);

interface ColumnDoubt<Value extends string> {
  readonly row: number;
  /** Follows "The column X was not read, and". */
  readonly why: string;
  /** Offered before "Ignore it". */
  readonly choices?: readonly Choice<Value>[];
  /** What ignoring the column makes of the row. */
  readonly ignored?: string;
}

/** Asks what an unread column means, showing one row's cell. */
export function askMeaning<Value extends string>(
  column: UnreadColumn,
  { row, why, choices = [], ignored = IGNORE.outcome }: ColumnDoubt<Value>,
  log: ProblemLog,
): Value | "Ignore" | undefined {
  return log.ask<Value | "Ignore">(column.placeAt(row), {
    topic: "Meaning",
    column: column.label,
    content: column.texts[row],
    text: `The column ${quoted(column.label)} was not read, and ${why}`,
    choices: [...choices, { ...IGNORE, outcome: ignored }],
  });
}

/** Our columns that the table lacks, and of which the mapping says nothing. */
export function missingColumns<C extends Columns>({ located, used }: Table<C>): [key: string, column: ColumnSpec][] {
  return Object.entries<ColumnSpec>(located.spec.columns).filter(
    ([key, { name }]) => !used.has(key) && located.mapping.columns?.[name]?.header === undefined,
  );
}

/** A column such as Scope or Base that does not hold what we mean by that name. It has had its warning. */
export function isNamesake<C extends Columns>(
  { located: { spec, matches } }: Table<C>,
  { index }: UnreadColumn,
): boolean {
  return [...matches].some(([key, [match]]) => match.index === index && spec.columns[key].type.format !== "date");
}

/** Asks about unread columns that resemble one that the table lacks. `matters`: it would change this row. */
export function askAboutLookalikes<C extends Columns>(
  table: Table<C>,
  unread: readonly UnreadColumn[],
  matters: (key: string, row: Row<C>, text: string) => boolean,
  log: ProblemLog,
): void {
  for (const [key, { name, type, resembles }] of missingColumns(table)) {
    for (const column of unread.filter(({ words }) => resembles?.test(words))) {
      if (isNamesake(table, column) || column.holdsDates() !== (type.format === "date")) continue;
      const fits = (text: string): boolean =>
        type.format === "text" ? Boolean(type.recognises?.(text)) : /[1-9]/.test(text);
      const row = table.rows.findIndex((each, n) => fits(column.texts[n]) && matters(key, each, column.texts[n]));
      if (row < 0) continue;
      const choices = [readAs(name, column.label, `${name} is ${column.texts[row]} in this row`)];
      askMeaning(column, { row, why: `it looks like ${name}. Is it?`, choices, ignored: `no ${name}` }, log);
    }
  }
}
