import { agreementOf } from "../book/valuation";
import type { CostModel } from "../model/cost-model";
import { type Family, levelAt } from "../model/rows";

/** Dual prices, in the reporting currency over the horizon. */
export interface Prices {
  /** By account: the cost of one more unit of target. */
  readonly account: Float64Array;
  /** By position: what one more unit of quantity would save. */
  readonly position: Float64Array;
  /** By family and then by group: what one more unit of room would save. Only families that bind. */
  readonly rows: ReadonlyMap<number, Float64Array>;
  /** What one more ticket would save under the run's cap, and under each agreement's. */
  readonly runCap: number;
  readonly agreementCaps: Float64Array;
}

export const noPrices = (model: CostModel): Prices => ({
  account: new Float64Array(model.accounts.length),
  position: new Float64Array(model.stock.length),
  rows: new Map(),
  runCap: 0,
  agreementCaps: new Float64Array(model.agreementCaps.length),
});

/** What a ticket on an account's line is charged for the caps that it counts towards. */
export const capPrice = (prices: Prices, account: number): number =>
  prices.runCap + prices.agreementCaps[agreementOf(account)];

/**
 * A family's level as a straight line, `share × cover + amount`. With an allowance the true level is bent, and this
 * lies above it wherever the accounts hold at least their targets. It includes what accounts outside the model hold.
 */
export function straightAmount(model: CostModel, family: Family): number {
  const outside = model.outside.get(family.index)?.cover ?? 0;
  const open = family.accounts.length === 1 ? family.accounts : family.accounts.filter((a) => model.open.includes(a));
  const target = open.reduce((sum, account) => sum + model.accounts[account].target, 0);
  return levelAt(family, outside + target) - family.share * target;
}

/** What rows pay an account for a unit of cover: it raises the total that their percentages are taken of. */
export function dilutionWorth(model: CostModel, prices: Pick<Prices, "rows">, account: number): number {
  let worth = 0;
  for (const { index, sign, share } of model.familiesOf(account)) {
    if (share > 0) for (const price of prices.rows.get(index) ?? []) worth += price * sign * share;
  }
  return worth;
}

export const worthOfCover = (model: CostModel, prices: Prices, account: number): number =>
  prices.account[account] + dilutionWorth(model, prices, account);

/**
 * By position: what one more unit in this account adds to the relaxation's cost, tickets aside. Below 0 it pays.
 * `costWeight` is that of the relaxation that gave the prices.
 */
export function reducedCosts(model: CostModel, prices: Prices, account: number, costWeight = 1): Float64Array {
  const { value, carry } = model.ratesOf(account);
  const costs = new Float64Array(value.length);
  const worth = worthOfCover(model, prices, account);
  for (let p = 0; p < costs.length; p++) costs[p] = costWeight * carry[p] + prices.position[p] - worth * value[p];
  for (const { index, groupOf, sign, weights = value } of model.familiesOf(account)) {
    const byGroup = prices.rows.get(index);
    if (!byGroup) continue;
    for (let p = 0; p < costs.length; p++) if (groupOf[p] >= 0) costs[p] += sign * byGroup[groupOf[p]] * weights[p];
  }
  return costs;
}
