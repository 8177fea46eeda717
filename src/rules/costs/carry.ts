/** What the cost terms that are charged by the year share. */
import type { Quote } from "../../book/eligibility";
import type { Book, Position } from "../../book/types";
import type { Account } from "../../book/valuation";
import { type Exact, sumOf } from "../../margin/exact";
import type { CostRule } from "../rule";

/** Basis points in a whole, times the days of a year. */
const BPS_DAYS = 10_000 * 360;

export const exactCarry = ({ settings }: Book, amountTimesBps: Exact): Exact =>
  amountTimesBps.times(settings.horizonDays).div(BPS_DAYS);

/** The cost over the horizon of one unit of money at one basis point a year. */
export const ratePerBps = ({ settings }: Book): number => settings.horizonDays / BPS_DAYS;

/** A term that charges each holding the sum of some yearly rates, in basis points. */
export function carryTerm<Key extends string>(
  key: Key,
  label: string,
  ratesOf: (position: Position, account: Account, quote: Quote) => readonly number[],
): CostRule<Key> {
  return {
    key,
    label,
    part: "carry",
    exact(account, { valued }) {
      const charges = account.holdings.map(({ position, quote, basis }) => {
        const bps = sumOf(ratesOf(position, account, quote));
        return bps.isZero() ? 0 : basis.times(bps);
      });
      return exactCarry(valued.book, sumOf(charges));
    },
    parts: (_, weight) => ({
      carryBps: (position, account, quote) =>
        weight * ratesOf(position, account, quote).reduce((sum, rate) => sum + rate, 0),
    }),
  };
}
