/** How a ticket's quantity is stated to a custodian. */
import { isCash } from "../../book/eligibility";
import type { Position } from "../../book/types";
import { Exact } from "../../margin/exact";

export type QuantityType = "Cash" | "Face Amount" | "Units";

/** ISO 4217's minor units, where they are not 2. */
const WHOLE_CURRENCIES = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF".split(" ");
const THOUSANDTH_CURRENCIES = "BHD IQD JOD KWD LYD OMR TND".split(" ");

export const currencyDecimals = (currency: string): number =>
  WHOLE_CURRENCIES.includes(currency) ? 0 : THOUSANDTH_CURRENCIES.includes(currency) ? 3 : 2;

const DEBT = /bond|bill|note|gilt|treasur|govern|govt|sovereign|corporate|agency|debt|perpetual/i;
const SHARES = /fund|etf|mmf|money market|equit|share|stock/i;
/** A unit of face is worth about 1, or a few for an old index-linked bond. A bond that is counted in pieces is worth 25 or more. */
const MOST_FOR_ONE_OF_FACE = 10;

/** The book does not say whether Quantity is face or units, so the price's basis, the maturity and the class tell. */
export function quantityTypeOf(position: Position): QuantityType {
  if (isCash(position)) return "Cash";
  const { price, quantity, maturity, assetClass } = position;
  // A Market Value is kept as a price for the whole Quantity, which may happen to be 100.
  if (price.per === 100 && quantity !== 100) return "Face Amount";
  const isDebt = maturity !== null || (DEBT.test(assetClass) && !SHARES.test(assetClass));
  const isPricedEach = price.per === 1 && maturity === null && price.amount !== 1;
  return isDebt && !isPricedEach && price.amount / price.per < MOST_FOR_ONE_OF_FACE ? "Face Amount" : "Units";
}

/** Every digit, with no exponent or separator. Cash has at least its currency's decimals, and is never rounded. */
export function quantityText(position: Position, quantity: number | Exact): string {
  const exact = new Exact(quantity);
  return exact.toFixed(Math.max(exact.decimalPlaces(), isCash(position) ? currencyDecimals(position.currency) : 0));
}
