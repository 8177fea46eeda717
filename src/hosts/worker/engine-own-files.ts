/** Outside Excel, the files in which a user keeps `CRHO Pending` and `CRHO Overrides`. */
import { ownSheetCsv, ownSheetIn } from "../../day/own-sheet";
import type { OutputSheet } from "../../tables/layout";
import type { Workbook } from "../../tables/workbook";
import { FileError } from "../files/read-error";
import { writeXlsx } from "../files/write-xlsx";
import { putSheet } from "../files/xlsx/put-sheet";

/** The .xlsx file that the book was opened from. */
export interface BookFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** What was read from it. */
  readonly workbook: Workbook;
}

export interface OwnSheetFiles {
  readonly files: readonly { readonly name: string; readonly content: Uint8Array | string }[];
  /** What the user is to do with them. */
  readonly advice: string;
}

/** A copy of the user's workbook with our sheets in it. For a book of CSV files, a file for each sheet. */
export async function ownSheetFiles(sheets: readonly OutputSheet[], file?: BookFile): Promise<OwnSheetFiles> {
  if (!file) {
    const files = sheets.map((sheet) => ({ name: `${sheet.name}.csv`, content: ownSheetCsv(sheet) }));
    return { files, advice: "Keep each such file with the book's others, under its name, and open them together." };
  }
  const { name, bytes, workbook } = file;
  try {
    const content = sheets.reduce(
      (into, each) => putSheet(name, into, each, ownSheetIn(workbook, each.name)?.name),
      bytes,
    );
    return { files: [{ name, content }], advice: "It is your workbook with CRHO's sheets in it: use it from here on." };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const files = [{ name: "CRHO Sheets.xlsx", content: await writeXlsx(sheets) }];
    return {
      files,
      advice: `Copy its sheets into your workbook, in the place of any of those names. ${error.message}`,
    };
  }
}
