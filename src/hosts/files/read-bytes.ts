import { MAX_FILE_BYTES } from "../../tables/limits";
import { listOf } from "../../tables/wording";
import type { Workbook } from "../../tables/workbook";
import { sheetFromCsv } from "./read-csv";
import { FileError, TOO_LARGE } from "./read-error";
import { workbookFromXlsx } from "./read-xlsx";

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const baseName = (path: string): string => path.replace(/^.*[\\/]/, "");
const startsWith = (bytes: Uint8Array, signature: readonly number[]): boolean =>
  signature.every((byte, index) => bytes[index] === byte);

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];

/** Lock files and the like, which Excel, LibreOffice and macOS leave beside the user's own. */
export const isLitter = (name: string): boolean => /^(?:~\$|\.)/.test(baseName(name));
export const isTextTable = (name: string): boolean => /\.(?:csv|tsv|txt)$/i.test(name);

function workbookFromOneFile({ name, bytes }: NamedBytes): Workbook {
  if (bytes.length === 0) throw new FileError(name, "is empty. Save or download it again.");
  if (startsWith(bytes, ZIP)) return workbookFromXlsx(name, bytes);
  const cause = startsWith(bytes, COMPOUND_FILE)
    ? "is in the old .xls format, or is encrypted. Save a copy as .xlsx with no password or sensitivity label."
    : "is not an .xlsx workbook or a CSV file. Open it in Excel and save it as .xlsx.";
  throw new FileError(name, cause);
}

function workbookFromTextFiles(files: readonly NamedBytes[]): Workbook {
  const sheets = files.map(({ name, bytes }) => {
    if (startsWith(bytes, ZIP) || startsWith(bytes, COMPOUND_FILE)) {
      throw new FileError(name, "is an Excel workbook under another name. Open it in Excel and save it as CSV UTF-8.");
    }
    const stem = (file: string): string => baseName(file).replace(/(?:\.(?:csv|tsv|txt))+$/i, "");
    const hasNamesake = files.some((other) => other.name !== name && stem(other.name) === stem(name));
    return sheetFromCsv(name, hasNamesake ? name : stem(name), bytes);
  });
  return { sheets, dateSystem: 1900 };
}

/** A book from one .xlsx file, or from CSV files that each hold a table. Throws nothing but a FileError. */
export function workbookFromFiles(files: readonly NamedBytes[]): Workbook {
  const wanted = files.filter(({ name }) => !isLitter(name));
  if (wanted.length === 0) {
    if (files.length === 0)
      throw new FileError("The book", "has no files. Choose one .xlsx workbook, or its CSV files.");
    throw new FileError(files[0].name, "is a lock file or a hidden file, not the book. Choose the workbook itself.");
  }
  const oversize = wanted.find(({ bytes }) => bytes.length > MAX_FILE_BYTES);
  if (oversize) throw new FileError(oversize.name, TOO_LARGE);
  const texts = wanted.filter(({ name }) => isTextTable(name));
  if (texts.length === wanted.length) return workbookFromTextFiles(texts);
  if (wanted.length === 1) return workbookFromOneFile(wanted[0]);
  const names = listOf(wanted.map(({ name }) => name));
  throw new FileError(names, "are not one book. Choose one .xlsx workbook, or only CSV files.");
}
