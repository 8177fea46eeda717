import type { ProblemLog } from "../problem-log";
import type { TableMapping, TableSpec } from "../spec";
import { cellText, isEmpty } from "../values/cells";
import type { Cell } from "../workbook";
import { nameKey } from "../names";
import { type Detection, NAMING, namingOf } from "./detect";
import { type Located, locate } from "./header-row";
import { headerKey, headerKeysOf } from "./headers";
import { placeIn, type Source } from "./sources";

/** Filled cells side by side. `end` is one past the last. */
interface Stretch {
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** Whether at least `count` cells from `start` up to `end` are filled. */
function hasFilled(cells: readonly Cell[] | undefined, start: number, end: number, count: number): boolean {
  let found = 0;
  for (let at = start; cells && at < end && found < count; at++) if (!isEmpty(cells[at])) found++;
  return found === count;
}

/** Stretches with a known header in them, cells under them, and nothing over them but a title. */
function possibleHeaders({ rows }: Source, knownKeys: ReadonlySet<string>): Stretch[] {
  const stretches: Stretch[] = [];
  const isKnown = (cell: Cell): boolean => typeof cell === "string" && knownKeys.has(headerKey(cell));
  rows.forEach((cells, row) => {
    for (let start = 0, end = 0; start < cells.length; start = ++end) {
      while (!isEmpty(cells[end])) end++;
      const standsFree =
        end - start > 1 && !hasFilled(rows[row - 1], start, end, 2) && hasFilled(rows[row + 1], start, end, 1);
      if (standsFree && cells.slice(start, end).some(isKnown)) stretches.push({ row, start, end });
    }
  });
  return stretches;
}

function heads(spec: TableSpec, source: Source, { row, start, end }: Stretch): boolean {
  const { fits, matches } = locate(spec, { ...source, kind: "table", rows: [source.rows[row].slice(start, end)] });
  return fits && matches.size >= Math.max(2, (end - start) / 2);
}

/** An empty column may divide a table's own header, so a stretch of it that adds columns of its own is no other table. */
function isOwnHeader({ headerRow, matches }: Located, { row, start, end }: Stretch): boolean {
  const own = [...matches.values()].filter((list) => list.every(({ index }) => start <= index && index < end));
  return row === headerRow && own.length > (end - start) / 2;
}

/** The header of a table that shares a plain sheet with the table that the sheet was taken for. */
export interface SecondTable {
  readonly spec: TableSpec;
  readonly host: Located;
  readonly header: Stretch;
}

const nameOf = ({ spec, host }: Omit<SecondTable, "header">): string => `${host.source.name} (${spec.name})`;

export function findSecondTables(
  specs: readonly TableSpec[],
  { found }: Detection,
  mappings: Readonly<Record<string, TableMapping | undefined>>,
): SecondTable[] {
  const knownKeys = new Set(specs.flatMap(({ columns }) => headerKeysOf(columns)));
  const plain = [...found.values()].flat().filter(({ located }) => located.source.kind === "sheet");
  return plain.flatMap(({ located: host }) => {
    const others = specs.filter((spec) => {
      const mapped = mappings[spec.name]?.source;
      const mayBeHere = mapped === undefined || nameKey(mapped ?? "") === nameKey(nameOf({ spec, host }));
      return spec.name !== host.spec.name && mayBeHere;
    });
    return possibleHeaders(host.source, knownKeys).flatMap((header) => {
      if (isOwnHeader(host, header) || heads(host.spec, host.source, header)) return [];
      const spec = others.find((other) => heads(other, host.source, header));
      return spec ? [{ spec, host, header }] : [];
    });
  });
}

/** The row of the one cell that stands over a header as its title, or else the header's own row. */
function topOf({ rows }: Source, { row, start, end }: Stretch, spec: TableSpec): number {
  const isNamed = namingOf(spec, { labels: [cellText(rows[row - 1]?.[start])] }) > NAMING.none;
  const filled = (at: number): number => (rows[at] ?? []).slice(start, end).filter((cell) => !isEmpty(cell)).length;
  return filled(row - 1) === 1 && (filled(row - 2) === 0 || isNamed) ? row - 1 : row;
}

/** A plain sheet as a source for each second table on it, and one for what is left. */
export function splitSource(source: Source, seconds: readonly SecondTable[]): Source[] {
  if (seconds.length === 0) return [source];
  const { headerRow, matches, spec } = seconds[0].host;
  const own = [...matches.values()].flat().map(({ index }) => index);
  const hostHeader = { row: headerRow, start: Math.min(...own), end: Math.max(...own) + 1 };
  const headers = [{ ...hostHeader, spec }, ...seconds.map((second) => ({ ...second.header, spec: second.spec }))];
  const rest = source.rows.map((cells) => [...cells]);
  const parts = seconds.map((second): Source => {
    const { row, start, end } = second.header;
    const below = headers.filter((other) => other.row > row && other.start < end && start < other.end);
    const [top, bottom] = [
      topOf(source, second.header, second.spec),
      Math.min(...below.map((other) => topOf(source, other, other.spec))),
    ];
    // A row of a CSV file that is longer than its header must stay so, to be noticed.
    const right = source.delimiter && headers.every((other) => other.start < end) ? Infinity : end;
    const rows = source.rows.slice(top, bottom).map((cells) => cells.slice(start, right));
    for (const cells of rest.slice(top, bottom)) cells.fill(null, start, right);
    const origin = { row: source.origin.row + top, column: source.origin.column + start };
    return { ...source, name: nameOf(second), labels: top < row ? rows[0].map(cellText) : [], origin, rows };
  });
  return [{ ...source, rows: rest }, ...parts];
}

export function warnOfSecondTable({ spec, host, header }: SecondTable, log: ProblemLog): void {
  log.warning(
    placeIn(spec.name, host.source, header.row, header.start),
    `This looks like the header of ${spec.name}, but the book has that table elsewhere, and "${host.source.name}" is read as one table, ${host.spec.name}. Give each table a sheet or file of its own, or make each an Excel table (Ctrl+T).`,
  );
}
