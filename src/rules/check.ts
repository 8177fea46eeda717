import type { Allocation } from "../book/types";
import type { ValuedBook } from "../book/valuation";
import { type Exact, sumOf, ZERO } from "../margin/exact";
import type { Assessment, LimitUse } from "./assessment";
import { checkedUnder } from "./checked";
import { aboveSoft } from "./costs/concentration";
import { shortfallOf } from "./cover";
import { type MeasuredPool, measureLimits } from "./limits";
import { measureReserves } from "./reserves";
import { RULES } from "./rules";
import { byTerm, type Cost, COST_TERMS, type CostTerm } from "./terms";

function toCost(terms: Readonly<Record<CostTerm, Exact>>): Cost {
  return { total: sumOf(Object.values(terms)).toNumber(), ...byTerm((key) => terms[key].toNumber()) };
}

function usesOf(measured: MeasuredPool): LimitUse[] {
  const { pool, totals } = measured;
  if (!pool.accounts.some(({ active }) => active)) return [];
  const accounts = pool.accounts.map(({ index }) => index);
  const [base, cap, floor] = [
    measured.base.toNumber(),
    measured.cap?.toNumber() ?? null,
    measured.floor?.toNumber() ?? null,
  ];
  return (totals.size ? [...totals] : [[-1, ZERO] as const]).map(([group, total]) => ({
    ...{ limit: pool.index, accounts, base, cap, floor },
    group: pool.names[group] ?? pool.limit.value,
    value: total.toNumber(),
    aboveSoft: aboveSoft(measured, total).toNumber(),
  }));
}

/** Judges an allocation by every rule and costs it, in exact arithmetic and from the book alone. */
export function checkAllocation(valued: ValuedBook, allocation: Allocation): Assessment {
  const checked = checkedUnder(RULES, valued, allocation);
  const { weights } = valued.book.settings;
  const costs = checked.accounts.map((account) => {
    const isEmpty = account.lines.length === 0;
    const terms = COST_TERMS.map(({ key, exact }) => [
      key,
      isEmpty ? ZERO : exact(account, checked).times(weights[key]),
    ]);
    return Object.fromEntries(terms) as Record<CostTerm, Exact>;
  });
  const last = valued.accounts.length;
  const breaches = RULES.flatMap((rule) => rule.check(checked)).sort(
    (a, b) => (a.account ?? last) - (b.account ?? last),
  );
  const accounts = checked.accounts.map((account) => ({
    covered: account.covered.toNumber(),
    shortfall: shortfallOf(account).toNumber(),
    tickets: account.tickets.length,
    cost: toCost(costs[account.index]),
  }));
  return {
    valid: breaches.length === 0,
    breaches,
    cost: toCost(byTerm((key) => sumOf(costs.map((cost) => cost[key])))),
    tickets: accounts.reduce((sum, { tickets }) => sum + tickets, 0),
    shortfall: sumOf(accounts.map(({ shortfall }) => shortfall)).toNumber(),
    accounts,
    limits: measureLimits(checked).flatMap(usesOf),
    reserves: measureReserves(checked).map((value) => value.toNumber()),
  };
}
