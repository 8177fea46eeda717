/** Eligible currencies and the FX haircut, which an agreement's columns and its rules have to carry between them. */
import { formatPercent, listOf } from "../tables/wording";
import type { Cells } from "./amounts";
import { all, among } from "./criterion";
import type { Agreement } from "./margin-terms";
import { wordingOf } from "./notes";
import { type Role, roleOf } from "./parties";
import type { StatedRule } from "./read-rules";
import { CASH, type ScheduleTerms } from "./schedule";

/** What the 2016 VM annex prints, and what the margin rules ask of IM. */
const STANDARD_FX_HAIRCUT = 0.08;

/** Words that could confine a figure to some collateral, and leave the standard one for the rest. */
const QUALIFIED =
  /\b(?:unless|except|if|other|otherwise|only|provided|for|in|where|cash|standard|plus|currenc\w+|denominated)\b/i;

export interface CurrencyTerms extends ScheduleTerms {
  readonly cells: Cells;
}

const largestFxHaircut = (rules: readonly StatedRule[]): number =>
  rules.reduce((most, { included, fxHaircut }) => Math.max(most, included ? fxHaircut : 0), 0);

/** For a schedule that comes without an agreement, and so without a currency. */
export function scheduleCurrencyTerms(rules: readonly StatedRule[]): CurrencyTerms {
  return {
    cells: { "FX Haircut": largestFxHaircut(rules) || undefined },
    escapesFxHaircut: all(CASH, among("Side", ["VM"])),
    leastFxHaircut: 0,
  };
}

function variationFxHaircut({ form, obligations, notes }: Agreement): number {
  const holder = obligations.get("creditSupportObligationsVariationMargin");
  const terms = holder.exists ? holder : obligations;
  // Cash outside the Eligible Currencies is ineligible in any case, and cash inside them bears no FX haircut.
  terms.get("majorCurrency").skip();
  const clause = terms.get("fxHaircut");
  const wording = clause.exists ? clause.quote() : "";
  if (!wording) return form === "VM" ? STANDARD_FX_HAIRCUT : 0;
  if (/^standard$/i.test(wording)) return STANDARD_FX_HAIRCUT;
  if (/^(?:0|zero|not applicable)\.?$/i.test(wording)) return 0;
  const shares = [...wording.matchAll(/(\d+(?:\.\d+)?) ?%/g)]
    .map(([, figure]) => Number(`${figure}e-2`))
    .filter((share) => share <= 1);
  if (shares.length === 1 && /^[\d.]+ ?%$/.test(wording)) return shares[0];
  const isFlat = shares.length === 1 && /%\.?$/.test(wording) && !QUALIFIED.test(wording);
  const share = isFlat ? shares[0] : Math.max(STANDARD_FX_HAIRCUT, ...shares);
  notes.add("Check", "FX haircut", `It is in words: "${wording}". It was taken as ${formatPercent(share)}.`);
  return share;
}

/** The currency in which IM bears no FX haircut. */
function terminationCurrency({ elections, currency, us, them, notes }: Agreement, isBase: boolean): string {
  const designated = elections.get("fxHaircutCurrency");
  designated.get("isTerminationCurrency").flag();
  const amendment = elections.get("terminationCurrencyAmendment");
  const electedBy = (role: Role): string | undefined =>
    amendment
      .get("partyElection")
      .list()
      .find((election) => election.get("party").list().map(roleOf).includes(role))
      ?.get("currency")
      .currency();
  const [ours, theirs] = [electedBy(us.role), electedBy(them.role)];
  const amended = amendment.get("isApplicable").flag() === true;
  amendment.skip();
  const stated =
    designated.get("fxDesignatedCurrency").currency() ?? (amended ? (theirs ?? ours) : isBase ? currency : undefined);
  if (!stated || (amended && ours && theirs && ours !== theirs)) {
    notes.add(
      "Check",
      "FX haircut",
      `The file names no single Termination Currency, so ${stated ?? currency} is taken to be it. If it is another, enter that under Eligible Currencies.`,
    );
  }
  return stated ?? currency;
}

export function currencyTerms(agreement: Agreement, rules: readonly StatedRule[]): CurrencyTerms {
  const { form, elections, currency, notes } = agreement;
  const clause = elections.get("baseAndEligibleCurrency");
  const listed = clause
    .get("eligibleCurrency")
    .list()
    .flatMap((code) => code.currency() ?? []);
  const eligible = [
    ...new Set(clause.get("eligibleCurrencyInclBaseCurrency").flag() === false ? listed : [currency, ...listed]),
  ];
  const isBase = clause.get("baseCurrencyTerminationCurrency").flag() === true;
  for (const key of ["baseCurrencyOther", "eligibleCurrencyOther"]) {
    const wording = wordingOf(clause.get(key));
    if (wording) notes.add("Check", "Currencies", `This wording was not applied: "${wording}"`);
  }
  const printed = form === "IM" ? STANDARD_FX_HAIRCUT : variationFxHaircut(agreement);
  const reference = form === "IM" ? terminationCurrency(agreement, isBase) : currency;
  const column = eligible.length === 0 && reference !== currency ? [reference] : eligible;
  const exempt = column.length > 0 ? column : [currency];
  const fxHaircut = Math.max(printed, largestFxHaircut(rules));

  const cash = column.length > 0 ? ` Cash is eligible only in ${listOf(column, 20)}.` : "";
  notes.add("Taken", "Currencies", `The base currency is ${currency}.${cash}`);
  if (fxHaircut > 0) {
    const source = fxHaircut === printed && printed === STANDARD_FX_HAIRCUT ? ", the standard figure," : "";
    notes.add(
      "Taken",
      "FX haircut",
      `${formatPercent(fxHaircut)}${source} is added outside ${listOf(form === "IM" ? [reference] : exempt, 20)}.`,
    );
  }
  // A blank Eligible Currencies would take all cash, and spare the base currency its FX haircut. An IM form has no such list.
  const noneEligible = eligible.length === 0 && form !== "IM";
  if (noneEligible)
    notes.add(
      "Check",
      "Currencies",
      "The file names no eligible currency, not even the base currency, so no cash is taken.",
    );
  const spared = noneEligible && printed > 0 ? exempt : exempt.filter((code) => code !== reference);
  return {
    cells: { "FX Haircut": fxHaircut || undefined, "Eligible Currencies": column.join("; ") || undefined },
    refusesCash: noneEligible,
    escapesFxHaircut: spared.length > 0 && among("Currency", spared),
    leastFxHaircut: form === "IM" || noneEligible ? printed : 0,
  };
}
