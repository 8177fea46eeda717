/** Where tickets are few, accounts take turns at choosing their whole plan. That is quicker than annealing there, and ends cheaper. */
import type { Highs } from "highs";
import type { Allocation } from "../book/types";
import { Responder } from "../master/decomposition/respond";
import type { Prices } from "../master/prices";
import type { CostModel } from "../model/cost-model";
import { isBetter, type Score, scoreOf } from "../model/score";
import { randomOf } from "../quantum/random";
import { mendAgreements } from "./subproblems";

export interface TurnSettings {
  /** Its `runCap` is the first price of a ticket. Under a cap, that price then follows the number of tickets. */
  readonly prices: Prices;
  /** A plan to polish in one sweep. Without one, the accounts start from today. */
  readonly start?: Allocation;
  /** The largest call chooses first. A seed shuffles that order. */
  readonly seed?: number;
  readonly deadline: number;
}

export interface Turns {
  readonly allocation: Allocation;
  /** About what keeps the tickets at the cap. */
  readonly ticketPrice: number;
  /** By account: the positions that it moved in any sweep. */
  readonly moved: ReadonlyMap<number, ReadonlySet<number>>;
}

/** By sweep: the share of each position's price that is charged. It falls to 0, so that no cheap stock is left over. */
const SCARCITY = [1, 1, 1, 0.6, 0.3, 0];
const MOST_SWEEPS = 12;
/** After this sweep, HiGHS mends the accounts that found no plan in whole lots. */
const MENDING_SWEEP = 1;

/** Dearer while there are too many tickets, and cheaper while there are few. It aims a little under the cap. */
function nextTicketPrice({ ticketCap, ticketCost }: CostModel, price: number, tickets: number, cost: number): number {
  if (ticketCap === Infinity) return price;
  const own = Math.max(ticketCost[0], Math.abs(cost) / (100 * (tickets + 1)));
  // Twice the price saves far less than half of the tickets, so the price moves by the square of the excess.
  const excess = tickets / (0.99 * ticketCap + 1e-9);
  return Math.max(0, (price + own) * Math.max(0.8, Math.min(1.5, excess ** 2)) - own);
}

export function allocateByTurns(
  highs: Highs,
  model: CostModel,
  { prices, start, seed, deadline }: TurnSettings,
): Turns {
  const responder = new Responder(model, prices, start);
  const { evaluator } = responder;
  const random = seed === undefined ? (): number => 1 : randomOf(seed);
  const schedule = start ? [0] : SCARCITY;
  const fixedPrice = model.ticketCap === Infinity ? prices.runCap : 0;
  const moved = new Map(model.open.map((account) => [account, new Set<number>()]));
  let best: { allocation: Allocation; score: Score | null } | null = null;
  let ticketPrice = prices.runCap;
  const isDue = (sweep: number): boolean =>
    sweep < schedule.length || (sweep < MOST_SWEEPS && best!.score !== null && best!.score.tickets > model.ticketCap);

  for (let sweep = 0; !best || (isDue(sweep) && Date.now() < deadline); sweep++) {
    const order = model.open
      .map((account) => ({ account, call: random() * (model.accounts[account].target - model.accounts[account].held) }))
      .sort((a, b) => b.call - a.call)
      .map(({ account }) => account);
    const scarcity = schedule[sweep] ?? 0;
    responder.sweep({ order, scarcity, ticketPrice, mostTickets: scarcity < 1 ? model.ticketCap : Infinity, deadline });
    if (sweep === MENDING_SWEEP) {
      const settings = { prices, ticketPrice, candidates: 8, nodes: 50, seed: seed ?? 0, deadline };
      evaluator.load(mendAgreements(highs, model, evaluator.allocation(), settings));
    }
    for (const { index, lines } of evaluator.accounts)
      for (const line of lines) if (line.quantity !== line.before) moved.get(index)!.add(line.position);
    const score = scoreOf(evaluator);
    if (!best || isBetter(score, best.score, fixedPrice)) best = { allocation: evaluator.allocation(), score };
    ticketPrice = nextTicketPrice(model, ticketPrice, evaluator.tickets, evaluator.cost());
  }
  return { allocation: best.allocation, ticketPrice, moved };
}
