import { addMonths } from "../../tables/calendar";

export interface Bond {
  /** Yearly, as a fraction of face. */
  readonly coupon: number;
  /** For 100 of face. */
  readonly price: number;
  /** Whether the price holds the accrued interest. */
  readonly dirty: boolean;
  /** `9999-12-31` for a perpetual bond. */
  readonly maturity: string;
}

const BISECTIONS = 100;

/**
 * The modified duration in years of a bond with a fixed coupon that is paid twice a year, at the yield that its price
 * implies. Null where no yield between −20% and 200% gives that price.
 */
export function modifiedDuration({ coupon, price, dirty, maturity }: Bond, valuationDate: string): number | null {
  if (maturity === "9999-12-31") return coupon > 0 && price > 0 ? price / (100 * coupon) : null;
  let count = 1;
  while (addMonths(maturity, -6 * count) > valuationDate) count++;
  const [last, next] = [count, count - 1].map((periods) => Date.parse(addMonths(maturity, -6 * periods)));
  const toNext = (next - Date.parse(valuationDate)) / (next - last);
  const payment = 50 * coupon;
  const paid = dirty ? price : price + payment * (1 - toNext);

  /** The sum of each payment's present value times `weight` of its time in half-years. */
  const weightedValue = (yearly: number, weight: (periods: number) => number): number => {
    let [sum, discount] = [0, (1 + yearly / 2) ** -toNext];
    for (let n = 0; n < count; n++, discount /= 1 + yearly / 2) {
      sum += weight(toNext + n) * (payment + (n === count - 1 ? 100 : 0)) * discount;
    }
    return sum;
  };
  const valueAt = (yearly: number): number => weightedValue(yearly, () => 1);
  let [low, high] = [-0.2, 2];
  if (!(valueAt(low) >= paid && paid >= valueAt(high))) return null;
  for (let step = 0; step < BISECTIONS && high - low > 1e-12; step++) {
    const middle = (low + high) / 2;
    if (valueAt(middle) > paid) low = middle;
    else high = middle;
  }
  return weightedValue(low, (periods) => periods / 2) / paid / (1 + low / 2);
}
