import type { Allocation, Holdings } from "../book/types";
import { accountsOf } from "../book/valuation";
import { addStockUse, type CostModel, countTickets, openAccounts } from "./cost-model";
import { type Family, levelAt, type Outside, totalsOf } from "./rows";

/** Some agreements, cut out of an allocation to be solved again on what the others leave. Plain data, for a worker. */
export interface Subproblem {
  readonly agreements: readonly number[];
  /** By account index. Only its own accounts hold anything. */
  readonly start: Allocation;
  readonly stock: Float64Array;
  readonly ticketCap: number;
  readonly outside: ReadonlyMap<number, Outside>;
}

/** What a subproblem may take of the room that an allocation leaves. */
export interface Room {
  /** By position. */
  readonly free: Float64Array;
  /** Under the run's cap. */
  readonly tickets: number;
  /** Others are solved beside it, so it gets only its share of the room in rows that they have in common. */
  readonly sharesRows?: boolean;
}

const NOTHING: Holdings = new Map();

/** The model of a subproblem alone. */
export function restrict(
  model: CostModel,
  { agreements, stock, ticketCap, outside }: Omit<Subproblem, "start">,
): CostModel {
  return { ...model, agreements, open: openAccounts(model, agreements), fixedCost: 0, stock, ticketCap, outside };
}

/** `base`, with these agreements' holdings taken from `from`. */
export function withAgreements(base: Allocation, from: Allocation, agreements: readonly number[]): Allocation {
  const merged = [...base];
  for (const account of agreements.flatMap(accountsOf)) merged[account] = from[account];
  return merged;
}

/** What the model's other accounts, and those outside the model, add to a family's rows. */
function outsideFor(
  model: CostModel,
  family: Family,
  allocation: Allocation,
  own: readonly number[],
  others: readonly number[],
  sharesRows: boolean,
): Outside {
  const inner = totalsOf(model, family, allocation, others);
  const outer = model.outside.get(family.index);
  const totals = new Map(inner.totals);
  for (const [group, total] of outer?.totals ?? []) totals.set(group, total + (totals.get(group) ?? 0));
  const cover = inner.cover + (outer?.cover ?? 0);
  if (!sharesRows || others.length === 0) return { totals, cover };

  // The others' share of a row's room is counted as if they had used it. A row that is missed is shared the same way.
  const mine = totalsOf(model, family, allocation, own);
  const sizeOf = (accounts: readonly number[]): number =>
    accounts.reduce((sum, a) => sum + model.accounts[a].target + 1, 0);
  const bySize = sizeOf(others) / (sizeOf(others) + sizeOf(own));
  const level = levelAt(family, cover + mine.cover);
  for (let group = 0; group < family.groups; group++) {
    const [theirs, ours] = [inner.totals.get(group) ?? 0, mine.totals.get(group) ?? 0];
    const gap = level - (totals.get(group) ?? 0) - ours;
    const isOverCap = family.sign > 0 && gap < 0 && theirs + ours > 0;
    totals.set(group, (totals.get(group) ?? 0) + gap * (isOverCap ? theirs / (theirs + ours) : bySize));
  }
  return { totals, cover };
}

export function subproblemOf(
  model: CostModel,
  allocation: Allocation,
  agreements: readonly number[],
  room: Room,
): Subproblem {
  const open = openAccounts(model, agreements);
  const [mine, inModel] = [new Set(open), new Set(model.open)];
  const pooled = new Set(
    open.flatMap((account) => model.familiesOf(account).filter(({ accounts }) => accounts.length > 1)),
  );
  const outside = [...pooled].map((family): [number, Outside] => {
    const own = family.accounts.filter((account) => mine.has(account));
    const others = family.accounts.filter((account) => inModel.has(account) && !mine.has(account));
    return [family.index, outsideFor(model, family, allocation, own, others, room.sharesRows ?? false)];
  });
  return {
    agreements,
    start: withAgreements(
      allocation.map(() => NOTHING),
      allocation,
      agreements,
    ),
    stock: addStockUse(model, allocation, open, room.free.slice(), 1),
    ticketCap: Math.max(0, room.tickets + countTickets(model, allocation, open)),
    outside: new Map(outside),
  };
}
