import type { RunMarks, WrittenRun } from "../../src/hosts/excel";
import { countOf } from "../../src/tables/wording";
import type { OutputSheet } from "../../src/tables/layout";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "./activity";
import type { BookState } from "./book";
import { createStore } from "./store";

/** The runs whose sheets are in the workbook, newest first. Always empty outside Excel. */
export const writtenStore = createStore<readonly WrittenRun[]>([]);

/** The list is a convenience: where Excel will not give it, the last one stands. */
export async function refreshWritten(): Promise<void> {
  await currentHost()
    .live?.listRuns()
    .then(writtenStore.set, () => undefined);
}

export async function markWritten(id: string, marks: RunMarks): Promise<void> {
  await currentHost().live?.markRun(id, marks);
  await refreshWritten();
}

/** It has tickets, and neither its mark nor the book's transfers say that they were recorded. */
export function isRecordable({ recorded, reference }: WrittenRun, book: BookState): boolean {
  const transfers = book.status === "read" ? book.transfers : [];
  return Boolean(reference) && !recorded && !transfers.some((transfer) => transfer.reference === reference);
}

export const awaitsRecord = (run: WrittenRun, book: BookState): boolean =>
  Boolean(run.instructed) && isRecordable(run, book);

/** For the study and the replay, whose sheets are written on request. */
export function writeReport(title: string, layOut: () => Promise<readonly OutputSheet[]>): Promise<void> {
  return perform("Laying out the sheets", async ({ step, update }) => {
    const sheets = await layOut();
    step({ title: "Writing the sheets" });
    const names = await currentHost().write(title, sheets, (fraction) => update({ fraction }));
    await refreshWritten();
    if (names.length) noticeStore.set({ intent: "success", text: `Written to ${names.join(", ")}.` });
  });
}

export function removeWritten({ id, sheets }: WrittenRun): Promise<void> {
  return perform("Removing the sheets", async () => {
    await currentHost().live?.removeRun(id).finally(refreshWritten);
    noticeStore.set({ intent: "success", text: `Removed ${countOf(sheets.length, "sheet")}.` });
  });
}
