import type { CostModel } from "../book/cost-model";
import { surplusByRecalls } from "../book/direction";
import { HALF_CENT } from "../book/rules";
import { accountsOf, agreementOf } from "../book/valuation";
import { capPrice, type Prices, reducedCosts } from "./prices";
import { relaxedCap } from "./relaxation-lp";

/*
 * A Lagrangian bound. Inventory, limits and caps on tickets are charged at their prices instead of enforced, which
 * leaves each agreement to itself. For each choice of batches, and of whether an account pledges, recalls or both,
 * what remains is a knapsack: reach the target at least cost. Any prices give a true bound over every line of the book.
 */

/** Collateral value that an account can have at `cost` a unit: a pledge, or a posted line kept instead of recalled. */
interface Item {
  readonly pledge: boolean;
  readonly batch: number;
  readonly size: number;
  readonly cost: number;
  readonly ticket: number;
  /** With the ticket spread over the item: paid by a pledge, spared by a line that is kept. */
  readonly spread: number;
}

interface Knapsack {
  readonly items: readonly Item[];
  readonly posted: readonly Item[];
  readonly target: number;
  readonly overshootRate: number;
  /** What it costs whatever is chosen. */
  readonly fixed: number;
  /** Batches that it cannot do without, as bits. */
  readonly forced: number;
  /** Recalls alone cannot both cure its limits and leave it covered. Its limits' prices would pay it well to try. */
  readonly needsPledge: boolean;
}

// Further custodians share one batch, which undercharges and so keeps the bound true.
const BATCHES = 4;
const BRANCHING_DEPTH = 5;

function knapsackOf(
  model: CostModel,
  prices: Prices,
  account: number,
  batchOf: (position: number) => number,
): Knapsack {
  const { agreement, frozen, required, target } = model.accounts[account];
  const { value, carry, eligible } = model.ratesOf(account);
  const today = model.today[account];
  const caps = capPrice(prices, agreementOf(account));
  const items: Item[] = [];
  let [fixed, forced] = [0, 0];
  for (const [p, quantity] of today) {
    if (frozen) fixed += carry[p] * quantity;
    else if (required === 0 || !eligible[p]) {
      fixed += model.ticketCost[p] + caps;
      forced |= 1 << batchOf(p);
    }
  }
  const reduced = frozen || required === 0 ? [] : reducedCosts(model, prices, account);
  for (let p = 0; p < reduced.length; p++) {
    if (!eligible[p]) continue;
    const before = today.get(p) ?? 0;
    const unitCost = reduced[p] + prices.account[account] * value[p];
    if (value[p] === 0) {
      fixed += Math.min(0, unitCost) * Math.max(before, model.stock[p]);
      continue;
    }
    const [cost, ticket, batch] = [unitCost / value[p], model.ticketCost[p] + caps, batchOf(p)];
    const [kept, more] = [before * value[p], (model.stock[p] - before) * value[p]];
    if (kept > 0) items.push({ pledge: false, batch, size: kept, cost, ticket, spread: cost - ticket / kept });
    if (more > 0) items.push({ pledge: true, batch, size: more, cost, ticket, spread: cost + ticket / more });
  }
  items.sort((a, b) => a.spread - b.spread);
  const posted = items.filter((item) => !item.pledge);
  return {
    items,
    posted,
    target: frozen ? 0 : target - HALF_CENT,
    overshootRate: model.overshootRate[account],
    fixed,
    forced,
    needsPledge: !agreement.substitutionAllowed && surplusByRecalls(model, account) < -2 * HALF_CENT,
  };
}

/**
 * The least cost of a knapsack whose `moves` say which items may change. `ticketed` items have paid their ticket in full,
 * and `still` ones do not move. A part-used item is branched on, up to `depth` times.
 */
function leastCost(
  sack: Knapsack,
  moves: (item: Item) => boolean,
  depth: number,
  still: readonly Item[] = [],
  ticketed: readonly Item[] = [],
): number {
  const stays = (item: Item): boolean => !moves(item) || still.includes(item);
  let [total, need] = [0, sack.target];
  for (const item of sack.posted) {
    if (stays(item)) [total, need] = [total + item.cost * item.size, need - item.size];
    else if (!ticketed.includes(item)) total += item.ticket;
  }
  for (const item of ticketed) total += item.ticket;

  let partUsed: Item | null = null;
  const take = (item: Item, cost: number): boolean => {
    const evenAboveTarget = cost + sack.overshootRate < 0;
    if (need <= 0 && !evenAboveTarget) return false;
    const amount = evenAboveTarget ? item.size : Math.min(item.size, need);
    total += cost * amount;
    need -= amount;
    if (amount < item.size && !ticketed.includes(item)) partUsed = item;
    return true;
  };
  const waiting = [...ticketed].sort((a, b) => a.cost - b.cost);
  const takeWaiting = (upTo: number): void => {
    for (; waiting.length && waiting[0].cost <= upTo; waiting.shift()) take(waiting[0], waiting[0].cost);
  };
  for (const item of sack.items) {
    if (stays(item) || ticketed.includes(item)) continue;
    takeWaiting(item.spread);
    if (!take(item, item.spread)) break;
  }
  takeWaiting(Infinity);
  if (need > 0) return Infinity;
  if (!partUsed || depth === 0) return total + sack.overshootRate * (-need - HALF_CENT);
  return Math.min(
    leastCost(sack, moves, depth - 1, [...still, partUsed], ticketed),
    leastCost(sack, moves, depth - 1, still, [...ticketed, partUsed]),
  );
}

function boundOfAgreement(model: CostModel, prices: Prices, agreement: number): number {
  const accounts = accountsOf(agreement).filter((account) => model.accounts[account].active);
  const own = [
    ...new Set(accounts.flatMap((account) => [...model.today[account].keys()].map((p) => model.custodianOf[p]))),
  ];
  const ranked = [...new Set([...own, ...model.custodianOf])].slice(0, BATCHES);
  const batchOf = (p: number): number => (ranked.indexOf(model.custodianOf[p]) + BATCHES) % BATCHES;
  const sacks = accounts.map((account) => knapsackOf(model, prices, account, batchOf));
  const forced = sacks.reduce((bits, sack) => bits | sack.forced, 0);
  const substitution = model.book.agreements[agreement].substitutionAllowed ? model.substitutionCost : Infinity;

  const costWith = (batches: number, depth: number): number =>
    sacks.reduce(
      (total, sack) => {
        const inBatch = (item: Item): boolean => ((batches >> item.batch) & 1) === 1;
        const both = leastCost(sack, inBatch, depth);
        const oneWay = (sack.needsPledge ? [true] : [true, false]).map((pledge) =>
          leastCost(sack, (item) => item.pledge === pledge && inBatch(item), depth),
        );
        return total + sack.fixed + Math.min(both + substitution, ...oneWay);
      },
      model.batchCost * ranked.filter((_, batch) => (batches >> batch) & 1).length,
    );

  const choices = Array.from({ length: 1 << ranked.length }, (_, batches) => batches)
    .filter((batches) => (batches & forced) === forced)
    .map((batches) => ({ batches, quick: costWith(batches, 0) }))
    .sort((a, b) => a.quick - b.quick);
  let least = Infinity;
  for (const { batches, quick } of choices)
    if (quick < least) least = Math.min(least, costWith(batches, BRANCHING_DEPTH));
  return least;
}

/** No valid allocation costs less. Infinity where an agreement could not be covered even with the inventory to itself. */
function boundAt(model: CostModel, given: Prices): number {
  const { book } = model;
  // Beyond its own rate a soft limit's price would make the bound minus infinity.
  const limits = given.limits.map((limit) =>
    limit.kind === "soft" ? { ...limit, price: Math.min(limit.price, model.concentrationRate) } : limit,
  );
  const prices = { ...given, limits };
  let bound = -(prices.tickets?.run ?? 0) * (book.settings.maxTickets ?? 0);
  model.stock.forEach((stock, p) => (bound -= prices.position[p] * stock));
  for (const limit of limits) bound -= limit.price * (relaxedCap(model, limit).amount + 2 * HALF_CENT);
  book.agreements.forEach(({ maxTickets }, agreement) => {
    bound +=
      boundOfAgreement(model, prices, agreement) - (prices.tickets?.agreement[agreement] ?? 0) * (maxTickets ?? 0);
  });
  return bound;
}

/** The relaxation spreads a ticket over a whole position, so it underprices caps on tickets. Dearer ones often bound better. */
export function bestBound(model: CostModel, prices: Prices): number {
  const { tickets } = prices;
  let best = boundAt(model, prices);
  if (!tickets || (tickets.run === 0 && tickets.agreement.every((price) => price === 0))) return best;
  for (const times of [1.25, 1.6, 2.2, 3.2, 5, 8]) {
    const dearer = { run: times * tickets.run, agreement: tickets.agreement.map((price) => times * price) };
    const bound = boundAt(model, { ...prices, tickets: dearer });
    if (bound <= best) break;
    best = bound;
  }
  return best;
}
