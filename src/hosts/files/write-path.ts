import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import type { OutputSheet } from "../../tables/layout";
import { isOwnSheet } from "../../tables/finding/sources";
import { listOf } from "../../tables/wording";
import { refusalOf } from "./input-error";
import { isTextTable } from "./read-bytes";
import { FileError } from "./read-error";
import { workbookFromPath } from "./read-path";

const IN_USE = "it is open in another program, or this user may not write there";
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "this user may not write there",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EBUSY: IN_USE,
  EPERM: IN_USE,
};

/** Runs `action` with the name of a draft beside the file, and leaves no draft behind. */
function withDraft(file: string, action: (draft: string, target: string) => void): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.crho-${process.pid}.tmp`);
  try {
    action(draft, target);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw refusalOf(file, `${file} cannot be written: ${CAUSES[code] ?? code}. Choose another place.`);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** Links and a different case of letters can give one file two names. */
function isSameFile(a: string, b: string): boolean {
  if (!existsSync(a) || !existsSync(b)) return false;
  const [one, other] = [a, b].map((file) => statSync(file, { bigint: true }));
  return one.dev === other.dev && one.ino === other.ino;
}

/** Someone may expect the result to be added to a workbook of theirs. */
function sheetsOfUser(file: string): string[] {
  if (!/\.xls[xm]$/i.test(file) || !existsSync(file) || readFileSync(file).toString("latin1", 0, 2) !== "PK") return [];
  try {
    return workbookFromPath(file).sheets.flatMap((sheet) =>
      sheet.rows.length && !isOwnSheet(sheet) ? sheet.name : [],
    );
  } catch (error) {
    if (error instanceof FileError) return [];
    throw error;
  }
}

/** Throws InputError where `file` could not be written, or would change the user's own work. Call it before long work. */
export function checkOutput(file: string, inputs: string | readonly string[], extension = ""): void {
  const refuse = (text: string): never => {
    throw refusalOf(file, `${file || "The output"} ${text}`);
  };
  const isInput = (input: string): boolean =>
    isSameFile(file, input) || (isTextTable(file) && isSameFile(path.dirname(file), input));
  if ([inputs].flat().some(isInput)) refuse("is part of the input, which is never changed. Choose another name.");
  if (!file || !file.toLowerCase().endsWith(extension))
    refuse(`needs a name${extension && ` that ends in ${extension}`}.`);
  if (existsSync(file) && !statSync(file).isFile()) refuse("is not a file. Choose another name.");
  withDraft(file, (draft, target) => {
    writeFileSync(draft, "");
    if (!existsSync(target)) return;
    // This fails for a read-only file, and on Windows while Excel has it open.
    closeSync(openSync(target, "r+"));
  });
  const theirs = sheetsOfUser(file);
  if (theirs.length)
    refuse(`has sheets that are not results (${listOf(theirs)}), and would be replaced whole. Choose another name.`);
}

/** The file is whole or as it was, never half written. */
export function saveFile(file: string, content: string | Uint8Array): void {
  withDraft(file, (draft, target) => {
    writeFileSync(draft, content, { mode: existsSync(target) ? statSync(target).mode : undefined });
    renameSync(draft, target);
  });
}

export async function saveSheets(file: string, sheets: readonly OutputSheet[]): Promise<void> {
  const { writeXlsx } = await import("./write-xlsx");
  saveFile(file, await writeXlsx(sheets));
}
