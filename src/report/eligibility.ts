/** "What can I post where?": the free inventory that each account would take today, at its own haircuts. */
import { oncePer } from "../book/remember";
import { freeQuantity } from "../book/stock";
import type { Allocation, Book } from "../book/types";
import { type Account, valueBook, type ValuedBook } from "../book/valuation";
import { Exact } from "../margin/exact";
import { type CostModel, costModelOf } from "../model/cost-model";
import { deadline } from "../rules/deadline";
import { overrides } from "../rules/overrides";
import { type LineBound, type LineRange, rangeUnder } from "../rules/parts";
import { pending } from "../rules/pending";
import type { OutputSheet, OutputTable } from "../tables/layout";
import type { EligibilityReport } from "./json-types";
import { assetClassesOf } from "./liquidity";
import { type Column, resultSheet, tableOf } from "./table";

/** The rules that keep an eligible asset out of an account, whatever that account needs. */
const barsOf = oncePer((valued: ValuedBook) =>
  [overrides, pending, deadline].flatMap((rule) => rule.parts(valued).bounds ?? []),
);

/** By position: the most that the account may hold under those rules, and the rule that says so. */
export function ceilingsOn(valued: ValuedBook, account: Account): (position: number) => LineRange<string> {
  // The question is what could be posted, so an override counts also where no requirement is stated yet.
  const bounds = barsOf(valued).flatMap<LineBound<string>>((boundsOf) => boundsOf({ ...account, frozen: false }));
  return (p) => rangeUnder(bounds, p, valued.today[account.index].get(p) ?? 0);
}

/** For an allocation: by account and then by position, the quantity that could still be pledged, eligibility aside. */
export function pledgeableAfter(valued: ValuedBook, allocation: Allocation): (account: Account) => number[] {
  const free = valued.book.positions.map((_, p) => freeQuantity(valued, allocation, p).toNumber());
  return (account) => {
    const ceilingOf = ceilingsOn(valued, account);
    return free.map((quantity, p) => {
      const [{ most }, held] = [ceilingOf(p), allocation[account.index].get(p) ?? 0];
      if (most === Infinity) return quantity;
      return most > held ? Math.min(quantity, new Exact(most).minus(held).toNumber()) : 0;
    });
  };
}

/** An agreement's accounts that state a figure, or both where neither does. */
export function statedAccounts(accounts: readonly Account[]): Account[] {
  const stating = new Set(accounts.filter(({ frozen }) => !frozen).map(({ agreement }) => agreement));
  return accounts.filter(({ frozen, agreement }) => !frozen || !stating.has(agreement));
}

export function eligibilityReport(model: CostModel, accounts = statedAccounts(model.accounts)): EligibilityReport {
  const { reportingCurrency, valuationDate } = model.book.settings;
  const classes = assetClassesOf(model.book);
  const pledgeableTo = pledgeableAfter(model, model.today);
  return {
    currency: reportingCurrency,
    valuationDate,
    assetClasses: classes.map(({ assetClass }) => assetClass),
    accounts: accounts.map((account) => {
      const [{ value }, quantities] = [model.ratesOf(account.index), pledgeableTo(account)];
      const values = classes.map(({ positions }) =>
        positions.some((p) => account.quote(p).eligible)
          ? positions.reduce((sum, p) => sum + quantities[p] * value[p], 0)
          : null,
      );
      const total = values.reduce<number>((sum, each) => sum + (each ?? 0), 0);
      return { agreement: account.agreement.name, side: account.side, total, values };
    }),
  };
}

const FIXED_HEADERS = /^(agreement|side|total)?$/i;

export function eligibilityTable({ accounts, assetClasses }: EligibilityReport): OutputTable {
  type Row = (typeof accounts)[number];
  // Excel asks that a table's headers all differ.
  const headerOf = (assetClass: string): string =>
    FIXED_HEADERS.test(assetClass) ? `Class "${assetClass}"` : assetClass;
  return tableOf("Free collateral value", accounts, [
    ["Agreement", "text", ({ agreement }) => agreement],
    ["Side", "text", ({ side }) => side],
    ["Total", "money", ({ total }) => total],
    ...assetClasses.map((assetClass, c): Column<Row> => [headerOf(assetClass), "money", ({ values }) => values[c]]),
  ]);
}

export const eligibilityOf = (book: Book): EligibilityReport => eligibilityReport(costModelOf(valueBook(book)));

export function eligibilitySheet(report: EligibilityReport): OutputSheet {
  const notes = [
    `What each account would take of the free inventory on ${report.valuationDate}, after its haircuts, in ${report.currency}.`,
    "A blank means that it accepts no position of that class. What an override, a pending recall or the deadline of its call keeps out today is not counted.",
    "Every row counts the same inventory, so the rows do not add up. Limits, reserves and lots are not applied.",
  ];
  return resultSheet("Eligibility", notes, [eligibilityTable(report)]);
}
