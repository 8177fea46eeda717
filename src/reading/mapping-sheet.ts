import { cellAddress } from "../tables/address";
import { cellText } from "../tables/values/cells";
import type { OutputSheet, OutputValue } from "../tables/layout";
import type { ProblemLog } from "../tables/problem-log";
import type { ColumnMapping, TableMapping } from "../tables/spec";
import { wordKey } from "../tables/values/text-types";
import type { Sheet } from "../tables/workbook";
import { TABLES } from "./columns/tables";
import type { Mapping, TableName } from "./mapping";

/** The sheet, or CSV file, that holds a book's mapping. */
export const MAPPING_SHEET = "CRHO Mapping";

const FORMAT = "1";
const HEADERS = ["Table", "Column", "Property", "Value"];
const NONE = "(none)";

export const isMappingSheet = ({ name }: Pick<Sheet, "name">): boolean => wordKey(name) === wordKey(MAPPING_SHEET);

/** One row for each thing that the user has said, so that later formats can add properties and keep these. */
export function mappingSheet(mapping: Mapping): OutputSheet {
  const entry = (
    table: string,
    column: string | null,
    property: string,
    value: string | number | null | undefined,
  ): OutputValue[][] => (value === undefined ? [] : [[table, column, property, String(value ?? NONE)]]);
  const rows = Object.entries(mapping).flatMap(([table, { source, headerRow, columns = {} } = {}]) => [
    ...entry(table, null, "Source", source),
    ...entry(table, null, "Header Row", headerRow),
    ...Object.entries(columns).flatMap(([column, { header, scale }]) => [
      ...entry(table, column, "Header", header),
      ...entry(table, column, "Scale", scale),
    ]),
  ]);
  return {
    name: MAPPING_SHEET,
    kind: "result",
    notes: [
      "Where this book's tables and columns are. Change it in the task pane, or delete this sheet to have them detected.",
    ],
    tables: [
      {
        title: "Mapping",
        columns: HEADERS.map((header) => ({ header, format: "text" })),
        rows: [[null, null, "Format", FORMAT], ...rows],
      },
    ],
  };
}

type Change = { readonly table: TableName } & (
  { readonly set: TableMapping } | { readonly column: string; readonly set: ColumnMapping }
);

function changeOf([tableName, columnName, property, value]: readonly string[]): Change | null {
  const spec = TABLES.find(({ name }) => wordKey(name) === wordKey(tableName));
  if (!spec || !value) return null;
  const [table, named, said] = [spec.name, value === NONE ? null : value, wordKey(property)];
  if (!columnName && said === "source") return { table, set: { source: named } };
  if (!columnName && said === "headerrow" && /^[1-9]\d{0,6}$/.test(value))
    return { table, set: { headerRow: Number(value) } };
  const column = Object.values(spec.columns).find(({ name }) => wordKey(name) === wordKey(columnName))?.name;
  const scale = value.toLowerCase();
  if (column && said === "header") return { table, column, set: { header: named } };
  return column && said === "scale" && (scale === "percent" || scale === "fraction")
    ? { table, column, set: { scale } }
    : null;
}

export function readMappingSheet(sheet: Sheet | undefined, log: ProblemLog): Mapping {
  const mapping: Partial<Record<TableName, TableMapping>> = {};
  if (!sheet) return mapping;
  const fail = (row: number, cause: string): void =>
    log.error(
      { table: MAPPING_SHEET, sheet: sheet.name, cell: cellAddress(sheet.origin.row + row, sheet.origin.column) },
      `${cause} Map the tables again in the task pane, or delete this sheet.`,
    );
  const rows = sheet.rows.map((row) => HEADERS.map((_, index) => cellText(row[index])));
  const headerRow = rows.findIndex((row) => wordKey(row.join("")) === wordKey(HEADERS.join("")));
  if (headerRow < 0) fail(0, `The mapping has lost its header: ${HEADERS.join(", ")}.`);

  for (let index = headerRow + 1; headerRow >= 0 && index < rows.length; index++) {
    const row = rows[index];
    if (wordKey(row[2]) === "format") {
      if (row[3] === FORMAT) continue;
      fail(index, `The mapping is in format ${row[3]}, from a later version of CRHO.`);
      return {};
    }
    const change = changeOf(row);
    const before = (change && mapping[change.table]) ?? {};
    if (!change && row.some(Boolean)) fail(index, "This row of the mapping is not understood.");
    if (!change) continue;
    mapping[change.table] =
      "column" in change
        ? {
            ...before,
            columns: { ...before.columns, [change.column]: { ...before.columns?.[change.column], ...change.set } },
          }
        : { ...before, ...change.set };
  }
  return mapping;
}
