/** Compares a stored table with what it recomputes to. */
import type { OutputTable, OutputValue } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { fault, findTable, type StoredSheet } from "./stored";
import { formatQuantity, lookupBy, nameKey } from "./text";

function agrees(stated: OutputValue, expected: OutputValue, format: string): boolean {
  if (typeof expected !== "number" || stated === null)
    return nameKey(`${stated ?? ""}`) === nameKey(`${expected ?? ""}`);
  const tolerance = format === "money" ? 0.005 + 1e-14 * Math.abs(expected) : format === "percent" ? 1e-9 : 0;
  return Math.abs(Number(stated) - expected) <= tolerance;
}

const shown = (value: OutputValue): string => (typeof value === "number" ? formatQuantity(value) : value || "blank");

/** Rows are paired by their cells under `keys`. A stored column that `expected` lacks is not compared. */
export function differences(
  sheets: readonly StoredSheet[],
  sheet: string,
  expected: OutputTable,
  keys: readonly string[],
): Problem[] {
  const { title, columns, rows, rowFormats } = expected;
  const table = findTable(sheets, sheet, title);
  if (!table) return rows.length ? [fault({ table: title, sheet }, `The table ${title} is missing.`)] : [];
  const nameOf = (cell: (header: string) => OutputValue): string =>
    keys
      .map((key) => cell(key) ?? "")
      .join(" ")
      .trim();
  const statedName = (r: number): string => nameOf((header) => table.rows[r][header]);
  const unmatched = new Set(table.rows.keys());
  const rowsNamed = lookupBy([...unmatched], (r) => nameKey(statedName(r)));
  const problems = rows.flatMap((row, index) => {
    const name = nameOf((key) => row[columns.findIndex(({ header }) => header === key)]);
    const r = rowsNamed(nameKey(name)).shift();
    if (r === undefined) return [fault(table.placeOf(), `${title} lacks a row for ${name}.`)];
    unmatched.delete(r);
    return columns.flatMap(({ header, format }, c) => {
      const stated = table.rows[r][header] ?? null;
      if (agrees(stated, row[c], rowFormats?.[index] ?? format)) return [];
      const message = `${title}: ${header} for ${name} is ${shown(stated)}, and recomputes to ${shown(row[c])}.`;
      return [fault(table.placeOf(r, header), message)];
    });
  });
  const extra = [...unmatched].map((r) =>
    fault(table.placeOf(r), `${title}: the row for ${statedName(r)} should not be there.`),
  );
  return [...problems, ...extra];
}
