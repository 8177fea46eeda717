import { OWN_SHEET_MARK } from "../../tables/workbook";
import { ExcelError } from "./excel-error";
import { batch, forUser } from "./session";

/** `cell` is in A1 notation. A hidden sheet is shown only if it is one of ours. */
export function selectCell(sheetName: string, cell = "A1"): Promise<void> {
  return forUser("show the cell", () =>
    batch(async (context) => {
      const sheet = context.workbook.worksheets.getItemOrNullObject(sheetName).load("visibility");
      await context.sync();
      if (sheet.isNullObject) throw new ExcelError("not-found", `There is no longer a sheet named "${sheetName}".`);
      if (sheet.visibility !== Excel.SheetVisibility.visible) {
        const corner = await context.sync(sheet.getRange("A1").load("values"));
        if (!String(corner.values[0][0]).startsWith(OWN_SHEET_MARK))
          throw new ExcelError("not-found", `The sheet "${sheetName}" is hidden. Unhide it to see cell ${cell}.`);
        sheet.visibility = Excel.SheetVisibility.visible;
      }
      sheet.activate();
      sheet.getRange(cell).select();
    }),
  );
}

// A call takes only so many arguments.
const BYTES_A_CALL = 0x8000;

function base64Of(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += BYTES_A_CALL) {
    binary += String.fromCharCode(...bytes.subarray(at, at + BYTES_A_CALL));
  }
  return btoa(binary);
}

/** Opens an .xlsx file in a window of its own, from which the user saves it. */
export function openAsNewWorkbook(bytes: Uint8Array): Promise<void> {
  return forUser("open a new workbook", async () => void (await Excel.createWorkbook(base64Of(bytes))));
}
