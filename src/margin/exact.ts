import Decimal from "decimal.js";

/** Sixty digits hold every product of a book's figures exactly; only a quotient that never ends is cut. */
export const Exact = Decimal.clone({ precision: 60 });
export type Exact = Decimal;

export const ZERO: Exact = new Exact(0);

export function sumOf(values: Iterable<Exact | number>): Exact {
  let total = ZERO;
  for (const value of values) if (value !== 0) total = total.plus(value);
  return total;
}
