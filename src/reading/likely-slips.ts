import { isSlipFor } from "../tables/finding/headers";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { oncePerText } from "../tables/once-per-text";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import { wordKey } from "../tables/values/text-types";
import { countOf } from "../tables/wording";
import type { Book } from "../book/types";
import { knownNames } from "./known-names";

/** Points out a class of asset that no rule can match, which is more often a slip than a decision. */
function warnOfUnmatchedClasses({ haircuts: rules, positions }: Book, log: ProblemLog): void {
  const keyOf = oncePerText(nameKey);
  const rulesByClass = groupBy(rules, ({ assetClass }) => nameKey(assetClass));
  for (const [key, held] of groupBy(positions, ({ assetClass }) => keyOf(assetClass))) {
    const candidates = [...(rulesByClass.get(key) ?? []), ...(rulesByClass.get("") ?? [])];
    const undated = held.filter(({ maturity }) => maturity === null);
    const { assetClass, place } = held[0];
    if (candidates.length === 0) {
      log.warning(
        place,
        `No rule in Haircuts is for the class "${assetClass}", so ${countOf(held.length, "position")} cannot be posted. If that is wrong, add a rule or correct the spelling.`,
      );
    } else if (undated.length > 0 && candidates.every(({ from, to }) => from || to)) {
      log.warning(
        undated[0].place,
        `Every rule for "${assetClass}" has a band of maturity, so ${countOf(undated.length, "position")} without a Maturity cannot be posted. Enter the Maturity, or add a rule without a band.`,
      );
    }
  }
}

/** A misspelt item of a `not` list lets in what it was meant to keep out. */
function warnOfMisspeltExceptions({ haircuts, positions }: Book, log: ProblemLog): void {
  const exceptions = haircuts.flatMap(({ conditions = [], place }) =>
    conditions.flatMap(({ column, values, not }) => (not ? values.map((value) => ({ column, value, place })) : [])),
  );
  for (const [column, items] of groupBy(exceptions, (item) => item.column)) {
    // Different assets often have identifiers that differ in one character.
    const held = column === "Asset ID" ? [] : [...new Set(positions.map(({ groups }) => groups[column]))];
    const known = knownNames(held);
    for (const [{ value, place }] of groupBy(items, (item) => item.value).values()) {
      const alike = !known.has(value) && held.find((text) => text && isSlipFor(value, [text]));
      if (alike)
        log.warning(
          place,
          `This rule excepts the ${column} "${value}", but not "${alike}". If they are one, spell them alike.`,
        );
    }
  }
}

/** Each spelling of a name, with how often and where it is first used. */
type Spellings = Map<string, { readonly name: string; readonly place: Place; count: number }>;

function mention(spellings: Spellings, name: string, place: Place): void {
  const known = spellings.get(name);
  if (known) known.count++;
  else if (name) spellings.set(name, { name, place, count: 1 });
}

/** Names that differ only in punctuation or accents do not match, which would split a group or lose a rule. */
function warnOfNearNames(kind: string, spellings: Spellings, log: ProblemLog): void {
  const commonestFirst = [...spellings.values()].sort((a, b) => b.count - a.count);
  for (const [{ name: usual }, ...others] of groupBy(commonestFirst, ({ name }) => wordKey(name)).values()) {
    for (const { name, place } of others.filter((other) => nameKey(other.name) !== nameKey(usual))) {
      log.warning(
        place,
        `The ${kind} "${name}" is not the same as "${usual}", and was kept apart. If they are one, spell them alike.`,
      );
    }
  }
}

function spellingsIn({ positions, haircuts, agreements, limits, settings }: Book): Record<string, Spellings> {
  const [schedule, custodian, assetClass, issuer] = Array.from({ length: 4 }, (): Spellings => new Map());
  for (const each of [...agreements, ...haircuts]) mention(schedule, each.schedule, each.place);
  for (const position of positions) mention(custodian, position.custodian, position.place);
  for (const asset of [...positions, ...haircuts]) {
    mention(assetClass, asset.assetClass, asset.place);
    mention(issuer, asset.issuer, asset.place);
  }
  for (const { assetClasses, place } of limits) for (const name of assetClasses) mention(assetClass, name, place);
  for (const name of settings.excludedIssuers ?? []) mention(issuer, name, { table: "Settings" });
  for (const { counterparty, excludedIssuers, place } of agreements)
    for (const name of [counterparty, ...excludedIssuers]) mention(issuer, name, place);
  return { schedule, custodian, class: assetClass, issuer };
}

/** What is allowed, but is more often a slip than a decision. */
export function warnOfLikelySlips(book: Book, log: ProblemLog): void {
  for (const [kind, found] of Object.entries(spellingsIn(book))) warnOfNearNames(kind, found, log);
  warnOfUnmatchedClasses(book, log);
  warnOfMisspeltExceptions(book, log);
  if (book.settings.excludedIssuers && !book.positions.some(({ issuer }) => issuer)) {
    log.warning(
      { table: "Settings" },
      "Excluded Issuers has no effect, since no position has an Issuer. Fill in that column of Inventory.",
    );
  }
}
