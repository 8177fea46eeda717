import { proxy } from "comlink";
import { askEngine, optimizeInWorker, runJob } from "../../src/hosts/worker/engine-client";
import type { ScenarioView, StressHearing, StressUpdate } from "../../src/hosts/worker/engine-stress";
import type { BookView } from "../../src/hosts/worker/engine-views";
import type { OutputSheet } from "../../src/tables/layout";
import type { Problem } from "../../src/tables/problem";
import { openBookStore } from "../host/browser-host";
import { currentHost } from "../host/host";
import { type Notice, noticeStore, perform } from "../state/activity";
import { readOpenBook, rereadBook } from "../state/book";
import { performOnBook } from "../state/book-job";
import { isRecommended, type Run, runOptions, runStore } from "../state/run";
import { createStore } from "../state/store";
import { refreshWritten, writeReport } from "../state/written";

export interface Stress extends Omit<StressUpdate, "added"> {
  /** In the order of the report's scenarios. */
  readonly views: readonly ScenarioView[];
  /** Of the book and the scenarios that were tested. */
  readonly fingerprint: string;
  /** The same for all the updates of one test. */
  readonly test: object;
}

export const stressStore = createStore<Stress | null>(null);

/** A book's own fingerprint leaves its scenarios out, since they bind no allocation. */
export const fingerprintOf = ({ fingerprint, book }: BookView): string =>
  fingerprint + JSON.stringify(book.stress, (key, value: unknown) => (key === "place" ? undefined : value));

/** Whether the plan on show was made for the book as it is. */
export const fitsBook = (run: Run | null, view: BookView): run is Run =>
  run !== null && isRecommended(run) && run.fingerprint === view.fingerprint;

export function runStress(start: "today" | "plan"): Promise<void> {
  return performOnBook(async (read, { step, update, stoppable }) => {
    const { book } = read;
    if (book.stress?.errors.length) throw new Error("The scenarios have errors to correct first.");
    if (!book.stress?.scenarios.length) throw new Error("The book has no scenarios.");
    const run = runStore.get();
    if (start === "plan" && !fitsBook(run, read))
      throw new Error("The book has changed since the plan was made. Optimize again, or start from today.");
    const stale = read.staleWarnings.map((message): Problem => ({ severity: "warning", table: "", message }));
    const request = { book, plan: start === "plan" ? run!.plan.allocation : null, problems: stale };

    step({ title: "Running the scenarios" });
    const signal = stoppable("Stop and keep what is done");
    const [fingerprint, test] = [fingerprintOf(read), {}];
    let views: readonly ScenarioView[] = [];
    const hear: StressHearing = (news) => {
      if ("progress" in news) {
        const { scenario, done, total, multiple } = news.progress;
        return update({ detail: `${done + 1} of ${total}: ${scenario}, at ${multiple}×`, fraction: done / total });
      }
      views = [...views, news.added];
      stressStore.set({ report: news.report, sheets: news.sheets, views, fingerprint, test });
    };
    await runJob((engine) => engine.stress(request, proxy(hear)), signal).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    if (views.length === 0) signal.throwIfAborted();
  });
}

export const writeStress = ({ sheets }: Stress): Promise<void> => writeReport("Stress", async () => sheets);

/** It never becomes the plan on show, so it cannot reach Instruct or Record. */
export function writeScenarioPlan({ book, allocation }: ScenarioView): Promise<void> {
  return perform("Optimizing the scenario's plan", async ({ step, update, stoppable }) => {
    // The scenario was tested under the book's own Scope and Max Tickets.
    const options = { ...runOptions(), maxTickets: null, callsOnly: false };
    update({ clock: { startedAt: performance.now(), limit: options.timeLimit } });
    const signal = stoppable("Stop and keep the best");
    const result = await optimizeInWorker(book, options, { start: allocation, signal });
    step({ title: "Writing the sheets" });
    const sheets = await askEngine((engine) => engine.resultSheets(result, {}));
    const names = await currentHost().write("Scenario plan", sheets, (fraction) => update({ fraction }));
    await refreshWritten();
    if (names.length) noticeStore.set({ intent: "success", text: `Written to ${names[0]} and the sheets after it.` });
  });
}

/** A page cannot change the user's file, so the sheet joins the open book and comes as a download to keep. */
async function addInBrowser(sheet: OutputSheet): Promise<Notice> {
  const open = openBookStore.get()!;
  const { workbook, file } = await askEngine((engine) => engine.withSheets(open.workbook, [sheet]));
  openBookStore.set({ ...open, workbook });
  return {
    intent: "success",
    text: "The scenarios are part of this book while it is open. To keep or edit them, download their sheet and copy it into your workbook.",
    action: {
      label: "Download the sheet",
      run: () => noticeStore.set(currentHost().save("CRHO Scenarios.xlsx", file)),
    },
  };
}

export function addReadyScenarios(): Promise<void> {
  return perform("Adding the scenarios", async () => {
    const { workbook, view } = await readOpenBook();
    if (!view) throw new Error("The book has errors to correct first.");
    if (view.book.stress) throw new Error("The book has scenarios already.");
    const { sheet, leftOut } = await askEngine((engine) => engine.readySheet(workbook, view.book));
    if (!sheet) throw new Error(["The book can take no ready scenario.", ...leftOut].join(" "));
    const { live, write } = currentHost();
    // The host has said why, where it wrote nothing.
    if (live && (await write("Scenarios", [sheet])).length === 0) return;
    const added: Notice = live
      ? { intent: "success", text: `Added the sheet ${sheet.name}, for you to edit.` }
      : await addInBrowser(sheet);
    await rereadBook();
    noticeStore.set({ ...added, text: [added.text, ...leftOut].join(" ") });
  });
}
