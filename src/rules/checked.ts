import { type Line, linesOfAccount } from "../book/allocation";
import type { Allocation, Book, Holdings } from "../book/types";
import { type Account, collateralValue, marketValue, type ValuedBook } from "../book/valuation";
import { sumOf } from "../margin/exact";
import type { CheckedAccount, CheckedAllocation, CheckedHolding, Rule } from "./rule";

function checkedAccount(book: Book, account: Account, before: Holdings, after: Holdings): CheckedAccount {
  const lines = linesOfAccount(account.index, before, after);
  const holdings = [...after].map(([index, quantity]): CheckedHolding => {
    const quote = account.quote(index);
    const value = collateralValue(book, account, index, quantity);
    // An ineligible holding has no collateral value, and still pays carry.
    const onValue = book.settings.costBasis === "Collateral Value" && quote.eligible;
    const basis = onValue ? value : marketValue(book, index, quantity);
    return { index, position: book.positions[index], quote, value, basis };
  });
  const tickets = lines.filter((line) => line.after !== line.before);
  return { ...account, lines, tickets, holdings, covered: sumOf(holdings.map(({ value }) => value)) };
}

/** Values an allocation once, for all the rules and cost terms to judge. */
export function checkedUnder(
  rules: readonly Pick<Rule<string>, "keeps">[],
  valued: ValuedBook,
  allocation: Allocation,
): CheckedAllocation {
  const { book, accounts, today } = valued;
  return {
    valued,
    allocation,
    accounts: accounts.map((account) => checkedAccount(book, account, today[account.index], allocation[account.index])),
    isKept: (line: Line) => rules.some(({ keeps }) => keeps?.(valued, line)),
  };
}
