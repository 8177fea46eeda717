/**
 * The rows that tie accounts together: each position's stock, the caps on tickets, the batches that an agreement's two
 * accounts share, and pooled families. They are numbered in one sequence, so that their prices are one array.
 * Each reads `Σ over accounts of use ≤ room`, where use is counted from `start`.
 */
import { HALF_CENT } from "../../book/money";
import type { Allocation } from "../../book/types";
import { agreementOf } from "../../book/valuation";
import { type CostModel, forcedStart, freeStock } from "../../model/cost-model";
import { type Family, totalsOf } from "../../model/rows";
import { type Prices, straightAmount } from "../prices";

/** Further batches are left unpaid, which undercharges and so keeps a bound true. */
export const MOST_BATCHES = 8;

export interface Couplings {
  readonly model: CostModel;
  /** Today's allocation, with each line moved just inside its bounds. */
  readonly start: Allocation;
  /** By row. Infinity for a cap that is not set. */
  readonly room: Float64Array;
  /** By row: a price above this proves nothing, because the row may be missed at that price. */
  readonly ceiling: Float64Array;
  /** By row: an ordinary amount of use, for scaling. */
  readonly unit: Float64Array;
  /** The collateral value that is the unit of a row in money. Other rows count tickets or batches. */
  readonly money: number;
  isCount(row: number): boolean;
  /** A position's stock has the row of its own index. */
  readonly runCap: number;
  agreementCap(account: number): number;
  /** The row of an account's first batch. −1 where its agreement has no other open account, and it pays for batches alone. */
  batches(account: number): number;
  readonly batchCount: number;
  /** The row of each pooled family's first group. */
  readonly pooled: ReadonlyMap<Family, number>;
}

export function couplingsOf(model: CostModel): Couplings {
  const start = forcedStart(model);
  const { positions, fx } = model.book;
  const open = new Set(model.open);
  const targets = model.open.map((account) => model.accounts[account].target).sort((a, b) => a - b);
  const money = Math.max(1, targets[targets.length >> 1] ?? 0) / 10;
  const room = [...freeStock(model, start)];
  const unit = positions.map(({ price, currency }) => money / ((price.amount * fx[currency]) / price.per || 1));
  const ceilings = new Map<number, number>();
  const add = (amount: number, size: number): number => unit.push(size) && room.push(amount) - 1;

  const runCap = add(model.ticketCap, 1);
  for (const cap of model.agreementCaps) add(cap, 1);
  const batchCount =
    model.batchCost > 0 ? Math.min(MOST_BATCHES, 1 + model.batchOf.reduce((a, b) => Math.max(a, b), 0)) : 0;
  const batches = new Map<number, number>();
  for (const account of model.open.filter((account) => open.has(account ^ 1))) {
    batches.set(account, room.length);
    for (let batch = 0; batch < batchCount; batch++) ceilings.set(add(0, 1), model.batchCost);
  }

  const firstPooled = room.length;
  const pooled = new Map<Family, number>();
  for (const family of model.families) {
    const members = family.accounts.filter((account) => open.has(account));
    if (family.accounts.length === 1 || members.length === 0) continue;
    pooled.set(family, room.length);
    const target = members.reduce((sum, account) => sum + model.accounts[account].target, 0);
    const level = straightAmount(model, family) + family.share * target;
    const [own, outside] = [totalsOf(model, family, start, members).totals, model.outside.get(family.index)?.totals];
    for (let group = 0; group < family.groups; group++) {
      const total = (own.get(group) ?? 0) + (outside?.get(group) ?? 0);
      const row = add(family.sign * (level - total) + HALF_CENT * (1 + members.length), money);
      if (family.kind.is === "priced") ceilings.set(row, family.kind.price);
    }
  }
  return {
    ...{ model, start, runCap, batchCount, pooled, money },
    isCount: (row) => row >= runCap && row < firstPooled,
    room: Float64Array.from(room),
    unit: Float64Array.from(unit),
    ceiling: Float64Array.from(room, (amount, row) => ceilings.get(row) ?? (amount === Infinity ? 0 : Infinity)),
    agreementCap: (account) => runCap + 1 + agreementOf(account),
    batches: (account) => batches.get(account) ?? -1,
  };
}

/** The relaxation's prices, by row, with each shared batch split evenly. */
export function pricesByRow(couplings: Couplings, prices: Prices): Float64Array {
  const { model, room, ceiling, runCap, batchCount, pooled } = couplings;
  const byRow = new Float64Array(room.length);
  byRow.set(prices.position);
  byRow.set([prices.runCap, ...prices.agreementCaps], runCap);
  for (const first of model.open.map(couplings.batches))
    if (first >= 0) byRow.fill(model.batchCost / 2, first, first + batchCount);
  for (const [{ index }, first] of pooled) byRow.set(prices.rows.get(index) ?? [], first);
  return byRow.map((price, row) => Math.min(price, ceiling[row]));
}

/** What a bound has beside the accounts' own least costs: the room in each row, at its price. */
export function valueOfRoom({ model, room, batches, batchCount }: Couplings, prices: Float64Array): number {
  let value = model.fixedCost;
  for (let row = 0; row < room.length; row++) if (prices[row] > 0) value -= prices[row] * room[row];
  // An agreement that is offered more for a batch than the batch costs would open it.
  for (const account of model.open.filter((account) => account % 2 === 0 && batches(account) >= 0)) {
    for (let batch = 0; batch < batchCount; batch++) {
      value += Math.min(0, model.batchCost - prices[batches(account) + batch] - prices[batches(account + 1) + batch]);
    }
  }
  return value;
}
