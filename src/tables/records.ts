import { cellText, isBlank, quoted } from "./values/cells";
import type { RowSplit } from "./finding/data-rows";
import type { Located } from "./finding/header-row";
import { headerWords, LOOSE, type Match, unitHints } from "./finding/headers";
import { checkEncoding, checkHeaders, reportSkipped, shiftedRows, splitWithinLimit } from "./finding/layout-checks";
import type { Place } from "./problem";
import type { ProblemLog } from "./problem-log";
import { readAs } from "./question";
import { holdsItsType, readColumn } from "./read-column";
import { placeIn } from "./finding/sources";
import type { Columns, ColumnSpec, Values } from "./spec";
import type { ColumnContext, Conventions } from "./values/value-type";
import { formatQuantity, listOf } from "./wording";
import type { Cell } from "./workbook";

/** One row of data. Whatever is wrong with its cells has been reported. */
export interface Row<C extends Columns> {
  readonly values: Values<C>;
  /** Counted from the source's first row. */
  readonly index: number;
  readonly cells: readonly Cell[];
  /** No cell is unreadable, and none that is required is blank. */
  readonly sound: boolean;
  /** Whether the cell holds anything, readable or not. */
  states(key: keyof C): boolean;
  /** The values under every header that matched the column. */
  all<K extends keyof C>(key: K): NonNullable<Values<C>[K]>[];
  /** The header that gave this row's value. */
  header(key: keyof C): Match | undefined;
  /** The cell, or the row's first where no column is given or the table lacks it. */
  place(key?: keyof C): Place;
}

export interface Table<C extends Columns = Columns> {
  readonly located: Located<C>;
  /** False where a needed column is missing or the table is too long. It then has no rows. */
  readonly readable: boolean;
  readonly rows: readonly Row<C>[];
  readonly skipped: RowSplit["skipped"];
  /** By column key, the headers that were read. */
  readonly used: ReadonlyMap<string, readonly Match[]>;
  readonly conventions: Conventions;
}

interface ReadColumn {
  readonly match: Match;
  readonly values: readonly unknown[];
}

/** Of several headers for one column, those to read. Ours wins over a synonym, and a choice is never made silently. */
function chooseHeaders(located: Located, key: string, data: readonly number[], log: ProblemLog): readonly Match[] {
  const { spec, source, headerRow } = located;
  const [column, candidates] = [spec.columns[key], located.matches.get(key)!];
  const [best, next] = candidates;
  const place = placeIn(spec.name, source, headerRow, best.index);
  if (best.rank >= LOOSE && column.several !== "all") {
    log.warning(
      place,
      `${quoted(best.label)} was read as ${column.name}, whatever its brackets say. If that is right, name it "${column.name}".`,
    );
  }
  if (!next) return candidates;
  const [all, rest] = [candidates, candidates.slice(1)].map((list) => listOf(list.map(({ label }) => quoted(label))));
  if (column.several === "all") {
    log.info(place, `${column.name} was read from ${all} together.`);
    return candidates;
  }
  const [preferred, rival] = candidates.filter(({ text }) => column.prefer?.test(headerWords(text)));
  if (preferred && !rival && candidates.length === 2) {
    log.info(place, `Of ${all}, ${column.name} was taken from ${quoted(preferred.label)} wherever that is filled.`);
    return [preferred, preferred === best ? next : best];
  }
  if (column.several === "first" && best.rank < next.rank) {
    log.info(place, `${column.name} was taken from ${quoted(best.label)}, and from ${rest} only where that is blank.`);
    return candidates;
  }
  const textsOf = (row: number): string[] =>
    candidates.map(({ index }) => source.rows[row][index]).flatMap((cell) => (isBlank(cell) ? [] : cellText(cell)));
  const differing = data.find((row) => new Set(textsOf(row)).size > 1);
  if (best.rank === 0 && next.rank > 0) {
    const severity = differing === undefined ? "info" : "warning";
    log[severity](
      place,
      `${column.name} was taken from ${quoted(best.label)}, not from ${rest}. To change that, map the column in the task pane.`,
    );
    return [best];
  }
  if (differing === undefined) {
    log.info(place, `${column.name} was taken from ${all}, which agree wherever both are filled.`);
    return candidates;
  }
  const row = source.origin.row + differing + 1;
  log.ask(place, {
    topic: "Header",
    column: column.name,
    content: best.text,
    text: `${all} could each be ${column.name}, and they differ in row ${row}. Which is it?`,
    choices: candidates.map(({ label, index }) =>
      readAs(column.name, label, `${quoted(source.rows[differing][index])} in row ${row}`, label),
    ),
  });
  return [best];
}

function rowsOf<C extends Columns>(
  located: Located<C>,
  data: readonly number[],
  read: ReadonlyMap<keyof C, readonly ReadColumn[]>,
  log: ProblemLog,
): Row<C>[] {
  const { spec, source, headers } = located;
  const columns = Object.entries<ColumnSpec>(spec.columns);
  const isImplied = ([key, { implied }]: [string, ColumnSpec]): boolean =>
    Boolean(implied) && (read.get(key) ?? []).every(({ values }) => values.every((value) => value === null));
  const required = columns.filter((entry) => entry[1].required && !isImplied(entry));
  return data.map((index, n) => {
    const filled = (key: keyof C): ReadColumn | undefined => read.get(key)?.find(({ values }) => values[n] !== null);
    const header = (key: keyof C): Match | undefined => (filled(key) ?? read.get(key)?.[0])?.match;
    const place = (key?: keyof C): Place =>
      placeIn(spec.name, source, index, ((key && header(key)) || headers[0]).index);
    const values: Record<string, unknown> = {};
    let sound = true;
    for (const [key, column] of columns) {
      const found = filled(key);
      values[key] = found?.values[n] ?? column.default ?? null;
      sound &&= !found || found.values[n] !== undefined;
    }
    Object.assign(values, spec.fill?.(values));
    for (const [key, { name }] of required) {
      if (values[key] !== null || filled(key)) continue;
      log.error(place(key), `${name} is blank. Fill it in, or delete the row.`);
      sound = false;
    }
    return {
      values: values as Values<C>,
      index,
      cells: source.rows[index],
      sound,
      states: (key) => filled(key) !== undefined,
      all: (key) => (read.get(key) ?? []).map(({ values }) => values[n]).filter((value) => value != null) as never,
      header,
      place,
    };
  });
}

/** The row with some values replaced. */
export function withValues<C extends Columns>(row: Row<C>, changes: Partial<Values<C>>): Row<C> {
  const states = (key: keyof C): boolean => (key in changes ? changes[key] !== null : row.states(key));
  return { ...row, values: { ...row.values, ...changes }, states };
}

function contextOf(
  { mapping }: Located,
  conventions: Conventions,
  { name }: ColumnSpec,
  { text, hints }: Match,
): Omit<ColumnContext, "warn" | "ask"> {
  return { ...conventions, header: text, hints, scale: mapping.columns?.[name]?.scale };
}

/** Reads a located table's rows as typed values, and reports every problem with its headers, rows and cells. */
export function readTable<C extends Columns>(located: Located<C>, conventions: Conventions, log: ProblemLog): Table<C> {
  const { spec, source, headerRow, matches, mapping } = located;
  const unreadable = { located, readable: false, rows: [], skipped: [], used: matches, conventions };
  checkEncoding(located, log);
  const readable = checkHeaders(located, log);
  if (matches.size === 0) return unreadable;
  const split = splitWithinLimit(located, log);
  if (!split) return unreadable;
  reportSkipped(located, split, log);
  const shifted = shiftedRows(located, split, log);
  const data = split.data.filter((row) => !shifted.has(row));

  const units = split.skipped.some(({ reason }) => reason === "units") ? source.rows[headerRow + 1] : [];
  const withUnits = (match: Match): Match => ({
    ...match,
    hints: { ...match.hints, ...unitHints(cellText(units[match.index])) },
  });
  const cellsUnder = ({ index }: Match): Cell[] => data.map((row) => source.rows[row][index] ?? null);
  const readUnder = (column: ColumnSpec, match: Match, better: readonly Match[]): ReadColumn => {
    const { name, type, several } = column;
    const isSpare = (n: number): boolean =>
      several === "first" && better.some(({ index }) => !isBlank(source.rows[data[n]][index]));
    const [cells, context] = [cellsUnder(match), contextOf(located, conventions, column, match)];
    const placeAt = (n: number): Place => placeIn(spec.name, source, data[n], match.index);
    return {
      match,
      values: readColumn(type, { cells, name: better.length > 0 ? match.text : name, placeAt, isSpare }, context, log),
    };
  };
  const holdsWhatItNames = (key: string): boolean => {
    const [column, [match]] = [spec.columns[key], matches.get(key)!];
    if (!column.lenient || mapping.columns?.[column.name]?.header) return true;
    if (holdsItsType(column.type, cellsUnder(match), contextOf(located, conventions, column, match))) return true;
    log.warning(
      placeIn(spec.name, source, headerRow, match.index),
      `The column ${quoted(match.label)} was not read as ${column.name}, since its cells do not fit. ${column.help}`,
    );
    return false;
  };
  const keys = [...matches.keys()].filter((key) => !spec.columns[key].onDemand && holdsWhatItNames(key));
  const used = new Map(keys.map((key) => [key, chooseHeaders(located, key, data, log).map(withUnits)]));
  for (const { label, index, hints } of [...used.values()].flat().filter((match) => match.hints.power)) {
    log.info(
      placeIn(spec.name, source, headerRow, index),
      `The figures under ${quoted(label)} were multiplied by ${formatQuantity(10 ** hints.power!)}, as its units say.`,
    );
  }
  const read = new Map(
    [...used].map(([key, list]) => [
      key,
      list.map((match, n) => readUnder(spec.columns[key], match, list.slice(0, n))),
    ]),
  );
  if (!readable) return unreadable;
  return { located, readable, rows: rowsOf(located, data, read, log), skipped: split.skipped, used, conventions };
}

/** Some of a table's rows, with an `onDemand` column read too. A row whose cell is at fault is not `sound`. */
export function readOnDemand<C extends Columns>(
  { located, conventions, rows: all }: Table<C>,
  key: keyof C & string,
  rows: readonly Row<C>[],
  log: ProblemLog,
): Row<C>[] {
  const { spec, source, matches } = located;
  const [column, match] = [spec.columns[key], matches.get(key)?.[0]];
  if (!match || rows.length === 0) return [...rows];
  const wanted = new Set(rows.map(({ index }) => index));
  const placeOf = ({ index }: Row<C>): Place => placeIn(spec.name, source, index, match.index);
  const cells = {
    cells: all.map((row) => row.cells[match.index] ?? null),
    name: column.name,
    placeAt: (n: number) => placeOf(all[n]),
    isWanted: (n: number) => wanted.has(all[n].index),
  };
  const values = readColumn(column.type, cells, contextOf(located, conventions, column, match), log);
  const byIndex = new Map(all.map(({ index }, n) => [index, values[n]]));
  return rows.map((row) => ({
    ...withValues(row, { [key]: byIndex.get(row.index) ?? null } as Partial<Values<C>>),
    sound: row.sound && byIndex.get(row.index) !== undefined,
    header: (asked) => (asked === key ? match : row.header(asked)),
    place: (asked) => (asked === key ? placeOf(row) : row.place(asked)),
  }));
}
