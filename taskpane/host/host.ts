import type { Mapping } from "../../src/reading/mapping";
import type { RunMarks, StoredSettings, WriteOptions, WrittenRun } from "../../src/hosts/excel";
import type { OutputSheet } from "../../src/tables/layout";
import type { Workbook } from "../../src/tables/workbook";
import type { Notice } from "../state/activity";
import { createStore, useStore } from "../state/store";

/** What only a host that has the workbook open can do. */
export interface LiveWorkbook {
  readonly selectCell: (sheet: string, cell: string) => Promise<void>;
  readonly listRuns: () => Promise<readonly WrittenRun[]>;
  readonly writeSheets: (sheets: readonly OutputSheet[], options: WriteOptions) => Promise<readonly string[]>;
  readonly markRun: (id: string, marks: RunMarks) => Promise<void>;
  readonly removeRun: (id: string) => Promise<void>;
  /** Null reads result sheets of no listed run, as in a file that the command wrote. */
  readonly readRun: (id: string | null) => Promise<Workbook>;
  readonly calculateWorkbook: () => Promise<void>;
  /** These are saved with the workbook. */
  readonly readSettings: () => Promise<StoredSettings>;
  readonly saveSettings: (settings: StoredSettings) => Promise<void>;
}

/** Where the book comes from and where results go: Excel, or a plain browser with files. */
export interface Host {
  /** The cells as they are now. Null while no file is open. */
  readonly read: () => Promise<Workbook | null>;
  /** Calls back soon, and again whenever the cells change. */
  readonly watch: (listener: (state: { workbook: Workbook | null } | { error: Error }) => void) => void;
  readonly openSample: (title: string, sample: Workbook) => Promise<void>;
  readonly openTemplate: (sheets: readonly OutputSheet[]) => Promise<unknown>;
  /** As new sheets, whose names it gives, or as a download, which gives none. All of them, or none and an error. */
  readonly write: (
    title: string,
    sheets: readonly OutputSheet[],
    onProgress?: (fraction: number) => void,
  ) => Promise<readonly string[]>;
  /** Offers a file, and gives what to tell the user about it. */
  readonly save: (name: string, content: Uint8Array | string) => Notice;
  readonly saveMapping: (mapping: Mapping) => Promise<Notice>;
  /** Puts `CRHO Pending` or `CRHO Overrides` into the book, in the place of the one before. */
  readonly saveOwnSheet: (sheet: OutputSheet) => Promise<void>;
  /** Null outside Excel. */
  readonly live: LiveWorkbook | null;
}

/** Null until it is known whether the page is inside Excel. */
export const hostStore = createStore<Host | null>(null);

export const currentHost = (): Host => hostStore.get()!;
export const useInExcel = (): boolean => Boolean(useStore(hostStore)?.live);
