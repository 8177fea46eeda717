import { Exact } from "../margin/exact";
import type { Side } from "../margin/requirement";
import { addMonths } from "../tables/calendar";
import { nameKey } from "../tables/names";
import type { Agreement, Book, HaircutRule, MaturityEdge, Position } from "./types";

export type Refusal = "no-rule" | "rule" | "counterparty" | "excluded-issuer" | "cash-currency" | "no-value";

/** How one account treats one position. */
export type Quote =
  | { readonly eligible: true; readonly rule: HaircutRule; readonly haircut: number; readonly fxHaircut: number }
  | { readonly eligible: false; readonly refusal: Refusal; readonly rule: HaircutRule | null };

export type Quoter = (position: number) => Quote;

export const isCash = (position: Position): boolean => nameKey(position.assetClass) === "cash";

interface PositionKeys {
  readonly assetId: string;
  readonly issuer: string;
  readonly assetClass: string;
}

interface CompiledRule {
  readonly rule: HaircutRule;
  /** Lower wins. */
  readonly rank: number;
  readonly matches: (position: Position, keys: PositionKeys) => boolean;
}

/** Best first: a refusal, then the most specific rule, then the most cautious. Row order never matters. */
function compareRules(a: HaircutRule, b: HaircutRule): number {
  const precedence = (rule: HaircutRule): number[] => [
    Number(rule.haircut === "Ineligible"),
    ...[rule.schedule, rule.assetId, rule.issuer, rule.side, rule.assetClass, rule.currency].map((x) => (x ? 1 : 0)),
    -(rule.minRating ?? 1000),
    rule.haircut === "Ineligible" ? 0 : rule.haircut,
    rule.extraBps,
  ];
  const [left, right] = [precedence(a), precedence(b)];
  const differs = left.findIndex((value, index) => value !== right[index]);
  return differs < 0 ? 0 : right[differs] - left[differs];
}

function compile(rule: HaircutRule, rank: number, valuationDate: string): CompiledRule {
  const anniversary = (edge: MaturityEdge | null): string =>
    edge ? addMonths(valuationDate, Math.round(edge.years * 12)) : "";
  const [from, to] = [anniversary(rule.from), anniversary(rule.to)];
  const [issuer, assetClass] = [nameKey(rule.issuer), nameKey(rule.assetClass)];
  const inBand = (maturity: string | null): boolean =>
    maturity !== null &&
    (!rule.from || maturity > from || (rule.from.inclusive && maturity === from)) &&
    (!rule.to || maturity < to || (rule.to.inclusive && maturity === to));
  return {
    rule,
    rank,
    matches: (position, keys) =>
      (!assetClass || assetClass === keys.assetClass) &&
      (!issuer || issuer === keys.issuer) &&
      (!rule.currency || rule.currency === position.currency) &&
      (rule.minRating === null || (position.rating !== null && position.rating <= rule.minRating)) &&
      (!(rule.from || rule.to) || inBand(position.maturity)),
  };
}

/** Finds each position's winning rule once for a schedule and side, however many accounts share them. */
function scheduleLookup(
  book: Book,
  keys: readonly PositionKeys[],
): (schedule: string, side: Side) => (position: number) => HaircutRule | null {
  const index = new Map<string, CompiledRule[]>();
  const slot = (schedule: string, assetId: string): string => `${schedule}\n${assetId}`;
  [...book.haircuts].sort(compareRules).forEach((rule, rank) => {
    const key = slot(nameKey(rule.schedule), nameKey(rule.assetId));
    if (!index.has(key)) index.set(key, []);
    index.get(key)!.push(compile(rule, rank, book.settings.valuationDate));
  });
  const named = new Set(book.haircuts.map((rule) => nameKey(rule.schedule)));
  const winners = new Map<string, (HaircutRule | null)[]>();

  return (scheduleName: string, side: Side): ((position: number) => HaircutRule | null) => {
    const schedule = named.has(nameKey(scheduleName)) ? nameKey(scheduleName) : "";
    if (!winners.has(slot(schedule, side))) winners.set(slot(schedule, side), []);
    const known = winners.get(slot(schedule, side))!;
    const find = (p: number): HaircutRule | null => {
      const { assetId } = keys[p];
      let best: CompiledRule | undefined;
      for (const key of [slot(schedule, assetId), slot(schedule, ""), slot("", assetId), slot("", "")]) {
        const first = index
          .get(key)
          ?.find((c) => (c.rule.side ?? side) === side && c.matches(book.positions[p], keys[p]));
        if (first && (!best || first.rank < best.rank)) best = first;
      }
      return best?.rule ?? null;
    };
    return (p) => (known[p] === undefined ? (known[p] = find(p)) : known[p]);
  };
}

/** Returns a function that makes the quoter of one account. */
export function quotersOf(book: Book): (agreement: Agreement, side: Side) => Quoter {
  const keys = book.positions.map((position) => ({
    assetId: nameKey(position.assetId),
    issuer: nameKey(position.issuer),
    assetClass: nameKey(position.assetClass),
  }));
  const lookup = scheduleLookup(book, keys);

  return (agreement, side) => {
    const ruleFor = lookup(agreement.schedule, side);
    const counterparty = nameKey(agreement.counterparty);
    const excluded = new Set(agreement.excludedIssuers.map(nameKey));
    const listsCurrencies = agreement.eligibleCurrencies.length > 0;
    const currencies = new Set(listsCurrencies ? agreement.eligibleCurrencies : [agreement.currency]);

    return (p) => {
      const rule = ruleFor(p);
      const refuse = (refusal: Refusal): Quote => ({ eligible: false, refusal, rule });
      if (!rule) return refuse("no-rule");
      if (rule.haircut === "Ineligible") return refuse("rule");
      const { issuer, assetClass } = keys[p];
      if (issuer && issuer === counterparty) return refuse("counterparty");
      if (issuer && excluded.has(issuer)) return refuse("excluded-issuer");
      const cash = assetClass === "cash";
      const foreign = !currencies.has(book.positions[p].currency);
      if (cash && foreign && listsCurrencies) return refuse("cash-currency");
      const fxHaircut = foreign && !(cash && side === "VM") ? agreement.fxHaircut : 0;
      const nearlyAll = rule.haircut + fxHaircut > 0.999;
      if (nearlyAll && new Exact(rule.haircut).plus(fxHaircut).gt(1)) return refuse("no-value");
      return { eligible: true, rule, haircut: rule.haircut, fxHaircut };
    };
  };
}
