import type { Allocation, Book } from "../book/types";
import type { Plan } from "../master/certificate";
import type { Prices } from "../master/prices";
import type { FalseBound } from "./bounds";
import type { RunOptions } from "./options";
import type { QuantumReport } from "../qaoa/record";

export type { Plan };

export type Stage = "greedy" | "relaxation" | "annealing" | "decomposition" | "highs" | "qaoa" | "frontier";

export const STAGE_LABELS: Readonly<Record<Stage, string>> = {
  greedy: "Cheapest to deliver",
  relaxation: "Pricing the inventory",
  annealing: "Annealing on HiGHS's prices",
  decomposition: "One account at a time",
  highs: "HiGHS",
  qaoa: "CR-HO-QAOA",
  frontier: "Plans with fewer tickets",
};

export interface AccountShortfall {
  readonly account: number;
  readonly amount: number;
  /** The rule or lack of inventory behind it, as a sentence. */
  readonly cause: string;
}

/** Everything a run found. It survives `structuredClone`, and money is in the reporting currency. */
export interface RunResult {
  /** The book as it was solved, with the run's cap on tickets in its settings. */
  readonly book: Book;
  readonly options: RunOptions;
  /** `shortfall`: the plan keeps every rule but cover or a reserve. `infeasible`: no such plan was found, and `best` is today's. */
  readonly status: "certified" | "shortfall" | "infeasible";
  /** For a shortfall, that none is smaller; for `infeasible`, that the rules conflict. False where time ran out first. */
  readonly proven: boolean;
  readonly best: Plan;
  /** Proven for the whole book. Both are null unless the result is certified, and on a huge book that ran out of time before its prices. */
  readonly lowerBound: number | null;
  readonly gap: number | null;
  readonly stoppedBy: "gap" | "converged" | "time" | "cancel" | "failure";
  /** What `best` is compared with. `highs` is the best plan that was found without QAOA. */
  readonly baselines: { readonly current: Plan; readonly greedy: Plan; readonly highs: Plan };
  /** What each stage took off the cost of the first certified plan. The stage that found that plan comes first. */
  readonly stages: readonly { readonly stage: Stage; readonly cost: number; readonly saving: number }[];
  /** Null where the stage did not run. */
  readonly quantum: QuantumReport | null;
  /** Certified, distinct from `best`, cheapest first. */
  readonly alternatives: readonly Plan[];
  /** Certified, fewest tickets first, each cheaper than the one before. It may go past the cap on tickets of `book`. */
  readonly frontier: readonly Plan[];
  /** For each plan of `frontier`: no plan with at most its tickets costs less. Null where time ran out first. */
  readonly frontierBounds: readonly (number | null)[];
  /** The fewest tickets found to cover every call, and whether no plan has fewer. */
  readonly leastTickets: number | null;
  readonly leastTicketsProven: boolean;
  readonly prices: Prices | null;
  readonly shortfalls: readonly AccountShortfall[];
  /** For `infeasible`: the rules that cannot hold together, as sentences. */
  readonly conflicts: readonly string[];
  readonly warnings: readonly string[];
  /** Bounds that a certified plan showed to be wrong. Each is a defect, and has a warning. */
  readonly falseBounds: readonly FalseBound[];
  readonly highsVersion: string;
  /** ISO time. */
  readonly startedAt: string;
  readonly seconds: number;
}

export const gapOf = (cost: number, bound: number): number => (cost - bound) / Math.max(Math.abs(cost), 1);

/** A gap of at most this is called optimal. */
export const OPTIMAL_GAP = 0.0001;

export interface Progress {
  readonly stage: Stage;
  readonly seconds: number;
  /** Of the best certified plan so far. */
  readonly cost: number | null;
  readonly lowerBound: number | null;
}

export interface RunHooks {
  /** When the time limit began to run, by `Date.now()`. By default now. */
  readonly since?: number;
  /** An earlier plan for the same positions and agreements. The run mends it to this book's rules, and goes on from there. */
  readonly start?: Allocation;
  readonly onProgress?: (progress: Progress) => void;
  /** Gets a whole result now and then, for a host to fall back on should the run's own thread die. */
  readonly onSnapshot?: (result: RunResult) => void;
  /** Aborting ends the run at once with its best result. */
  readonly signal?: AbortSignal;
}
