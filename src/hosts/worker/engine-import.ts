import { type Imported, importFiles, type ImportOptions } from "../../cdm/import";
import { checkSize } from "../../cdm/parse";
import type { OutputSheet } from "../../tables/layout";
import type { Workbook } from "../../tables/workbook";
import { workbookFromFiles } from "../files/read-bytes";

export interface ImportRequest extends ImportOptions {
  readonly files: readonly File[];
}

/** What the import would add. It changes nothing. */
export async function previewImport({ files, ...options }: ImportRequest): Promise<Imported> {
  for (const { name, size } of files) checkSize(name, size);
  const loaded = files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }));
  return importFiles(await Promise.all(loaded), options);
}

/** The workbook as it would be with these sheets in it, and a file of those sheets alone. */
export async function withSheets(
  workbook: Workbook | null,
  sheets: readonly OutputSheet[],
): Promise<{ workbook: Workbook; file: Uint8Array }> {
  const { writeXlsx } = await import("../files/write-xlsx");
  const file = await writeXlsx(sheets);
  const added = workbookFromFiles([{ name: "Import.xlsx", bytes: file }]);
  return { workbook: workbook ? { ...workbook, sheets: [...workbook.sheets, ...added.sheets] } : added, file };
}
