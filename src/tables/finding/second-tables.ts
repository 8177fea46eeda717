import type { ProblemLog } from "../problem-log";
import type { TableMapping, TableSpec } from "../spec";
import { isEmpty } from "../values/cells";
import type { Cell } from "../workbook";
import type { Detection } from "./detect";
import { type Located, locate } from "./header-row";
import { headerKey, headerKeysOf } from "./headers";
import { placeIn, type Source } from "./sources";

/** Filled cells side by side. `end` is one past the last. */
interface Stretch {
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** Stretches with a known header in them, cells under them, and nothing over them but a title. */
function possibleHeaders({ rows }: Source, knownKeys: ReadonlySet<string>): Stretch[] {
  const stretches: Stretch[] = [];
  const isKnown = (cell: Cell): boolean => typeof cell === "string" && knownKeys.has(headerKey(cell));
  rows.forEach((cells, row) => {
    for (let start = 0, end = 0; start < cells.length; start = ++end) {
      while (!isEmpty(cells[end])) end++;
      const filled = (line: readonly Cell[] = []): Cell[] => line.slice(start, end).filter((cell) => !isEmpty(cell));
      const standsFree = end - start > 1 && filled(rows[row - 1]).length < 2 && filled(rows[row + 1]).length > 0;
      if (standsFree && filled(cells).some(isKnown)) stretches.push({ row, start, end });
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

/**
 * A plain sheet is read as one table. A second one beside it would be passed over in silence, and one under it
 * taken for its rows. Returns the names of the tables that were reported as errors.
 */
export function reportSecondTables(
  specs: readonly TableSpec[],
  { found }: Detection,
  mappings: Readonly<Record<string, TableMapping | undefined>>,
  log: ProblemLog,
): string[] {
  const knownKeys = new Set(specs.flatMap(({ columns }) => headerKeysOf(columns)));
  const plain = [...found.values()].flat().filter(({ located }) => located.source.kind === "sheet");
  return plain.flatMap(({ located }) => {
    const { source, spec: host } = located;
    const others = specs.filter(({ name }) => name !== host.name && mappings[name]?.source === undefined);
    return possibleHeaders(source, knownKeys).flatMap((stretch) => {
      if (isOwnHeader(located, stretch) || heads(host, source, stretch)) return [];
      const spec = others.find((other) => heads(other, source, stretch));
      if (!spec) return [];
      const lost = !found.has(spec.name);
      log[lost ? "error" : "warning"](
        placeIn(spec.name, source, stretch.row, stretch.start),
        `This looks like the header of ${spec.name}, but "${source.name}" is read as one table, ${host.name}. Give each table a sheet or file of its own, or make each an Excel table (Ctrl+T).`,
      );
      return lost ? spec.name : [];
    });
  });
}
