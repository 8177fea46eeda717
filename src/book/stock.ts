/** How much of each position there is to allocate. */
import { Exact, ZERO } from "../margin/exact";
import { oncePer } from "./remember";
import type { Allocation } from "./types";
import { unsettled, type ValuedBook } from "./valuation";

/** By position: what all accounts together hold. A position that none holds has no entry. */
export const quantitiesUsed = oncePer((allocation: Allocation): ReadonlyMap<number, Exact> => {
  const used = new Map<number, Exact>();
  for (const holdings of allocation) {
    for (const [p, quantity] of holdings) used.set(p, used.get(p)?.plus(quantity) ?? new Exact(quantity));
  }
  return used;
});

/**
 * By position: the most that all accounts together may hold. That is Quantity, less Unavailable, less what pending
 * recalls bring back. The last only stops pledges and never forces a recall, for a bond that was sold while
 * posted is both unavailable and on its way back.
 */
export const availableQuantities = oncePer(({ book, today }: ValuedBook): readonly number[] => {
  const available = book.positions.map(({ quantity, unavailable }) =>
    unavailable ? Exact.max(0, new Exact(quantity).minus(unavailable)).toNumber() : quantity,
  );
  for (const { position: p, quantity } of unsettled(book)) {
    if (quantity > 0) continue;
    const posted = quantitiesUsed(today).get(p) ?? ZERO;
    available[p] = Exact.min(available[p], Exact.max(posted, new Exact(available[p]).plus(quantity))).toNumber();
  }
  return available;
});

/** What an allocation leaves free of one position. Never below 0. */
export function freeQuantity(valued: ValuedBook, allocation: Allocation, position: number): Exact {
  const used = quantitiesUsed(allocation).get(position) ?? ZERO;
  return Exact.max(0, new Exact(availableQuantities(valued)[position]).minus(used));
}
