/** Every account's collateral value reaches its target. */
import { HALF_CENT } from "../book/money";
import { type Account, accountOfLine, agreedCall, unsettled, type ValuedBook } from "../book/valuation";
import { type Exact, ZERO } from "../margin/exact";
import type { Problem } from "../tables/problem";
import { formatMoney } from "../tables/wording";
import type { CheckedAccount, Rule } from "./rule";

export function shortfallOf({ frozen, exactTarget, covered }: CheckedAccount): Exact {
  const missing = exactTarget.minus(covered);
  return !frozen && missing.gt(HALF_CENT) ? missing : ZERO;
}

function returnBeyondHeld({ agreement, side, label, rate, heldAtCall }: Account): Problem[] {
  const call = agreedCall(agreement, side);
  if (call === undefined || call >= 0 || heldAtCall + call * rate >= -HALF_CENT) return [];
  const [asked, held] = [-call, heldAtCall / rate].map((amount) => `${formatMoney(amount)} ${agreement.currency}`);
  const message = `The agreed return of ${asked} is more than the ${held} that ${label} holds, so its target is 0. Check its ${side} Call, and Posted.`;
  return [{ ...agreement.place, severity: "warning", message }];
}

/** Without its date, a transfer that was sent to meet today's call looks like an earlier one. */
function undatedTransfers({ book, accounts }: ValuedBook): Problem[] {
  return unsettled(book).flatMap((transfer) => {
    const { agreement, side, label } = accounts[accountOfLine(transfer)];
    if (transfer.instructed !== null || !agreedCall(agreement, side)) return [];
    const message = `This transfer has no Instructed date, so the ${side} Call of ${label} comes on top of it. If it was sent to meet that call, enter ${book.settings.valuationDate} under Instructed, or the call is met twice.`;
    return { ...transfer.place, severity: "warning", message };
  });
}

export const cover: Rule<"shortfall"> = {
  breaches: { shortfall: { rule: 1, label: "An account is below its target" } },

  check: ({ valued, accounts }) =>
    accounts.flatMap((account) => {
      const shortfall = shortfallOf(account).toNumber();
      if (shortfall === 0) return [];
      const amount = `${formatMoney(shortfall)} ${valued.book.settings.reportingCurrency}`;
      return {
        code: "shortfall",
        account: account.index,
        message: `${account.label} is ${amount} short of its target.`,
      };
    }),

  parts: () => ({ cover: { code: "shortfall", cause: "its target" } }),

  problems: (valued) => [...valued.accounts.flatMap(returnBeyondHeld), ...undatedTransfers(valued)],
};
