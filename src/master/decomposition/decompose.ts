/** What a search gets from the decomposition: a bound, better prices, and the lines that are worth a ticket. */
import type { Highs } from "highs";
import type { Allocation } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { groupBy } from "../../tables/group";
import { noPrices, type Prices } from "../prices";
import { branchAndPrice, flowsOf } from "./branch-and-price";
import { type Column, costAt } from "./columns";
import { couplingsOf, pricesByRow } from "./couplings";
import { type Center, Decomposition } from "./decomposition";

/** Where one call left off, for the next to go on from. */
export interface Resumption {
  readonly center: Center;
  readonly columns: readonly Column[];
}

export interface DecomposeOptions {
  /** The relaxation's prices. */
  readonly prices: Prices;
  readonly resumption?: Resumption;
  /** About what the book costs, which sets the scale of prices and tolerances. To branch, the cost of a valid plan. */
  readonly cost: number;
  /** How far the first prices may move, as a share of an ordinary price. */
  readonly reach: number;
  readonly rounds: number;
  /** For each account in each round: see `SearchEffort`. */
  readonly work: number;
  /** Nodes of branch and price, in whole lots. 0 for none. */
  readonly nodes: number;
  readonly deadline: number;
}

export interface Decomposed {
  readonly bound: number;
  /** What the accounts' cheapest plans at the prices take together, under a cap on the run's tickets. */
  readonly tickets: number;
  readonly resumption: Resumption;
  /** The given prices, with those of stock and of the run's cap replaced. */
  readonly prices: Prices;
  /** In no whole lots. Null where time ran out before the first mix. */
  readonly flows: Allocation | null;
  /** By account: the positions that its plans move, those of the cheapest plans first. */
  readonly wanted: ReadonlyMap<number, readonly number[]>;
  /** From branch and price: a plan that costs less than `cost`. */
  readonly allocation: Allocation | null;
}

/** Bounds are worked out to this share of the cost. */
const PRECISION = 5e-5;
const COLUMNS_KEPT = 30;

export function decompose(highs: Highs, model: CostModel, options: DecomposeOptions): Decomposed {
  const { resumption, cost, nodes, deadline } = options;
  const couplings = couplingsOf(model);
  const from = resumption?.center ?? { prices: pricesByRow(couplings, options.prices), reach: options.reach };
  const size = Math.max(1, Math.abs(cost));
  const rate = size / model.accounts.reduce((sum, { target }) => sum + target, 1);
  const tolerance = PRECISION * size;
  const effort = { work: options.work, tolerance: tolerance / model.open.length, inLots: nodes > 0 };
  return highs.withModel((solver) => {
    const decomposition = new Decomposition(solver, couplings, from.prices, rate, effort);
    // A column that pays only part of its tickets would hold the bound down, and one out of lots would too.
    for (const column of nodes > 0 ? [] : (resumption?.columns ?? []))
      if (column.whole) decomposition.master.add(column);
    const root = decomposition.converge(new Map(), from, { most: options.rounds, tolerance, deadline });
    const branched =
      nodes > 0 && root.mix.length > 0
        ? branchAndPrice(decomposition, root, { nodes, incumbent: cost, tolerance, deadline })
        : null;

    const { prices } = root.center;
    const ranked = [...groupBy(decomposition.master.columns, ({ account }) => account)].map(([account, columns]) => ({
      account,
      columns: columns
        .map((column) => ({ column, cost: costAt(column, prices) }))
        .sort((a, b) => a.cost - b.cost)
        .map(({ column }) => column),
    }));
    return {
      bound: Math.max(root.bound, branched?.bound ?? -Infinity),
      tickets: ranked.reduce((sum, { columns: [{ uses }] }) => sum + (new Map(uses).get(couplings.runCap) ?? 0), 0),
      resumption: { center: root.center, columns: ranked.flatMap(({ columns }) => columns.slice(0, COLUMNS_KEPT)) },
      prices: { ...options.prices, position: prices.slice(0, model.stock.length), runCap: prices[couplings.runCap] },
      flows: root.mix.length ? flowsOf(couplings, root.mix) : null,
      wanted: new Map(
        ranked.map(({ account, columns }) => [
          account,
          [...new Set(columns.flatMap(({ changes }) => changes.map(([p]) => p)))],
        ]),
      ),
      allocation: branched?.allocation ?? null,
    };
  });
}

/** No valid allocation has fewer tickets, whatever the run's cap. `found` is the fewest that some allocation has. */
export function leastTickets(
  highs: Highs,
  { book }: CostModel,
  found: number,
  rounds: number,
  deadline: number,
): number {
  const moving = costModelOf(valueBook(book), "movement");
  const model = { ...moving, ticketCost: moving.ticketCost.map(() => 1), batchCost: 0, ticketCap: Infinity };
  const { bound } = decompose(highs, model, {
    prices: noPrices(model),
    cost: found,
    reach: 0.5,
    rounds,
    work: 300_000,
    nodes: 0,
    deadline,
  });
  return Math.max(0, Math.ceil(bound - 1e-4));
}
