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
}

/** By position: what one more unit in this account adds to the relaxation's cost, tickets aside. Below 0 it pays. */
export function reducedCosts(model: CostModel, prices: Prices, account: number): Float64Array {
  const { value, carry } = model.ratesOf(account);
  const perValue = new Float64Array(value.length);
  let worth = prices.account[account];
  const own = prices.limits.filter((entry) => entry.account === account);
  for (const { index, limit, groupOf, names } of model.accounts[account].limits) {
    const byGroup = new Float64Array(names.length);
    const binding = own.filter((entry) => entry.limit === index);
    for (const { group, kind, price } of binding) {
      byGroup[group] += price;
      // Anything added raises the total that a percentage is taken of.
      worth += price * ((kind === "share" ? limit.maxShare : kind === "soft" ? limit.softShare : 0) ?? 0);
    }
    if (binding.length) groupOf.forEach((group, p) => group >= 0 && (perValue[p] += byGroup[group]));
  }
  return perValue.map((limitPrice, p) => carry[p] + prices.position[p] + (limitPrice - worth) * value[p]);
}
