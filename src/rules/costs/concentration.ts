/** Carry on the collateral value by which a group passes its Soft %. */
import { limitPoolsOf } from "../../book/limit-pools";
import { oncePer } from "../../book/remember";
import { Exact, sumOf, ZERO } from "../../margin/exact";
import { limitRows, type MeasuredPool, measureLimits } from "../limits";
import type { CheckedAllocation, CostRule } from "../rule";
import { exactCarry, ratePerBps } from "./carry";

export const aboveSoft = ({ pool: { limit }, base }: MeasuredPool, total: Exact): Exact =>
  limit.softShare === null ? ZERO : Exact.max(0, total.minus(base.times(limit.softShare)));

/** By account. A pool's excess is shared among its accounts by what each holds of the group. */
const excesses = oncePer((checked: CheckedAllocation): readonly Exact[] => {
  const byAccount = checked.accounts.map(() => ZERO);
  for (const measured of measureLimits(checked)) {
    const { accounts, groupOf } = measured.pool;
    for (const [group, total] of measured.totals) {
      const excess = aboveSoft(measured, total);
      for (const { index } of excess.isZero() ? [] : accounts) {
        const own = checked.accounts[index].holdings.filter((holding) => groupOf[holding.index] === group);
        byAccount[index] = byAccount[index].plus(excess.times(sumOf(own.map(({ value }) => value)).div(total)));
      }
    }
  }
  return byAccount;
});

export const concentration: CostRule<"concentration"> = {
  key: "concentration",
  label: "Concentration",
  part: "notional",

  exact({ index }, checked) {
    const { book } = checked.valued;
    return exactCarry(book, excesses(checked)[index].times(book.settings.concentrationBps));
  },

  parts(valued, weight) {
    const kind = {
      is: "priced",
      price: weight * valued.book.settings.concentrationBps * ratePerBps(valued.book),
    } as const;
    const soft = limitPoolsOf(valued).filter(({ limit }) => limit.softShare !== null);
    return { rows: soft.map((pool) => limitRows(pool, { name: "soft", kind, share: pool.limit.softShare! })) };
  },
};
