/** Checksums of every table, row and column of a run's sheets. None depends on order or formatting. */
import { hashRows, sha256 } from "../tables/hash";
import type { OutputSheet, OutputValue } from "../tables/layout";
import { resultSheet, tableOf, toSheetPrecision } from "../report/table";
import { AUDIT_SHEETS, storedOf, type StoredRow, type StoredSheet, type StoredTable } from "./stored";

export const NOTES = "(notes)";
const SHORT = 8;
const ROWS_A_CELL = 70;
const LONGEST_TEXT = 32_000;

// A sheet cannot hold control characters or half a surrogate pair.
const cleanText = (text: string): string =>
  text
    .slice(0, LONGEST_TEXT)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .trim();

/** What is left of a value once any spreadsheet has saved it. */
function storable(value: OutputValue): OutputValue {
  if (typeof value === "number") return Number.isFinite(value) ? toSheetPrecision(value) + 0 : String(value);
  return cleanText(value ?? "") || null;
}

const canonical = (value: OutputValue | undefined): string =>
  String(storable(value ?? null) ?? "").replace(/\s+/g, " ");

interface Checksums {
  readonly whole: string;
  readonly rows: readonly string[];
  readonly columns: readonly { readonly header: string; readonly checksum: string }[];
}
type TableChecksums = Checksums & { readonly sheet: string; readonly title: string };

export function checksumsOf(rows: readonly StoredRow[], headers: readonly string[]): Checksums {
  const names = headers.toSorted();
  const cells = rows.map((row) => names.map((header) => canonical(row[header])));
  const ofRows = cells.map((row) => sha256(JSON.stringify(row)));
  const ofColumn = (c: number): string => sha256(JSON.stringify(cells.map((row) => row[c]).sort())).slice(0, SHORT);
  return {
    whole: hashRows([names, ...ofRows.map((hash) => [hash])]),
    rows: ofRows.map((hash) => hash.slice(0, SHORT)),
    columns: headers.map((header) => ({ header, checksum: ofColumn(names.indexOf(header)) })),
  };
}

export function notesAsTable({ notes, place }: StoredSheet): StoredTable {
  return { title: NOTES, headers: ["Text"], rows: [{ Text: notes.join(" ") }], placeOf: () => place };
}

function storableSheet(sheet: OutputSheet): OutputSheet {
  const tables = sheet.tables.map((table) => ({
    ...table,
    // An empty row would end the table when it is read back.
    rows: table.rows.map((row) => row.map(storable)).map((row) => (row.some((value) => value !== null) ? row : ["-"])),
  }));
  return { ...sheet, notes: sheet.notes.map(cleanText).filter(Boolean), tables };
}

/** The first note of every sheet names its run, which tells apart the runs in one workbook. */
export const runOf = (sheet: StoredSheet): string | null =>
  /^Run ([0-9a-f]{8})\b/.exec(sheet.notes[0] ?? "")?.[1] ?? null;

/** Returns the sheets as a spreadsheet will keep them, each headed by the run's name and `caption`, and their checksums. */
export function sealSheets(sheets: readonly OutputSheet[], caption: string): OutputSheet[] {
  const sumsOf = (sheet: string, { title, rows, headers }: StoredTable): TableChecksums => ({
    sheet,
    title,
    ...checksumsOf(rows, headers),
  });
  const clean = sheets.map(storableSheet);
  const ofTables = clean.flatMap((sheet) => storedOf(sheet).tables.map((table) => sumsOf(sheet.name, table)));
  const runLine = `Run ${hashRows(ofTables.map(({ whole }) => [whole])).slice(0, SHORT)} · ${caption}`;
  const headed = clean.map((sheet) => ({ ...sheet, notes: [runLine, ...sheet.notes] }));
  const ofNotes = headed.map((sheet) => sumsOf(sheet.name, notesAsTable(storedOf({ ...sheet, tables: [] }))));
  const all = [...ofTables, ...ofNotes];
  const columns = all.flatMap((table) => table.columns.map((column) => ({ ...table, ...column })));
  const rows = all.flatMap((table) =>
    Array.from({ length: Math.ceil(table.rows.length / ROWS_A_CELL) }, (_, chunk) => ({
      ...table,
      text: table.rows.slice(chunk * ROWS_A_CELL, (chunk + 1) * ROWS_A_CELL).join(" "),
    })),
  );
  const where = [
    ["Sheet", "text", (item: TableChecksums) => item.sheet],
    ["Table", "text", (item: TableChecksums) => item.title],
  ] as const;
  const checksums = resultSheet(
    AUDIT_SHEETS.checksums,
    [runLine, "Verify uses these to find and name a cell that was changed. They are no signature."],
    [
      tableOf("Tables", all, [...where, ["SHA-256", "text", (item) => item.whole]]),
      tableOf("Columns", columns, [
        ...where,
        ["Column", "text", (c) => c.header],
        ["Checksum", "text", (c) => c.checksum],
      ]),
      tableOf("Rows", rows, [...where, ["Checksums", "text", (item) => item.text]]),
    ],
  );
  return [...headed, checksums];
}
