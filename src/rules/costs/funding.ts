import { carryTerm } from "./carry";

/** The asset's own rate, its cross-currency rate outside the agreement's currency, and the haircut rule's Extra bps. */
export const funding = carryTerm("funding", "Funding", (position, { agreement }, quote) => [
  position.fundingBps,
  position.currency === agreement.currency ? 0 : position.crossCurrencyBps,
  quote.eligible ? quote.rule.extraBps : 0,
]);
