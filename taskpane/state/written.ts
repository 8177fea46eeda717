import type { WrittenRun } from "../../src/hosts/excel";
import { countOf } from "../../src/tables/wording";
import type { OutputSheet } from "../../src/tables/layout";
import { currentHost } from "../host/host";
import { noticeStore, perform, type Reporter } from "./activity";
import { createStore } from "./store";

/** The runs whose sheets are in the workbook, newest first. Always empty outside Excel. */
export const writtenStore = createStore<readonly WrittenRun[]>([]);

/** The list is a convenience: where Excel will not give it, the last one stands. */
export async function refreshWritten(): Promise<void> {
  await currentHost()
    .live?.listRuns()
    .then(writtenStore.set, () => undefined);
}

/** Gives the new sheets' run in Excel, and nothing for a download. */
export async function writeSheets(
  title: string,
  sheets: readonly OutputSheet[],
  { step, update }: Reporter,
): Promise<WrittenRun | undefined> {
  step({ title: "Writing the sheets" });
  const [first] = await currentHost().write(title, sheets, (fraction) => update({ fraction }));
  await refreshWritten();
  return writtenStore.get().find((run) => run.sheets.includes(first));
}

/** For the study and the replay, whose sheets are written on request. */
export function writeReport(title: string, layOut: () => Promise<readonly OutputSheet[]>): Promise<void> {
  return perform("Laying out the sheets", async (reporter) => {
    const run = await writeSheets(title, await layOut(), reporter);
    if (run) noticeStore.set({ intent: "success", text: `Written to ${run.sheets.join(", ")}.` });
  });
}

export function removeWritten({ id, sheets }: WrittenRun): Promise<void> {
  return perform("Removing the sheets", async () => {
    await currentHost().live?.removeRun(id).finally(refreshWritten);
    noticeStore.set({ intent: "success", text: `Removed ${countOf(sheets.length, "sheet")}.` });
  });
}
