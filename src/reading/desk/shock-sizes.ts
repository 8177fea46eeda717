/** What a shock's Size means. A bare number is taken in the shock's own unit only where no other reading is likely. */
import { shift } from "../../tables/values/numbers";
import { Fault } from "../../tables/values/value-type";
import { formatQuantity } from "../../tables/wording";
import type { Size } from "../columns/liquidity";

/** A smaller bare number under Yield is as likely to be in percent. */
const LEAST_BARE_BPS = 10;
/** In a cell that is formatted as a percentage, 250 turns into 250%. */
const MOST_YIELD_PERCENT = 20;
/** A smaller bare number under Exposure or IM is as likely to be in percent. */
const LEAST_BARE_AMOUNT = 1000;

const inDoubt = (one: string, other: string): Fault =>
  new Fault(`could mean ${one} or ${other}. Write the one that is meant.`);

/** For Price, FX and Haircut, as a fraction. */
export function shareOf({ value, unit, currency }: Size, example: string): number | Fault {
  if (currency || unit === "notches") return new Fault(`is not a percentage. Write it as ${example}.`);
  if (unit === null && value !== 0 && Math.abs(value) <= 1) return inDoubt(`${value}%`, `${shift(value, 2)}%`);
  return shift(value, unit === "bps" ? -4 : -2);
}

export function bpsOf({ value, unit, currency }: Size): number | Fault {
  if (currency || unit === "notches") return new Fault("is not a change of yield. Write it as 250 bps.");
  if (unit === "bps") return value;
  const isPlain =
    unit === null ? value === 0 || Math.abs(value) >= LEAST_BARE_BPS : Math.abs(value) <= MOST_YIELD_PERCENT;
  if (!isPlain) return inDoubt(`${value} bps`, `${formatQuantity(shift(value, 2))} bps`);
  return unit === null ? value : shift(value, 2);
}

/** For Exposure and IM. An amount's currency is its mark: a code, a sign such as £, or "". */
export function changeOf(size: Size): { share: number } | { amount: number; currency: string } | Fault {
  const { value, unit, currency } = size;
  if (unit === "percent" || value === 0) return { share: shift(value, -2) };
  if (unit !== null) return new Fault("is neither a percentage nor an amount. Write it as 20% or USD 2m.");
  if (!currency && Math.abs(value) < LEAST_BARE_AMOUNT) {
    return new Fault(`could be a percentage or an amount. Write ${value}%, or the amount with its currency.`);
  }
  return { amount: value, currency };
}

export function notchesOf({ value, unit, currency }: Size): number | Fault {
  const isCount = !currency && (unit ?? "notches") === "notches" && Number.isInteger(value) && value >= 0;
  return isCount ? value : new Fault("is not a number of notches down. Write it as 3 notches.");
}
