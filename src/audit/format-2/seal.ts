/** Makes a run's sheets fit to be stored, and adds the sheet of their checksums. */
import { resultSheet, tableOf } from "../../report/table";
import type { OutputSheet } from "../../tables/layout";
import { type Checksums, checksumsOf, cleanText, notesAsTable, SHORT, storable } from "../container/checksums";
import { AUDIT_SHEETS, storedOf, type StoredTable } from "../container/stored";
import { hashRows } from "../container/text";
import { escapeSheets } from "./escapes";

const ROWS_A_CELL = 70;

type TableChecksums = Checksums & { readonly sheet: string; readonly title: string };

function storableSheet(sheet: OutputSheet): OutputSheet {
  const tables = sheet.tables.map((table) => ({
    ...table,
    // An empty row would end the table when it is read back.
    rows: table.rows.map((row) => row.map(storable)).map((row) => (row.some((value) => value !== null) ? row : ["-"])),
  }));
  // A long note is wrapped over several rows, which leaves one space between its words.
  const notes = sheet.notes.map((note) => cleanText(note).replace(/\s+/g, " "));
  return { ...sheet, notes: notes.filter(Boolean), tables };
}

/** Returns the sheets as a spreadsheet will keep them, each headed by the run's name and `caption`, and their checksums. */
export function sealSheets(sheets: readonly OutputSheet[], caption: string): OutputSheet[] {
  const sumsOf = (sheet: string, { title, rows, headers }: StoredTable): TableChecksums => ({
    sheet,
    title,
    ...checksumsOf(rows, headers),
  });
  const clean = escapeSheets(sheets).map(storableSheet);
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
