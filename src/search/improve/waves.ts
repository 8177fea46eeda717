import { type CostModel, freeStock, withTargets } from "../../book/cost-model";
import { isBetter, type Merit, meritOf } from "../../book/merit";
import { scoreAccount, scoreAllocation } from "../../book/score";
import type { Allocation } from "../../book/types";
import { eligiblePositions } from "../../master/formulation";
import type { Prices } from "../../master/prices";
import type { Random } from "../../quantum/random";
import type { Crew } from "../lanes/crew";
import type { Incumbent } from "../incumbent";
import { faultyAmong, openAccounts, partOf, withAgreements } from "../parts/part";
import type { WholeSolve } from "../parts/solve-part";
import { disjointParts, groupAgreements, openAgreements, shareOfSpare, shuffled, withRoomToRound } from "./partition";
import type { Variant } from "../lanes/tasks";

/**
 * One search: an incumbent and what it takes to improve it. It goes in waves of tasks that are all cut from the
 * same allocation and merged in a fixed order.
 */
export interface Search {
  readonly crew: Crew;
  readonly incumbent: Incumbent;
  readonly prices: Prices;
  readonly random: Random;
  readonly deadline: number;
}

export const partWay = (deadline: number, share: number): number => Date.now() + share * (deadline - Date.now());

export const drawSeed = (random: Random): number => Math.floor(random() * 2 ** 31);

export const variantOf = ({ book }: CostModel, targets?: Float64Array): Variant => ({
  ticketCap: book.settings.maxTickets,
  targets,
});

function spareTickets(model: CostModel, allocation: Allocation): number | null {
  const cap = model.book.settings.maxTickets;
  return cap === null ? null : cap - scoreAllocation(model, allocation).tickets;
}

export function hasAtMost(model: CostModel, mostLines: number): boolean {
  let lines = 0;
  return model.accounts.every(({ index }) => (lines += eligiblePositions(model, index).length) <= mostLines);
}

export interface AnnealWave {
  readonly effort: number;
  readonly heat: number;
  /** The most accounts in a part. */
  readonly partSize?: number;
  /** The fewest tasks: a book in fewer parts has each annealed several times. Never the number of lanes, which must not matter. */
  readonly tries?: number;
  /** Where to start in place of the incumbent, such as the relaxation's answer. */
  readonly flows?: Allocation;
  /** What to cover, where the book is short. By default what the incumbent covers. */
  readonly targets?: Float64Array;
}

function coveredBy({ model, allocation, valid }: Incumbent): Float64Array | undefined {
  if (valid) return undefined;
  return Float64Array.from(model.accounts, ({ index, target }) =>
    Math.min(target, scoreAccount(model, index, allocation[index]).covered),
  );
}

/** Anneals the whole book, in parts where it is large. */
export async function annealWave(search: Search, wave: AnnealWave): Promise<void> {
  const { effort, heat, flows, targets, partSize = 90, tries = 2 } = wave;
  const { crew, incumbent, prices, random, deadline } = search;
  const { model, ticketPrice } = incumbent;
  const start = flows ? withRoomToRound(model, flows) : incumbent.allocation;
  const goals = flows ? targets : (targets ?? coveredBy(incumbent));
  const agreements = shuffled(openAgreements(model), random);
  const accounts = openAccounts(model, agreements).length;
  const count = accounts <= partSize ? 1 : 2 * Math.ceil(accounts / partSize / 2);
  const groups = groupAgreements(model, start, agreements.length / count, agreements, random);
  const spare = spareTickets(model, start);
  let parts = disjointParts(model, start, groups, spare, random);
  if (spare !== null && spare < 0) {
    const cap = model.book.settings.maxTickets!;
    const tickets = cap - spare;
    parts = parts.map((part) => ({
      ...part,
      ticketCap: Math.floor((cap * scoreAllocation(model, start, part.agreements).tickets) / tickets),
    }));
  }
  const attempts = parts.map((part) =>
    Array.from({ length: Math.ceil(tries / parts.length) }, () =>
      crew.run(
        "anneal",
        { part, plan: { prices, ticketPrice, effort, heat, seed: drawSeed(random) } },
        variantOf(model, goals),
        deadline,
        true,
      ),
    ),
  );

  const judge = goals ? withTargets(model, goals) : model;
  let assembled = start;
  for (const [index, { agreements: own, ticketCap }] of parts.entries()) {
    const meritIn = (allocation: Allocation): Merit | null => meritOf(judge, allocation, own, ticketCap);
    let best: Allocation | null = null;
    for (const attempt of attempts[index]) {
      const { allocation } = await attempt;
      if (!best || isBetter(meritIn(allocation), meritIn(best), ticketPrice)) best = allocation;
    }
    assembled = withAgreements(assembled, best!, own);
    if (!flows) incumbent.offer(withAgreements(incumbent.allocation, best!, own), "annealing");
  }
  incumbent.offer(assembled, "annealing");
}

export interface PartWave {
  /** Agreements in each part. */
  readonly size: number;
  readonly parts: number;
  readonly candidates: number;
  readonly nodes: number;
}

/** Gives HiGHS small groups of agreements, those with a fault first. All draw on the same free stock; of two that clash, the first stands. */
export async function partWave(search: Search, { size, parts, candidates, nodes }: PartWave): Promise<void> {
  const { crew, incumbent, prices, random, deadline } = search;
  const { model, allocation, ticketPrice } = incumbent;
  const agreements = shuffled(openAgreements(model), random);
  const priority = (agreement: number): number => model.book.agreements[agreement].priority ?? Number.MAX_VALUE;
  const faulty = faultyAmong(model, agreements, allocation).sort((a, b) => priority(a) - priority(b));
  const groups = groupAgreements(model, allocation, size, faulty.length ? faulty : agreements, random).slice(0, parts);
  const free = freeStock(model, allocation);
  const spare = spareTickets(model, allocation);
  const solving = groups.map((group, index) => {
    const part = partOf(
      model,
      allocation,
      group,
      free,
      faulty.length && spare ? spare : shareOfSpare(spare, index, groups.length),
    );
    return crew.run(
      "part",
      { part, plan: { prices, ticketPrice, candidates, nodes, seed: drawSeed(random) } },
      variantOf(model),
      deadline,
    );
  });
  for (const [index, group] of groups.entries()) {
    incumbent.offer(withAgreements(incumbent.allocation, (await solving[index]).allocation, group), "highs");
  }
}

/** Starts HiGHS on the whole book. The caller may run a wave beside it, and offers its allocation afterwards. */
export function startWholeSolve(
  { crew, incumbent, random, deadline }: Omit<Search, "prices">,
  nodes: number,
  gap: number,
): Promise<WholeSolve> {
  const { allocation: start, ticketPrice, model } = incumbent;
  return crew.run("book", { start, ticketPrice, nodes, gap, seed: drawSeed(random) }, variantOf(model), deadline);
}
