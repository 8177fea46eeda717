import { detectTables } from "../tables/finding/detect";
import { reportSecondTables } from "../tables/finding/second-tables";
import { nameKey } from "../tables/names";
import type { Problem } from "../tables/problem";
import { createLog, type ProblemLog } from "../tables/problem-log";
import { isOwnSheet, type Source, sourcesOf } from "../tables/finding/sources";
import type { Workbook } from "../tables/workbook";
import { accountWarnings } from "../book/account-warnings";
import type { Book } from "../book/types";
import { valueBook } from "../book/valuation";
import { assemble } from "./assemble";
import { bookTables } from "./book-tables";
import { TABLES } from "./columns/tables";
import type { Mapping } from "./mapping";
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

function localToday(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** A failed export leaves an empty file, and a book without its limits would be optimised all the same. */
function warnOfEmptySheets({ sheets }: Workbook, sources: readonly Source[], log: ProblemLog): void {
  for (const { name } of sheets.filter(
    (sheet) => !isOwnSheet(sheet) && !sources.some((source) => source.sheet === sheet.name),
  )) {
    const table = TABLES.find((spec) => nameKey(spec.name) === nameKey(name));
    if (table)
      log.warning(
        { table: table.name, sheet: name },
        `"${name}" is empty, so it was not read. Fill it in, or delete it.`,
      );
  }
}

const STALE_WARNINGS: Readonly<Record<NonNullable<Workbook["stale"]>, string>> = {
  manual:
    "The workbook is in manual calculation, so its formulas may show old values. Press F9 in Excel to calculate it.",
  calculating: "The workbook has not finished calculating, so its formulas may show old values. Let Excel finish.",
};

/** Finds the book's tables in a workbook and reads them. Bad input never throws: it gives every problem at once. */
export function readBook(workbook: Workbook, options: ReadOptions = {}): Reading {
  const log = createLog();
  const mapping = options.mapping ?? readMappingSheet(workbook.sheets.find(isMappingSheet), log);
  const sources = sourcesOf({ ...workbook, sheets: workbook.sheets.filter((sheet) => !isMappingSheet(sheet)) });
  warnOfEmptySheets(workbook, sources, log);
  if (workbook.stale) log.warning({ table: "Workbook" }, STALE_WARNINGS[workbook.stale]);
  const detected = detectTables(TABLES, sources, mapping, log);
  const doubtful = new Set([...detected.doubtful, ...reportSecondTables(TABLES, detected, mapping, log)]);
  const detection = { ...detected, doubtful };
  const tables = bookTables(detection, workbook.dateSystem, options.today ?? localToday(), log);
  const { book, alsoRead } = assemble(tables, log);
  if (!log.hasErrors())
    for (const problem of accountWarnings(valueBook(book))) log[problem.severity](problem, problem.message);

  const understanding = {
    tables: understoodTables(detection, tables, alsoRead),
    sources: sources.map(({ name, sheet, kind }) => ({ name, sheet, kind })),
    mapping,
  };
  return { book: log.hasErrors() ? null : book, problems: log.list(), understanding };
}
