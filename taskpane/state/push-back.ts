/** Changing the overrides, and searching again from the plan on show. */
import { HALF_CENT } from "../../src/book/money";
import type { Allocation, Book } from "../../src/book/types";
import { overrideFor, type OverrideRow, type PushBack } from "../../src/day/overrides-sheet";
import { askEngine, optimizeInWorker } from "../../src/hosts/worker/engine-client";
import type { MovementView } from "../../src/hosts/worker/engine-plan";
import type { RunOptions } from "../../src/search/options";
import type { RunResult } from "../../src/search/result";
import { formatMoney } from "../../src/tables/wording";
import { currentHost } from "../host/host";
import { activityStore, noticeStore, perform, type Reporter } from "./activity";
import { bookStore, rereadBook, viewOf } from "./book";
import { type CurrentBook, performOnBook } from "./book-job";
import {
  changeRun,
  isChanged,
  isPicked,
  isRecorded,
  isStale,
  lineKey,
  type Run,
  runOf,
  runOptions,
  runStore,
} from "./run";
import { overrideCostOf } from "./override-cost";
import { writeRun } from "./run-sheets";
import { onceAccountedFor } from "./unrecorded";

/** A search from a good plan gets a sixth of the time limit, and at least this many seconds. */
const LEAST_SECONDS = 5;
/** A cheaper plan replaces the first answer unasked only if it changes at most this many movements more. */
const FEW_CHANGES = 20;

/** The push-back in progress, and whether the user has made the next one before it ended. */
let latest = { ended: Promise.resolve(), overtaken: false };

/** An allocation goes by the order of a book's rows, so it fits another reading only where that order is the same. */
function startFrom({ result, plan }: Run, book: Book): Allocation | undefined {
  const namesIn = ({ agreements, positions }: Book): string =>
    JSON.stringify([agreements.map(({ name }) => name), positions.map((each) => [each.assetId, each.custodian])]);
  return namesIn(result.book) === namesIn(book) ? plan.allocation : undefined;
}

/** The effort stays what it was. A plan that the user picked sets the budget of tickets. */
function optionsAfter(run: Run): RunOptions {
  const { result, plan } = run;
  const options = runOptions();
  const maxTickets = isPicked(run) ? plan.assessment.tickets : result.options.maxTickets;
  return {
    ...options,
    timeLimit: Math.min(options.timeLimit, Math.max(LEAST_SECONDS, options.timeLimit / 6)),
    callsOnly: result.options.callsOnly,
    maxTickets,
    frontierPoints: maxTickets === null ? 0 : 1,
    neighbourhoods: 0,
  };
}

async function searchFrom(
  earlier: Run,
  book: Book,
  reporter: Reporter,
  onSnapshot?: (result: RunResult) => void,
): Promise<RunResult> {
  const search = (options: RunOptions): Promise<RunResult> => {
    reporter.step({ title: "Searching again", clock: { startedAt: performance.now(), limit: options.timeLimit } });
    const signal = reporter.stoppable("Stop and keep the best");
    return optimizeInWorker(book, options, { signal, onSnapshot, start: startFrom(earlier, book) });
  };
  const options = optionsAfter(earlier);
  const result = await search(options);
  // A budget that came from a picked plan is only a wish, and gives way to the calls.
  const isWish = options.maxTickets !== null && options.maxTickets !== runOptions().maxTickets;
  const needsMore = result.status !== "certified" && (result.leastTickets ?? 0) > options.maxTickets!;
  return isWish && needsMore ? search({ ...options, maxTickets: result.leastTickets }) : result;
}

function baselineOf({ result, plan, view }: Run): Run["baseline"] {
  if (!plan.certificate.certified) return null;
  const { cost, tickets } = plan.assessment;
  return {
    cost: cost.total,
    tickets,
    optimal: view.kpis.optimal,
    hadOverrides: Boolean(result.book.overrides?.length),
  };
}

const changesIn = (run: Run): number => run.view.movements.filter((movement) => isChanged(run, movement)).length;

/** The user has been through the movements, so a cheaper plan that rearranges many of them is only offered. */
async function preferringClosest(last: Run, first: Run | null): Promise<Run> {
  const changesOfBest = changesIn(last);
  if (!first || !last.plan.certificate.certified || changesOfBest <= changesIn(first) + FEW_CHANGES) return last;
  const { plan } = first;
  const result = { ...last.result, alternatives: [...last.result.alternatives, plan] };
  const view = await askEngine((engine) => engine.viewPlan(result, plan));
  return { ...last, result, plan, view, closest: { plan, changesOfBest } };
}

/** Shows the first certified answer at once, and gives the last without showing it. `sameBook`: but for its overrides. */
async function replan(earlier: Run, read: CurrentBook, sameBook: boolean, reporter: Reporter): Promise<Run> {
  const earlierLines = new Map(earlier.view.movements.map((movement) => [lineKey(movement), movement.after]));
  const baseline = sameBook ? (earlier.baseline ?? baselineOf(earlier)) : null;
  const runFor = async (result: RunResult): Promise<Run> => ({
    ...(await runOf(result, read)),
    baseline,
    earlierLines,
  });
  const show = (run: Run): Run => {
    runStore.set({ ...run, provisional: true });
    reporter.update({ detail: overrideCostOf(run) ?? undefined });
    return run;
  };
  let first: Promise<Run | null> | null = null;
  const showFirst = (result: RunResult): void => {
    // Should this fail, so will the last answer, which reports it.
    if (result.status === "certified") first ??= runFor(result).then(show, () => null);
  };
  const result = await searchFrom(earlier, read.book, reporter, showFirst).finally(() => first);
  return preferringClosest(await runFor(result), await first);
}

/** What the new plan fails to do that the earlier one did. Null where it is no worse. */
function harmOf(earlier: Run, { result, view }: Run): string | null {
  const [before, after] = [earlier.view.kpis.plan, view.kpis.plan];
  const missing = (figures: typeof before): number => figures.shortfall + (figures.reserveShortfall ?? 0);
  const isShorter = after.shortfall > before.shortfall + HALF_CENT || missing(after) > missing(before) + HALF_CENT;
  if (!isShorter && result.status !== "infeasible") return null;
  const known = new Map(earlier.view.shortfalls.map(({ label, amount }) => [label, amount]));
  const short = view.shortfalls.find(({ label, amount }) => amount > (known.get(label) ?? 0) + HALF_CENT);
  if (!short) return view.kpis.headline;
  return `With it, ${short.label} is short by ${formatMoney(short.amount)} ${view.kpis.currency}. ${short.cause}`;
}

/** Where `job` fails, the earlier plan comes back. Either way the sheets end up showing the plan that is on show. */
async function replacing(earlier: Run, reporter: Reporter, job: () => Promise<Run>): Promise<void> {
  let run = earlier;
  try {
    run = await job();
  } finally {
    runStore.set(run);
    if (currentHost().live && !run.written.size && !latest.overtaken)
      await writeRun(reporter, { unlessStale: true, show: "Movements" });
  }
}

/** The user need not wait for one push-back to finish improving before they make the next. */
async function inTurn(start: () => Promise<void>): Promise<void> {
  if (runStore.get()?.provisional) {
    latest.overtaken = true;
    activityStore.get()?.stop?.run();
    await latest.ended;
  }
  if (activityStore.get()) return;
  latest = { ended: start().finally(() => (latest.overtaken = false)), overtaken: false };
  return latest.ended;
}

/** An override is saved only once it is known to contradict no other and, unless `anyway`, to leave no call open. */
function addOverride(movement: MovementView, kind: PushBack, anyway: boolean): Promise<void> {
  return performOnBook((read, reporter) => {
    const earlier = runStore.get()!;
    return replacing(earlier, reporter, async () => {
      const { valuationDate } = read.book.settings;
      const add = overrideFor(kind, movement, valuationDate);
      const { sheet, inspection } = await askEngine((engine) =>
        engine.tryOverride(read.workbook, { add }, valuationDate),
      );
      const { view, problems } = inspection;
      if (!view) throw new Error(`The override was not saved. ${problems[0].message}`);
      const run = await replan(earlier, { ...read, ...view, problems }, !isStale(earlier, bookStore.get()), reporter);
      const harm = anyway ? null : harmOf(earlier, run);
      if (harm) {
        const action = { label: "Save it anyway", run: () => void pushBack(movement, kind, true) };
        noticeStore.set({ intent: "warning", text: `The override was not saved. ${harm}`, action });
        return earlier;
      }
      reporter.step({ title: "Saving the override" });
      // The sheet is written whole, so a row that was typed on it during the search must be in it.
      const now = await rereadBook();
      const isAsTried = now.status !== "read" || viewOf(now)?.fingerprint === read.fingerprint;
      const fresh = isAsTried ? null : await askEngine((e) => e.tryOverride(now.workbook, { add }, valuationDate));
      await currentHost().saveOwnSheet(fresh?.sheet ?? sheet);
      await rereadBook();
      noticeStore.set({ intent: "success", text: `The override is saved. ${overrideCostOf(run) ?? ""}` });
      return run;
    });
  });
}

export const pushBack = (movement: MovementView, kind: PushBack, anyway = false): Promise<void> =>
  inTurn(() => onceAccountedFor(() => addOverride(movement, kind, anyway)));

/** It works on a book with errors too, since the override may be their cause. */
export function takeBack(remove: OverrideRow): Promise<void> {
  return inTurn(() =>
    perform("Taking the override back", async (reporter) => {
      const before = await rereadBook();
      if (before.status !== "read") return;
      const date = before.view?.book.settings.valuationDate;
      const { sheet } = await askEngine((engine) => engine.tryOverride(before.workbook, { remove }, date));
      await currentHost().saveOwnSheet(sheet);
      const [earlier, after] = [runStore.get(), await rereadBook()];
      noticeStore.set({ intent: "success", text: "The override was taken back." });
      const isOpen = earlier && !earlier.instructed && !isRecorded(earlier, before) && !isStale(earlier, before);
      if (!isOpen || after.status !== "read" || !after.view) return;
      const { view, workbook, problems } = after;
      const read = { ...view, workbook, problems, staleWarnings: earlier.staleWarnings };
      await replacing(earlier, reporter, () => replan(earlier, read, true, reporter));
    }),
  );
}

/** Searches the same book without any override, to compare the plan on show with. */
export function priceOverrides(): Promise<void> {
  return perform("Pricing the overrides", async (reporter) => {
    const run = runStore.get()!;
    const result = await searchFrom(run, { ...run.result.book, overrides: undefined }, reporter);
    const baseline = baselineOf(await runOf(result, run));
    if (!baseline) throw new Error("No certified plan was found without the overrides, so they cannot be priced.");
    changeRun({ baseline });
  });
}
