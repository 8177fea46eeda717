import { layOut } from "../report/geometry";
import type { OutputSheet } from "../tables/layout";
import { wordKey } from "../tables/values/text-types";
import type { Cell, Workbook } from "../tables/workbook";

/** The workbook as it would read once `sheet` is written in the place of any of that name, with each cell at its address. */
export function withOwnSheet(workbook: Workbook, sheet: OutputSheet): Workbook {
  const { texts, tables } = layOut(sheet, workbook.dateSystem);
  const placed: Cell[][] = [];
  for (const { row, text } of texts) placed[row] = [text];
  for (const { table, headerRow, values, numberFormats } of tables) {
    placed[headerRow] = table.columns.map(({ header }) => header);
    values.forEach((cells, r) => {
      placed[headerRow + 1 + r] = cells.map((value, c) =>
        typeof value === "number" ? { value, format: numberFormats[r][c] } : value,
      );
    });
  }
  const written = { name: sheet.name, origin: { row: 0, column: 0 }, rows: Array.from(placed, (row) => row ?? []) };
  const others = workbook.sheets.filter(({ name }) => wordKey(name) !== wordKey(sheet.name));
  return { ...workbook, sheets: [...others, written] };
}
