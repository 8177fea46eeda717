import { askEngine } from "../../src/hosts/worker/engine-client";
import type { BookView, Inspection } from "../../src/hosts/worker/engine-views";
import { withEntry } from "../../src/reading/mapping-entries";
import type { OutputSheet } from "../../src/tables/layout";
import { type Answer, MAPPING_SHEET } from "../../src/tables/question";
import type { Workbook } from "../../src/tables/workbook";
import { currentHost, type Host } from "../host/host";
import { fetchSampleFiles, type Sample } from "../host/samples";
import { messageOf, noticeStore, perform } from "./activity";
import { createStore, useStore } from "./store";

export type BookState =
  | { readonly status: "loading" | "closed" }
  | { readonly status: "failed"; readonly message: string }
  | ({ readonly status: "read"; readonly workbook: Workbook } & Inspection);

export type ReadBook = Extract<BookState, { status: "read" }>;

export const bookStore = createStore<BookState>({ status: "loading" });

export const viewOf = (state: BookState): BookView | null => (state.status === "read" ? state.view : null);
export const useBookView = (): BookView | null => viewOf(useStore(bookStore));

export const hasTables = (state: BookState): boolean =>
  state.status === "read" && state.understanding.tables.some((table) => table.found);

let newest = 0;

/** Never rejects. Of readings that overlap, only the last to start is shown. */
async function show(workbook: Workbook | null): Promise<BookState> {
  const turn = ++newest;
  const state: BookState = workbook
    ? await askEngine((engine) => engine.inspect(workbook)).then(
        (inspection) => ({ status: "read", workbook, ...inspection }),
        (error) => ({ status: "failed", message: messageOf(error) }),
      )
    : { status: "closed" };
  if (turn === newest) bookStore.set(state);
  return state;
}

export function followBook(host: Host): void {
  let reading = false;
  let waiting: { workbook: Workbook | null } | null = null;
  // Edits can come faster than a large book is read, so only the latest waits its turn.
  const drain = async (): Promise<void> => {
    reading = true;
    while (waiting) {
      const { workbook } = waiting;
      waiting = null;
      await show(workbook);
    }
    reading = false;
  };
  host.watch((state) => {
    if ("error" in state) return bookStore.set({ status: "failed", message: state.error.message });
    waiting = state;
    if (!reading) void drain();
  });
}

/** Reads every cell again, since Excel does not report every change. */
export async function rereadBook(): Promise<BookState> {
  const state = await show(await currentHost().read());
  if (state.status === "failed") throw new Error(state.message);
  return state;
}

export async function readOpenBook(): Promise<ReadBook> {
  const state = await rereadBook();
  if (state.status !== "read") throw new Error("No book is open.");
  return state;
}

/** Keeps the answer in the book's mapping, and reads the book with it. */
export function saveAnswer({ entry }: Answer): Promise<void> {
  return perform("Saving the answer", async () => {
    // A co-author may have changed the mapping since the question was shown.
    const state = await rereadBook();
    if (state.status !== "read") return;
    // Saving writes the whole sheet, and would lose any row of it that could not be read.
    const fault = state.problems.find(({ table }) => table === MAPPING_SHEET);
    if (fault) throw new Error(fault.message);
    const notice = await currentHost().saveMapping(withEntry(state.understanding.mapping, entry)!);
    await rereadBook();
    noticeStore.set(notice);
  });
}

export function openSample({ name, title, files }: Sample): Promise<void> {
  return perform("Preparing the sample", async () => {
    const fetched = await fetchSampleFiles(name, files);
    await currentHost().openSample(title, await askEngine((engine) => engine.readFiles(fetched)));
    await rereadBook();
  });
}

export function openTemplate(): Promise<void> {
  return perform("Preparing the template", async () => {
    await currentHost().openTemplate((await import("../../src/report/new-book/template")).templateSheets());
    await rereadBook();
  });
}

export function addSchedule(title: string, sheets: readonly OutputSheet[]): Promise<void> {
  return perform("Adding the schedule", async () => {
    const names = await currentHost().write(title, sheets);
    if (!names.length) return;
    noticeStore.set({ intent: "success", text: `Added the sheet ${names.join(", ")}.` });
    await rereadBook();
  });
}

export function showCell(sheet: string, cell = "A1"): void {
  currentHost()
    .live?.selectCell(sheet, cell)
    .catch((error) => noticeStore.set({ intent: "error", text: messageOf(error) }));
}
