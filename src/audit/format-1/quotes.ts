/** Whether an account takes a position under format 1, and at what haircut. */
import Decimal from "decimal.js";
import { lookupBy, nameKey } from "../container/text";
import type { Agreement, Book, Position, Rule } from "./book";

export const Exact = Decimal.clone({ precision: 60 });
export type Exact = Decimal;

export type Quote =
  | { readonly eligible: true; readonly rule: Rule; readonly haircut: number; readonly fxHaircut: number }
  | { readonly eligible: false; readonly rule: Rule | null; readonly reason: string };

/** Best first: a refusal, then the most specific rule, then the most cautious. */
function compareRules(a: Rule, b: Rule): number {
  const [left, right] = [a, b].map((rule) => [
    Number(rule.haircut === null),
    ...[rule.schedule, rule.assetId, rule.issuer, rule.side, rule.assetClass, rule.currency].map((x) => (x ? 1 : 0)),
    -(rule.minRating ?? 1000),
    rule.haircut ?? 0,
    rule.extraBps,
  ]);
  const differs = left.findIndex((value, index) => value !== right[index]);
  return differs < 0 ? 0 : right[differs] - left[differs];
}

/** The date so many years on, in whole months, or that month's last day where it is shorter. */
function anniversary(date: string, years: number): string {
  const [year, month, day] = date.split("-").map(Number);
  const lastDay = new Date(Date.UTC(year, month + Math.round(years * 12), 0));
  if (!(lastDay.getUTCFullYear() <= 9999)) return "9999-12-31";
  lastDay.setUTCDate(Math.min(day, lastDay.getUTCDate()));
  return lastDay.toISOString().slice(0, 10);
}

function matches(rule: Rule, side: string, position: Position, valuationDate: string): boolean {
  const { maturity, rating } = position;
  const within = (edge: Rule["from"], isAfter: boolean): boolean => {
    if (!edge || maturity === null) return !edge;
    const date = anniversary(valuationDate, edge.years);
    return maturity === date ? edge.inclusive : maturity > date === isAfter;
  };
  return (
    (rule.side ?? side) === side &&
    (!rule.currency || rule.currency === position.currency) &&
    (rule.minRating === null || (rating !== null && rating <= rule.minRating)) &&
    ["", position.classKey].includes(nameKey(rule.assetClass)) &&
    ["", position.issuerKey].includes(nameKey(rule.issuer)) &&
    within(rule.from, true) &&
    within(rule.to, false)
  );
}

export function quoterOf(book: Book): (agreement: Agreement, side: string, position: Position) => Quote {
  const ranked = book.rules.toSorted(compareRules);
  const keyOf = (schedule: string, assetId: string): string => `${nameKey(schedule)}\n${nameKey(assetId)}`;
  const ranksOf = lookupBy([...ranked.keys()], (rank) => keyOf(ranked[rank].schedule, ranked[rank].assetId));

  return ({ schedule, counterparty, excludedIssuers, eligibleCurrencies, ...agreement }, side, position) => {
    const { assetId, issuerKey } = position;
    const best = [keyOf(schedule, assetId), keyOf(schedule, ""), keyOf("", assetId), keyOf("", "")].map(
      (key) =>
        ranksOf(key).find((rank) => matches(ranked[rank], side, position, book.settings.valuationDate)) ?? Infinity,
    );
    const rule: Rule | null = ranked[Math.min(...best)] ?? null;
    const refuse = (reason: string): Quote => ({ eligible: false, rule, reason });
    if (!rule) return refuse(`no haircut rule for schedule "${schedule}" and side ${side} matches it`);
    if (rule.haircut === null) return refuse(`the rule at ${rule.source} calls it ineligible`);
    const isIssuer = (name: string): boolean => issuerKey !== "" && issuerKey === nameKey(name);
    if (isIssuer(counterparty)) return refuse(`it is issued by the counterparty, ${counterparty}`);
    if (excludedIssuers.some(isIssuer)) return refuse("its issuer is among the agreement's Excluded Issuers");
    const cash = position.classKey === "cash";
    const listed = eligibleCurrencies.length > 0;
    const foreign = !(listed ? eligibleCurrencies : [agreement.currency]).includes(position.currency);
    if (cash && foreign && listed) return refuse(`the agreement takes cash only in ${eligibleCurrencies.join(", ")}`);
    const fxHaircut = foreign && !(cash && side === "VM") ? agreement.fxHaircut : 0;
    if (new Exact(rule.haircut).plus(fxHaircut).gt(1)) return refuse("its haircut and FX haircut together exceed 100%");
    return { eligible: true, rule, haircut: rule.haircut, fxHaircut };
  };
}
