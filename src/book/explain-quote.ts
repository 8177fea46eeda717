import type { Place } from "../tables/problem";
import { formatPercent } from "../tables/wording";
import type { Refusal } from "./eligibility";
import type { Account } from "./valuation";

/** The cell of any row of the book, such as `Haircuts!A7`. */
export function placeOfRule({ place }: { readonly place: Place }): string {
  return [place.sheet ?? place.table, place.cell].filter(Boolean).join("!");
}

/** Why an account takes or refuses a position, in the desk's words. */
export function explainQuote(account: Account, position: number): string {
  const quote = account.quote(position);
  if (quote.eligible) {
    const fx = quote.fxHaircut ? `, plus an FX haircut of ${formatPercent(quote.fxHaircut)}` : "";
    const { margin } = quote.rule;
    const terms = margin ? `a margin of ${formatPercent(margin)}` : `a haircut of ${formatPercent(quote.haircut)}`;
    return `Eligible with ${terms} (${placeOfRule(quote.rule)})${fx}.`;
  }
  const { schedule, counterparty, eligibleCurrencies } = account.agreement;
  const reasons: Record<Refusal, string> = {
    "no-rule": `no haircut rule for schedule "${schedule}" and side ${account.side} matches it`,
    rule: `the rule at ${quote.rule && placeOfRule(quote.rule)} calls it ineligible`,
    counterparty: `it is issued by the counterparty, ${counterparty}`,
    "excluded-issuer": "its issuer is among the agreement's Excluded Issuers",
    "own-issuer": "its issuer is among the Excluded Issuers in Settings",
    "cash-currency": `the agreement takes cash only in ${eligibleCurrencies.join(", ")}`,
    "no-value": "its haircut and FX haircut together exceed 100%",
  };
  return `Ineligible: ${reasons[quote.refusal]}.`;
}
