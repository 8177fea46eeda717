import type { Highs } from "highs";
import type { Allocation } from "../../book/types";
import { decompose, type DecomposeOptions, leastTickets } from "../../master/decomposition/decompose";
import type { Prices } from "../../master/prices";
import { relax, relaxedBound, type RelaxOptions, unavoidableShortfall } from "../../master/relaxation";
import { type CostModel, type Goals, withGoals, withTicketCap } from "../../model/cost-model";
import { restrict, type Subproblem } from "../../model/subproblem";
import type { QuantumOptions } from "../../qaoa/options";
import { runQuantumStage } from "../../qaoa/stage";
import { anneal, type AnnealSettings } from "../anneal/anneal";
import { shortInsteadOfBreaching } from "../greedy";
import { mendAgreements, solveBook, solveOffered, type SolveSettings, solveSubproblem } from "../subproblems";
import { allocateByTurns, type TurnSettings } from "../turns";

interface TaskContext {
  readonly highs: Highs;
  readonly model: CostModel;
  /** By `Date.now()`. */
  readonly deadline: number;
}

type Timeless<T> = Omit<T, "deadline">;

/** The work that a worker can be given. Each is a pure function of the book and its input, until it meets its deadline. */
const JOBS = {
  /** With `ticketPrice`, each ticket costs that much more. */
  relax(
    { highs, model, deadline }: TaskContext,
    { ticketPrice = 0, ...options }: Timeless<RelaxOptions> & { ticketPrice?: number },
  ) {
    const ticketCost = model.ticketCost.map((cost) => cost + ticketPrice);
    return relax(highs, { ...model, ticketCost }, { ...options, deadline });
  },

  shortfall: ({ highs, model, deadline }: TaskContext, { start }: { start: Allocation }) =>
    unavoidableShortfall(highs, model, { start, deadline }),

  anneal(
    { highs, model, deadline }: TaskContext,
    { subproblem, settings }: { subproblem: Subproblem; settings: Timeless<AnnealSettings> },
  ) {
    const own = restrict(model, subproblem);
    const { allocation, hurried } = anneal(own, subproblem.start, {
      ...settings,
      deadline: deadline - 0.1 * (deadline - Date.now()),
    });
    const mended = mendAgreements(highs, own, allocation, { ...settings, candidates: 8, nodes: 50, deadline });
    // One breach would void the work of every other subproblem.
    return { allocation: shortInsteadOfBreaching(own, mended), hurried };
  },

  subproblem: (
    { highs, model, deadline }: TaskContext,
    { subproblem, settings }: { subproblem: Subproblem; settings: Timeless<SolveSettings> },
  ) => ({
    allocation: solveSubproblem(highs, restrict(model, subproblem), subproblem.start, { ...settings, deadline }),
  }),

  guided: (
    { highs, model, deadline }: TaskContext,
    { subproblem, offers, seed }: { subproblem: Subproblem; offers: Parameters<typeof solveOffered>[3]; seed: number },
  ) => ({
    allocation: solveOffered(highs, restrict(model, subproblem), subproblem.start, offers, { seed, deadline }),
  }),

  decompose: ({ highs, model, deadline }: TaskContext, options: Timeless<DecomposeOptions>) =>
    decompose(highs, model, { ...options, deadline }),

  turns: ({ highs, model, deadline }: TaskContext, settings: Timeless<TurnSettings>) =>
    allocateByTurns(highs, model, { ...settings, deadline }),

  bound: ({ model }: TaskContext, relaxed: Parameters<typeof relaxedBound>[1]) => relaxedBound(model, relaxed),

  leastTickets: ({ highs, model, deadline }: TaskContext, { found, rounds }: { found: number; rounds: number }) =>
    leastTickets(highs, model, found, rounds, deadline),

  book: (
    { highs, model, deadline }: TaskContext,
    input: { start: Allocation; ticketPrice: number; nodes: number; gap: number; seed: number },
  ) => solveBook(highs, model, input.start, input.ticketPrice, { ...input, deadline }),

  quantum: (
    { model, deadline }: TaskContext,
    input: { start: Allocation; prices: Prices | null; options: QuantumOptions; seed: number },
  ): ReturnType<typeof runQuantumStage> =>
    runQuantumStage({ ...input, model, shouldStop: () => Date.now() >= deadline }),
};

export type Job = keyof typeof JOBS;
export type InputOf<J extends Job> = Parameters<(typeof JOBS)[J]>[1];
export type OutputOf<J extends Job> = ReturnType<(typeof JOBS)[J]>;

/** How a task's book differs from the one that its worker has open. */
export interface Variant {
  readonly ticketCap: number;
  readonly goals?: Goals;
}

export interface Task<J extends Job = Job> {
  readonly job: J;
  readonly input: InputOf<J>;
  readonly variant: Variant;
  readonly deadline: number;
}

export type TaskResult = OutputOf<Job>;

export function runTask(highs: Highs, opened: CostModel, { job, input, variant, deadline }: Task): TaskResult {
  const capped = variant.ticketCap === opened.ticketCap ? opened : withTicketCap(opened, variant.ticketCap);
  const model = variant.goals ? withGoals(capped, variant.goals) : capped;
  return (JOBS[job] as (context: TaskContext, input: InputOf<Job>) => TaskResult)({ highs, model, deadline }, input);
}
