import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { MAX_FILE_BYTES } from "../../tables/limits";
import type { Workbook } from "../../tables/workbook";
import { isLitter, isTextTable, type NamedBytes, workbookFromFiles } from "./read-bytes";
import { FileError, TOO_LARGE } from "./read-error";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "does not exist. Give the path of an .xlsx workbook or of a folder of CSV files.",
  EACCES: "may not be read by this user. Check its permissions.",
  EBUSY: "is locked by another program. Close it there and try again.",
};

function onDisk<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new FileError(file, CAUSES[code] ?? `could not be opened (${code}). Check the path and try again.`);
  }
}

function load(file: string): NamedBytes {
  const stats = onDisk(file, () => statSync(file));
  if (!stats.isFile()) throw new FileError(file, "is not a file. Give an .xlsx workbook or a folder of CSV files.");
  if (stats.size > MAX_FILE_BYTES) throw new FileError(file, TOO_LARGE);
  return { name: path.basename(file), bytes: onDisk(file, () => readFileSync(file)) };
}

/** A book from an .xlsx file or a folder of CSV files. Throws nothing but a FileError. */
export function workbookFromPath(book: string): Workbook {
  if (!onDisk(book, () => statSync(book)).isDirectory()) return workbookFromFiles([load(book)]);
  const names = onDisk(book, () => readdirSync(book)).filter((name) => !isLitter(name));
  const isNote = (name: string): boolean => /\.txt$/i.test(name) && /^(?:read ?me|licen[cs]e|notes?|log)\b/i.test(name);
  const isFolder = (name: string): boolean => onDisk(name, () => statSync(path.join(book, name))).isDirectory();
  const tables = names.filter((name) => isTextTable(name) && !isNote(name) && !isFolder(name)).sort();
  if (tables.length === 0) {
    const workbook = names.find((name) => /\.xls[xm]$/i.test(name));
    const remedy = workbook
      ? `To read a workbook, name it: ${path.join(book, workbook)}`
      : "Save each table there as a CSV file.";
    throw new FileError(book, `holds no CSV files. ${remedy}`);
  }
  return workbookFromFiles(tables.map((name) => load(path.join(book, name))));
}
