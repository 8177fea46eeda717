/**
 * Checksums of every table, row and column of a run's sheets. None depends on order or formatting,
 * and where a changed row meets a changed column lies the cell that was changed.
 */
import { hashRows, sha256 } from "../../tables/hash";
import type { OutputSheet, OutputValue } from "../../tables/layout";
import type { Place, Problem } from "../../tables/problem";
import { countOf, listOf } from "../../tables/wording";
import { lookupBy } from "../lookup";
import { resultSheet, tableOf, toSheetPrecision } from "../table";
import { AUDIT_SHEETS, findTable, storedOf, type StoredRow, type StoredSheet, type StoredTable } from "./stored";

const NOTES = "(notes)";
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

function checksumsOf(rows: readonly StoredRow[], headers: readonly string[]) {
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

function notesAsTable({ notes, place }: StoredSheet): StoredTable {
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
  const sumsOf = (sheet: string, { title, rows, headers }: StoredTable) => ({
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
    ["Sheet", "text", (item: (typeof all)[number]) => item.sheet],
    ["Table", "text", (item: (typeof all)[number]) => item.title],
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

export const fault = (place: Place, message: string): Problem => ({ ...place, severity: "error", message });

/** A row by its first few words, for messages. */
export function describeRow({ headers, rows }: StoredTable, row: number, except: readonly string[] = []): string {
  const cells = headers.filter((header) => !except.includes(header)).map((header) => rows[row][header]);
  const words = cells.filter((value): value is string => typeof value === "string" && value.length < 50);
  return words.slice(0, headers.includes("Agreement") ? 5 : 2).join(" ") || `row ${row + 1}`;
}

interface Sealed {
  readonly whole: string;
  readonly columns: ReadonlyMap<string, string>;
  readonly rows: readonly string[];
}

function changesIn(table: StoredTable, sealed: Sealed): Problem[] {
  const { title, placeOf } = table;
  const headers = [...sealed.columns.keys()];
  const lost = table.rows.length ? headers.filter((header) => !table.headers.includes(header)) : [];
  if (lost.length) return [fault(placeOf(), `${title} has lost its column ${listOf(lost)}.`)];
  const now = checksumsOf(table.rows, headers);
  const left = lookupBy(sealed.rows, (checksum) => checksum);
  const strangers = now.rows.flatMap((checksum, row) => (left(checksum).pop() ? [] : [row]));
  const changed = now.columns.filter((c) => c.checksum !== sealed.columns.get(c.header)).map((c) => c.header);
  const grown = table.rows.length - sealed.rows.length;
  const problems = strangers.map((row) => {
    if (title === NOTES) return fault(placeOf(), "The text above the tables was changed.");
    const name = describeRow(table, row, grown ? [] : changed);
    if (grown || changed.length === 0)
      return fault(placeOf(row), `${title}: the row for ${name} was changed or added.`);
    if (changed.length > 1) return fault(placeOf(row), `${title}: ${changed.join(" or ")} was changed for ${name}.`);
    const value = table.rows[row][changed[0]] ?? "blank";
    return fault(placeOf(row, changed[0]), `${title}: ${changed[0]} was changed for ${name}. It is now ${value}.`);
  });
  if (grown < 0) problems.push(fault(placeOf(), `${title} has lost ${countOf(-grown, "row")}.`));
  if (!problems.length && (changed.length || now.whole !== sealed.whole)) {
    problems.push(fault(placeOf(), `${title} does not match its entry on ${AUDIT_SHEETS.checksums}.`));
  }
  const added = table.headers.filter((header) => !sealed.columns.has(header));
  const message = `${title}: the column ${listOf(added)} was added later, and is not verified.`;
  return added.length ? [...problems, { ...placeOf(), severity: "warning", message }] : problems;
}

/** Everything on the sheets that is not as it was written. */
export function brokenSeals(sheets: readonly StoredSheet[]): Problem[] {
  const [tables, columns, rows] = ["Tables", "Columns", "Rows"].map((t) =>
    findTable(sheets, AUDIT_SHEETS.checksums, t),
  );
  if (!tables || !columns || !rows) {
    return [fault({ table: AUDIT_SHEETS.checksums }, `${AUDIT_SHEETS.checksums} is missing or damaged.`)];
  }
  const keyOf = (row: StoredRow): string => `${row.Sheet}\n${row.Table}`;
  const [wholeOf, columnsOf, rowsOf] = [tables, columns, rows].map((table) => lookupBy(table.rows, keyOf));
  const names = [...new Set(tables.rows.map((row) => String(row.Sheet)))];
  const missing = names.filter((name) => !sheets.some((sheet) => sheet.name === name));
  const problems = sheets.flatMap((sheet) => {
    if (sheet.name === AUDIT_SHEETS.checksums) return [];
    const present = [notesAsTable(sheet), ...sheet.tables];
    const lost = tables.rows.filter(
      (row) => row.Sheet === sheet.name && !present.some(({ title }) => title === row.Table),
    );
    return [
      ...lost.map((row) => fault(sheet.place, `The table ${row.Table} is missing.`)),
      ...present.flatMap((table) => {
        const key = keyOf({ Sheet: sheet.name, Table: table.title });
        if (!wholeOf(key).length)
          return [fault(table.placeOf(), `"${table.title}" is not part of what the run wrote.`)];
        return changesIn(table, {
          whole: String(wholeOf(key)[0]["SHA-256"]),
          columns: new Map(columnsOf(key).map((row) => [String(row.Column), String(row.Checksum)])),
          rows: rowsOf(key).flatMap((row) => String(row.Checksums).split(" ")),
        });
      }),
    ];
  });
  return [...missing.map((name) => fault({ table: name }, `The sheet ${name} is missing.`)), ...problems];
}
