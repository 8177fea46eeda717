import { Exact } from "../margin/exact";
import type { Position } from "./types";

/** The whole lots in a quantity of a position, forgiving the binary error of sums up to its Quantity. */
export function lotsWithin(position: Position, quantity: number): number {
  return Math.max(0, Math.floor((quantity + 1e-15 * position.quantity) / position.lotSize));
}

/** The fewest lots that make a movement. */
export function minLots({ minQuantity, lotSize }: Position): number {
  return Math.max(1, Math.ceil((minQuantity / lotSize) * (1 - 1e-15)));
}

/** Whether recalling all of a line is an ordinary movement, and not only allowed for being the whole line. */
export function isWholeLots(position: Position, quantity: number): boolean {
  const { lotSize, minQuantity } = position;
  if (quantity < minQuantity) return false;
  return Number.isInteger(lotSize) ? quantity % lotSize === 0 : new Exact(quantity).mod(lotSize).isZero();
}
