/** What the pane shows of a book or a plan, worked out here so that the pane's thread never has to value a book. */
import { checkAllocation } from "../../book/check";
import type { Mapping } from "../../reading/mapping";
import { readBook, type Reading } from "../../reading/read-book";
import { type MarketTotal, marketTotals } from "../../reading/tie-out";
import type { Book } from "../../book/types";
import { type Account, valueBook } from "../../book/valuation";
import { isProxy } from "../../report/account-notes";
import { type Kpis, kpisOf } from "../../report/kpis";
import { bookWarnings, PROXY_LABEL } from "../../report/verdict";
import type { Plan, RunResult } from "../../search/result";
import { sha256 } from "../../tables/hash";
import type { Workbook } from "../../tables/workbook";

export interface AccountView {
  /** It names a proxy figure as such. */
  readonly label: string;
  readonly target: number;
  readonly held: number;
  readonly covered: number;
  readonly shortfall: number;
}

export interface BookView {
  readonly book: Book;
  /** Equal for two readings exactly when they are the same book, wherever on the sheets its rows are. */
  readonly fingerprint: string;
  readonly accounts: readonly AccountView[];
  readonly totals: readonly MarketTotal[];
  readonly warnings: readonly string[];
  readonly hasProxy: boolean;
}

export interface Inspection extends Omit<Reading, "book"> {
  /** Null where the book has errors. */
  readonly view: BookView | null;
}

export interface PlanView {
  readonly kpis: Kpis;
  readonly accounts: readonly AccountView[];
  readonly shortfalls: readonly { readonly label: string; readonly amount: number; readonly cause: string }[];
}

const labelOf = (account: Account): string => (isProxy(account) ? `${account.label} (${PROXY_LABEL})` : account.label);

function accountViews(accounts: readonly Account[], { accounts: assessed }: Plan["assessment"]): AccountView[] {
  return accounts
    .filter((account) => account.active)
    .map((account) => {
      const { covered, shortfall } = assessed[account.index];
      return { label: labelOf(account), target: account.target, held: account.held, covered, shortfall };
    });
}

function viewOfBook(book: Book): BookView {
  const valued = valueBook(book);
  return {
    book,
    fingerprint: sha256(JSON.stringify(book, (key, value: unknown) => (key === "place" ? undefined : value))),
    accounts: accountViews(valued.accounts, checkAllocation(valued, valued.today)),
    totals: marketTotals(book),
    warnings: bookWarnings(book),
    hasProxy: valued.accounts.some(isProxy),
  };
}

export function inspect(workbook: Workbook, mapping?: Mapping): Inspection {
  const { book, ...reading } = readBook(workbook, { mapping });
  return { ...reading, view: book && viewOfBook(book) };
}

export function viewPlan(result: RunResult, plan: Plan): PlanView {
  const valued = valueBook(result.book);
  return {
    kpis: kpisOf(result, plan, valued),
    accounts: accountViews(valued.accounts, plan.assessment),
    shortfalls: (plan.certificate.certified ? [] : result.shortfalls).map(({ account, ...rest }) => ({
      ...rest,
      label: labelOf(valued.accounts[account]),
    })),
  };
}
