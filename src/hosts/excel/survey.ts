import { type Area, OWN_SHEET_MARK, type Sheet, type Workbook } from "../../tables/workbook";
import { batch } from "./session";

/** What is known of a sheet without fetching its cells. */
export interface SheetOutline {
  readonly id: string;
  readonly name: string;
  readonly hidden: boolean;
  /** CRHO wrote it as a result. */
  readonly own: boolean;
  /** Around its values. Null where it has none. */
  readonly used: Area | null;
  readonly tables: NonNullable<Sheet["tables"]>;
}

export const AREA_PROPERTIES = "rowIndex,columnIndex,rowCount,columnCount";

export function areaOf({ rowIndex, columnIndex, rowCount, columnCount }: Excel.Range): Area {
  return { row: rowIndex, column: columnIndex, rowCount, columnCount };
}

export function rangeAt(sheet: Excel.Worksheet, { row, column, rowCount, columnCount }: Area): Excel.Range {
  return sheet.getRangeByIndexes(row, column, rowCount, columnCount);
}

export function surveySheets(): Promise<SheetOutline[]> {
  return batch(async (context) => {
    const worksheets = context.workbook.worksheets.load("items/id,items/name,items/visibility");
    await context.sync();
    const found = worksheets.items.map((sheet) => ({
      sheet,
      corner: sheet.getRange("A1").load("values"),
      used: sheet.getUsedRangeOrNullObject(true).load(AREA_PROPERTIES),
      tables: sheet.tables.load("items/id,items/name"),
    }));
    await context.sync();
    const ranges = found.map(({ tables }) => tables.items.map((table) => table.getRange().load(AREA_PROPERTIES)));
    await context.sync();
    return found.map(({ sheet, corner, used, tables }, s) => ({
      id: sheet.id,
      name: sheet.name,
      hidden: sheet.visibility !== Excel.SheetVisibility.visible,
      own: String(corner.values[0][0]).startsWith(OWN_SHEET_MARK),
      used: used.isNullObject ? null : areaOf(used),
      tables: tables.items.map(({ name }, t) => ({ name, area: areaOf(ranges[s][t]) })),
    }));
  });
}

/** office.js sends this as a write, which may empty the user's undo history, so it is not asked after each edit. */
export async function readDateSystem(): Promise<Workbook["dateSystem"]> {
  const firstOf1904 = await batch(({ workbook }) => workbook.functions.date(1904, 1, 1).load("value"));
  return firstOf1904.value === 0 ? 1904 : 1900;
}
