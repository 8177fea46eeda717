import type { Problem } from "../tables/problem";
import { explainQuote } from "./explain-quote";
import type { Account, ValuedBook } from "./valuation";

function warningFor({ book, today }: ValuedBook, account: Account): string | null {
  if (account.frozen && today[account.index].size > 0 && account.agreement.requirement.route !== "Abstain") {
    return `${account.label} holds collateral but has no stated requirement, so it is left as it is. State a figure, 0 included, to release it.`;
  }
  if (account.target <= 0 || account.frozen || book.positions.some((_, p) => account.quote(p).eligible)) return null;
  const reasons = new Set(book.positions.slice(0, 200).map((_, p) => explainQuote(account, p)));
  const why = [...reasons].slice(0, 3).join(" ") || "The inventory is empty.";
  return `Nothing in the inventory is eligible for ${account.label}. ${why}`;
}

/** What can be said of a book's accounts only once they are valued. */
export function accountWarnings(valued: ValuedBook): Problem[] {
  return valued.accounts.flatMap((account): Problem[] => {
    const message = warningFor(valued, account);
    return message ? [{ ...account.agreement.place, severity: "warning", message }] : [];
  });
}
