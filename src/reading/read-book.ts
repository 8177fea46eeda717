import type { Problem } from "../tables/problem";
import { createLog } from "../tables/problem-log";
import type { Workbook } from "../tables/workbook";
import type { ListedTransfer } from "../book/desk-tables";
import type { Book } from "../book/types";
import { valueBook } from "../book/valuation";
import { bookProblems } from "../rules/problems";
import { assemble } from "./assemble";
import { bookTables } from "./book-tables";
import { checkFailedExports } from "./failed-exports";
import { findTables } from "./find-tables";
import type { Mapping } from "./mapping";
import { answersIn } from "./mapping-entries";
import { isMappingSheet, readMappingSheet } from "./mapping-sheet";
import { understoodTables } from "./understand";
import type { Understanding } from "./understanding";

export interface ReadOptions {
  /** Replaces the mapping that is stored in the workbook. */
  readonly mapping?: Mapping;
  /** As `yyyy-mm-dd`: the valuation date of a book that sets none. By default, this machine's date. */
  readonly today?: string;
}

export interface Reading {
  /** Null where any problem is an error. */
  readonly book: Book | null;
  /** Errors first, then warnings, then notes on how the book was read. */
  readonly problems: readonly Problem[];
  readonly understanding: Understanding;
}

export interface ReadingWithTransfers extends Reading {
  /** Every transfer of Pending and `CRHO Pending`, whatever its status. They are listed also where `book` is null. */
  readonly transfers: readonly ListedTransfer[];
}

function localToday(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

const STALE_WARNINGS: Readonly<Record<NonNullable<Workbook["stale"]>, string>> = {
  manual:
    "The workbook is in manual calculation, so its formulas may show old values. Press F9 in Excel to calculate it.",
  calculating:
    "The workbook has not been fully calculated, so its formulas may show old values. Let Excel finish; for a file, open it in Excel, press F9 and save it.",
};

/** Finds the book's tables in a workbook and reads them. Bad input never throws: it gives every problem at once. */
export function readBook(workbook: Workbook, options: ReadOptions = {}): ReadingWithTransfers {
  const mappingLog = createLog();
  const mapping = options.mapping ?? readMappingSheet(workbook.sheets.find(isMappingSheet), mappingLog);
  const log = createLog(answersIn(mapping));
  const logs = { log, stressLog: createLog(answersIn(mapping)) };
  for (const problem of mappingLog.list()) log.error(problem, problem.message);
  const sheets = workbook.sheets.filter((sheet) => !isMappingSheet(sheet));
  if (workbook.stale) log.warning({ table: "Workbook" }, STALE_WARNINGS[workbook.stale]);
  const { sources, detection } = findTables({ ...workbook, sheets }, mapping, log);
  const tables = bookTables(detection, workbook.dateSystem, options.today ?? localToday(), log, logs.stressLog);
  checkFailedExports(sheets, detection, tables, mapping, log);
  const { book, alsoRead, transfers } = assemble(tables, logs);
  if (!log.hasErrors())
    for (const problem of bookProblems(valueBook(book))) log[problem.severity](problem, problem.message);

  const understanding = {
    tables: understoodTables(detection, tables, alsoRead),
    sources: sources.map(({ name, sheet, kind }) => ({ name, sheet, kind })),
    mapping,
  };
  return { book: log.hasErrors() ? null : book, problems: log.list(), understanding, transfers };
}
