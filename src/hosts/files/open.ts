/** From a path to a book, a series of books or a verdict, for the command and the library. Bad input throws InputError. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { readBook } from "../../reading/read-book";
import type { Understanding } from "../../reading/understanding";
import type { Book } from "../../book/types";
import type { Verification } from "../../report/json-types";
import { verifyPack, verifyWorkbook } from "../../audit/verify";
import { readSeries } from "../../analysis/replay/series";
import type { Solvers } from "../../search/workers/solvers";
import { MAX_FILE_BYTES } from "../../tables/limits";
import type { Problem } from "../../tables/problem";
import { isOwnSheet } from "../../tables/finding/sources";
import type { Workbook } from "../../tables/workbook";
import { InputError, refusalOf } from "./input-error";
import { isLitter } from "./read-bytes";
import { FileError, TOO_LARGE } from "./read-error";
import { workbookFromPath } from "./read-path";

export function openWorkbook(file: string): Workbook {
  try {
    return workbookFromPath(file);
  } catch (error) {
    throw error instanceof FileError ? new InputError([error.problem]) : error;
  }
}

export function loadBook(file: string): { book: Book; problems: readonly Problem[]; understanding: Understanding } {
  const { book, problems, understanding } = readBook(openWorkbook(file));
  if (!book) throw new InputError(problems);
  return { book, problems, understanding };
}

function statOf(file: string): ReturnType<typeof statSync> {
  try {
    return statSync(file);
  } catch {
    // Opening it will say why.
    return undefined;
  }
}

function daysIn(folder: string): string[] {
  if (!statOf(folder)?.isDirectory()) return [folder];
  const days = readdirSync(folder)
    .filter((name) => !isLitter(name))
    .sort()
    .map((name) => path.join(folder, name))
    .filter((file) => /\.xls[xm]$/i.test(file) || statOf(file)?.isDirectory());
  return days.length ? days : [folder];
}

/** From one folder that holds the days, or from the days themselves. An earlier report among them is passed over. */
export function loadSeries(paths: readonly string[]): { books: Book[]; files: string[]; problems: readonly Problem[] } {
  const days = (paths.length === 1 ? daysIn(paths[0]) : paths)
    .map((file) => ({ file, name: path.basename(path.resolve(file)), workbook: openWorkbook(file) }))
    .filter(({ workbook }) => !workbook.sheets.every(isOwnSheet));
  const { books, problems } = readSeries(days);
  if (!books) throw new InputError(problems);
  return { books, problems, files: days.map(({ file }) => file) };
}

/** A result workbook, or the text of an audit pack. */
export function openAudit(file: string): Workbook | string {
  const stats = statOf(file);
  if (!stats?.isFile()) throw refusalOf(file, `${file} is not a file. Give an exported .xlsx workbook or .json pack.`);
  if (!/\.json$/i.test(file)) return openWorkbook(file);
  if (stats.size > MAX_FILE_BYTES) throw refusalOf(file, `${file} ${TOO_LARGE}`);
  return readFileSync(file, "utf8");
}

export async function verifyFile(file: string, solvers: Solvers): Promise<Verification> {
  const audit = openAudit(file);
  return typeof audit === "string" ? verifyPack(audit, solvers) : verifyWorkbook(audit, solvers);
}
