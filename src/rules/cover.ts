/** Every account's collateral value reaches its target. */
import { HALF_CENT } from "../book/money";
import { type Exact, ZERO } from "../margin/exact";
import { formatMoney } from "../tables/wording";
import type { CheckedAccount, Rule } from "./rule";

export function shortfallOf({ frozen, exactTarget, covered }: CheckedAccount): Exact {
  const missing = exactTarget.minus(covered);
  return !frozen && missing.gt(HALF_CENT) ? missing : ZERO;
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
};
