import type { CostModel } from "../book/cost-model";

/** What one more unit of room under a limit would save. */
export interface LimitPrice {
  readonly account: number;
  /** Index into the book's limits. */
  readonly limit: number;
  /** Index into the limit's `Grouping.names`. */
  readonly group: number;
  readonly kind: "share" | "amount" | "soft";
  /** For a unit of collateral value. */
  readonly price: number;
}

/** The relaxation's dual prices, in the reporting currency over the horizon. */
export interface Prices {
  /** By account: the cost of one more unit of target. */
  readonly account: Float64Array;
  /** By position: what one more unit of quantity would save. */
  readonly position: Float64Array;
  /** Only limits that bind. */
  readonly limits: readonly LimitPrice[];
  /** What one more ticket would save under the run's Max Tickets, and under each agreement's. */
  readonly tickets?: { readonly run: number; readonly agreement: Float64Array };
}

/** What a ticket on an agreement's line is charged for the caps that it counts towards. */
export function capPrice({ tickets }: Prices, agreement: number): number {
  return tickets ? tickets.run + tickets.agreement[agreement] : 0;
}

/** What a unit of collateral value is worth to an account: it covers, and it raises the total that percentage limits are taken of. */
export function worthOfCover({ book }: CostModel, prices: Prices, account: number): number {
  let worth = prices.account[account];
  for (const { account: own, limit, kind, price } of prices.limits) {
    if (own === account && kind !== "amount")
      worth += price * book.limits[limit][kind === "share" ? "maxShare" : "softShare"]!;
  }
  return worth;
}

/**
 * By position: what one more unit in this account adds to the relaxation's cost, tickets aside. Below 0 it pays.
 * `costWeight` is that of the relaxation that gave the prices.
 */
export function reducedCosts(model: CostModel, prices: Prices, account: number, costWeight = 1): Float64Array {
  const { value, carry } = model.ratesOf(account);
  const costs = new Float64Array(value.length);
  const worth = worthOfCover(model, prices, account);
  const own = prices.limits.filter((entry) => entry.account === account);
  for (const { index, groupOf, names } of model.accounts[account].limits) {
    const binding = own.filter((entry) => entry.limit === index);
    if (binding.length === 0) continue;
    const byGroup = new Float64Array(names.length);
    for (const { group, price } of binding) byGroup[group] += price;
    for (let p = 0; p < costs.length; p++) if (groupOf[p] >= 0) costs[p] += byGroup[groupOf[p]];
  }
  for (let p = 0; p < costs.length; p++) {
    costs[p] = costWeight * carry[p] + prices.position[p] + (costs[p] - worth) * value[p];
  }
  return costs;
}

export const noPrices = (model: CostModel): Prices => ({
  account: new Float64Array(model.accounts.length),
  position: new Float64Array(model.stock.length),
  limits: [],
});
