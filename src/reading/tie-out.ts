/** What a user needs to tie a book, as it was read, to the custodian's statement. */
import type { Book } from "../book/types";
import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import { type Understanding, type UnreadColumns, unreadColumnsOf } from "./understanding";

/** The positions of one class in one currency, posted or not, with accrued interest. */
export interface MarketTotal {
  readonly assetClass: string;
  readonly currency: string;
  readonly positions: number;
  /** In `currency`. */
  readonly localValue: number;
  /** In the reporting currency. */
  readonly marketValue: number;
}

export interface TieOut {
  readonly totals: readonly MarketTotal[];
  readonly unreadColumns: readonly UnreadColumns[];
}

export function marketTotals({ positions, fx }: Book): MarketTotal[] {
  const cents = (amount: Exact): number => amount.toDecimalPlaces(2).toNumber();
  return [...groupBy(positions, ({ assetClass, currency }) => `${assetClass}\n${currency}`)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, group]) => {
      const [{ assetClass, currency }] = group;
      const local = sumOf(group.map(({ quantity, price }) => new Exact(quantity).times(price.amount).div(price.per)));
      return {
        assetClass,
        currency,
        positions: group.length,
        localValue: cents(local),
        marketValue: cents(local.times(fx[currency])),
      };
    });
}

export const tieOutOf = (book: Book, understanding: Understanding): TieOut => ({
  totals: marketTotals(book),
  unreadColumns: unreadColumnsOf(understanding),
});
