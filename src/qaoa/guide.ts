import type { CostModel } from "../book/cost-model";
import { capOf } from "./score";
import { concentrationRate, limitsOf } from "./limits";
import type { Holdings } from "../book/types";
import { type Prices, reducedCosts } from "../master/prices";
import type { QuantumOptions } from "./options";

/** What steers the choice of accounts and lines. It never enters a cost. */
export interface Guide {
  readonly model: CostModel;
  readonly prices: Prices | null;
  readonly options: QuantumOptions;
  /** The book's largest SIMM or Grid attribution, in the reporting currency. */
  readonly largestBucket: number;
}

function bucketOf(model: CostModel, account: number): number {
  const { agreement, side, rate } = model.accounts[account];
  return side === "IM"
    ? rate * agreement.requirement.attribution.reduce((most, { amount }) => Math.max(most, amount), 0)
    : 0;
}

export function guideOf(model: CostModel, prices: Prices | null, options: QuantumOptions): Guide {
  const largestBucket = model.accounts.reduce((most, { index }) => Math.max(most, bucketOf(model, index)), 0);
  return { model, prices, options, largestBucket };
}

/** By position, for a unit. Without the relaxation's prices, the account's own mean carry stands for its price. */
export function reducedCostsOf({ model, prices }: Guide, account: number, holdings: Holdings): Float64Array {
  if (prices) return reducedCosts(model, prices, account);
  const { value, carry } = model.ratesOf(account);
  const total = (rates: Float64Array): number =>
    [...holdings].reduce((sum, [p, quantity]) => sum + rates[p] * quantity, 0);
  const mean = total(carry) / (total(value) || 1);
  return carry.map((cost, p) => cost - mean * value[p]);
}

/** By held position: how full its fullest group is, against the lower of its hard and soft caps, up to 1. */
function capPressures(model: CostModel, account: number, holdings: Holdings): Map<number, number> {
  const { value } = model.ratesOf(account);
  const limits = limitsOf(model, account);
  const { target } = model.accounts[account];
  const pressures = new Map<number, number>();
  for (const { index, limit, groupOf } of limits) {
    const cap = Math.min(
      capOf(model, account, index, target),
      limit.softShare === null ? Infinity : limit.softShare * target,
    );
    const totals = new Map<number, number>();
    for (const [p, quantity] of holdings) totals.set(groupOf[p], (totals.get(groupOf[p]) ?? 0) + value[p] * quantity);
    for (const p of holdings.keys()) {
      if (groupOf[p] >= 0)
        pressures.set(p, Math.max(pressures.get(p) ?? 0, cap > 0 ? Math.min(1, totals.get(groupOf[p])! / cap) : 1));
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
  holdings: Holdings,
  reduced: Float64Array,
): Map<number, number> {
  const { model, options, largestBucket } = guide;
  const { value, carry } = model.ratesOf(account);
  const { horizonDays, weights } = model.book.settings;
  const isIm = Number(model.accounts[account].side === "IM");
  const relevance = largestBucket && bucketOf(model, account) / largestBucket;
  const pressures = capPressures(model, account, holdings);
  return new Map(
    [...holdings].map(([p, quantity]) => {
      const { segregationBps, nonReuseBps } = model.book.positions[p];
      const drag = (isIm * value[p] * weights.segregation * (segregationBps + nonReuseBps) * horizonDays) / 3_600_000;
      const cost = Math.abs(carry[p]);
      const score =
        options.scoreReducedCost * Math.max(0, reduced[p]) +
        options.scoreImCost * isIm * cost +
        options.scoreSegregation * Math.max(0, drag) +
        options.scoreBucket * relevance * cost +
        options.scoreCapPressure * (pressures.get(p) ?? 0) * (cost + concentrationRate(model) * value[p]);
      return [p, score * quantity];
    }),
  );
}
