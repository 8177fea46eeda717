/** Where Substitution Allowed is No, an account does not both recall and pledge. */
import type { CheckedAccount, Rule } from "./rule";

/** Recalling ineligible collateral does not count as a recall. */
export const substitutes = ({ tickets, quote }: CheckedAccount): boolean =>
  tickets.some(({ before, after }) => after > before) &&
  tickets.some(({ position, before, after }) => after < before && quote(position).eligible);

export const substitutionBan: Rule<"substitution"> = {
  breaches: { substitution: { rule: 5, label: "An account substitutes where that is not allowed" } },

  check: ({ accounts }) =>
    accounts
      .filter((account) => !account.agreement.substitutionAllowed && substitutes(account))
      .map(({ index, label }) => ({
        code: "substitution",
        account: index,
        message: `${label} both recalls and pledges, and its agreement allows no substitution.`,
      })),

  parts: () => ({
    oneWay: {
      code: "substitution",
      cause: "the ban on substitution",
      applies: ({ agreement }) => !agreement.substitutionAllowed,
    },
  }),
};
