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
  readonly placeAt: (row: number) => Place;
  /** By row: null where a cell is blank, and undefined where it is not of this type. Only `log` hears of those. */
  readonly read: <T>(type: ValueType<T>, log?: ProblemLog) => (T | null | undefined)[];
}

/** Matches the `headerWords` of a remark, a reference, or a record of who entered a row and when. */
export const REMARK =
  /\b(?:comments?|remarks?|notes?|memo|descr?(?:iption)?|narrative|rationale|reason|explanation|details?|ref|reference|source|citation|clause|para(?:graph)?|section|annex|article|document|link|url|version|author|review\w*|approv\w+|updated?|observations?|owner|contact|audit\w*|modified|changed|created|added|amended|agreed|entered|checked|signed|timestamp|seq(?:uence)?)\b|\bby$|^(?:(?:rule|row|line|item|limit|record) ?)?(?:id|no|nr|number|name|label|title|)$/;

export const IGNORE: Choice<"Ignore"> = { value: "Ignore", label: "Ignore it", outcome: "the column changes nothing" };

const isDate = (cell: Cell): boolean => formatKind(cell) === "date" || parseDate(cellText(cell)) !== null;
/** A date that has lost its format is a number from 36526 (the year 2000) up, which only its header tells from an amount. */
const isDateOrSerial = (cell: Cell): boolean =>
  isDate(cell) || /^(?:3[6-9]|[4-7]\d)\d{3}(?:\.\d+)?$/.test(cellText(cell));
const DATE_HEADER = /\b(?:date|day|dt|cob|as ?of|as at|valid|until|expir\w*|matur\w*)\b|datum/;
const SAMPLE = 200;

export function unreadColumns<C extends Columns>(table: Table<C>, alsoRead: readonly Header[] = []): UnreadColumn[] {
  const { located, rows, used, conventions } = table;
  const taken = new Set([...alsoRead, ...[...used.values()].flat()].map(({ index }) => index));
  return located.headers.flatMap((header): UnreadColumn[] => {
    if (taken.has(header.index)) return [];
    const cells = rows.map((row) => row.cells[header.index] ?? null);
    const texts = cells.map((cell) => (isBlank(cell) ? "" : cellText(cell)));
    const distinct = [...new Set(texts)].filter(Boolean);
    if (distinct.length === 0) return [];
    const placeAt = (row: number): Place => placeIn(located.spec.name, located.source, rows[row].index, header.index);
    const read: UnreadColumn["read"] = (type, log = createLog()) =>
      readColumn(type, { cells, name: header.label, placeAt }, { ...conventions, header: header.text, hints: {} }, log);
    const holdsDates = (): boolean => {
      const sample = cells.filter((cell, row) => texts[row] && !cellError(cell)).slice(0, SAMPLE);
      const isDay = DATE_HEADER.test(headerWords(header.text)) ? isDateOrSerial : isDate;
      return sample.filter(isDay).length > sample.length / 2;
    };
    return [{ ...header, words: headerWords(header.text), texts, distinct, holdsDates, placeAt, read }];
  });
}

export const DATE = date({ perpetual: true });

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

/** Asks about unread columns that resemble one that the table lacks. `matters`: it would change this row. */
export function askAboutLookalikes<C extends Columns>(
  table: Table<C>,
  unread: readonly UnreadColumn[],
  matters: (key: string, row: Row<C>, text: string) => boolean,
  log: ProblemLog,
): void {
  for (const [key, { name, type, resembles }] of missingColumns(table)) {
    for (const column of unread.filter(({ words }) => resembles?.test(words))) {
      if (column.holdsDates() !== (type.format === "date")) continue;
      const fits = (text: string): boolean =>
        type.format === "text" ? Boolean(type.recognises?.(text)) : /[1-9]/.test(text);
      const row = table.rows.findIndex((each, n) => fits(column.texts[n]) && matters(key, each, column.texts[n]));
      if (row < 0) continue;
      const choices = [readAs(name, column.label, `${name} is ${column.texts[row]} in this row`)];
      askMeaning(column, { row, why: `it looks like ${name}. Is it?`, choices, ignored: `no ${name}` }, log);
    }
  }
}
