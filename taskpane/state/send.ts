/** Instructing the plan on show, and recording it. */
import type { InstructOptions } from "../../src/day/instructions/instruct";
import type { Recording } from "../../src/day/pending/record";
import type { WrittenRun } from "../../src/hosts/excel";
import { askEngine, runJob } from "../../src/hosts/worker/engine-client";
import type { Outgoing } from "../../src/hosts/worker/engine-instruct";
import { PENDING_SHEET } from "../../src/reading/own-inputs";
import type { Plan } from "../../src/search/result";
import type { Problem } from "../../src/tables/problem";
import { countOf } from "../../src/tables/wording";
import { downloadOwnSheets, openBookStore } from "../host/browser-host";
import { currentHost } from "../host/host";
import { noticeStore, perform } from "./activity";
import { readOpenBook, rereadBook } from "./book";
import { changeRun, runStore } from "./run";
import { writeRun } from "./run-sheets";
import { createStore, type Store, useStore } from "./store";
import { markWritten, refreshWritten, writtenStore } from "./written";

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

const isError = ({ severity }: Problem): boolean => severity === "error";

const RECORDING = "Recording the tickets";

function sheetsId(): string | undefined {
  const { written, plan } = runStore.get()!;
  return written.get(plan);
}

/** The mark on the sheets outlasts the pane. Where Excel refuses it, the pane still knows while it is open. */
async function markInstructed(): Promise<void> {
  changeRun({ instructed: true });
  const id = sheetsId();
  if (id) await markWritten(id, { instructed: true }).catch(() => undefined);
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
    await markInstructed();
  });
}

export function writeNotices(): Promise<void> {
  return perform("Writing the notices", async () => {
    if ((await prepare(noticesStore)).notices.length > 0) await markInstructed();
  });
}

/** Saves what a recording came to, unless it was refused. `id` is of the run's sheets, where it has any. */
async function save({ sheet, changed, problems }: Recording, id?: string): Promise<void> {
  if (problems.some(isError)) return;
  if (!sheet)
    return noticeStore.set({ intent: "info", text: "These tickets are recorded already. Nothing was added." });
  const { live, saveOwnSheet } = currentHost();
  await saveOwnSheet(sheet);
  // Without this mark the run is still known as recorded, by its References on the sheet.
  if (id) await markWritten(id, { recorded: true }).catch(() => undefined);
  await rereadBook();
  const saved = live ? "" : ` ${(await downloadOwnSheets(openBookStore.get()!)).text}`;
  noticeStore.set({ intent: "success", text: `Recorded ${countOf(changed, "ticket")} on ${PENDING_SHEET}.${saved}` });
}

/** `force` is for tickets that have been sent, although the book has changed since the run. */
export function record(force = false): Promise<void> {
  return perform(RECORDING, async (reporter) => {
    const { result, plan } = runStore.get()!;
    const recording = async (): Promise<Recording> => {
      const { workbook } = await readOpenBook();
      return askEngine((engine) => engine.record(workbook, result, plan, force));
    };
    let outcome = await recording();
    await refreshWritten();
    // Recorded tickets need their audit in the workbook. That write takes time, so the book is then read again.
    if (currentHost().live && outcome.sheet && !writtenStore.get().some(({ id }) => id === sheetsId())) {
      await writeRun(reporter, { unlessStale: false });
      reporter.step({ title: RECORDING });
      outcome = await recording();
    }
    recordedStore.set({ plan, problems: outcome.problems, mayForce: outcome.outdated && !outcome.sheet });
    await save(outcome, sheetsId());
  });
}

/** Records a run from its sheets, which are verified first. That is all that is left of it once the pane has been closed. */
export function recordSheets(written: WrittenRun, force = false): Promise<void> {
  return perform(RECORDING, async ({ stoppable }) => {
    const sheets = await currentHost().live!.readRun(written.id);
    const { book, allocation } = await runJob((engine) => engine.planOn(sheets), stoppable("Stop"));
    const { workbook } = await readOpenBook();
    const outcome = await askEngine((engine) => engine.recordAllocation(workbook, book, allocation, force));
    const error = outcome.problems.find(isError);
    if (!error) return save(outcome, written.id);
    const anyway = { label: "Record anyway", run: () => void recordSheets(written, true) };
    const text = `Nothing was recorded. ${error.message}`;
    noticeStore.set({ intent: "error", text, action: outcome.outdated ? anyway : undefined });
  });
}
