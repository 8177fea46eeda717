import { allocationKey } from "../book/allocation";
import type { Allocation, Book } from "../book/types";
import { valueBook } from "../book/valuation";
import { bestBound } from "../master/bound";
import { noPrices } from "../master/prices";
import type { Priced } from "../master/relaxation";
import { costModelOf } from "../model/cost-model";
import { resultOf } from "./conclusion";
import { WorkerPool, Halt } from "./workers/pool";
import { greedyAllocation } from "./greedy";
import { areFew } from "./improve/decomposing";
import { openSearch } from "./improve/opening";
import { improve } from "./improve/rounds";
import { bookUnder, resolveRunOptions, type RunOptions } from "./options";
import type { RunHooks, RunResult } from "./result";
import { Run } from "./run";
import type { Solvers } from "./workers/solvers";
import { trimTickets } from "./improve/trim-tickets";
import { partWay, variantOf } from "./improve/passes";

const DEFAULT_WORKERS = 4;
/** The most of the time limit that goes on prices. Without them a search does poorly, so it is much. */
const PRICING_SHARE = 0.6;
/** Up to this many lines, a run that ends before it has prices still works out a bound without them. A million take a second. */
const QUICK_BOUND_LINES = { outOfTime: 100_000, otherwise: 3_000_000 };

async function tryQuantum(run: Run, pool: WorkerPool, deadline: number, outOfTime: boolean): Promise<void> {
  const { model, prices, best: baseline } = run;
  // A search that ended by itself gives the same result for the same seed, so no clock may decide what follows it.
  const options = { ...run.options, neighbourhoods: run.options.neighbourhoods ?? (outOfTime ? null : 1) };
  if (options.neighbourhoods === 0 || !baseline.certificate.certified) return;
  run.enter("qaoa");
  const found = await pool.run(
    "quantum",
    { start: baseline.allocation, prices, options, seed: options.seed },
    variantOf(model),
    deadline,
  );
  // This was the workers' last task. On a large book the certificates that follow need their memory.
  pool.halt(new Halt("cancel"));
  run.quantum = found.report;
  run.incumbent.offer(found.best, "qaoa");
  run.checkpoint(true);
  const bestKey = allocationKey(run.best.allocation);
  for (const allocation of found.alternatives) {
    if (allocationKey(allocation) === bestKey) continue;
    if (Date.now() + run.certifyTime > run.started + 1000 * options.timeLimit) throw new Halt("time");
    const plan = run.certify(allocation);
    if (plan.certificate.certified) run.alternatives.push(plan);
  }
}

function offerFirstAnswers(run: Run, greedy: Allocation, start?: Allocation): void {
  const { model, incumbent } = run;
  incumbent.offer(greedy, "greedy");
  incumbent.offer(model.today, "greedy");
  if (start) incumbent.offer(greedyAllocation(model, "cheapest", start), "greedy");
  if (!incumbent.valid) incumbent.offer(trimTickets(model, greedyAllocation(model, "fewest")), "greedy");
  run.checkpoint(true);
  // Every result shows these two, and the time limit may leave no room for them later.
  for (const yardstick of [model.today, greedy]) run.certify(yardstick);
}

async function search(
  run: Run,
  pool: WorkerPool,
  pricing: Promise<Priced | null>,
  end: number,
): Promise<RunResult["stoppedBy"]> {
  const { options, certifyTime } = run;
  const left = end - Date.now();
  const forQuantum = Math.min(0.08 * left, 400 * (options.neighbourhoods ?? Infinity));
  const forCertificates = Math.min(
    0.25 * left,
    certifyTime * (options.neighbourhoods === 0 ? 0 : 1 + options.alternatives),
  );
  const opening = await openSearch(run, pool, pricing, end - forQuantum - forCertificates - 0.01 * left);
  const stoppedBy = await improve(run, opening, end);
  run.closeBaseline();
  const outOfTime = stoppedBy === "time";
  const ownShare = outOfTime && options.neighbourhoods === null ? Date.now() + forQuantum : Infinity;
  await tryQuantum(run, pool, Math.min(ownShare, end - 0.7 * forCertificates - 0.2 * forQuantum), outOfTime);
  return pool.hurried ? "time" : stoppedBy;
}

/** Finds a cheap allocation for the book and certifies it. However it ends, it returns the best that it has. */
export async function optimize(
  book: Book,
  given: Partial<RunOptions>,
  solvers: Solvers,
  hooks: RunHooks = {},
): Promise<RunResult> {
  const started = hooks.since ?? Date.now();
  const options = resolveRunOptions(given);
  const capped = bookUnder(book, options);
  const pool = new WorkerPool(solvers, options.workers ?? Math.min(solvers.cores, DEFAULT_WORKERS), capped);
  const cancel = (): void => pool.halt(new Halt("cancel"));
  hooks.signal?.addEventListener("abort", cancel);
  if (hooks.signal?.aborted) cancel();
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    const model = costModelOf(valueBook(capped));
    const greedy = greedyAllocation(model);
    // A worker prices the book while this thread loads HiGHS and certifies the first answer.
    const pricing = pool.run(
      "relax",
      { start: greedy, fewTickets: areFew(model.ticketCap, model) },
      variantOf(model),
      partWay(started + 1000 * options.timeLimit, PRICING_SHARE),
    );
    // A halt before the search waits for the prices must not count as an unhandled error.
    pricing.catch(() => {});
    const run = new Run(await solvers.loadHighs(), model, options, hooks, started, greedy);
    offerFirstAnswers(run, greedy, hooks.start);
    // HiGHS can overrun its own limit, so the workers are stopped from here, in time for a last certificate.
    const end = started + 1000 * options.timeLimit - run.certifyTime;
    timer = setTimeout(() => pool.halt(new Halt("time")), end - Date.now());
    let stoppedBy: RunResult["stoppedBy"];
    try {
      stoppedBy = await search(run, pool, pricing, end);
    } catch (error) {
      if (!(error instanceof Halt || error instanceof WebAssembly.RuntimeError)) throw error;
      stoppedBy = error instanceof Halt ? error.reason : "failure";
      if (stoppedBy === "failure")
        run.warnings.push(`The solver stopped early (${error.message}). This is the best result found until then.`);
      if (!(error instanceof Halt)) return resultOf(run, stoppedBy);
    }
    run.checkpoint(true);
    const lines = model.accounts.length * model.stock.length;
    const quickToBound = lines <= QUICK_BOUND_LINES[stoppedBy === "time" ? "outOfTime" : "otherwise"];
    if (run.gap === Infinity && run.incumbent.valid && quickToBound)
      run.bounds.add("relaxation", bestBound(model, noPrices(model)));
    const result = resultOf(run, stoppedBy);
    for (const warning of run.bounds.warnings) solvers.onDefect?.(warning);
    return result;
  } finally {
    clearTimeout(timer);
    hooks.signal?.removeEventListener("abort", cancel);
    pool.halt(new Halt("cancel"));
  }
}
