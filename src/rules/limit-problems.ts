/** Limits that no allocation can keep. One such row leaves the whole book without a plan, so its cell is named. */
import { type LimitPool, limitPoolsOf } from "../book/limit-pools";
import { HALF_CENT } from "../book/money";
import { availableQuantities } from "../book/stock";
import { type Account, collateralValue, type ValuedBook } from "../book/valuation";
import { sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import type { Problem } from "../tables/problem";
import { formatMoney, listOf } from "../tables/wording";
import { describeLimit } from "./limits";

const pooledTarget = ({ accounts }: LimitPool): number => accounts.reduce((sum, { target }) => sum + target, 0);

function cannotKeep({ limit, label, names }: LimitPool, group: number, why: string): Problem {
  const message = `${label} cannot keep its limit (${describeLimit(limit, names[group])}): ${why}. No plan can keep the rules until that changes.`;
  return { ...limit.place, severity: "warning", message };
}

/** A floor on what is held afterwards is left out, since holding less keeps it. */
function floorsOutOfReach(valued: ValuedBook, pool: LimitPool): Problem[] {
  const { limit, accounts, groupOf, names, rate, hasFloors } = pool;
  const base = limit.base === "Target" ? pooledTarget(pool) : 0;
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

/** A line that cannot end below `reachable`, and the rule that says so. */
interface StayingLine {
  readonly account: Account;
  readonly position: number;
  readonly reachable: number;
  readonly floor: { readonly cause: string };
}

/** A cap on a share of what is held afterwards is left out, since holding more of the rest keeps it. */
function capsPassed({ book }: ValuedBook, pool: LimitPool, lines: readonly StayingLine[]): Problem[] {
  const { limit, groupOf, rate } = pool;
  const { base, maxShare, maxAmount, allowance } = limit;
  const ofTarget = base === "Target" && maxShare !== null ? maxShare * pooledTarget(pool) : Infinity;
  const cap = Math.min(rate * (maxAmount ?? Infinity), Math.max(ofTarget, rate * (allowance ?? 0)));
  if (cap === Infinity) return [];
  const grouped = lines.filter(({ position }) => groupOf[position] >= 0);
  return [...groupBy(grouped, ({ position }) => groupOf[position])].flatMap(([group, own]) => {
    const value = sumOf(own.map((line) => collateralValue(book, line.account, line.position, line.reachable)));
    if (value.minus(cap).lte(HALF_CENT)) return [];
    const causes = listOf([...new Set(own.map(({ floor }) => floor.cause))], 3);
    const amount = `${formatMoney(value.toNumber())} ${book.settings.reportingCurrency}`;
    return cannotKeep(pool, group, `${amount} must stay posted because of ${causes}`);
  });
}

export function limitProblems(valued: ValuedBook, staying: readonly StayingLine[]): Problem[] {
  const byAccount = groupBy(staying, ({ account }) => account.index);
  return limitPoolsOf(valued).flatMap((pool) => {
    const lines = pool.accounts.flatMap(({ index }) => byAccount.get(index) ?? []);
    return [...floorsOutOfReach(valued, pool), ...capsPassed(valued, pool, lines)];
  });
}
