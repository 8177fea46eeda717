import { describeLimit } from "../../book/limits";
import { HALF_CENT } from "../../book/rules";
import type { Position } from "../../book/types";
import { type Account, marketValue, type ValuedBook } from "../../book/valuation";
import type { LimitPrice, Prices } from "../../master/prices";
import type { OutputSheet } from "../../tables/layout";
import { accountColumns, positionColumns, resultSheet, tableOf } from "../table";

const MILLION = 1e6;

type Priced<T> = readonly (T & { readonly perMillion: number })[];

/** For a million of the reporting currency, over the horizon, dearest first. */
interface PricesPerMillion {
  readonly accounts: Priced<{ readonly account: Account }>;
  readonly positions: Priced<{ readonly position: Position }>;
  readonly limits: Priced<{ readonly account: Account; readonly limit: string }>;
}

export function pricesPerMillion({ book, accounts }: ValuedBook, prices: Prices): PricesPerMillion {
  const dearestFirst = <T extends { readonly perMillion: number }>(items: T[]): T[] =>
    items.sort((a, b) => b.perMillion - a.perMillion);
  const describe = ({ account, limit, group, kind }: LimitPrice): string => {
    const { names } = accounts[account].limits.find(({ index }) => index === limit)!;
    const whole = book.limits[limit];
    const binding = kind === "soft" ? { maxShare: null, maxAmount: null } : { softShare: null };
    return describeLimit({ ...whole, ...binding }, names[group]);
  };
  const priced = accounts.filter(({ required }) => required > 0);
  const positions = book.positions.map((position, p) => {
    const unitValue = marketValue(book, p, 1).toNumber();
    return { position, perMillion: unitValue > 0 ? (prices.position[p] * MILLION) / unitValue : 0 };
  });
  const limits = prices.limits.map((entry) => ({
    account: accounts[entry.account],
    limit: describe(entry),
    perMillion: entry.price * MILLION,
  }));
  return {
    accounts: dearestFirst(priced.map((account) => ({ account, perMillion: prices.account[account.index] * MILLION }))),
    positions: dearestFirst(positions.filter(({ perMillion }) => perMillion > HALF_CENT)),
    limits: dearestFirst(limits.filter(({ perMillion }) => perMillion > HALF_CENT)),
  };
}

export function pricesSheet(valued: ValuedBook, prices: Prices | null): OutputSheet {
  if (!prices)
    return resultSheet("Prices", ["This run has no prices: it ended first, or the book cannot be covered."], []);
  const { accounts, positions, limits } = pricesPerMillion(valued, prices);
  const ofAccount = accountColumns((item: { readonly account: Account }) => item.account);
  return resultSheet(
    "Prices",
    [
      "What a million more would cost or save over the horizon. These are the prices of the relaxation, which ignores lots and spreads each ticket over its line: they are guides for small changes, not quotes.",
      "A position that is not listed is not scarce, and a limit that is not listed does not bind.",
    ],
    [
      tableOf("Cost of another million of target", accounts, [
        ...ofAccount,
        ["Cost per Million", "money", (item) => item.perMillion],
      ]),
      tableOf("Scarcity: saving from another million of market value", positions, [
        ...positionColumns((item: (typeof positions)[number]) => item.position),
        ["Saving per Million", "money", (item) => item.perMillion],
      ]),
      tableOf("Binding limits: saving from another million of room", limits, [
        ...ofAccount,
        ["Saving per Million", "money", (item) => item.perMillion],
        ["Limit", "text", (item) => item.limit],
      ]),
    ],
  );
}
