import { cellText, isBlank, quoted } from "./values/cells";
import { chooseHeaders } from "./choose-headers";
import type { RowSplit } from "./finding/data-rows";
import type { Located } from "./finding/header-row";
import { type Match, unitHints } from "./finding/headers";
import { checkEncoding, checkHeaders, reportSkipped, shiftedRows, splitWithinLimit } from "./finding/layout-checks";
import type { Place } from "./problem";
import type { ProblemLog } from "./problem-log";
import { holdsItsType, readColumn } from "./read-column";
import { placeIn } from "./finding/sources";
import { filledIn, type ReadColumn, Row, withValues } from "./row";
import type { Columns, ColumnSpec, Values } from "./spec";
import type { ColumnContext, Conventions } from "./values/value-type";
import { formatQuantity } from "./wording";
import type { Cell } from "./workbook";

export { type Row, withValues } from "./row";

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

function rowsOf<C extends Columns>(
  located: Located<C>,
  data: readonly number[],
  byKey: ReadonlyMap<string, readonly ReadColumn[]>,
  log: ProblemLog,
): Row<C>[] {
  const { spec } = located;
  const shared = { located, byKey };
  const declared = Object.entries<ColumnSpec>(spec.columns);
  const isImplied = (key: string, { implied }: ColumnSpec): boolean =>
    Boolean(implied) && (byKey.get(key) ?? []).every(({ values }) => values.every((value) => value === null));
  const required = declared.flatMap(([key, column]) => (column.required && !isImplied(key, column) ? key : []));
  const blankRow = Object.fromEntries(declared.map(([key, column]) => [key, column.default ?? null]));
  const read = [...byKey].map(([key, columns]) => ({ key, columns }));

  return data.map((index, at) => {
    const values: Record<string, unknown> = { ...blankRow };
    let readable = true;
    for (const { key, columns } of read) {
      const found = filledIn(columns, at);
      if (found?.values[at] !== undefined) values[key] = found.values[at];
      else if (found) readable = false;
    }
    Object.assign(values, spec.fill?.(values));
    const lacking = required.filter((key) => values[key] === null && !filledIn(byKey.get(key), at));
    const row = new Row<C>(shared, at, index, values as Values<C>, readable && lacking.length === 0);
    for (const key of lacking)
      log.error(row.place(key), `${spec.columns[key].name} is blank. Fill it in, or delete the row.`);
    return row;
  });
}

/** The cells under each header, by its index. Going through the rows only once is much faster on a long table. */
function byColumn(
  rows: Located["source"]["rows"],
  data: readonly number[],
  headers: readonly Match[],
): Map<number, Cell[]> {
  const columns = headers.map(({ index }) => ({ index, cells: new Array<Cell>(data.length).fill(null) }));
  data.forEach((row, at) => {
    for (const { index, cells } of columns) cells[at] = rows[row][index] ?? null;
  });
  return new Map(columns.map(({ index, cells }) => [index, cells]));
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
  const columnAt = byColumn(source.rows, data, [...matches.values()].flat());
  const cellsUnder = ({ index }: Match): Cell[] => columnAt.get(index)!;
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
  const byRow: unknown[] = [];
  all.forEach(({ at }, n) => (byRow[at] = values[n]));
  const columns = { located, byKey: new Map(rows[0].columns.byKey).set(key, [{ match, values: byRow }]) };
  return rows.map(({ at, index, values: others, sound, changes }) => {
    const row = new Row<C>(columns, at, index, others, sound && byRow[at] !== undefined, changes);
    return withValues(row, { [key]: byRow[at] ?? null } as Partial<Values<C>>);
  });
}
