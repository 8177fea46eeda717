/** The arithmetic of linear rows, which every engine shares. */
import { HALF_CENT } from "../book/money";
import type { Allocation } from "../book/types";
import type { RowFamily } from "../rules/parts";
import type { BreachCode } from "../rules/rules";
import type { CostTerm } from "../rules/terms";
import type { Unit } from "./unit-rates";

// Inside half a cent, so that rounding error cannot carry a line past the exact check.
export const SEARCH_TOLERANCE = 0.98 * HALF_CENT;

export interface Family extends RowFamily<BreachCode> {
  /** Its place among the model's families. */
  readonly index: number;
  /** The cost term of a priced family. */
  readonly term?: CostTerm;
}

/** What some accounts add to a family's rows. */
export interface Outside {
  /** By group. */
  readonly totals: ReadonlyMap<number, number>;
  readonly cover: number;
}

interface Valuer {
  unitOf(account: number, position: number): Unit;
}

type Level = Pick<Family, "share" | "amount" | "allowance">;

/** What a row's total is compared with, where its accounts hold `cover` in all. */
export const levelAt = ({ share, amount, allowance = -Infinity }: Level, cover: number): number =>
  Math.max(share * cover + amount, allowance);

/** What one unit of a line adds to its row, given the unit's collateral value. */
export const weightIn = ({ weights }: Family, position: number, value: number): number => weights?.[position] ?? value;

export function totalsOf(model: Valuer, family: Family, allocation: Allocation, accounts: readonly number[]): Outside {
  const totals = new Map<number, number>();
  let cover = 0;
  for (const account of accounts) {
    for (const [p, quantity] of allocation[account]) {
      const [group, { value }] = [family.groupOf[p], model.unitOf(account, p)];
      cover += value * quantity;
      if (group >= 0) totals.set(group, (totals.get(group) ?? 0) + weightIn(family, p, value) * quantity);
    }
  }
  return { totals, cover };
}

/** The groups whose rows can be missed even with no line in them, such as floors. */
export function groupsAtRisk(family: Family, outside: Outside | undefined): number[] {
  if (family.sign < 0 || levelAt(family, 0) < 0) return Array.from({ length: family.groups }, (_, group) => group);
  return [...(outside?.totals.keys() ?? [])];
}

export function isMissedToday(model: Valuer & { readonly today: Allocation }, family: Family): boolean {
  const held = totalsOf(model, family, model.today, family.accounts);
  return groupsAtRisk(family, held).some(
    (group) => family.sign * ((held.totals.get(group) ?? 0) - levelAt(family, held.cover)) > SEARCH_TOLERANCE,
  );
}

/** By family: what its accounts that are not `open` hold, for those families that have open accounts too. */
export function outsideOf(
  model: Valuer,
  families: readonly Family[],
  allocation: Allocation,
  open: ReadonlySet<number>,
): Map<number, Outside> {
  const outside = new Map<number, Outside>();
  for (const family of families) {
    const others = family.accounts.filter((account) => !open.has(account));
    if (others.length > 0 && others.length < family.accounts.length) {
      outside.set(family.index, totalsOf(model, family, allocation, others));
    }
  }
  return outside;
}
