/** Checksums of a table, of each row and of each column. None depends on order or formatting. */
import type { OutputValue } from "../../tables/layout";
import type { StoredRow, StoredSheet, StoredTable } from "./stored";
import { hashRows, sha256 } from "./text";

export const NOTES = "(notes)";
/** The digits kept of a row's or a column's checksum. */
export const SHORT = 8;
export const LONGEST_TEXT = 32_000;

// A sheet cannot hold control characters or half a surrogate pair.
export const cleanText = (text: string): string =>
  text
    .slice(0, LONGEST_TEXT)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .trim();

/** What is left of a value once any spreadsheet has saved it. */
export function storable(value: OutputValue): OutputValue {
  if (typeof value === "number") return Number.isFinite(value) ? Number(value.toPrecision(15)) + 0 : String(value);
  return cleanText(value ?? "") || null;
}

const canonical = (value: OutputValue | undefined): string =>
  String(storable(value ?? null) ?? "").replace(/\s+/g, " ");

export interface Checksums {
  readonly whole: string;
  readonly rows: readonly string[];
  readonly columns: readonly { readonly header: string; readonly checksum: string }[];
}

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
