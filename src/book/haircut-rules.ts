/** Which row of Haircuts wins for a position. */
import type { Side } from "../margin/requirement";
import { addMonths } from "../tables/calendar";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { remember } from "./remember";
import type { Agreement, Book, HaircutRule, ListCondition, MaturityEdge, Position } from "./types";

/** A position's names as they are compared. */
export interface PositionKeys {
  readonly assetId: string;
  readonly issuer: string;
  readonly assetClass: string;
}

export type RuleFinder = (position: number) => HaircutRule | null;

interface CompiledRule {
  readonly rule: HaircutRule;
  /** Lower wins. */
  readonly rank: number;
  readonly matches: (position: Position, keys: PositionKeys, rating: number | null) => boolean;
}

/** Best first: a refusal, then the most specific rule, then the most cautious. Row order never matters. */
function compareRules(a: HaircutRule, b: HaircutRule): number {
  const precedence = (rule: HaircutRule): number[] => [
    Number(rule.haircut === "Ineligible"),
    ...[rule.schedule, rule.assetId, rule.issuer, rule.side, rule.assetClass, rule.currency].map((x) => (x ? 1 : 0)),
    (rule.conditions?.length ?? 0) + (rule.counterparty ? 1 : 0),
    -(rule.minRating ?? 1000),
    rule.haircut === "Ineligible" ? 0 : rule.haircut,
    rule.extraBps,
  ];
  const [left, right] = [precedence(a), precedence(b)];
  const differs = left.findIndex((value, index) => value !== right[index]);
  return differs < 0 ? 0 : right[differs] - left[differs];
}

function testOf({ values, not }: ListCondition): (text: string | undefined) => boolean {
  const keys = new Set(values.map(nameKey));
  return (text) => {
    const key = nameKey(text ?? "");
    return key !== "" && keys.has(key) !== not;
  };
}

/** Whether a date lies in a band of years, counted in anniversaries of `start`. */
function bandFrom(
  start: string,
  from?: MaturityEdge | null,
  to?: MaturityEdge | null,
): (date: string | null) => boolean {
  const [first, last] = [from, to].map((edge) => (edge ? addMonths(start, Math.round(edge.years * 12)) : ""));
  return (date) =>
    date !== null &&
    (!from || date > first || (from.inclusive && date === first)) &&
    (!to || date < last || (to.inclusive && date === last));
}

function compile(rule: HaircutRule, rank: number, valuationDate: string): CompiledRule {
  const { from, to, originalFrom, originalTo, minRating } = rule;
  const [issuer, assetClass] = [nameKey(rule.issuer), nameKey(rule.assetClass)];
  const inResidualBand = bandFrom(valuationDate, from, to);
  const inOriginalBand = ({ issueDate, maturity }: Position): boolean =>
    issueDate !== undefined && bandFrom(issueDate, originalFrom, originalTo)(maturity);
  const conditions = (rule.conditions ?? []).map((condition) => ({ ...condition, test: testOf(condition) }));
  return {
    rule,
    rank,
    matches: (position, keys, rating) =>
      (!assetClass || assetClass === keys.assetClass) &&
      (!issuer || issuer === keys.issuer) &&
      (!rule.currency || rule.currency === position.currency) &&
      (minRating === null || (rating !== null && rating <= minRating)) &&
      (!(from || to) || inResidualBand(position.maturity)) &&
      (!(originalFrom || originalTo) || inOriginalBand(position)) &&
      conditions.every(({ column, test }) => test(position.groups[column])),
  };
}

export function ratingUnder({ ratingRule }: Agreement, { rating, ratings }: Position): number | null {
  if (!ratings || !ratingRule || ratingRule === "Lowest") return rating;
  return ratings[ratingRule === "Highest" ? 0 : 1] ?? rating;
}

/** Accounts to which the same rules apply get the same finder, so each position is looked up once for all of them. */
export function ruleFindersOf(
  book: Book,
  keys: readonly PositionKeys[],
): (agreement: Agreement, side: Side) => RuleFinder {
  const slot = (schedule: string, assetId: string): string => `${schedule}\n${assetId}`;
  const compiled = book.haircuts
    .toSorted(compareRules)
    .map((rule, rank) => compile(rule, rank, book.settings.valuationDate));
  const index = groupBy(compiled, ({ rule }) => slot(nameKey(rule.schedule), nameKey(rule.assetId)));
  const named = new Set(book.haircuts.map((rule) => nameKey(rule.schedule)));
  const namedAssets = new Set(book.haircuts.map((rule) => nameKey(rule.assetId)));
  const byCounterparty = compiled.flatMap(({ rule, rank }) =>
    rule.counterparty ? [{ rank, test: testOf(rule.counterparty) }] : [],
  );
  const finders = new Map<string, RuleFinder>();

  return (agreement, side) => {
    const schedule = named.has(nameKey(agreement.schedule)) ? nameKey(agreement.schedule) : "";
    const skipped = new Set(byCounterparty.filter(({ test }) => !test(agreement.counterparty)).map(({ rank }) => rank));
    const general = [slot(schedule, ""), slot("", "")];
    const find = (p: number): HaircutRule | null => {
      const [position, { assetId }] = [book.positions[p], keys[p]];
      const rating = ratingUnder(agreement, position);
      const applies = ({ rule, rank, matches }: CompiledRule): boolean =>
        (rule.side ?? side) === side && matches(position, keys[p], rating) && !skipped.has(rank);
      let best: CompiledRule | undefined;
      for (const key of namedAssets.has(assetId) ? [slot(schedule, assetId), slot("", assetId), ...general] : general) {
        const first = index.get(key)?.find(applies);
        if (first && (!best || first.rank < best.rank)) best = first;
      }
      return best?.rule ?? null;
    };
    return remember(finders, JSON.stringify([schedule, side, agreement.ratingRule, ...skipped]), (): RuleFinder => {
      const known: (HaircutRule | null)[] = [];
      return (p) => (known[p] === undefined ? (known[p] = find(p)) : known[p]);
    });
  };
}
