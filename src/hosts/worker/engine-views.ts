/** What the pane shows of a book, worked out here so that the pane's thread never has to value a book. */
import { checkAllocation } from "../../rules/check";
import { HALF_CENT } from "../../book/money";
import { type Call, callsOf } from "../../day/calls";
import { type OverrideRow, overrideRowsIn } from "../../day/overrides-sheet";
import type { Mapping } from "../../reading/mapping";
import { readBook, type ReadingWithTransfers } from "../../reading/read-book";
import { type MarketTotal, marketTotals } from "../../reading/tie-out";
import type { Book } from "../../book/types";
import { type Account, valueBook } from "../../book/valuation";
import { isProxy } from "../../report/account-notes";
import { bookWarnings, PROXY_LABEL } from "../../report/verdict";
import type { Plan } from "../../search/result";
import { sha256 } from "../../tables/hash";
import type { Workbook } from "../../tables/workbook";

export interface AccountView {
  readonly index: number;
  /** It names a proxy figure as such. */
  readonly label: string;
  readonly target: number;
  readonly held: number;
  readonly covered: number;
  readonly shortfall: number;
}

export interface CallView extends Call {
  readonly label: string;
}

/** The call that the requirement gives, less the call that was agreed, in the agreement's currency. */
interface Dispute {
  readonly label: string;
  readonly amount: number;
  readonly currency: string;
}

export interface BookView {
  readonly book: Book;
  /** Equal for two readings exactly when a run would solve the same book, wherever on the sheets its rows are. */
  readonly fingerprint: string;
  readonly accounts: readonly AccountView[];
  readonly calls: readonly CallView[];
  readonly disputes: readonly Dispute[];
  readonly totals: readonly MarketTotal[];
  readonly warnings: readonly string[];
  readonly hasProxy: boolean;
}

export interface Inspection extends Omit<ReadingWithTransfers, "book"> {
  /** Null where the book has errors. */
  readonly view: BookView | null;
  /** Those on `CRHO Overrides`. */
  readonly overrides: readonly OverrideRow[];
}

export const labelOf = (account: Account): string =>
  isProxy(account) ? `${account.label} (${PROXY_LABEL})` : account.label;

export function accountViews(accounts: readonly Account[], { accounts: assessed }: Plan["assessment"]): AccountView[] {
  return accounts
    .filter((account) => account.active)
    .map((account) => {
      const { covered, shortfall } = assessed[account.index];
      const { index, target, held } = account;
      return { index, label: labelOf(account), target, held, covered, shortfall };
    });
}

/** Where a row stands, where transfers settle and what the scenarios are: none of these binds an allocation. */
const UNBINDING = new Set(["place", "settlementAccounts", "stress"]);

function disputeOf(account: Account): Dispute[] {
  const { disputed, rate, agreement } = account;
  if (Math.abs(disputed ?? 0) <= HALF_CENT) return [];
  return [{ label: labelOf(account), amount: disputed! / rate, currency: agreement.currency }];
}

function viewOfBook(book: Book): BookView {
  const valued = valueBook(book);
  return {
    book,
    fingerprint: sha256(JSON.stringify(book, (key, value: unknown) => (UNBINDING.has(key) ? undefined : value))),
    accounts: accountViews(valued.accounts, checkAllocation(valued, valued.today)),
    calls: callsOf(valued).map((call) => ({ ...call, label: labelOf(valued.accounts[call.account]) })),
    disputes: valued.accounts.flatMap(disputeOf),
    totals: marketTotals(book),
    warnings: bookWarnings(book),
    hasProxy: valued.accounts.some(isProxy),
  };
}

export function inspect(workbook: Workbook, mapping?: Mapping): Inspection {
  const { book, ...reading } = readBook(workbook, { mapping });
  return {
    ...reading,
    view: book && viewOfBook(book),
    overrides: overrideRowsIn(workbook, book?.settings.valuationDate),
  };
}
