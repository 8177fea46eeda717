import type { Mapping } from "../../reading/mapping";
import { isMappingSheet, MAPPING_SHEET, mappingSheet } from "../../reading/mapping-sheet";
import { MAX_FILE_BYTES } from "../../tables/limits";
import type { Workbook } from "../../tables/workbook";
import { workbookFromFiles } from "../files/read-bytes";

/** One .xlsx file, or the CSV files of one book. */
export async function readFiles(files: readonly File[]): Promise<Workbook> {
  // One byte past the limit is enough for the reader to refuse a file, however large it is.
  const read = async (file: File): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer());
  return workbookFromFiles(
    await Promise.all(files.map(async (file) => ({ name: file.name, bytes: await read(file) }))),
  );
}

/** The workbook as it would be with the mapping's sheet in it, and a file of that sheet alone. */
export async function withMapping(
  workbook: Workbook,
  mapping: Mapping,
): Promise<{ workbook: Workbook; file: Uint8Array }> {
  const { writeXlsx } = await import("../files/write-xlsx");
  const file = await writeXlsx([mappingSheet(mapping)]);
  const stored = workbookFromFiles([{ name: `${MAPPING_SHEET}.xlsx`, bytes: file }]);
  const others = workbook.sheets.filter((sheet) => !isMappingSheet(sheet));
  return { workbook: { ...workbook, sheets: [...others, ...stored.sheets] }, file };
}
