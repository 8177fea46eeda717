/** The entries of a list of eligible collateral, as the file states them. */
import { all, among, type Criterion, describe, resolve, type Test, testsOf } from "./criterion";
import type { Field } from "./field";
import type { FileNotes } from "./notes";
import { type Role, roleOf } from "./parties";
import { readCriteria, withUnread } from "./read-criteria";
import { marginReading, readTreatment, type Treatment } from "./valuations";

export interface StatedRule extends Treatment {
  /** Its place in the list, from 1. */
  readonly number: number;
  readonly included: boolean;
  readonly criterion: Criterion;
  /** Where the criteria as written were narrowed: what they take in. */
  readonly asWritten?: Criterion;
  readonly treatment: Field;
}

export const termOf = ({ number }: Pick<StatedRule, "number">): string => `Rule ${number}`;

const SIDES = { variationmargin: "VM", initialmargin: "IM" };

function appliesToUs(entry: Field, us: Role | undefined): boolean {
  const roles = entry.get("appliesTo").list().map(roleOf);
  return roles.length === 0 || roles.some((role) => role === us || role === undefined);
}

/** "Debt, or issued by France, or over a year" is how some files write a list of things that must all hold. */
function asAll(criterion: Criterion): Criterion | null {
  if (typeof criterion === "boolean" || criterion.kind !== "any") return null;
  const kindOf = (test: Test): string => (test.kind === "list" ? test.column : test.kind);
  const kinds = criterion.parts.map((part) => [...new Set(testsOf(part).map(kindOf))]);
  const isList = kinds.every(({ length }) => length === 1) && new Set(kinds.flat()).size === kinds.length;
  return isList && kinds.flat().includes("class") ? { kind: "all", parts: criterion.parts } : null;
}

function settleLooseRules(rules: readonly StatedRule[], notes: FileNotes): readonly StatedRule[] {
  const loose = rules.filter(({ included, criterion }) => included && asAll(criterion));
  if (loose.length === 0) return rules;
  const narrowed = notes.confirm(
    "anyMeansAll",
    `${termOf(loose[0])} accepts an asset that meets any one of its conditions: ${describe(loose[0].criterion)}. Does the signed agreement ask for all of them?`,
    "take such rules as written",
    "ask for all of a rule's conditions",
  );
  for (const rule of narrowed ? [] : loose) {
    notes.add(
      "Check",
      termOf(rule),
      `It was taken as written, so any one of these is enough: ${describe(rule.criterion)}. Files often write "any" for "all". Compare it with the signed agreement.`,
    );
  }
  return rules.map((rule) =>
    narrowed && loose.includes(rule) ? { ...rule, criterion: asAll(rule.criterion)!, asWritten: rule.criterion } : rule,
  );
}

/** Null where a question must be answered first. */
export function readRules(list: Field, us: Role | undefined, notes: FileNotes): readonly StatedRule[] | null {
  const entries = list.list().flatMap((entry, n) => {
    if (appliesToUs(entry, us)) return [{ entry, number: n + 1, treatment: entry.get("treatment") }];
    entry.skip();
    notes.add("Left out", termOf({ number: n + 1 }), "It is for what the other party posts.");
    return [];
  });
  const figures = entries.flatMap(
    ({ treatment }) => treatment.get("valuationTreatment").get("marginPercentage").number() ?? [],
  );
  const readMargin = marginReading(figures, notes);
  if (!readMargin) return null;

  const rules = entries.map(({ entry, number, treatment }): StatedRule => {
    // The model demands this flag. An entry without it could be an exclusion.
    const included = treatment.get("isIncluded").flag() === true;
    const side = entry.get("restrictTo").oneOf(SIDES);
    const criteria = readCriteria(entry.get("collateralCriteria"), !included);
    const stated = readTreatment(treatment.get("valuationTreatment"), readMargin);
    const unread = entry
      .unread()
      .filter(({ path }) => !path.includes("concentrationLimit") && !path.includes("valuationTreatment"));
    const criterion = withUnread(side ? all(criteria, among("Side", [side])) : criteria, unread);
    return { number, included, criterion, treatment, ...stated };
  });
  return settleLooseRules(rules, notes);
}

/** The criterion for an asset that has no unusual feature. */
export function forPlainAssets(criterion: Criterion): Criterion {
  const plain = (test: Test): Criterion =>
    test.kind === "class" && test.ifPlain !== undefined
      ? { ...test, met: test.ifPlain ? test.unknown : [], unknown: [] }
      : test;
  return resolve(criterion, plain, false);
}
