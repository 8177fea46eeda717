import type { Area, Sheet } from "../../tables/workbook";
import { batch } from "./session";
import { AREA_PROPERTIES, areaOf, rangeAt } from "./survey";

type Cells = Pick<Sheet, "origin" | "rows">;

/** Excel gives the merges whose first cell is in the area, and fails where there are over 512. */
async function fetchMerges(sheetId: string, area: Area): Promise<Area[]> {
  try {
    return await batch(async (context) => {
      const merged = rangeAt(context.workbook.worksheets.getItem(sheetId), area).getMergedAreasOrNullObject();
      merged.load("areaCount");
      await context.sync();
      if (merged.isNullObject) return [];
      const areas = merged.areas.load(AREA_PROPERTIES);
      await context.sync();
      return areas.items.map(areaOf);
    });
  } catch (error) {
    if (area.rowCount === 1) throw error;
    const half = Math.floor(area.rowCount / 2);
    const upper = await fetchMerges(sheetId, { ...area, rowCount: half });
    const lower = await fetchMerges(sheetId, { ...area, row: area.row + half, rowCount: area.rowCount - half });
    return [...upper, ...lower];
  }
}

/** Which of a merge's cells are blank. Rows or columns that move under it change this. */
function blanksUnder({ origin, rows }: Cells, { row, column, rowCount, columnCount }: Area): string {
  const [top, left] = [row - origin.row, column - origin.column];
  const inside = rows.slice(Math.max(0, top), Math.max(0, top + rowCount));
  return inside
    .map((cells) => cells.slice(Math.max(0, left), left + columnCount).map((cell) => cell === null))
    .join(";");
}

/**
 * In all but the newest Excel, asking for merges empties the user's undo history. So after an edit, for which `before`
 * is given, the known ones are kept unless they have moved. A run reads without `before`.
 */
export async function readMerges(sheetId: string, used: Area, cells: Cells, before?: Sheet): Promise<readonly Area[]> {
  if (!cells.rows.some((row) => row.includes(null))) return [];
  const known = Office.context.requirements.isSetSupported("ExcelApiUndo", "1.7") ? undefined : before?.merges;
  const unmoved = before && known?.every((merge) => blanksUnder(before, merge) === blanksUnder(cells, merge));
  return known && unmoved ? known : fetchMerges(sheetId, used);
}
