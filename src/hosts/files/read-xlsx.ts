import { type CellObject, type Range, read, utils, type WorkSheet } from "@e965/xlsx";
import { type Area, type Cell, type Sheet, UNCALCULATED, type Workbook } from "../../tables/workbook";
import { FileError } from "./read-error";
import { openPackage } from "./read-xlsx-package";

function cellOf(cell: CellObject | undefined, awaitsCalculation: boolean): Cell {
  if (!cell) return null;
  // Programs that cannot calculate store 0 for every formula.
  if (awaitsCalculation && cell.f !== undefined && cell.v === 0) return { error: UNCALCULATED };
  if (cell.t === "e") return { error: ERRORS[Number(cell.v)] ?? "#ERROR!" };
  if (cell.t === "z" || cell.v === undefined) return cell.f === undefined ? null : { error: UNCALCULATED };
  if (cell.v instanceof Date) return cell.v.toISOString();
  if (typeof cell.v !== "number") return cell.v;
  return typeof cell.z === "string" && cell.z !== "General" ? { value: cell.v, format: cell.z } : cell.v;
}

/** The codes under which the library gives error values. */
const ERRORS: Readonly<Record<number, string>> = {
  0x00: "#NULL!",
  0x07: "#DIV/0!",
  0x0f: "#VALUE!",
  0x17: "#REF!",
  0x1d: "#NAME?",
  0x24: "#NUM!",
  0x2a: "#N/A",
};

const areaOf = ({ s, e }: Range): Area => ({
  row: s.r,
  column: s.c,
  rowCount: e.r - s.r + 1,
  columnCount: e.c - s.c + 1,
});

/** Goes by the cells that exist, since the extent that a file declares is often wrong. */
function rowsOf(sheet: WorkSheet, awaitsCalculation: boolean): Cell[][] {
  const rows: Cell[][] = [];
  (sheet["!data"] ?? []).forEach((cells: CellObject[], index: number) => {
    const row: Cell[] = [];
    cells.forEach((found, column) => {
      const cell = cellOf(found, awaitsCalculation);
      if (cell !== null) row[column] = cell;
    });
    if (row.length > 0) rows[index] = Array.from(row, (cell) => cell ?? null);
  });
  return Array.from(rows, (row) => row ?? []);
}

/** The values of an .xlsx or .xlsm file. No formula is calculated and no macro is run. */
export function workbookFromXlsx(file: string, bytes: Uint8Array): Workbook {
  try {
    const { tablesOn, unpacked, awaitsCalculation } = openPackage(file, bytes);
    const options = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
    const { SheetNames, Sheets, Workbook: about } = read(unpacked, { type: "array", ...options });
    const sheets = SheetNames.map((name, index): Sheet => ({
      name,
      origin: { row: 0, column: 0 },
      rows: rowsOf(Sheets[name], awaitsCalculation),
      tables: tablesOn(index).map((table) => ({ name: table.name, area: areaOf(utils.decode_range(table.range)) })),
      merges: (Sheets[name]["!merges"] ?? []).map(areaOf),
      hidden: Boolean(about?.Sheets?.[index]?.Hidden),
    }));
    return { sheets, dateSystem: about?.WBProps?.date1904 ? 1904 : 1900 };
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError(file, "is damaged or incomplete. Open it in Excel and save it again as .xlsx.");
  }
}
