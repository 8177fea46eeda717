/** A list of eligible collateral as rows of Haircuts, with a note on each of its rules. */
import { formatPercent, listOf } from "../tables/wording";
import { all, type ClassTest, type Criterion, describe, eitherOf, not, ofClass, resolve, testsOf } from "./criterion";
import { type Assumptions, type Expand, expanderFor } from "./expand";
import { type Row, type Rule, sameRows } from "./rows";
import { shortened } from "./field";
import type { FileNotes } from "./notes";
import { forPlainAssets, type StatedRule, termOf } from "./read-rules";
import { describeValuation, REFUSED, withHaircut } from "./valuations";

export interface ScheduleTerms {
  readonly refusesCash?: boolean;
  /** Assets that bear an FX haircut under the file, but that the agreement's FX Haircut passes over. */
  readonly escapesFxHaircut: Criterion;
  /** What the printed form adds to each rule's own. */
  readonly leastFxHaircut: number;
  /** An exclusion that the file gives only in words. */
  readonly excluded?: ClassTest;
}

export const CASH = ofClass("cash", ["Cash"]);
const LONGEST_DESCRIPTION = 500;

/** What the user has vouched for. */
interface Assurances extends Assumptions {
  readonly plainAssets: boolean;
}

/** The file's rule, and a second that lowers its value where an FX haircut has to be part of the haircut. */
function rulesOf(stated: StatedRule, terms: ScheduleTerms): Rule[] {
  const { number, included, criterion, asWritten: covers = criterion, valuation } = stated;
  if (!included || valuation === null) return [{ number, accepts: false, covers, valuation: REFUSED }];
  // Cash needs no valuation, and nothing else can do without one.
  const accepts = all(criterion, valuation ? true : CASH, terms.refusesCash ? not(CASH) : true);
  const rule = { number, accepts, covers, valuation: valuation ?? { haircut: 0 } };
  const fxHaircut = Math.max(stated.fxHaircut, terms.leastFxHaircut);
  if (fxHaircut === 0) return [rule];
  const lowered = withHaircut(rule.valuation, fxHaircut);
  return [rule, { number, accepts: false, covers: all(covers, terms.escapesFxHaircut), valuation: lowered }];
}

function rowsOf(rules: readonly Rule[], { plainAssets, ...assumptions }: Assurances, expand: Expand): Row[] {
  const plain = (rule: Rule): Rule => ({
    ...rule,
    accepts: forPlainAssets(rule.accepts),
    covers: forPlainAssets(rule.covers),
  });
  return expand(plainAssets ? rules.map(plain) : rules, assumptions);
}

const classTestsOf = (criterion: Criterion): ClassTest[] => testsOf(criterion).filter((test) => test.kind === "class");
const wordsOf = (tests: readonly ClassTest[]): string[] => [...new Set(tests.map(({ says }) => says))];

/** Asks only what would change the rows. */
function askAssurances(rules: readonly Rule[], notes: FileNotes, expand: Expand): Assurances {
  const tests = rules.flatMap(({ covers }) => testsOf(covers));
  const features = rules.flatMap(({ covers }) => classTestsOf(covers)).filter(({ ifPlain }) => ifPlain !== undefined);
  const namesAgencies = tests.some((test) => test.kind === "rating");
  const matters = (key: "ratedByAll" | "plainAssets"): boolean => {
    const both = { ratedByAll: namesAgencies, plainAssets: features.length > 0 };
    return both[key] && !sameRows(rowsOf(rules, both, expand), rowsOf(rules, { ...both, [key]: false }, expand));
  };
  const [had, lacked] = [true, false].map((plain) => wordsOf(features.filter(({ ifPlain }) => ifPlain === plain)));
  const claim = [had.length && `each is ${listOf(had, 16)}`, lacked.length && `none is ${eitherOf(lacked)}`]
    .filter(Boolean)
    .join(", and that ");
  const plainAssets =
    matters("plainAssets") &&
    notes.confirm(
      "plainAssets",
      `Some rules turn on features that Inventory does not show. Of your securities that these rules would take, can you confirm that ${claim}?`,
      "leave out what is in doubt",
      "take those rules",
    );
  const ratedByAll =
    matters("ratedByAll") &&
    notes.confirm(
      "ratedByAll",
      "Some rules ask for a rating from a named agency, and Inventory does not show whose a rating is. Is each of your rated assets rated by the agencies that they name?",
      "leave out what is in doubt",
      "take those rules",
    );
  if (plainAssets)
    notes.add(
      "Check",
      "Your answer",
      `The rules hold only while it is true of the securities that they take that ${claim}.`,
    );
  if (ratedByAll) notes.add("Check", "Your answer", "The rules hold only for assets that the named agencies all rate.");
  return { plainAssets, ratedByAll };
}

/** Why a rule gives fewer rows than its words suggest. Null where it gives them all. */
function obstacleOf(rule: Rule, isTaken: boolean, given: Assurances, expand: Expand): string | null {
  const alone = (accepts: Criterion, more: Partial<Assurances> = {}): Row[] =>
    rowsOf([{ ...rule, accepts, covers: true }], { ...given, ...more }, expand);
  // A band of low ratings gives no row without the rule for the better ones, so each rule is judged from AAA down.
  const upwards = resolve(
    rule.accepts,
    (test) => (test.kind === "rating" && test.bound === "or worse" ? "unknown" : test),
    true,
  );
  const [sure, hoped] = [alone(upwards), alone(upwards, { hopeful: true })];
  const tests = testsOf(given.plainAssets ? forPlainAssets(rule.accepts) : rule.accepts);
  const unknown = tests.flatMap((test) => {
    if (test.kind === "rating" && test.of !== "asset")
      return `the ${test.of}'s own rating, where that is no government`;
    return test.kind === "class" && test.unknown.length > 0 ? test.says : [];
  });
  const reasons = [
    !sameRows(hoped, sure) && `Inventory does not show this: ${listOf([...new Set(unknown)])}.`,
    !sameRows(alone(upwards, { hopeful: true, ratedByAll: true }), hoped) &&
      "It asks for a rating from a named agency, and Inventory does not show whose a rating is.",
  ].filter(Boolean);
  if (reasons.length > 0 || isTaken) return reasons.join(" ") || null;
  if (alone(rule.accepts).length > 0) return "An exclusion covers all of it, or may.";
  const foreign = classTestsOf(rule.accepts).filter(({ met, unknown: maybe }) => met.length + maybe.length === 0);
  if (foreign.length > 0) return `None of our asset classes is this: ${listOf(wordsOf(foreign))}.`;
  if (alone(resolve(rule.accepts, (test) => (test.kind === "rating" ? "unknown" : test), true)).length > 0) {
    return "A Min Rating cannot say this: it also takes every better rating, and counts the lowest of any agency.";
  }
  return "No asset can meet all of its conditions.";
}

function noteRule(
  stated: StatedRule,
  rule: Rule,
  rows: readonly Row[],
  obstacle: (isTaken: boolean) => string | null,
  notes: FileNotes,
): void {
  const { number, included, valuation } = stated;
  const term = termOf(stated);
  const what = shortened(describe(stated.criterion), LONGEST_DESCRIPTION);
  const lead = what.charAt(0).toUpperCase() + what.slice(1);
  if (!included) {
    const unknown = classTestsOf(stated.criterion).filter((test) => test.unknown.length > 0);
    const doubt = unknown.length
      ? ` So is whatever may be, since Inventory does not show this: ${listOf(wordsOf(unknown))}.`
      : "";
    return notes.add("Taken", term, `Excluded from every other rule: ${what}.${doubt}`);
  }
  if (valuation === null || rule.valuation.haircut >= 1) {
    const figures = stated.treatment.get("valuationTreatment").quote();
    return notes.add(
      "Left out",
      term,
      `${lead}. Its valuation (${figures}) gives no value that we can use, so no rule accepts these assets.`,
    );
  }
  const ours = rows.filter(({ acceptedBy }) => acceptedBy.includes(number));
  if (ours.length === 0) {
    const why = valuation ? obstacle(false) : "It states no valuation.";
    return notes.add("Left out", term, `${lead}. ${why}`);
  }
  const lowering = [
    ...new Set(ours.filter(({ valuedBy }) => !valuedBy.includes(number)).flatMap((row) => row.valuedBy)),
  ];
  const overlap = lowering.length
    ? ` Where ${listOf(lowering.map((other) => termOf({ number: other })))} may apply too, the lower value counts.`
    : "";
  const value = valuation ? `at ${describeValuation(valuation)}` : "at full value, since it states no valuation";
  notes.add(valuation ? "Taken" : "Check", term, `${lead}: ${value}.${overlap}`);
  const rest = obstacle(true);
  if (rest) notes.add("Left out", `Part of ${term}`, rest);
}

const COLUMN_NEEDS = {
  Issuer: "Issuer, spelt as in the rules",
  Country: "Country, as a two-letter code, for both the issuer's and the asset's",
  Index: "Index, with one index a share",
  "Asset ID": "Asset ID, in the scheme that the rules use",
  minRating: "Rating",
  remaining: "Maturity",
  original: "Issue Date",
} as const;

function noteNeeds(rows: readonly Row[], notes: FileNotes): void {
  const needs = Object.entries(COLUMN_NEEDS).filter(([key]) => rows.some(({ conditions }) => key in conditions));
  const classes = [...new Set(rows.flatMap(({ conditions }) => conditions["Asset Class"]!.values))];
  if (classes.every((name) => name === "Cash")) return;
  const columns = needs.length ? ` They also read these columns: ${needs.map(([, need]) => need).join("; ")}.` : "";
  notes.add("Check", "Inventory", `The rules take only an Asset Class of ${eitherOf(classes)}.${columns}`);
}

export function scheduleRows(stated: readonly StatedRule[], terms: ScheduleTerms, notes: FileNotes): Row[] {
  const expand = expanderFor(notes.file);
  const byRule = stated.map((rule) => rulesOf(rule, terms));
  const worded: Rule[] = terms.excluded
    ? [{ number: 0, accepts: false, covers: terms.excluded, valuation: REFUSED }]
    : [];
  const rules = [...byRule.flat(), ...worded];
  const given = askAssurances(rules, notes, expand);
  const rows = rowsOf(rules, given, expand);
  stated.forEach((rule, n) => {
    const [own] = byRule[n];
    noteRule(rule, own, rows, (isTaken) => obstacleOf(own, isTaken, given, expand), notes);
  });
  if (terms.excluded && !given.plainAssets) {
    notes.add(
      "Left out",
      "Excluded collateral",
      `Inventory does not show which assets are ${terms.excluded.says}, so all that may be are left out.`,
    );
  }
  const fxHaircuts = new Set(stated.filter(({ included }) => included).map(({ fxHaircut }) => fxHaircut));
  if (fxHaircuts.size > 1) {
    const largest = formatPercent(Math.max(...fxHaircuts));
    notes.add(
      "Check",
      "FX haircut",
      `The rules' FX haircuts differ, and an agreement has one. The largest, ${largest}, counts for all.`,
    );
  }
  noteNeeds(rows, notes);
  return rows;
}
