/** Instructing the plan on show, and recording it. */
import type { InstructOptions } from "../../src/day/instructions/instruct";
import type { Recording } from "../../src/day/pending/record";
import { askEngine } from "../../src/hosts/worker/engine-client";
import type { Outgoing } from "../../src/hosts/worker/engine-instruct";
import { PENDING_SHEET } from "../../src/reading/own-inputs";
import type { Plan } from "../../src/search/result";
import type { Problem } from "../../src/tables/problem";
import { countOf } from "../../src/tables/wording";
import { downloadOwnSheets } from "../host/browser-host";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "./activity";
import { readOpenBook, rereadBook } from "./book";
import { changeRun, runStore } from "./run";
import { writeRun } from "./run-sheets";
import { createStore, type Store, useStore } from "./store";
import { refreshWritten, writtenStore } from "./written";

/** What a step came to. It is shown only beside the plan that it was for. */
type Outcome<T> = T & { readonly plan: Plan };

export interface Recorded {
  readonly problems: readonly Problem[];
  /** It was refused only because the book has changed since the run. */
  readonly mayForce: boolean;
}

export const filesStore = createStore<Outcome<Outgoing> | null>(null);
export const noticesStore = createStore<Outcome<Outgoing> | null>(null);
export const recordedStore = createStore<Outcome<Recorded> | null>(null);

export function useOutcome<T>(store: Store<Outcome<T> | null>, plan: Plan): T | null {
  const outcome = useStore(store);
  return outcome?.plan === plan ? outcome : null;
}

async function prepare(store: typeof filesStore, options?: InstructOptions): Promise<Outgoing> {
  const { result, plan } = runStore.get()!;
  store.set(null);
  const { workbook } = await readOpenBook();
  const outgoing = await askEngine((engine) => engine.outgoing(workbook, result, plan, options));
  store.set({ ...outgoing, plan });
  return outgoing;
}

export function instruct(options: InstructOptions): Promise<void> {
  return perform("Making the instructions", async () => {
    const { zip } = await prepare(filesStore, options);
    if (!zip) return;
    const date = runStore.get()!.result.book.settings.valuationDate;
    noticeStore.set(currentHost().save(`CRHO Instructions ${date} ${options.format}.zip`, zip));
    changeRun({ instructed: true });
  });
}

export function writeNotices(): Promise<void> {
  return perform("Writing the notices", async () => {
    if ((await prepare(noticesStore)).notices.length > 0) changeRun({ instructed: true });
  });
}

/** `force` is for tickets that have been sent, although the book has changed since the run. */
export function record(force = false): Promise<void> {
  return perform("Recording the tickets", async (reporter) => {
    const { result, plan } = runStore.get()!;
    const { live, saveOwnSheet } = currentHost();
    const sheetsId = (): string | undefined => runStore.get()!.written.get(plan);
    const recording = async (): Promise<Recording> => {
      const { workbook } = await readOpenBook();
      return askEngine((engine) => engine.record(workbook, result, plan, force));
    };
    let outcome = await recording();
    await refreshWritten();
    // Recorded tickets need their audit in the workbook. That write takes time, so the book is then read again.
    if (live && outcome.sheet && !writtenStore.get().some(({ id }) => id === sheetsId())) {
      await writeRun(reporter, { unlessStale: false });
      reporter.step({ title: "Recording the tickets" });
      outcome = await recording();
    }
    const { sheet, changed, problems, outdated } = outcome;
    recordedStore.set({ plan, problems, mayForce: outdated && !sheet });
    if (!sheet) {
      if (problems.some(({ severity }) => severity === "error")) return;
      return noticeStore.set({ intent: "info", text: "These tickets are recorded already. Nothing was added." });
    }
    await saveOwnSheet(sheet);
    // Without this mark the run is still known as recorded, by its References on the sheet.
    if (sheetsId()) await live?.markRecorded(sheetsId()!).catch(() => undefined);
    await Promise.all([rereadBook(), refreshWritten()]);
    const saved = live ? "" : ` ${(await downloadOwnSheets()).text}`;
    noticeStore.set({ intent: "success", text: `Recorded ${countOf(changed, "ticket")} on ${PENDING_SHEET}.${saved}` });
  });
}
