import { Exact } from "../margin/exact";
import type { Side } from "../margin/requirement";
import { nameKey } from "../tables/names";
import { oncePerText } from "../tables/once-per-text";
import { type RuleFinder, ruleFindersOf } from "./haircut-rules";
import type { Agreement, Book, HaircutRule, Position } from "./types";

export type Refusal =
  "no-rule" | "rule" | "counterparty" | "excluded-issuer" | "own-issuer" | "cash-currency" | "no-value";

export interface EligibleQuote {
  readonly eligible: true;
  readonly rule: HaircutRule;
  readonly haircut: number;
  readonly fxHaircut: number;
}

/** How one account treats one position. */
export type Quote =
  EligibleQuote | { readonly eligible: false; readonly refusal: Refusal; readonly rule: HaircutRule | null };

export interface Quoter {
  (position: number): Quote;
  /** The same function for all accounts to which the same haircut rules apply. */
  readonly ruleFor: RuleFinder;
}

export const isCash = (position: Position): boolean => nameKey(position.assetClass) === "cash";

/** Returns a function that makes the quoter of one account. */
export function quotersOf(book: Book): (agreement: Agreement, side: Side) => Quoter {
  const keyOf = oncePerText(nameKey);
  const keys = book.positions.map((position) => ({
    assetId: nameKey(position.assetId),
    issuer: keyOf(position.issuer),
    assetClass: keyOf(position.assetClass),
  }));
  const finderOf = ruleFindersOf(book, keys);
  const ownGroup = new Set(book.settings.excludedIssuers?.map(nameKey));

  return (agreement, side) => {
    const ruleFor = finderOf(agreement, side);
    const counterparty = nameKey(agreement.counterparty);
    const excluded = new Set(agreement.excludedIssuers.map(nameKey));
    const listsCurrencies = agreement.eligibleCurrencies.length > 0;
    const currencies = new Set(listsCurrencies ? agreement.eligibleCurrencies : [agreement.currency]);

    const quote = (p: number): Quote => {
      const rule = ruleFor(p);
      const refuse = (refusal: Refusal): Quote => ({ eligible: false, refusal, rule });
      if (!rule) return refuse("no-rule");
      if (rule.haircut === "Ineligible") return refuse("rule");
      const { issuer, assetClass } = keys[p];
      if (issuer && issuer === counterparty) return refuse("counterparty");
      if (issuer && excluded.has(issuer)) return refuse("excluded-issuer");
      if (issuer && ownGroup.has(issuer)) return refuse("own-issuer");
      const cash = assetClass === "cash";
      const foreign = !currencies.has(book.positions[p].currency);
      if (cash && foreign && listsCurrencies) return refuse("cash-currency");
      const fxHaircut = foreign && !(cash && side === "VM") ? agreement.fxHaircut : 0;
      const nearlyAll = rule.haircut + fxHaircut > 0.999;
      if (nearlyAll && new Exact(rule.haircut).plus(fxHaircut).gt(1)) return refuse("no-value");
      return { eligible: true, rule, haircut: rule.haircut, fxHaircut };
    };
    return Object.assign(quote, { ruleFor });
  };
}
