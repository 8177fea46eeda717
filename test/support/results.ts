import path from "node:path";
import { readBook } from "../../src/reading/read-book";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { optimize } from "../../src/search/optimize";
import { inlineSolvers } from "./solvers";

export const samplePath = (...parts) => path.resolve(__dirname, "../../samples", ...parts);

/** Today costs 4m × 60 bps × 30/360 = 2,000. The bond would cost 5m × 12 bps × 30/360 = 500, and 200 to put in place. */
export const SIMPLE = {
  Inventory: `Asset ID,Asset Class,Currency,Quantity,Price,Price Basis,Lot Size,Funding bps
    CASH,Cash,USD,10000000,,,1000,60
    BOND,Government,USD,10000000,100,Per 100,100000,12`,
  Haircuts: "Asset Class,Haircut\nCash,0%\nGovernment,20%",
  Requirements: "Agreement,Route,Exposure\nA,VM,4000000",
  Posted: "Agreement,Side,Asset ID,Quantity\nA,VM,CASH,4000000",
  Settings: "Setting,Value\nValuation Date,2026-12-18",
};

/** CSV text by table name. A table set to null is left out. */
export function csvFiles(tables) {
  return Object.entries(tables)
    .filter(([, text]) => text !== null)
    .map(([name, text]) => ({ name: `${name}.csv`, bytes: new TextEncoder().encode(text.replace(/\n +/g, "\n")) }));
}

export function bookIn(workbook) {
  const { book, problems } = readBook(workbook);
  if (!book) throw new Error(problems.map(({ message }) => message).join("\n"));
  return book;
}

export const simpleBook = (changes = {}) => bookIn(workbookFromFiles(csvFiles({ ...SIMPLE, ...changes })));
export const sampleBook = (name) => bookIn(workbookFromPath(samplePath(name)));

/** The limit is long, so that a slow machine gives the same result. */
export const solve = (book, options = {}) => optimize(book, { timeLimit: 150, ...options }, inlineSolvers);

/** A table's rows as objects keyed by header. */
export function rowsOf(sheets, name, title = name) {
  const { columns, rows } = sheets.find((sheet) => sheet.name === name).tables.find((table) => table.title === title);
  return rows.map((row) => Object.fromEntries(columns.map(({ header }, c) => [header, row[c]])));
}
