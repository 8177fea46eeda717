/** Finds the notes and tables in the cells of a result sheet. */
import type { OutputValue } from "../../tables/layout";
import type { Place } from "../../tables/problem";
import type { Cell, Sheet, Workbook } from "../../tables/workbook";
import type { StoredSheet, StoredTable } from "./stored";

const MARK = "CRHO · ";

/** The name that CRHO gave a sheet, from cell A1. Null for a sheet that is not CRHO's. */
export function writtenName({ origin, rows }: Sheet): string | null {
  const first = origin.row === 0 && origin.column === 0 ? rows[0]?.[0] : null;
  const title = typeof first === "string" ? first.replace(/\s+/g, " ").trim() : "";
  return title.startsWith(MARK) ? title.slice(MARK.length) : null;
}

const columnLetter = (column: number): string =>
  (column < 26 ? "" : columnLetter(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** A serial number as `yyyy-mm-dd`. One outside March 1900 to the year 9999 stays a number. */
function dateOf(serial: number, system: Workbook["dateSystem"]): OutputValue {
  const days = Math.floor(serial + 1e-6) + (system === 1904 ? 1462 : 0);
  if (!(serial >= 0 && days > 60 && days <= 2_958_465)) return serial;
  return new Date(Date.UTC(1899, 11, 30 + days)).toISOString().slice(0, 10);
}

function valueOf(cell: Cell | undefined): OutputValue {
  if (cell === undefined || cell === null) return null;
  if (typeof cell === "object") return "error" in cell ? cell.error : cell.value;
  return typeof cell === "number" ? cell : String(cell).trim() || null;
}

const holdsDates = (header: string): boolean => header === "Maturity" || header.endsWith("Date");

/** Null for a sheet that is not CRHO's. Empty rows divide it: title and notes first, then each table under its heading. */
export function readOwnSheet(sheet: Sheet, dateSystem: Workbook["dateSystem"]): StoredSheet | null {
  const name = writtenName(sheet);
  if (name === null) return null;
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
    cell: `${columnLetter(column)}${row + 1}`,
  });
  const [head, ...rest] = blocks;
  const tables = rest.map(({ start, rows: [heading, headerRow = [], ...body] }): StoredTable => {
    const title = String(heading.find((value) => value !== null));
    // A second column of one name must not stand in for the first, which is the one that people read.
    const columns = [...headerRow.entries()].flatMap(([c, header]) =>
      header === null ? [] : [{ c, header: headerRow.indexOf(header) < c ? `${header} (again)` : String(header) }],
    );
    const cellOf = (value: OutputValue, header: string): OutputValue =>
      typeof value === "number" && holdsDates(header) ? dateOf(value, dateSystem) : value;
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
