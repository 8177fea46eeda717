import { cellAddress } from "../tables/address";
import type { Detected, Detection } from "../tables/finding/detect";
import { isNeeded } from "../tables/finding/header-row";
import type { Header } from "../tables/finding/headers";
import type { Table } from "../tables/records";
import type { BookTables } from "./book-tables";
import { TABLES } from "./columns/tables";
import type { FoundTable, UnderstoodTable } from "./understanding";

/** By column key. A column that is read on demand counts as read, since it is wherever it could matter. */
function headersRead({ located: { spec, matches }, used }: Table): Map<string, readonly Header[]> {
  return new Map([...used, ...[...matches].filter(([key]) => spec.columns[key].onDemand)]);
}

function describe(table: Table, { foundBy }: Detected, alsoRead: readonly string[]): FoundTable {
  const { located, rows, skipped } = table;
  const { source, headerRow, headers } = located;
  const { row: top, column: left } = source.origin;
  const read = new Set([...alsoRead, ...[...headersRead(table).values()].flat().map(({ label }) => label)]);
  const first = cellAddress(top + Math.max(0, headerRow), left + (headers[0]?.index ?? 0));
  const last = cellAddress(top + Math.max(0, rows.at(-1)?.index ?? headerRow), left + (headers.at(-1)?.index ?? 0));
  return {
    source: source.name,
    sheet: source.sheet,
    range: `${first}:${last}`,
    headerRow: top + headerRow + 1,
    foundBy,
    headers: headers.map(({ label }) => label),
    unused: headers.map(({ label }) => label).filter((label) => !read.has(label)),
    rowCount: rows.length,
    skipped: skipped.map(({ row, reason }) => ({ row: top + row + 1, reason })),
  };
}

export function understoodTables(
  detection: Detection,
  tables: BookTables,
  alsoRead: Readonly<Record<string, readonly string[]>>,
): UnderstoodTable[] {
  return TABLES.map((spec) => {
    const parts = tables.read(spec);
    const [found = null, ...further] = parts.map((part, n) =>
      describe(part, detection.found.get(spec.name)![n], alsoRead[spec.name] ?? []),
    );
    const read = parts[0] && headersRead(parts[0]);
    const columns = Object.entries(spec.columns).map(([key, column]) => ({
      name: column.name,
      help: column.help,
      required: isNeeded(column),
      percentage: column.type.format === "percent",
      headers: (read?.get(key) ?? []).map(({ label }) => label),
    }));
    return { table: spec.name, help: spec.help, required: !spec.optional, found, further, columns };
  });
}
