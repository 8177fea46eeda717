/** Limits that no allocation can keep. One such row leaves the whole book without a plan, so its cell is named. */
import { type LimitPool, limitPoolsOf } from "../book/limit-pools";
import { HALF_CENT } from "../book/money";
import { availableQuantities } from "../book/stock";
import { collateralValue, type ValuedBook } from "../book/valuation";
import type { Problem } from "../tables/problem";
import { formatMoney } from "../tables/wording";
import { describeLimit } from "./limits";

function cannotKeep({ limit, label, names }: LimitPool, group: number, why: string): Problem {
  const message = `${label} cannot keep its limit (${describeLimit(limit, names[group])}): ${why}. No plan can keep the rules until that changes.`;
  return { ...limit.place, severity: "warning", message };
}

/** A floor on what is held afterwards is left out, since holding less keeps it. */
function floorsOutOfReach(valued: ValuedBook, pool: LimitPool): Problem[] {
  const { limit, accounts, groupOf, names, rate, hasFloors } = pool;
  const base = limit.base === "Target" ? accounts.reduce((sum, { target }) => sum + target, 0) : 0;
  const floor = Math.max(base * (limit.minShare ?? 0), rate * (limit.minAmount ?? 0));
  if (!hasFloors || floor === 0) return [];
  const most = names.map(() => 0);
  availableQuantities(valued).forEach((quantity, p) => {
    if (groupOf[p] < 0 || most[groupOf[p]] >= floor) return;
    const values = accounts.map((account) => collateralValue(valued.book, account, p, quantity).toNumber());
    most[groupOf[p]] += Math.max(...values);
  });
  const currency = valued.book.settings.reportingCurrency;
  return most.flatMap((value, group) => {
    if (floor - value <= HALF_CENT) return [];
    const why = `that takes ${formatMoney(floor)} ${currency}, and all that is eligible and available is worth ${formatMoney(value)}`;
    return cannotKeep(pool, group, why);
  });
}

function capsPassedByFrozenAccounts({ book, today }: ValuedBook, pool: LimitPool): Problem[] {
  const { limit, accounts, groupOf, rate } = pool;
  if (limit.maxAmount === null) return [];
  const cap = limit.maxAmount * rate;
  const held = new Map<number, number>();
  for (const account of accounts.filter(({ frozen }) => frozen)) {
    for (const [p, quantity] of today[account.index]) {
      const value = collateralValue(book, account, p, quantity).toNumber();
      if (groupOf[p] >= 0) held.set(groupOf[p], (held.get(groupOf[p]) ?? 0) + value);
    }
  }
  return [...held].flatMap(([group, value]) => {
    if (value - cap <= HALF_CENT) return [];
    const why = `accounts that are not optimised hold ${formatMoney(value)} ${book.settings.reportingCurrency} of it`;
    return cannotKeep(pool, group, why);
  });
}

export const limitProblems = (valued: ValuedBook): Problem[] =>
  limitPoolsOf(valued).flatMap((pool) => [
    ...floorsOutOfReach(valued, pool),
    ...capsPassedByFrozenAccounts(valued, pool),
  ]);
