import type { Highs } from "highs";
import { type CostModel, withTargets, withTicketCap } from "../../book/cost-model";
import type { Allocation } from "../../book/types";
import type { Prices } from "../../master/prices";
import { relax, unavoidableShortfall } from "../../master/relaxation";
import { anneal, type AnnealPlan } from "../anneal/anneal";
import { shortInsteadOfBreaching } from "../greedy";
import { openAccounts, type Part } from "../parts/part";
import { mendPart, type PartPlan, solveBook, solvePart } from "../parts/solve-part";
import type { QuantumOptions } from "../../qaoa/options";
import { runQuantumStage } from "../../qaoa/stage";

interface Bench {
  readonly highs: Highs;
  readonly model: CostModel;
  /** By `Date.now()`. */
  readonly deadline: number;
}

type Timeless<T> = Omit<T, "deadline">;

/** The work that a lane can be given. Each is a pure function of the book and its input, until it meets its deadline. */
const JOBS = {
  relax({ highs, model, deadline }: Bench, { start, ticketPrice }: { start: Allocation; ticketPrice?: number }) {
    if (ticketPrice === undefined) return relax(highs, model, { start, deadline });
    const ticketCost = model.ticketCost.map((cost) => cost + ticketPrice);
    return relax(highs, { ...model, ticketCost }, { start, deadline, rough: true });
  },

  shortfall: ({ highs, model, deadline }: Bench, { start }: { start: Allocation }) =>
    unavoidableShortfall(highs, model, { start, deadline }),

  anneal({ highs, model, deadline }: Bench, { part, plan }: { part: Part; plan: Timeless<AnnealPlan> }) {
    const { allocation, hurried } = anneal(model, part, {
      ...plan,
      deadline: deadline - 0.1 * (deadline - Date.now()),
    });
    const mended = mendPart(highs, model, part, allocation, { ...plan, candidates: 8, nodes: 50, deadline });
    // One breach would void the work of every other part.
    return { allocation: shortInsteadOfBreaching(model, mended, openAccounts(model, part.agreements)), hurried };
  },

  part: ({ highs, model, deadline }: Bench, { part, plan }: { part: Part; plan: Timeless<PartPlan> }) => ({
    allocation: solvePart(highs, model, part, { ...plan, deadline }),
  }),

  book: (
    { highs, model, deadline }: Bench,
    input: { start: Allocation; ticketPrice: number; nodes: number; gap: number; seed: number },
  ) => solveBook(highs, model, input.start, input.ticketPrice, { ...input, deadline }),

  quantum: (
    { model, deadline }: Bench,
    input: { start: Allocation; prices: Prices | null; options: QuantumOptions; seed: number },
  ): ReturnType<typeof runQuantumStage> =>
    runQuantumStage({ ...input, model, shouldStop: () => Date.now() >= deadline }),
};

export type Job = keyof typeof JOBS;
export type InputOf<J extends Job> = Parameters<(typeof JOBS)[J]>[1];
export type OutputOf<J extends Job> = ReturnType<(typeof JOBS)[J]>;

/** How a task's book differs from the one that its lane has open. */
export interface Variant {
  readonly ticketCap: number | null;
  /** By account, in place of the true targets. */
  readonly targets?: Float64Array;
}

export interface Task<J extends Job = Job> {
  readonly job: J;
  readonly input: InputOf<J>;
  readonly variant: Variant;
  readonly deadline: number;
}

export type TaskResult = OutputOf<Job>;

export function runTask(highs: Highs, opened: CostModel, { job, input, variant, deadline }: Task): TaskResult {
  const capped =
    variant.ticketCap === opened.book.settings.maxTickets ? opened : withTicketCap(opened, variant.ticketCap);
  const model = variant.targets ? withTargets(capped, variant.targets) : capped;
  return (JOBS[job] as (bench: Bench, input: InputOf<Job>) => TaskResult)({ highs, model, deadline }, input);
}
