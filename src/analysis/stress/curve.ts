/** The calls and what can be delivered, as a scenario grows. It is for a chart: only the headroom is certified. */
import { freeQuantity } from "../../book/stock";
import type { Allocation } from "../../book/types";
import { type Account, collateralValue, type ValuedBook } from "../../book/valuation";
import { costModelOf } from "../../model/cost-model";
import { checkAllocation } from "../../rules/check";
import { callOn, totalCalls } from "./calls";
import { type Headroom, SCANNED_MULTIPLES } from "./headroom";
import type { Trial } from "./trials";

export interface CurvePoint {
  readonly multiple: number;
  readonly calls: number;
  readonly deliverable: number;
}

/** Ten times a fall of 10% leaves a currency next to nothing, and that one point would flatten all the others. */
const LAST_WITHOUT_CROSSING = 5;

function coverOf({ book, accounts }: ValuedBook, allocation: Allocation, { index }: Account): number {
  let cover = 0;
  for (const [p, quantity] of allocation[index])
    cover += collateralValue(book, accounts[index], p, quantity).toNumber();
  return cover;
}

/** The free assets that an account with a call would take, each with the account that values it most. Limits are left aside. */
function spareAssets({ valued, allocation }: Trial, called: readonly Account[]): Allocation {
  const model = costModelOf(valued);
  const best = new Float64Array(model.stock.length);
  const takers = new Int32Array(model.stock.length).fill(-1);
  for (const { index } of called) {
    const { value, grows } = model.ratesOf(index);
    for (let p = 0; p < best.length; p++) if (grows[p] && value[p] > best[p]) [best[p], takers[p]] = [value[p], index];
  }
  const spare = valued.accounts.map(() => new Map<number, number>());
  takers.forEach((account, p) => spare[account]?.set(p, freeQuantity(valued, allocation, p).toNumber()));
  return spare;
}

/**
 * What the plan at the headroom delivers for its calls, as a function of the book that values it. Where nothing ran out,
 * that plan is not the most there is, so what it leaves free is added.
 */
function deliveriesOf(last: Trial, ranOut: boolean): (valued: ValuedBook) => number {
  const called = last.valued.accounts.filter(callOn);
  const spare = ranOut ? null : spareAssets(last, called);
  const surplus = called.map((account) => coverOf(last.valued, last.allocation, account) - account.target);
  return (valued) =>
    called.reduce((sum, account, n) => {
      const beyondCalls = spare ? coverOf(valued, spare, account) : -surplus[n];
      return sum + coverOf(valued, last.allocation, account) + beyondCalls - valued.accounts[account.index].held;
    }, 0);
}

/** At a multiple of 1 the allocation is the scenario's own plan, so that the chart agrees with the table. */
const shortfallAt = ({ multiple, relaxed, valued, allocation }: Trial): number =>
  relaxed?.impossible && multiple !== 1 ? relaxed.shortfall : checkAllocation(valued, allocation).shortfall;

export function curveOf(trials: readonly Trial[], { last, failed }: Headroom): CurvePoint[] {
  const delivered = last && deliveriesOf(last, failed !== null);
  return trials
    .filter((trial) => trial === last || SCANNED_MULTIPLES.includes(trial.multiple))
    .filter(({ multiple }) => failed || multiple <= LAST_WITHOUT_CROSSING)
    .map((trial) => {
      const { multiple, valued } = trial;
      const calls = totalCalls(valued);
      const isWithin = delivered && multiple <= last.multiple;
      const deliverable = isWithin ? Math.max(calls, delivered(valued)) : Math.max(0, calls - shortfallAt(trial));
      return { multiple, calls, deliverable };
    });
}
