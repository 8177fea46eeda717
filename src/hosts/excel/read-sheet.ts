import { MAX_ROWS } from "../../tables/limits";
import type { Area, Cell, Sheet } from "../../tables/workbook";
import { ExcelError, isPayloadError } from "./excel-error";
import { readMerges } from "./merges";
import { batch } from "./session";
import { rangeAt, type SheetOutline } from "./survey";

// With its type and format a cell is some 40 bytes, and a response may have 5 MB.
const CELLS_A_REQUEST = 40_000;
const MOST_CELLS = 5_000_000;
// Titles and footers come on top of a table's rows.
const MOST_ROWS = MAX_ROWS + 1_000;
/** Of a sheet beyond those limits, enough to tell whether it holds one of the book's tables. */
const GLIMPSE = { rowCount: 100, columnCount: 250 };

function cellOf(value: string | number | boolean, type: Excel.RangeValueType, format: string): Cell {
  // A linked data type, such as a stock, has no value of its own and arrives as an error's text.
  if (type === "Error" || type === "RichValue") return { error: String(value) };
  if (typeof value === "number" && format !== "General") return { value, format };
  return value === "" ? null : value;
}

function fetchCells({ id, name }: SheetOutline, area: Area): Promise<Cell[][]> {
  return batch(async (context) => {
    const range = rangeAt(context.workbook.worksheets.getItem(id), area).load("values,valueTypes,numberFormat");
    await context.sync();
    const { values, valueTypes, numberFormat } = range;
    if (!values || !valueTypes || !numberFormat) {
      throw new ExcelError("failed", `Excel did not hand over the cells of "${name}". Try again.`);
    }
    return values.map((row, r) => row.map((value, c) => cellOf(value, valueTypes[r][c], numberFormat[r][c])));
  });
}

async function readCells(outline: SheetOutline, area: Area): Promise<Cell[][]> {
  const chunks: Cell[][][] = [];
  let size = Math.ceil(CELLS_A_REQUEST / area.columnCount);
  for (let done = 0; done < area.rowCount;) {
    const rowCount = Math.min(size, area.rowCount - done);
    try {
      chunks.push(await fetchCells(outline, { ...area, row: area.row + done, rowCount }));
      done += rowCount;
    } catch (error) {
      if (!isPayloadError(error) || rowCount === 1) throw error;
      size = Math.ceil(rowCount / 2);
    }
  }
  return chunks.flat();
}

/** `before` is the sheet as last read. A result sheet of ours is read whatever its size, to be verified. */
export async function readSheet(outline: SheetOutline, before?: Sheet): Promise<Sheet> {
  const { id, name, hidden, own, used, tables } = outline;
  if (!used) return { name, hidden, tables, origin: { row: 0, column: 0 }, rows: [] };
  const { row, column, rowCount, columnCount } = used;
  const sheet = { name, hidden, tables, origin: { row, column } };
  if (own) return { ...sheet, rows: await readCells(outline, used) };
  if (rowCount <= MOST_ROWS && rowCount * columnCount <= MOST_CELLS) {
    const whole = { ...sheet, rows: await readCells(outline, used) };
    return { ...whole, merges: await readMerges(id, used, whole, before) };
  }
  const rows = await readCells(outline, {
    ...used,
    rowCount: Math.min(rowCount, GLIMPSE.rowCount),
    columnCount: Math.min(columnCount, GLIMPSE.columnCount),
  });
  return { ...sheet, rows, partial: { rowCount, columnCount } };
}
