import { askEngine } from "../../src/hosts/worker/engine-client";
import type { MovementView, PlanView } from "../../src/hosts/worker/engine-plan";
import { resolveRunOptions, RUN_OPTIONS, type RunOptions } from "../../src/search/options";
import type { Plan, RunResult } from "../../src/search/result";
import type { Problem } from "../../src/tables/problem";
import { type BookState, viewOf } from "./book";
import { entriesStore, optionsFrom } from "./settings";
import { createStore } from "./store";

/** What a run keeps of the reading that it was made from. */
interface Solved {
  readonly problems: readonly Problem[];
  readonly fingerprint: string;
  readonly staleWarnings: readonly string[];
}

/** A certified plan for the same book with other overrides, or with none. */
export interface Baseline {
  readonly cost: number;
  readonly tickets: number;
  readonly optimal: boolean;
  readonly hadOverrides: boolean;
}

/** The last result. It is kept here, not in a worker, so that it can be written again whatever fails. */
export interface Run extends Solved {
  readonly result: RunResult;
  /** The plan on show: the best, unless the user has picked another. */
  readonly plan: Plan;
  readonly view: PlanView;
  /** For each plan that was written, the id of its sheets. */
  readonly written: ReadonlyMap<Plan, string>;
  /** Why the last write failed. */
  readonly writeFault: string | null;
  /** It is the first answer to a push-back, which is still being improved. */
  readonly provisional: boolean;
  /** What the cost of the overrides is measured against. */
  readonly baseline: Baseline | null;
  /** After a push-back: where each movement of the plan before it left its line, by `lineKey`. */
  readonly earlierLines: ReadonlyMap<string, number> | null;
  /** After a push-back: its first answer, where that was preferred to a best plan that changes `changesOfBest` movements. */
  readonly closest: { readonly plan: Plan; readonly changesOfBest: number } | null;
  /** Instructions or notices were made for the plan on show. */
  readonly instructed: boolean;
}

export const runStore = createStore<Run | null>(null);

export const changeRun = (changes: Partial<Run>): void => runStore.set({ ...runStore.get()!, ...changes });

/** A book that no longer reads counts as changed too. */
export const isStale = (run: Run, book: BookState): boolean => viewOf(book)?.fingerprint !== run.fingerprint;

/** An infeasible run shows today's allocation, which it does not recommend. */
export const isRecommended = ({ result, plan }: Run): boolean => result.status !== "infeasible" || plan !== result.best;

/** The user chose the plan on show from among the run's others. */
export const isPicked = ({ result, plan, closest }: Run): boolean => plan !== result.best && plan !== closest?.plan;

export const lineKey = ({ agreement, side, assetId, custodian }: MovementView): string =>
  JSON.stringify([agreement, side, assetId, custodian]);

/** The last push-back brought this movement in, or changed its quantity. */
export const isChanged = ({ earlierLines }: Run, movement: MovementView): boolean =>
  earlierLines !== null && earlierLines.get(lineKey(movement)) !== movement.after;

export function isRecorded({ view: { movements } }: Run, book: BookState): boolean {
  if (book.status !== "read" || movements.length === 0) return false;
  const references = new Set(book.transfers.map(({ reference }) => reference));
  return movements.every(({ reference }) => references.has(reference));
}

export const runOptions = (): RunOptions => resolveRunOptions(optionsFrom(RUN_OPTIONS, entriesStore.get()));

export async function runOf(found: RunResult, { problems, fingerprint, staleWarnings }: Solved): Promise<Run> {
  const result = { ...found, warnings: [...found.warnings, ...staleWarnings] };
  const view = await askEngine((engine) => engine.viewPlan(result, result.best));
  return {
    ...{ result, problems, fingerprint, staleWarnings, plan: result.best, view },
    ...{ written: new Map(), writeFault: null, provisional: false, baseline: null, earlierLines: null, closest: null },
    instructed: false,
  };
}
