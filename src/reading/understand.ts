import { cellAddress } from "../tables/address";
import type { Detected, Detection } from "../tables/finding/detect";
import { isNeeded } from "../tables/finding/header-row";
import type { Table } from "../tables/records";
import type { BookTables } from "./book-tables";
import { TABLES } from "./columns/tables";
import type { FoundTable, UnderstoodTable } from "./understanding";

function describe(
  { located, rows, skipped, used }: Table,
  { foundBy }: Detected,
  alsoRead: readonly string[],
): FoundTable {
  const { source, headerRow, headers } = located;
  const { row: top, column: left } = source.origin;
  const read = new Set([...alsoRead, ...[...used.values()].flat().map(({ label }) => label)]);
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
    const columns = Object.entries(spec.columns).map(([key, column]) => ({
      name: column.name,
      help: column.help,
      required: isNeeded(column),
      percentage: column.type.format === "percent",
      headers: (parts[0]?.used.get(key) ?? []).map(({ label }) => label),
    }));
    return { table: spec.name, help: spec.help, required: !spec.optional, found, further, columns };
  });
}
