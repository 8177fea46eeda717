import { askEngine, optimizeInWorker } from "../../src/hosts/worker/engine-client";
import type { BookView, PlanView } from "../../src/hosts/worker/engine-views";
import { PROXY_LABEL } from "../../src/report/verdict";
import { resolveRunOptions, RUN_OPTIONS, type RunOptions } from "../../src/search/options";
import { type Plan, type Progress, type RunResult, STAGE_LABELS } from "../../src/search/result";
import type { OutputSheet } from "../../src/tables/layout";
import type { Problem } from "../../src/tables/problem";
import { countOf, formatMoney } from "../../src/tables/wording";
import { currentHost } from "../host/host";
import { type Activity, messageOf, noticeStore, perform, type Reporter } from "./activity";
import { type BookState, bookStore, rereadBook, showCell, viewOf } from "./book";
import { performOnBook } from "./book-job";
import { entriesStore, optionsFrom } from "./settings";
import { createStore } from "./store";
import { tabStore } from "./tab";
import { refreshWritten, writeSheets, writtenStore } from "./written";

/** The last result. It is kept here, not in a worker, so that it can be written again whatever fails. */
export interface Run {
  readonly result: RunResult;
  readonly problems: readonly Problem[];
  /** Of the book that was solved. */
  readonly fingerprint: string;
  /** The plan on show: the best, unless the user has picked another. */
  readonly plan: Plan;
  readonly view: PlanView;
  /** For each plan that was written, the id of its sheets. */
  readonly written: ReadonlyMap<Plan, string>;
  /** Why the last write failed. */
  readonly writeFault: string | null;
}

export const runStore = createStore<Run | null>(null);

const change = (changes: Partial<Run>): void => runStore.set({ ...runStore.get()!, ...changes });

/** A book that no longer reads counts as changed too. */
export const isStale = (run: Run, book: BookState): boolean => viewOf(book)?.fingerprint !== run.fingerprint;

export const runOptions = (): RunOptions => resolveRunOptions(optionsFrom(RUN_OPTIONS, entriesStore.get()));

function describe({ stage, cost, lowerBound }: Progress, { book, hasProxy }: BookView): Partial<Activity> {
  const money = (amount: number | null): string => (amount === null ? "Not yet" : formatMoney(amount));
  return {
    detail: `${STAGE_LABELS[stage]}${hasProxy ? ` · ${PROXY_LABEL}` : ""}`,
    figures: { [`Best cost (${book.settings.reportingCurrency})`]: money(cost), "Lower bound": money(lowerBound) },
  };
}

function sheetsOf(run: Run, stale: boolean): Promise<OutputSheet[]> {
  const note = "The book was changed after this run began. These sheets are for the book as it was then.";
  const warnings = [...run.result.warnings, ...(stale ? [note] : [])];
  return askEngine((engine) => engine.resultSheets({ ...run.result, warnings }, run.plan, run.problems));
}

/** `unlessStale` holds back a write that the user did not ask for. */
async function write(reporter: Reporter, unlessStale: boolean): Promise<void> {
  const run = runStore.get()!;
  change({ writeFault: null });
  try {
    reporter.step({ title: "Checking that the book is unchanged" });
    const stale = isStale(run, await rereadBook());
    if (stale && unlessStale) return;
    reporter.step({ title: "Laying out the sheets" });
    const title = `Result ${run.result.book.settings.valuationDate}, ${countOf(run.plan.assessment.tickets, "ticket")}`;
    const written = await writeSheets(title, await sheetsOf(run, stale), reporter);
    if (written) change({ written: new Map(run.written).set(run.plan, written.id) });
  } catch (error) {
    change({ writeFault: messageOf(error) });
  }
}

/** Puts a result on show and, in Excel, on new sheets. */
async function presentResult(
  result: RunResult,
  { problems, fingerprint }: Pick<Run, "problems" | "fingerprint">,
  reporter: Reporter,
): Promise<void> {
  reporter.step({ title: "Working out the figures" });
  const view = await askEngine((engine) => engine.viewPlan(result, result.best));
  runStore.set({ result, problems, fingerprint, plan: result.best, view, written: new Map(), writeFault: null });
  tabStore.set("result");
  if (currentHost().live) await write(reporter, true);
}

export function optimize(): Promise<void> {
  return performOnBook(async (read, reporter) => {
    const options = runOptions();
    reporter.step({
      title: "Optimizing",
      clock: { startedAt: performance.now(), limit: options.timeLimit },
      ...describe({ stage: "greedy", seconds: 0, cost: null, lowerBound: null }, read),
    });
    const signal = reporter.stoppable("Stop and keep the best");
    const onProgress = (progress: Progress): void => reporter.update(describe(progress, read));
    const result = await optimizeInWorker(read.book, options, onProgress, signal);
    await presentResult({ ...result, warnings: [...result.warnings, ...read.staleWarnings] }, read, reporter);
  });
}

export const writeResult = (): Promise<void> => perform("Writing the sheets", (reporter) => write(reporter, false));

/** Shows that plan and writes it, or goes to its sheets where they are there already. */
export function pickPlan(plan: Plan): Promise<void> {
  return perform("Working out the figures", async (reporter) => {
    const { result, written } = runStore.get()!;
    change({ plan, view: await askEngine((engine) => engine.viewPlan(result, plan)), writeFault: null });
    await refreshWritten();
    const there = writtenStore.get().find(({ id }) => id === written.get(plan));
    if (there) showCell(there.sheets[0]);
    else await write(reporter, true);
  });
}

export function exportAudit(format: "xlsx" | "json"): Promise<void> {
  return perform("Preparing the audit", async () => {
    const run = runStore.get()!;
    const sheets = await sheetsOf(run, isStale(run, bookStore.get()));
    const content = await askEngine<Uint8Array | string>((engine) =>
      format === "json" ? engine.auditPack(sheets) : engine.writeXlsx(sheets),
    );
    noticeStore.set(currentHost().save(`CRHO Audit ${run.result.book.settings.valuationDate}.${format}`, content));
  });
}
