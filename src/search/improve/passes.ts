import type { Allocation } from "../../book/types";
import { accountsOf } from "../../book/valuation";
import { growingPositions } from "../../master/formulation";
import type { Prices } from "../../master/prices";
import {
  type CostModel,
  countTickets,
  freeStock,
  type Goals,
  openAgreements,
  spareTickets,
  withGoals,
} from "../../model/cost-model";
import { evaluated, faultyAgreements, isBetter, missesOf, scoreAllocation } from "../../model/score";
import { restrict, subproblemOf, withAgreements } from "../../model/subproblem";
import type { Random } from "../../quantum/random";
import type { Incumbent } from "../incumbent";
import type { WorkerPool } from "../workers/pool";
import type { Variant } from "../workers/tasks";
import type { WholeSolve } from "../subproblems";
import {
  disjointSubproblems,
  groupAgreements,
  inWholeLots,
  shareOfSpare,
  shuffled,
  withRoomToRound,
} from "./partition";

/**
 * One search: an incumbent and what it takes to improve it. It goes in passes, whose tasks are all cut from the
 * same allocation and merged in a fixed order.
 */
export interface Search {
  readonly pool: WorkerPool;
  readonly incumbent: Incumbent;
  readonly prices: Prices;
  readonly random: Random;
  readonly deadline: number;
}

export const partWay = (deadline: number, share: number): number => Date.now() + share * (deadline - Date.now());

export const drawSeed = (random: Random): number => Math.floor(random() * 2 ** 31);

export const variantOf = ({ ticketCap }: CostModel, goals?: Goals): Variant => ({ ticketCap, goals });

export function hasAtMost(model: CostModel, mostLines: number): boolean {
  let lines = 0;
  return model.open.every((account) => (lines += growingPositions(model, account).length) <= mostLines);
}

export interface AnnealPass {
  readonly effort: number;
  readonly heat: number;
  /** The most accounts in a subproblem. */
  readonly size?: number;
  /** The fewest tasks: a book in fewer subproblems has each annealed several times. Never the number of workers, which must not matter. */
  readonly tries?: number;
  /** Where to start in place of the incumbent, such as the relaxation's answer. */
  readonly flows?: Allocation;
  /** What to aim at where the book is short. By default what the incumbent reaches. */
  readonly goals?: Goals;
}

function reachedBy({ model, allocation, valid }: Incumbent): Goals | undefined {
  if (valid) return undefined;
  const evaluator = evaluated(model, allocation);
  const targets = Float64Array.from(model.accounts, ({ target }) => target);
  for (const { index, cover, target } of evaluator.accounts) targets[index] = Math.min(target, cover);
  return { targets, misses: missesOf(evaluator) };
}

/** Anneals the whole book, in several subproblems where it is large. */
export async function annealPass(search: Search, pass: AnnealPass): Promise<void> {
  const { effort, heat, flows, size = 90, tries = 2 } = pass;
  const { pool, incumbent, prices, random, deadline } = search;
  const { model, ticketPrice } = incumbent;
  const start = flows ? inWholeLots(model, withRoomToRound(model, flows)) : incumbent.allocation;
  const goals = flows ? pass.goals : (pass.goals ?? reachedBy(incumbent));
  const aimed = goals ? withGoals(model, goals) : model;
  const agreements = shuffled(openAgreements(model), random);
  const count = model.open.length <= size ? 1 : 2 * Math.ceil(model.open.length / size / 2);
  const groups = groupAgreements(model, start, agreements.length / count, agreements, random);
  const spare = spareTickets(model, start);
  const subproblems = disjointSubproblems(aimed, start, groups, spare, random).map((subproblem) => {
    if (spare >= 0) return subproblem;
    const share = countTickets(model, start, subproblem.agreements.flatMap(accountsOf)) / (model.ticketCap - spare);
    return { ...subproblem, ticketCap: Math.floor(share * model.ticketCap + 1e-9) };
  });
  const attempts = subproblems.map((subproblem) =>
    Array.from({ length: Math.ceil(tries / subproblems.length) }, () => {
      const settings = { prices, ticketPrice, effort, heat, seed: drawSeed(random) };
      return pool.run("anneal", { subproblem, settings }, variantOf(model, goals), deadline, true);
    }),
  );

  let assembled = start;
  for (const [index, subproblem] of subproblems.entries()) {
    const own = restrict(aimed, subproblem);
    let best: Allocation | null = null;
    for (const attempt of attempts[index]) {
      const { allocation } = await attempt;
      if (!best || isBetter(scoreAllocation(own, allocation), scoreAllocation(own, best), ticketPrice))
        best = allocation;
    }
    assembled = withAgreements(assembled, best!, own.agreements);
    if (!flows) incumbent.offer(withAgreements(incumbent.allocation, best!, own.agreements), "annealing");
  }
  incumbent.offer(assembled, "annealing");
}

export interface HighsPass {
  /** Agreements in each subproblem, and the most subproblems. */
  readonly size: number;
  readonly count: number;
  readonly candidates: number;
  readonly nodes: number;
}

/** Gives HiGHS small groups of agreements, those with a fault first. All draw on the same room; of two that clash, the first stands. */
export async function highsPass(search: Search, { size, count, candidates, nodes }: HighsPass): Promise<void> {
  const { pool, incumbent, prices, random, deadline } = search;
  const { model, allocation, ticketPrice } = incumbent;
  const agreements = shuffled(openAgreements(model), random);
  const priority = (agreement: number): number => model.book.agreements[agreement].priority ?? Number.MAX_VALUE;
  const broken = new Set(faultyAgreements(evaluated(model, allocation)));
  const faulty = agreements.filter((agreement) => broken.has(agreement)).sort((a, b) => priority(a) - priority(b));
  const groups = groupAgreements(model, allocation, size, faulty.length ? faulty : agreements, random).slice(0, count);
  const free = freeStock(model, allocation);
  const spare = spareTickets(model, allocation);
  const solving = groups.map((group, index) => {
    const tickets = faulty.length && spare ? spare : shareOfSpare(spare, index, groups.length);
    const subproblem = subproblemOf(model, allocation, group, { free, tickets });
    const settings = { prices, ticketPrice, candidates, nodes, seed: drawSeed(random) };
    return pool.run("subproblem", { subproblem, settings }, variantOf(model), deadline);
  });
  for (const [index, group] of groups.entries()) {
    incumbent.offer(withAgreements(incumbent.allocation, (await solving[index]).allocation, group), "highs");
  }
}

/** Starts HiGHS on the whole book. The caller may run a pass beside it, and offers its allocation afterwards. */
export function startWholeSolve(
  { pool, incumbent, random, deadline }: Omit<Search, "prices">,
  nodes: number,
  gap: number,
): Promise<WholeSolve> {
  const { allocation: start, ticketPrice, model } = incumbent;
  return pool.run("book", { start, ticketPrice, nodes, gap, seed: drawSeed(random) }, variantOf(model), deadline);
}
