/** A whole run, and choosing among its plans. */
import { askEngine, optimizeInWorker } from "../../src/hosts/worker/engine-client";
import type { BookView } from "../../src/hosts/worker/engine-views";
import { PROXY_LABEL } from "../../src/report/verdict";
import { type Plan, type Progress, STAGE_LABELS } from "../../src/search/result";
import { formatMoney } from "../../src/tables/wording";
import { currentHost } from "../host/host";
import { type Activity, perform } from "./activity";
import { showCell } from "./book";
import { performOnBook } from "./book-job";
import { changeRun, isPicked, runOf, runOptions, runStore } from "./run";
import { writeRun } from "./run-sheets";
import { tabStore, ticketStepStore } from "./tab";
import { onceAccountedFor } from "./unrecorded";
import { refreshWritten, writtenStore } from "./written";

/** The quantum stage goes by its name only where the result says which stage found what. */
const PROGRESS_LABELS = { ...STAGE_LABELS, qaoa: "Trying other sets of tickets" };

function describe({ stage, cost, lowerBound }: Progress, { book, hasProxy }: BookView): Partial<Activity> {
  const money = (amount: number | null): string => (amount === null ? "Not yet" : formatMoney(amount));
  return {
    detail: `${PROGRESS_LABELS[stage]}${hasProxy ? ` · ${PROXY_LABEL}` : ""}`,
    figures: { [`Best cost (${book.settings.reportingCurrency})`]: money(cost), "Lower bound": money(lowerBound) },
  };
}

function search(): Promise<void> {
  return performOnBook(async (read, reporter) => {
    const options = runOptions();
    reporter.step({
      title: "Optimizing",
      clock: { startedAt: performance.now(), limit: options.timeLimit },
      ...describe({ stage: "greedy", seconds: 0, cost: null, lowerBound: null }, read),
    });
    const signal = reporter.stoppable("Stop and keep the best");
    const onProgress = (progress: Progress): void => reporter.update(describe(progress, read));
    const result = await optimizeInWorker(read.book, options, { onProgress, signal });
    reporter.step({ title: "Working out the figures" });
    runStore.set(await runOf(result, read));
    ticketStepStore.set("review");
    tabStore.set("result");
    if (currentHost().live) await writeRun(reporter, { unlessStale: true });
  });
}

export const optimize = (): Promise<void> => onceAccountedFor(search);

/** Shows that plan and writes it, or goes to its sheets where they are there already. */
export function pickPlan(plan: Plan): Promise<void> {
  return onceAccountedFor(() =>
    perform("Working out the figures", async (reporter) => {
      const run = runStore.get()!;
      const { result, written } = run;
      const view = await askEngine((engine) => engine.viewPlan(result, plan));
      // What a plan with other tickets costs says nothing of what the overrides cost.
      const baseline = isPicked({ ...run, plan }) ? null : run.baseline;
      changeRun({ plan, view, writeFault: null, instructed: false, baseline });
      await refreshWritten();
      const there = writtenStore.get().find(({ id }) => id === written.get(plan));
      if (there) showCell(there.sheets[0]);
      else await writeRun(reporter, { unlessStale: true });
    }),
  );
}
