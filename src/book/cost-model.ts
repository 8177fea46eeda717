import { Exact } from "../margin/exact";
import type { Allocation } from "./types";
import { type UnitRates, unitRatesOf } from "./unit-rates";
import type { ValuedBook } from "./valuation";

/**
 * The book in floating point, with weights applied, for searching. Whatever is found with it
 * is judged again by the exact check, which does not read it.
 */
export interface CostModel extends ValuedBook {
  ratesOf(account: number): UnitRates;
  /** By position: Ticket Cost, plus Review Cost where it applies. */
  readonly ticketCost: Float64Array;
  /** By position: a number for its custodian. */
  readonly custodianOf: Int32Array;
  /** By position: its Quantity, less what frozen accounts hold. */
  readonly stock: Float64Array;
  readonly batchCost: number;
  readonly substitutionCost: number;
  /** By account: the cost of one unit of collateral value above target. */
  readonly overshootRate: Float64Array;
  /** The cost of one unit of collateral value above a Soft %. */
  readonly concentrationRate: number;
}

export function costModelOf(valued: ValuedBook): CostModel {
  const { book, accounts, today } = valued;
  const { settings, positions } = book;
  const { weights } = settings;
  const perBps = settings.horizonDays / 3_600_000;
  const custodians = new Map([...new Set(positions.map((position) => position.custodian))].map((name, i) => [name, i]));
  const stock = Float64Array.from(positions, (position) => position.quantity);
  for (const { index } of accounts.filter((account) => account.frozen)) {
    for (const [p, quantity] of today[index]) stock[p] = new Exact(stock[p]).minus(quantity).toNumber();
  }

  return {
    ...valued,
    ratesOf: unitRatesOf(valued),
    ticketCost: Float64Array.from(
      positions,
      ({ review }) => weights.movement * settings.ticketCost + (review ? weights.governance * settings.reviewCost : 0),
    ),
    custodianOf: Int32Array.from(positions, (position) => custodians.get(position.custodian)!),
    stock,
    batchCost: weights.movement * settings.batchCost,
    substitutionCost: weights.substitution * settings.substitutionCost,
    overshootRate: Float64Array.from(
      accounts,
      ({ side }) => weights.overshoot * (side === "VM" ? settings.overshootVmBps : settings.overshootImBps) * perBps,
    ),
    concentrationRate: weights.concentration * settings.concentrationBps * perBps,
  };
}

/** By position: what an allocation leaves unused. Negative where it uses too much. */
export function freeStock(model: CostModel, allocation: Allocation): Float64Array {
  const free = model.stock.slice();
  allocation.forEach((holdings, account) => {
    if (!model.accounts[account].frozen) for (const [p, quantity] of holdings) free[p] -= quantity;
  });
  return free;
}

/** The same model with another cap on the run's tickets. */
export function withTicketCap(model: CostModel, maxTickets: number | null): CostModel {
  return { ...model, book: { ...model.book, settings: { ...model.book.settings, maxTickets } } };
}

export const targetsOf = ({ accounts }: CostModel): Float64Array => Float64Array.from(accounts, ({ target }) => target);

/** The same model with lower targets, by account: a book that is short, as one that can be covered. */
export function withTargets(model: CostModel, targets: ArrayLike<number>): CostModel {
  return { ...model, accounts: model.accounts.map((account) => ({ ...account, target: targets[account.index] })) };
}
