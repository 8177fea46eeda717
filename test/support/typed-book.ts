import { readBook } from "../../src/reading/read-book";

/** A sheet from rows of cells, or from lines of text with `|` between cells. */
export function sheetOf(name, rows, extras = {}) {
  const lines =
    typeof rows === "string" ? rows.split("\n").map((line) => line.split("|").map((cell) => cell.trim())) : rows;
  return { name, origin: { row: 0, column: 0 }, rows: lines, ...extras };
}

/** A small book that reads without any problem. */
export const CLEAN = {
  Inventory: `Asset ID | Asset Class | Currency | Quantity | Price | Maturity   | Funding bps
              CASH     | Cash        | USD      | 1000000  |       |            | 50
              BOND     | Government  | USD      | 3000     | 98.5  | 2030-06-30 | 20`,
  Haircuts: `Asset Class | Haircut
             Cash        | 0%
             Government  | 2%`,
  Requirements: `Agreement | Route | Exposure
                 CSA       | VM    | 500000`,
  Posted: `Agreement | Side | Asset ID | Quantity
           CSA       | VM   | CASH     | 400000`,
  Settings: `Setting        | Value
             Valuation Date | 2026-12-18`,
};

/** The clean book with some tables replaced by text, rows or a whole sheet, or removed with null. */
function workbookWith(tables = {}, dateSystem = 1900) {
  const sheets = Object.entries({ ...CLEAN, ...tables })
    .filter(([, table]) => table !== null)
    .map(([name, table]) => (table.rows ? { ...table, name } : sheetOf(name, table)));
  return { sheets, dateSystem };
}

/** Reads it, and gives each problem as `Sheet!A1 message`. */
export function read(tables = {}, options = {}) {
  return withMessages(readBook(workbookWith(tables, options.dateSystem), options));
}

export function withMessages(reading) {
  const of = (severity) =>
    reading.problems
      .filter((problem) => problem.severity === severity)
      .map(({ table, sheet, cell, message }) => `${sheet ?? table}!${cell ?? ""} ${message}`);
  return { ...reading, errors: of("error"), warnings: of("warning"), notes: of("info") };
}

/** The book, which must read without errors. */
export function bookWith(tables = {}, options = {}) {
  const { book, errors } = read(tables, options);
  expect(errors).toEqual([]);
  return book;
}

/** Matches a list of messages, one pattern each. */
export const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

/** A book without the cells that it came from, to compare across layouts. */
export const content = (book) =>
  JSON.parse(JSON.stringify(book, (key, value) => (key === "place" ? undefined : value)));
