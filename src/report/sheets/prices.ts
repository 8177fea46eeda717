import { HALF_CENT } from "../../book/money";
import type { Position } from "../../book/types";
import { type Account, marketValue } from "../../book/valuation";
import type { Prices } from "../../master/prices";
import type { CostModel } from "../../model/cost-model";
import type { OutputSheet } from "../../tables/layout";
import { reservePricesPerMillion } from "../liquidity";
import { accountColumns, positionColumns, resultSheet, type Shared, sharedBy, tableOf, whereUsed } from "../table";

const MILLION = 1e6;

const NO_PRICES =
  "This run has no prices: it ended first, the book is short, or some account or limit has no room for more at any cost.";

type Priced<T> = readonly (T & { readonly perMillion: number })[];

/** For a million of the reporting currency, over the horizon, dearest first. */
interface PricesPerMillion {
  readonly accounts: Priced<{ readonly account: Account }>;
  readonly positions: Priced<{ readonly position: Position }>;
  readonly limits: Priced<Shared & { readonly limit: string }>;
  readonly reserves: Priced<{ readonly reserve: string }>;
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
  const ofLimits = [...prices.rows].filter(([index]) => model.families[index].kind.is !== "yielding");
  const limits = ofLimits.flatMap(([index, byGroup]) =>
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
    reserves: dearestFirst(
      reservePricesPerMillion(model, prices).map((perMillion, r) => ({ reserve: book.reserves![r].name, perMillion })),
    ),
  };
}

export function pricesSheet(model: CostModel, prices: Prices | null): OutputSheet {
  if (!prices) return resultSheet("Prices", [NO_PRICES], []);
  const hasFloors = model.families.some(({ sign }) => sign < 0);
  const { accounts, positions, limits, reserves } = pricesPerMillion(model, prices);
  const ofAccount = accountColumns((item: { readonly account: Account }) => item.account);
  return resultSheet(
    "Prices",
    [
      "What a million more would cost or save over the horizon. These are the prices of the relaxation, which ignores lots and spreads each ticket over its line: they are guides for small changes, not quotes.",
      "A position that is not listed is not scarce, and a limit that is not listed does not bind.",
      ...(hasFloors ? ["For a floor, another million of room means a floor that is a million lower."] : []),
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
        ...whereUsed(limits, [["Counterparty", "text", (item) => item.counterparty ?? null]]),
      ]),
      tableOf("Reserves: saving from a million less of minimum", reserves, [
        ["Reserve", "text", (item) => item.reserve],
        ["Saving per Million", "money", (item) => item.perMillion],
      ]),
    ],
  );
}
