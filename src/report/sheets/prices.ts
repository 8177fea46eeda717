import { HALF_CENT } from "../../book/money";
import type { Position } from "../../book/types";
import { type Account, marketValue } from "../../book/valuation";
import type { Prices } from "../../master/prices";
import type { CostModel } from "../../model/cost-model";
import type { OutputSheet } from "../../tables/layout";
import { accountColumns, positionColumns, resultSheet, sharedBy, tableOf } from "../table";

const MILLION = 1e6;

type Priced<T> = readonly (T & { readonly perMillion: number })[];

/** For a million of the reporting currency, over the horizon, dearest first. */
interface PricesPerMillion {
  readonly accounts: Priced<{ readonly account: Account }>;
  readonly positions: Priced<{ readonly position: Position }>;
  readonly limits: Priced<ReturnType<typeof sharedBy> & { readonly limit: string }>;
}

export function pricesPerMillion(model: CostModel, prices: Prices): PricesPerMillion {
  const { book, accounts } = model;
  const dearestFirst = <T extends { readonly perMillion: number }>(items: T[]): T[] =>
    items.sort((a, b) => b.perMillion - a.perMillion);
  const priced = accounts.filter(({ required }) => required > 0);
  const positions = book.positions.map((position, p) => {
    const unitValue = marketValue(book, p, 1).toNumber();
    return { position, perMillion: unitValue > 0 ? (prices.position[p] * MILLION) / unitValue : 0 };
  });
  const limits = [...prices.rows].flatMap(([index, byGroup]) =>
    [...byGroup].flatMap((price, group) => {
      const family = model.families[index];
      return price
        ? { ...sharedBy(model, family.accounts), limit: family.describe(group), perMillion: price * MILLION }
        : [];
    }),
  );
  return {
    accounts: dearestFirst(priced.map((account) => ({ account, perMillion: prices.account[account.index] * MILLION }))),
    positions: dearestFirst(positions.filter(({ perMillion }) => perMillion > HALF_CENT)),
    limits: dearestFirst(limits.filter(({ perMillion }) => perMillion > HALF_CENT)),
  };
}

export function pricesSheet(model: CostModel, prices: Prices | null): OutputSheet {
  if (!prices)
    return resultSheet("Prices", ["This run has no prices: it ended first, or the book cannot be covered."], []);
  const { accounts, positions, limits } = pricesPerMillion(model, prices);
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
        ["Agreement", "text", (item) => item.agreement],
        ["Side", "text", (item) => item.side],
        ["Saving per Million", "money", (item) => item.perMillion],
        ["Limit", "text", (item) => item.limit],
      ]),
    ],
  );
}
