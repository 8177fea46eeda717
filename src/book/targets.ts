/** The CSA's transfer rules: from what is required and what is held to what the account must hold afterwards. */
import { Exact, ZERO } from "../margin/exact";
import type { Side } from "../margin/requirement";
import type { Agreement, RoundingDirection } from "./types";

const MODES = { Up: Exact.ROUND_UP, Down: Exact.ROUND_DOWN, Nearest: Exact.ROUND_HALF_UP } as const;

/** `required` and `held` are in the reporting currency, and `rate` converts the agreement's amounts to it. */
export function targetOf(agreement: Agreement, side: Side, rate: number, required: Exact, held: Exact): Exact {
  const { mta, rounding, fullReturn = true, deliveryRounding = "Up", returnRounding = "Down" } = agreement;
  if (required.isZero() && fullReturn) return ZERO;
  // Thirds that should add up to a whole must not tip the call over a rounding step.
  const call = required.minus(held).toDecimalPlaces(30);
  if (call.abs().lt(new Exact(mta[side]).times(rate))) return held;
  if (rounding === 0) return required;
  const step = new Exact(rounding).times(rate);
  const direction: RoundingDirection = call.isNegative() ? returnRounding : deliveryRounding;
  return Exact.max(0, held.plus(call.div(step).toDecimalPlaces(0, MODES[direction]).times(step)));
}
