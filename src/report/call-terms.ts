/** What the desk's day adds to each account: its agreed call and deadline, and what is on its way. */
import { oncePer } from "../book/remember";
import { type Account, accountOfLine, collateralValue, unsettled, type ValuedBook } from "../book/valuation";
import { callsOf } from "../day/calls";
import { Exact, sumOf } from "../margin/exact";
import type { AccountReport } from "./json-types";
import { lookupBy } from "./lookup";

export type CallTerms = Pick<AccountReport, "agreedCall" | "disputed" | "pending" | "dueDate">;

/** By account. A field that does not apply is left out. Money is in the reporting currency. */
export const callTermsOf = oncePer((valued: ValuedBook): readonly CallTerms[] => {
  const { book, accounts } = valued;
  const transfersOn = lookupBy(unsettled(book), accountOfLine);
  const deadlines = new Map(
    callsOf(valued).map(({ account, kind, deadline }) => [account, kind === "Call" && deadline]),
  );
  return accounts.map((account) => {
    const { index, agreement, side, rate, frozen, disputed } = account;
    const call = frozen ? undefined : agreement.call?.[side];
    const values = transfersOn(index).map(({ position, quantity }) =>
      collateralValue(book, account, position, quantity),
    );
    const dueDate = deadlines.get(index);
    return {
      ...(call !== undefined && { agreedCall: new Exact(call).times(rate).toNumber() }),
      ...(disputed !== null && { disputed }),
      ...(values.length > 0 && { pending: sumOf(values).toNumber() }),
      ...(dueDate && { dueDate }),
    };
  });
});

/** The accounts that a result lists. One that is being emptied stays among them until its recalls have settled. */
export const listedAccounts = (valued: ValuedBook): Account[] =>
  valued.accounts.filter(({ index, active }) => active || callTermsOf(valued)[index].pending !== undefined);
