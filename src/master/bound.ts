import { HALF_CENT } from "../book/money";
import { type CostModel, openAccounts, openAgreements } from "../model/cost-model";
import { surplusByRecalls } from "../model/direction";
import { capPrice, type Prices, reducedCosts, straightAmount } from "./prices";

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
  readonly twoWayCost: number;
  /** What it costs whatever is chosen. */
  readonly fixed: number;
  /** Batches that it cannot do without, as bits. */
  readonly forced: number;
  /** Recalls alone cannot both cure its limits and leave it covered. Its limits' prices would pay it well to try. */
  readonly needsPledge: boolean;
}

// Further custodians share one batch, which undercharges and so keeps the bound true.
const BATCHES = 4;
const NO_BATCH = -1;
const BRANCHING_DEPTH = 5;
const MOST_PLEDGES = 500;

/** The positions that an account may pledge, by their reduced cost for a unit of cover with the ticket spread over the stock. */
function cheapestPledges(
  model: CostModel,
  account: number,
  reduced: Float64Array,
  worth: number,
  caps: number,
): { cheapest: number[]; restCost: number } {
  const { value, grows } = model.ratesOf(account);
  const spreads = reduced.map((cost, p) => {
    if (!grows[p] || model.stock[p] <= 0) return Infinity;
    return value[p] === 0
      ? cost < 0
        ? -Infinity
        : Infinity
      : (cost + (model.ticketCost[p] + caps) / model.stock[p]) / value[p];
  });
  // Below this, posting without end would pay.
  const harmless = Math.max(0, -worth - model.surplusRate[account]);
  const restCost = Math.max(harmless, spreads.length > MOST_PLEDGES ? spreads.toSorted()[MOST_PLEDGES] : Infinity);
  const cheapest: number[] = [];
  for (let p = 0; p < spreads.length; p++) if (spreads[p] < restCost) cheapest.push(p);
  return { cheapest, restCost };
}

function knapsackOf(
  model: CostModel,
  prices: Prices,
  account: number,
  batchOf: (position: number) => number,
): Knapsack {
  const { value } = model.ratesOf(account);
  const reduced = reducedCosts(model, prices, account);
  const caps = capPrice(prices, account);
  const named = new Set(model.linesOf(account));
  const items: Item[] = [];
  let [fixed, forced, target] = [0, 0, model.accounts[account].target - HALF_CENT];
  const { cheapest, restCost } = cheapestPledges(model, account, reduced, prices.account[account], caps);
  // The other positions become one item without a ticket or an end, which is no dearer than any of them.
  const rest = restCost + prices.account[account];
  if (rest < Infinity)
    items.push({ pledge: true, batch: NO_BATCH, size: Infinity, cost: rest, ticket: 0, spread: rest });
  for (const p of new Set([...named, ...cheapest])) {
    const before = model.today[account].get(p) ?? 0;
    const { least, most } = named.has(p) ? model.rangeOf(account, p) : { least: 0, most: Infinity };
    const [batch, mustMove] = [batchOf(p), least > before || most < before];
    const ticket = mustMove ? 0 : model.ticketCost[p] + caps;
    if (mustMove) [fixed, forced] = [fixed + model.ticketCost[p] + caps, forced | (1 << batch)];
    // A line is the least that it must hold, what it may keep above that, and what it may add.
    const start = Math.max(least, Math.min(most, before));
    const pledgeCost = reduced[p] + prices.account[account] * value[p];
    const keepCost = pledgeCost - (model.reusable[p] ? 0 : prices.position[p]);
    fixed += keepCost * least + (model.reusable[p] ? 0 : prices.position[p] * Math.max(before, least));
    target -= value[p] * least;
    const [kept, more] = [start - least, Math.max(0, Math.min(most, model.stock[p]) - start)];
    if (value[p] === 0) {
      fixed += Math.min(0, keepCost) * kept + Math.min(0, pledgeCost) * more;
      continue;
    }
    const add = (pledge: boolean, size: number, cost: number): void =>
      void items.push({ pledge, batch, size, cost, ticket, spread: cost + (pledge ? ticket : -ticket) / size });
    if (kept > 0) add(false, kept * value[p], keepCost / value[p]);
    if (more > 0) add(true, more * value[p], pledgeCost / value[p]);
  }
  items.sort((a, b) => a.spread - b.spread);
  return {
    ...{ items, target, fixed, forced },
    posted: items.filter((item) => !item.pledge),
    overshootRate: model.surplusRate[account],
    twoWayCost: model.twoWayCost[account],
    needsPledge: model.twoWayCost[account] === Infinity && surplusByRecalls(model, account) < -2 * HALF_CENT,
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
    const evenAboveTarget = cost + sack.overshootRate < 0 && item.size < Infinity;
    if (need <= 0 && !evenAboveTarget) return false;
    const amount = evenAboveTarget ? item.size : Math.min(item.size, need);
    total += cost * amount;
    need -= amount;
    if (amount < item.size && item.ticket > 0 && !ticketed.includes(item)) partUsed = item;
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
  const accounts = openAccounts(model, [agreement]);
  const own = [
    ...new Set(accounts.flatMap((account) => [...model.today[account].keys()].map((p) => model.batchOf[p]))),
  ];
  const ranked = [...new Set([...own, ...model.batchOf])].slice(0, BATCHES);
  const batchOf = (p: number): number => (ranked.indexOf(model.batchOf[p]) + BATCHES) % BATCHES;
  const sacks = accounts.map((account) => knapsackOf(model, prices, account, batchOf));
  const forced = sacks.reduce((bits, sack) => bits | sack.forced, 0);

  const costWith = (batches: number, depth: number): number =>
    sacks.reduce(
      (total, sack) => {
        const inBatch = (item: Item): boolean => item.batch === NO_BATCH || ((batches >> item.batch) & 1) === 1;
        const both = leastCost(sack, inBatch, depth);
        const oneWay = (sack.needsPledge ? [true] : [true, false]).map((pledge) =>
          leastCost(sack, (item) => item.pledge === pledge && inBatch(item), depth),
        );
        return total + sack.fixed + Math.min(both + sack.twoWayCost, ...oneWay);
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
  // Beyond its own rate a priced row's dual price would make the bound minus infinity.
  const rows = [...given.rows].map(([index, own]): [number, Float64Array] => {
    const { kind } = model.families[index];
    return [index, kind.is === "priced" ? own.map((price) => Math.min(price, kind.price)) : own];
  });
  const prices = { ...given, rows: new Map(rows) };
  let bound = model.fixedCost - (prices.runCap && prices.runCap * model.ticketCap);
  model.stock.forEach((stock, p) => (bound -= prices.position[p] * stock));
  for (const [index, own] of rows) {
    const family = model.families[index];
    const [amount, outside] = [straightAmount(model, family), model.outside.get(index)?.totals];
    const tolerance = HALF_CENT * (1 + family.accounts.length);
    own.forEach((price, group) => (bound -= price * (family.sign * (amount - (outside?.get(group) ?? 0)) + tolerance)));
  }
  for (const agreement of openAgreements(model)) {
    const price = prices.agreementCaps[agreement];
    bound += boundOfAgreement(model, prices, agreement) - (price && price * model.agreementCaps[agreement]);
  }
  return bound;
}

/** The relaxation spreads a ticket over a whole position, so it underprices caps on tickets. Dearer ones often bound better. */
export function bestBound(model: CostModel, prices: Prices): number {
  let best = boundAt(model, prices);
  if (prices.runCap === 0 && prices.agreementCaps.every((price) => price === 0)) return best;
  for (const times of [1.25, 1.6, 2.2, 3.2, 5, 8]) {
    const agreementCaps = prices.agreementCaps.map((price) => times * price);
    const bound = boundAt(model, { ...prices, runCap: times * prices.runCap, agreementCaps });
    if (bound <= best) break;
    best = bound;
  }
  return best;
}
