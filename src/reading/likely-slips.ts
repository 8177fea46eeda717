import { isSlipFor } from "../tables/finding/headers";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import { wordKey } from "../tables/values/text-types";
import { countOf } from "../tables/wording";
import type { Book } from "../book/types";
import { knownNames } from "./known-names";

/** Points out a class of asset that no rule can match, which is more often a slip than a decision. */
function warnOfUnmatchedClasses({ haircuts: rules, positions }: Book, log: ProblemLog): void {
  const rulesByClass = groupBy(rules, ({ assetClass }) => nameKey(assetClass));
  for (const [key, held] of groupBy(positions, ({ assetClass }) => nameKey(assetClass))) {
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

type Mention = readonly [name: string, place: Place];

/** Names that differ only in punctuation or accents do not match, which would split a group or lose a rule. */
function warnOfNearNames(kind: string, mentions: readonly Mention[], log: ProblemLog): void {
  const spellings = [...groupBy(mentions, ([name]) => name).values()]
    .sort((a, b) => b.length - a.length)
    .map(([first]) => first);
  for (const [[usual], ...others] of groupBy(spellings, ([name]) => wordKey(name)).values()) {
    for (const [name, place] of others.filter(([other]) => nameKey(other) !== nameKey(usual))) {
      log.warning(
        place,
        `The ${kind} "${name}" is not the same as "${usual}", and was kept apart. If they are one, spell them alike.`,
      );
    }
  }
}

/** What is allowed, but is more often a slip than a decision. */
export function warnOfLikelySlips(book: Book, log: ProblemLog): void {
  const { positions, haircuts, agreements, limits } = book;
  const mentions = <T extends { place: Place }>(
    items: readonly T[],
    namesOf: (item: T) => readonly string[],
  ): Mention[] =>
    items.flatMap((item) => namesOf(item).flatMap((name): Mention[] => (name ? [[name, item.place]] : [])));
  const assets = [...positions, ...haircuts];
  const kinds = {
    schedule: mentions([...agreements, ...haircuts], ({ schedule }) => [schedule]),
    custodian: mentions(positions, ({ custodian }) => [custodian]),
    class: [
      ...mentions(assets, ({ assetClass }) => [assetClass]),
      ...mentions(limits, ({ assetClasses }) => assetClasses),
    ],
    issuer: [
      ...mentions(assets, ({ issuer }) => [issuer]),
      ...(book.settings.excludedIssuers ?? []).map((name): Mention => [name, { table: "Settings" }]),
      ...mentions(agreements, ({ counterparty, excludedIssuers }) => [counterparty, ...excludedIssuers]),
    ],
  };
  for (const [kind, found] of Object.entries(kinds)) warnOfNearNames(kind, found, log);
  warnOfUnmatchedClasses(book, log);
  warnOfMisspeltExceptions(book, log);
  if (book.settings.excludedIssuers && !positions.some(({ issuer }) => issuer)) {
    log.warning(
      { table: "Settings" },
      "Excluded Issuers has no effect, since no position has an Issuer. Fill in that column of Inventory.",
    );
  }
}
