/** Every cap and floor of Limits holds, on collateral value, for one account or for several pooled. */
import { type LimitPool, limitPoolsOf } from "../book/limit-pools";
import { HALF_CENT } from "../book/money";
import { oncePer } from "../book/remember";
import type { Limit } from "../book/types";
import { Exact, sumOf, ZERO } from "../margin/exact";
import { formatMoney, formatPercent } from "../tables/wording";
import type { RowFamily } from "./parts";
import type { CheckedAllocation, Rule, RuleBreach } from "./rule";

type Code = "limit" | "floor";

const SCOPES = {
  Account: "",
  Agreement: " across the agreement",
  Counterparty: " across the counterparty",
  Book: " across the book",
};

/** For example `Issuer "Acme" at most 15%`. Without a group, the limit as a whole. */
export function describeLimit(limit: Limit, group = limit.value): string {
  const percent = (share: number): string => formatPercent(share) + (limit.base === "Target" ? " of the target" : "");
  const allowance = limit.allowance === null ? "" : ` or ${formatMoney(limit.allowance)}, whichever is greater`;
  const levels = [
    limit.minShare !== undefined && `at least ${percent(limit.minShare)}`,
    limit.minAmount !== undefined && `at least ${formatMoney(limit.minAmount)}`,
    limit.maxShare !== null && `at most ${percent(limit.maxShare)}${allowance}`,
    limit.maxAmount !== null && `at most ${formatMoney(limit.maxAmount)}`,
    limit.softShare !== null && `soft ${percent(limit.softShare)}`,
  ];
  const subject = group ? `${limit.groupBy} "${group}"` : `each ${limit.groupBy}`;
  return `${subject} ${levels.filter(Boolean).join(", ")}${SCOPES[limit.scope ?? "Account"]}`;
}

/** A pool's groups under one allocation, in exact arithmetic. */
export interface MeasuredPool {
  readonly pool: LimitPool;
  /** What percentages are of. */
  readonly base: Exact;
  /** The tightest of its caps and of its floors. Null where it has none. */
  readonly cap: Exact | null;
  readonly floor: Exact | null;
  /** By group: those that hold something, and with a floor all of them. */
  readonly totals: ReadonlyMap<number, Exact>;
}

function measure(pool: LimitPool, { accounts }: CheckedAllocation): MeasuredPool {
  const { limit, groupOf, names, hasFloors } = pool;
  const members = pool.accounts.map(({ index }) => accounts[index]);
  const totals = new Map<number, Exact>(hasFloors ? names.map((_, group) => [group, ZERO]) : []);
  for (const { index, value } of members.flatMap(({ holdings }) => holdings)) {
    if (groupOf[index] >= 0 && !value.isZero())
      totals.set(groupOf[index], totals.get(groupOf[index])?.plus(value) ?? value);
  }
  const base = sumOf(members.map((account) => (limit.base === "Target" ? account.exactTarget : account.covered)));
  const convert = (amount: number): Exact => new Exact(amount).times(pool.rate);
  const caps = [
    ...(limit.maxShare === null ? [] : [Exact.max(base.times(limit.maxShare), convert(limit.allowance ?? 0))]),
    ...(limit.maxAmount === null ? [] : [convert(limit.maxAmount)]),
  ];
  const floor = hasFloors ? Exact.max(base.times(limit.minShare ?? 0), convert(limit.minAmount ?? 0)) : null;
  return { pool, base, totals, cap: caps.length ? Exact.min(...caps) : null, floor };
}

export const measureLimits = oncePer((checked: CheckedAllocation): readonly MeasuredPool[] =>
  limitPoolsOf(checked.valued).map((pool) => measure(pool, checked)),
);

function breachesOf({ pool, cap, floor, totals }: MeasuredPool): RuleBreach<Code>[] {
  const accounts = pool.accounts.map(({ index }) => index);
  return [...totals].flatMap(([group, total]) => {
    const breach = (code: Code, miss: Exact | null, words: string): RuleBreach<Code>[] => {
      if (!miss?.gt(HALF_CENT)) return [];
      const message = `${pool.label} is ${formatMoney(miss.toNumber())} ${words}: ${describeLimit(pool.limit, pool.names[group])}.`;
      return [{ code, ...(accounts.length > 1 ? { accounts } : { account: accounts[0] }), message }];
    };
    return [
      ...breach("limit", cap && total.minus(cap), "over its limit"),
      ...breach("floor", floor && floor.minus(total), "under its floor"),
    ];
  });
}

/** The rows of one of a limit's levels. `amount` and `allowance` are in the limit's currency. */
export function limitRows<RowCode = never>(
  pool: LimitPool,
  level: {
    name: string;
    kind: RowFamily<RowCode>["kind"];
    sign?: 1 | -1;
    share?: number;
    amount?: number;
    allowance?: number;
  },
): RowFamily<RowCode> {
  const { limit, accounts, groupOf, names, rate } = pool;
  const { kind, sign = 1, share = 0, amount = 0, allowance } = level;
  // A share of the target is a fixed amount, since the target does not depend on the allocation.
  const ofTarget = limit.base === "Target" ? share * accounts.reduce((sum, { target }) => sum + target, 0) : null;
  const others = kind.is === "priced" ? { maxShare: null, maxAmount: null } : { softShare: null };
  return {
    name: `${level.name}_a${accounts[0].index}_l${pool.index}`,
    accounts: accounts.map(({ index }) => index),
    ...{ groupOf, groups: names.length, sign, kind },
    share: ofTarget === null ? share : 0,
    amount: amount * rate + (ofTarget ?? 0),
    allowance: allowance ? allowance * rate : undefined,
    describe: (group) => describeLimit({ ...limit, ...others }, names[group]),
    cause: () => `its limit (${describeLimit(limit)})`,
  };
}

function hardRows(pool: LimitPool): RowFamily<Code>[] {
  const { maxShare, maxAmount, allowance, minShare, minAmount } = pool.limit;
  const cap = { kind: { is: "hard", code: "limit" } } as const;
  const floor = { kind: { is: "hard", code: "floor" }, sign: -1 } as const;
  return [
    maxShare !== null && limitRows(pool, { ...cap, name: "max_share", share: maxShare, allowance: allowance ?? 0 }),
    maxAmount !== null && limitRows(pool, { ...cap, name: "max_amount", amount: maxAmount }),
    pool.hasFloors && minShare !== undefined && limitRows(pool, { ...floor, name: "min_share", share: minShare }),
    pool.hasFloors && minAmount !== undefined && limitRows(pool, { ...floor, name: "min_amount", amount: minAmount }),
  ].filter((family) => family !== false);
}

export const limits: Rule<Code> = {
  breaches: {
    limit: { rule: 4, label: "A limit is exceeded" },
    floor: { rule: 4, label: "A group is under its floor" },
  },
  check: (checked) => measureLimits(checked).flatMap(breachesOf),
  parts: (valued) => ({
    // Worked out only when asked for, since reading a book looks at the rules' bounds alone.
    get rows() {
      return limitPoolsOf(valued).flatMap(hardRows);
    },
  }),
};
