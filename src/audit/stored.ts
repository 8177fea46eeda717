/** An exported run as it is read back: the same shape from a workbook and from a JSON pack. */
import { cellAddress } from "../tables/address";
import { cellText } from "../tables/values/cells";
import { dateFromSerial } from "../tables/values/dates";
import type { OutputSheet, OutputValue } from "../tables/layout";
import type { Place, Problem } from "../tables/problem";
import { isOwnSheet } from "../tables/finding/sources";
import { type Cell, OWN_SHEET_MARK, type Sheet, type Workbook } from "../tables/workbook";

export type StoredRow = Readonly<Record<string, OutputValue>>;

export interface StoredTable {
  readonly title: string;
  readonly headers: readonly string[];
  readonly rows: readonly StoredRow[];
  /** Of the table, of one of its rows, or of one cell. */
  readonly placeOf: (row?: number, header?: string) => Place;
}

export interface StoredSheet {
  /** As it was written, whatever its tab is called now. */
  readonly name: string;
  readonly place: Place;
  readonly notes: readonly string[];
  readonly tables: readonly StoredTable[];
}

/** The layout of sheets and tables that a release must go on verifying for ever. */
export const FORMAT_VERSION = 1;

export const AUDIT_SHEETS = {
  record: "Audit",
  lines: "Audit Lines",
  limits: "Audit Limits",
  inputs: "Audit Inputs",
  checksums: "Audit Checksums",
} as const;

export const fault = (place: Place, message: string): Problem => ({ ...place, severity: "error", message });

export function findTable(sheets: readonly StoredSheet[], name: string, title: string): StoredTable | undefined {
  return sheets.find((sheet) => sheet.name === name)?.tables.find((table) => table.title === title);
}

export function storedOf({ name, notes, tables }: OutputSheet): StoredSheet {
  return {
    name,
    notes,
    place: { table: name },
    tables: tables.map(({ title, columns, rows }) => ({
      title,
      headers: columns.map(({ header }) => header),
      rows: rows.map((row) => Object.fromEntries(columns.map(({ header }, c) => [header, row[c] ?? null]))),
      placeOf: () => ({ table: title, sheet: name }),
    })),
  };
}

function valueOf(cell: Cell | undefined): OutputValue {
  if (cell === undefined || cell === null) return null;
  if (typeof cell === "object") return "error" in cell ? cell.error : cell.value;
  return typeof cell === "number" ? cell : String(cell).trim() || null;
}

const holdsDates = (header: string): boolean => header === "Maturity" || header.endsWith("Date");

/** Null for a sheet that is not CRHO's. Empty rows divide it: title and notes first, then each table under its heading. */
export function readOwnSheet(sheet: Sheet, dateSystem: Workbook["dateSystem"]): StoredSheet | null {
  if (!isOwnSheet(sheet)) return null;
  const name = cellText(sheet.rows[0][0]).slice(OWN_SHEET_MARK.length);
  const blocks: { start: number; rows: OutputValue[][] }[] = [];
  sheet.rows.forEach((cells, r) => {
    const row = Array.from(cells, valueOf);
    if (row.every((value) => value === null)) return;
    const last = blocks.at(-1);
    if (last && last.start + last.rows.length === r) last.rows.push(row);
    else blocks.push({ start: r, rows: [row] });
  });
  const at = (table: string, row: number, column: number): Place => ({
    table,
    sheet: sheet.name,
    cell: cellAddress(row, column),
  });
  const [head, ...rest] = blocks;
  const tables = rest.map(({ start, rows: [heading, headerRow = [], ...body] }): StoredTable => {
    const title = String(heading.find((value) => value !== null));
    // A second column of one name must not stand in for the first, which is the one that people read.
    const columns = [...headerRow.entries()].flatMap(([c, header]) =>
      header === null ? [] : [{ c, header: headerRow.indexOf(header) < c ? `${header} (again)` : String(header) }],
    );
    const cellOf = (value: OutputValue, header: string): OutputValue =>
      typeof value === "number" && holdsDates(header) ? (dateFromSerial(value, dateSystem) ?? value) : value;
    return {
      title,
      headers: columns.map(({ header }) => header),
      rows: body.map((row) =>
        Object.fromEntries(columns.map(({ c, header }) => [header, cellOf(row[c] ?? null, header)])),
      ),
      placeOf: (row, header) =>
        at(
          title,
          row === undefined ? start : start + 2 + row,
          columns.find((column) => column.header === header)?.c ?? 0,
        ),
    };
  });
  const notes = head.rows.slice(1).map((row) => row.filter((value) => value !== null).join(" "));
  return { name, place: at(name, 1, 0), notes, tables };
}
