/** An exported run as it is read back: the same shape from a workbook and from a JSON pack. */
import type { OutputSheet, OutputValue } from "../../tables/layout";
import type { Place, Problem } from "../../tables/problem";

export type StoredRow = Readonly<Record<string, OutputValue>>;

export interface StoredTable {
  readonly title: string;
  readonly headers: readonly string[];
  readonly rows: readonly StoredRow[];
  /** Of the table, of one of its rows, or of one cell. */
  readonly placeOf: (row?: number, header?: string) => Place;
}

export interface StoredSheet {
  /** As it was written, whatever its tab is called now. */
  readonly name: string;
  readonly place: Place;
  readonly notes: readonly string[];
  readonly tables: readonly StoredTable[];
}

export const AUDIT_SHEETS = {
  record: "Audit",
  lines: "Audit Lines",
  limits: "Audit Limits",
  inputs: "Audit Inputs",
  checksums: "Audit Checksums",
} as const;

export const fault = (place: Place, message: string): Problem => ({ ...place, severity: "error", message });

export function findTable(sheets: readonly StoredSheet[], name: string, title: string): StoredTable | undefined {
  return sheets.find((sheet) => sheet.name === name)?.tables.find((table) => table.title === title);
}

export function storedOf({ name, notes, tables }: OutputSheet): StoredSheet {
  return {
    name,
    notes,
    place: { table: name },
    tables: tables.map(({ title, columns, rows }) => ({
      title,
      headers: columns.map(({ header }) => header),
      rows: rows.map((row) => Object.fromEntries(columns.map(({ header }, c) => [header, row[c] ?? null]))),
      placeOf: () => ({ table: title, sheet: name }),
    })),
  };
}

/** The first note of every sheet names its run, which tells apart the runs in one workbook. */
export const runOf = (sheet: StoredSheet): string | null =>
  /^Run ([0-9a-f]{8})\b/.exec(sheet.notes[0] ?? "")?.[1] ?? null;

/** What a format's own rules make of a run's sheets. */
export interface Recomputed<Figures> {
  readonly certified: boolean;
  readonly figures: Figures;
  /** Figures that the file states otherwise. */
  readonly misstatements: readonly Problem[];
  /** Why the allocation is not certified. */
  readonly breaches: readonly Problem[];
}
