/** A stress test: each scenario's calls, a plan that meets them or is least short, and its headroom. */
import type { Highs } from "highs";
import type { Scenario } from "../../book/scenarios";
import type { Allocation, Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { certify } from "../../master/certificate";
import { leastCash } from "../../master/cover-relaxation";
import { costModelOf } from "../../model/cost-model";
import { greedyAllocation } from "../../search/greedy";
import type { Solvers } from "../../search/workers/solvers";
import { optimize } from "../../search/optimize";
import type { RunResult } from "../../search/result";
import { resolveOptions } from "../../tables/option-spec";
import { totalCalls } from "./calls";
import { type CurvePoint, curveOf } from "./curve";
import { findHeadroom, MOST_HEADROOM } from "./headroom";
import { STRESS_OPTIONS, type StressOptions } from "./options";
import { firstToRunOut } from "./scarcity";
import { scales, shockedBook } from "./shock";
import { Trials } from "./trials";

type Solution = Pick<RunResult, "book" | "status" | "proven" | "best" | "shortfalls" | "conflicts">;

/** One scenario, solved. It is plain data, and money is in the reporting currency at the shocked rates. */
export interface ScenarioOutcome extends Solution {
  readonly scenario: Scenario;
  /** A shortfall that no plan goes below. Null where the relaxation shows none. */
  readonly leastShortfall: number | null;
  /** Null where the relaxation could not be solved. */
  readonly cash: number | null;
  /** Null where a call cannot be met even at a multiple of 0. */
  readonly headroom: number | null;
  /** The least multiple above that at which cover is shown to be impossible, if there is one. */
  readonly headroomLimit: number | null;
  readonly runsOutFirst: string | null;
  readonly curve: readonly CurvePoint[];
}

export interface StressProgress {
  readonly scenario: string;
  /** How many scenarios are complete, and of how many. */
  readonly done: number;
  readonly total: number;
  /** The multiple of its sizes that is being tried. */
  readonly multiple: number;
}

export interface StressHooks {
  readonly onProgress?: (progress: StressProgress) => void;
  readonly onOutcome?: (outcome: ScenarioOutcome) => void;
  /** Aborting keeps the scenarios that are complete. */
  readonly signal?: AbortSignal;
}

interface Context {
  readonly highs: Highs;
  readonly solvers: Solvers;
  readonly options: StressOptions;
  readonly signal?: AbortSignal;
}

/** It ends at the first certified plan, or with the least shortfall that it finds in its time. */
async function search(book: Book, start: Allocation, { solvers, options, signal }: Context): Promise<Solution> {
  const coverOnly = { ...options, gap: 1, frontierPoints: 0, neighbourhoods: 0 };
  const { status, proven, best, shortfalls, conflicts } = await optimize(book, coverOnly, solvers, { start, signal });
  signal?.throwIfAborted();
  return { book, status, proven, best, shortfalls, conflicts };
}

/** Any certified plan answers a scenario, so the full search runs only where there may be none. */
async function solve(book: Book, start: Allocation, context: Context): Promise<Solution> {
  const { highs } = context;
  const model = costModelOf(valueBook(book));
  const first = certify(highs, model, start);
  const plan = first.certificate.certified || !book.reserves ? first : certify(highs, model, greedyAllocation(model));
  if (!plan.certificate.certified) return search(book, start, context);
  return { book, status: "certified", proven: true, best: plan, shortfalls: [], conflicts: [] };
}

async function outcomeOf(book: Book, scenario: Scenario, trials: Trials, context: Context): Promise<ScenarioOutcome> {
  const { highs } = context;
  const stated = await trials.at(1);
  const solution = await solve(shockedBook(book, scenario), stated.allocation, context);
  const { allocation, assessment } = solution.best;
  if (!stated.covered) trials.correct(1, allocation, solution.status !== "infeasible" && assessment.shortfall === 0);
  const cash = totalCalls(stated.valued) > 0 ? leastCash(highs, costModelOf(stated.valued), { start: allocation }) : 0;
  const bracket = await findHeadroom(highs, trials, scales(scenario));
  const { last, failed, impossible } = bracket;
  return {
    ...solution,
    scenario,
    leastShortfall: stated.relaxed?.impossible ? stated.relaxed.leastShortfall : null,
    cash,
    headroom: failed ? (last?.multiple ?? null) : MOST_HEADROOM,
    headroomLimit: impossible && scales(scenario) ? impossible.multiple : null,
    runsOutFirst: firstToRunOut(highs, bracket),
    curve: scales(scenario) ? curveOf(trials.all, bracket) : [],
  };
}

/** `scenarios` are among the book's own. Throws OptionError for a bad option. */
export async function runStress(
  book: Book,
  scenarios: readonly Scenario[],
  given: Partial<StressOptions>,
  solvers: Solvers,
  { onProgress, onOutcome, signal }: StressHooks = {},
): Promise<ScenarioOutcome[]> {
  const options = resolveOptions<StressOptions>(STRESS_OPTIONS, given);
  const context = { highs: await solvers.loadHighs(), solvers, options, signal };
  const outcomes: ScenarioOutcome[] = [];
  try {
    for (const scenario of scenarios) {
      const trials = new Trials(context.highs, book, scenario, {
        search: (shocked, start) => search(shocked, start, context),
        async beforeTrial(multiple) {
          onProgress?.({ scenario: scenario.name, done: outcomes.length, total: scenarios.length, multiple });
          // The pause lets a request to stop be heard.
          await new Promise((resume) => setTimeout(resume));
          signal?.throwIfAborted();
        },
      });
      outcomes.push(await outcomeOf(book, scenario, trials, context));
      onOutcome?.(outcomes.at(-1)!);
    }
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
  }
  return outcomes;
}
