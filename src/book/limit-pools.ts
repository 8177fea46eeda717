/** Which accounts each row of Limits applies to, alone or pooled. */
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { type Grouping, groupingOf } from "./groups";
import { oncePer } from "./remember";
import type { Limit } from "./types";
import { type Account, accountsOf, agreementOf, type ValuedBook } from "./valuation";

/** One limit on the accounts that it adds together. Under the default scope that is one account. */
export interface LimitPool extends Grouping {
  /** Index into the book's limits. */
  readonly index: number;
  readonly limit: Limit;
  readonly accounts: readonly Account[];
  /** For messages: "CSA-001 VM", "CSA-001", a counterparty, or "The book". */
  readonly label: string;
  /** Reporting currency for one unit of the limit's amounts. */
  readonly rate: number;
  /** Floors apply only where something is required. */
  readonly hasFloors: boolean;
}

function poolKey({ scope = "Account" }: Limit, { index, agreement }: Account): number | string {
  if (scope === "Account") return index;
  if (scope === "Book") return "";
  // Agreements that name no counterparty are not known to share one.
  return (scope === "Counterparty" && nameKey(agreement.counterparty)) || agreementOf(index);
}

function labelOf({ scope = "Account" }: Limit, { label, agreement }: Account): string {
  const labels = { Account: label, Agreement: agreement.name, Counterparty: agreement.counterparty, Book: "The book" };
  return labels[scope] || agreement.name;
}

/**
 * By first account, and then in the order of Limits. A frozen account has no limits of its own, but in a pool
 * its holdings count, since the counterparty holds them.
 */
export const limitPoolsOf = oncePer(({ book, accounts }: ValuedBook): readonly LimitPool[] => {
  const pools = book.limits.flatMap((limit, index) => {
    const counterparty = nameKey(limit.counterparty ?? "");
    const selected = (limit.agreement === null ? accounts : accountsOf(limit.agreement).map((a) => accounts[a])).filter(
      ({ side, agreement }) =>
        (limit.side ?? side) === side && (!counterparty || counterparty === nameKey(agreement.counterparty)),
    );
    const inReportingCurrency = limit.scope === "Counterparty" || limit.scope === "Book";
    const grouping = groupingOf(book, limit);
    return [...groupBy(selected, (account) => poolKey(limit, account)).values()]
      .filter((pooled) => pooled.some(({ frozen }) => !frozen))
      .map((pooled): LimitPool => {
        const required = pooled.some(({ frozen, empties, required }) => !frozen && !empties && required > 0);
        return {
          ...grouping,
          index,
          limit,
          accounts: pooled,
          label: labelOf(limit, pooled[0]),
          rate: inReportingCurrency ? 1 : pooled[0].rate,
          hasFloors: required && (limit.minShare !== undefined || limit.minAmount !== undefined),
        };
      });
  });
  return pools.sort((a, b) => a.accounts[0].index - b.accounts[0].index || a.index - b.index);
});
