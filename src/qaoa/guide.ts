/** What steers the choice of accounts and lines (the paper's Eq. 50). It never enters a cost. */
import { oncePer } from "../book/remember";
import type { Allocation } from "../book/types";
import { type Prices, reducedCosts } from "../master/prices";
import type { CostModel } from "../model/cost-model";
import { levelAt, totalsOf } from "../model/rows";
import type { QuantumOptions } from "./options";
import { termPartsOf } from "./term-parts";

export interface Guide {
  readonly model: CostModel;
  readonly prices: Prices | null;
  readonly options: QuantumOptions;
}

/** By account: its largest SIMM or Grid attribution, as a share of the book's largest. */
const bucketShares = oncePer(({ accounts }: CostModel): number[] => {
  const buckets = accounts.map(({ agreement, side, rate }) =>
    side === "IM"
      ? rate * agreement.requirement.attribution.reduce((most, { amount }) => Math.max(most, amount), 0)
      : 0,
  );
  const largest = buckets.reduce((most, bucket) => Math.max(most, bucket), 0);
  return buckets.map((bucket) => largest && bucket / largest);
});

/** By position, for a unit. Without the relaxation's prices, the account's own mean carry stands for its price. */
export function reducedCostsOf({ model, prices }: Guide, account: number, allocation: Allocation): Float64Array {
  if (prices) return reducedCosts(model, prices, account);
  const { value, carry } = model.ratesOf(account);
  const total = (rates: Float64Array): number =>
    [...allocation[account]].reduce((sum, [p, quantity]) => sum + rates[p] * quantity, 0);
  const mean = total(carry) / (total(value) || 1);
  return carry.map((cost, p) => cost - mean * value[p]);
}

/** By held position: how full the fullest of the account's own caps on it is, up to 1, and the highest price on passing one. */
function capPressures(
  model: CostModel,
  account: number,
  allocation: Allocation,
): Map<number, { fill: number; price: number }> {
  const pressures = new Map([...allocation[account].keys()].map((p) => [p, { fill: 0, price: 0 }]));
  for (const family of model.familiesOf(account).filter(({ sign, accounts }) => sign > 0 && accounts.length === 1)) {
    const { totals, cover } = totalsOf(model, family, allocation, [account]);
    const cap = levelAt(family, cover);
    for (const [p, pressure] of pressures) {
      if (family.groupOf[p] < 0) continue;
      pressure.fill = Math.max(pressure.fill, cap > 0 ? Math.min(1, totals.get(family.groupOf[p])! / cap) : 1);
      if (family.kind.is === "priced") pressure.price = Math.max(pressure.price, family.kind.price);
    }
  }
  return pressures;
}

/**
 * The neighbourhood score of each held line: reduced cost, IM cost, segregation drag, bucket relevance and
 * cap pressure, each as money over the horizon so that their weights compare.
 */
export function lineScores(
  guide: Guide,
  account: number,
  allocation: Allocation,
  reduced: Float64Array,
): Map<number, number> {
  const { model, options } = guide;
  const { value, carry } = model.ratesOf(account);
  const isIm = Number(model.accounts[account].side === "IM");
  const segregation = termPartsOf(model).find(({ term }) => term === "segregation")!;
  return new Map(
    [...capPressures(model, account, allocation)].map(([p, { fill, price }]) => {
      const cost = Math.abs(carry[p]);
      const score =
        options.scoreReducedCost * Math.max(0, reduced[p]) +
        options.scoreImCost * isIm * cost +
        options.scoreSegregation * Math.max(0, segregation.carryOf(account, p)) +
        options.scoreBucket * bucketShares(model)[account] * cost +
        options.scoreCapPressure * fill * (cost + price * value[p]);
      return [p, score * allocation[account].get(p)!];
    }),
  );
}

/** The accounts that can change, with the highest neighbourhood score first. */
export function rankAccounts(guide: Guide, allocation: Allocation, shouldStop: () => boolean): number[] {
  const scored: [account: number, score: number][] = [];
  for (const account of guide.model.open) {
    if (guide.model.accounts[account].target === 0 || shouldStop()) continue;
    const scores = lineScores(guide, account, allocation, reducedCostsOf(guide, account, allocation));
    scored.push([account, [...scores.values()].reduce((sum, score) => sum + score, 0)]);
  }
  return scored.sort((a, b) => b[1] - a[1]).map(([account]) => account);
}
