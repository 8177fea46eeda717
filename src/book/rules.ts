/** Every way to break the six rules of a valid allocation. The keys are also the reason codes of rejected samples. */
export const BREACHES = {
  shortfall: { rule: 1, label: "An account is below its target" },
  ineligible: { rule: 1, label: "An account holds ineligible collateral" },
  "not-required": { rule: 1, label: "An account with no requirement holds collateral" },
  frozen: { rule: 1, label: "An account with no stated requirement was changed" },
  inventory: { rule: 2, label: "A position is used beyond its quantity" },
  lot: { rule: 3, label: "A movement is not a whole number of lots" },
  "min-quantity": { rule: 3, label: "A movement is below the minimum quantity" },
  limit: { rule: 4, label: "A limit is exceeded" },
  substitution: { rule: 5, label: "An account substitutes where that is not allowed" },
  tickets: { rule: 6, label: "There are more tickets than allowed" },
} as const;

export type BreachCode = keyof typeof BREACHES;

/** Money is compared to half a cent of the reporting currency. */
export const HALF_CENT = 0.005;
