/** Only a stated figure releases collateral: an account without one keeps what it holds. */
import { lineBreaches, type Rule } from "./rule";

export const frozen: Rule<"frozen"> = {
  breaches: { frozen: { rule: 1, label: "An account with no stated requirement was changed" } },

  check: (checked) =>
    lineBreaches<"frozen">(
      checked,
      "tickets",
      (_, account) => account.frozen && ["frozen", "no requirement is stated, so what is posted must stay."],
    ),

  parts: () => ({
    bounds: (account) =>
      account.frozen
        ? [{ code: "frozen", cause: "the lack of a stated requirement", least: "today", most: "today" }]
        : [],
  }),

  problems: ({ accounts, today }) =>
    accounts
      .filter((account) => account.frozen && today[account.index].size > 0)
      .filter(({ agreement }) => agreement.requirement.route !== "Abstain")
      .map(({ agreement, label }) => ({
        ...agreement.place,
        severity: "warning",
        message: `${label} holds collateral but has no stated requirement, so it is left as it is. State a figure, 0 included, to release it.`,
      })),
};
