/** A book whose `CRHO Pending` is about to be written. That sheet, or CSV file, is all that ever changes. */
import { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import type { PresentBook } from "../../../day/pending/record";
import { ownSheetCsv, ownSheetIn } from "../../../day/own-sheet";
import { PENDING_SHEET } from "../../../reading/own-inputs";
import { readBook } from "../../../reading/read-book";
import type { OutputSheet } from "../../../tables/layout";
import type { Problem } from "../../../tables/problem";
import { wordKey } from "../../../tables/values/text-types";
import { refusalOf } from "../input-error";
import { openWorkbook } from "../open";
import { isLitter, isTextTable } from "../read-bytes";
import { saveFile } from "../write-path";
import { putSheet } from "../xlsx/put-sheet";
import { asInput } from "./as-input";

export interface BookOnDisk extends PresentBook {
  readonly problems: readonly Problem[];
  /** Whole or not at all. Throws InputError where the file is in use, or has changed since it was read. */
  readonly savePending: (sheet: OutputSheet) => void;
}

/** The workbook itself, or in a folder the CSV file under whatever spelling it has. */
function fileToWrite(book: string): string {
  if (!existsSync(book) || !statSync(book).isDirectory()) return book;
  const isPending = (name: string): boolean =>
    isTextTable(name) && !isLitter(name) && wordKey(path.parse(name).name) === wordKey(PENDING_SHEET);
  return path.join(book, readdirSync(book).find(isPending) ?? `${PENDING_SHEET}.csv`);
}

/** A program that has the file open would save its own copy over ours, and the record would be lost unseen. */
function checkFree(file: string): void {
  const { dir, base } = path.parse(file);
  // Excel and LibreOffice each leave a lock file beside what they have open.
  const lock = [`~$${base}`, `.~lock.${base}#`].find((name) => existsSync(path.join(dir, name)));
  if (lock)
    throw refusalOf(file, `${file} is open in another program. Close it there. If it is not open, delete ${lock}.`);
  try {
    if (existsSync(file)) accessSync(file, constants.W_OK);
  } catch {
    throw refusalOf(file, `${file} is read-only. Check its permissions.`);
  }
}

export function openBookOnDisk(book: string): BookOnDisk {
  const file = fileToWrite(book);
  const stamp = (): number | null => (existsSync(file) ? statSync(file).mtimeMs : null);
  const stampAtReading = stamp();
  const workbook = openWorkbook(book);
  if (file === book && isTextTable(book))
    throw refusalOf(book, `${book} is one table. Give the folder that holds the book.`);
  return {
    workbook,
    ...readBook(workbook),
    savePending(sheet) {
      checkFree(file);
      const tab = ownSheetIn(workbook, PENDING_SHEET)?.name;
      const content =
        file === book ? asInput(() => putSheet(file, readFileSync(file), sheet, tab)) : ownSheetCsv(sheet);
      if (stamp() !== stampAtReading) throw refusalOf(file, `${file} changed while it was being read. Try again.`);
      saveFile(file, content);
    },
  };
}
