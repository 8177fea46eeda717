/** A file's criteria, in terms of what a row of Inventory can show. */
import { ratingLabel } from "../book/ratings";
import { nameKey } from "../tables/names";

export const DEBT_CLASSES = ["Government", "Agency", "Corporate"] as const;
export const EQUITY_CLASSES = ["Equity", "Equity S&P 1500"] as const;
export const SECURITY_CLASSES = [...DEBT_CLASSES, ...EQUITY_CLASSES] as const;
/** Those of the ready schedules. */
export const ASSET_CLASSES = ["Cash", ...SECURITY_CLASSES, "Gold"] as const;
export type AssetClass = (typeof ASSET_CLASSES)[number];

export const LIST_COLUMNS = ["Side", "Asset ID", "Issuer", "Currency", "Country", "Index"] as const;
export type ListColumn = (typeof LIST_COLUMNS)[number];

export const AGENCIES = ["S&P", "Moody's", "Fitch"] as const;
export type Agency = (typeof AGENCIES)[number];

/** Every asset of the classes in `met` meets it, some in `unknown` may, and no other does. */
export interface ClassTest {
  readonly kind: "class";
  readonly says: string;
  readonly met: readonly AssetClass[];
  readonly unknown: readonly AssetClass[];
  /** What it comes to for a plain asset, where the user may vouch that all of theirs are. */
  readonly ifPlain?: boolean;
}

interface ListTest {
  readonly kind: "list";
  readonly column: ListColumn;
  readonly values: readonly string[];
}

/** One end of a band. */
export interface MaturityTest {
  readonly kind: "maturity";
  readonly original: boolean;
  readonly end: "from" | "to";
  readonly months: number;
  readonly inclusive: boolean;
}

/** Met where any one of the agencies gives such a rating. */
export interface RatingTest {
  readonly kind: "rating";
  readonly of: "asset" | "issuer" | "sovereign";
  readonly agencies: readonly Agency[];
  readonly bound: "or better" | "or worse";
  readonly notch: number;
  /** Which rating counts where agencies differ: each agency's own, the lowest, or another, such as the highest. */
  readonly counts: "own" | "lowest" | "other";
}

export type Test = ClassTest | ListTest | MaturityTest | RatingTest;

export type Criterion =
  | boolean
  | Test
  | { readonly kind: "all" | "any"; readonly parts: readonly Criterion[]; readonly says?: string }
  | { readonly kind: "not"; readonly part: Criterion };

export const all = (...parts: Criterion[]): Criterion => ({ kind: "all", parts });
export const any = (...parts: Criterion[]): Criterion => ({ kind: "any", parts });
export const not = (part: Criterion): Criterion => ({ kind: "not", part });
/** The same criterion, under a shorter description than its parts would give. */
export const saying = (says: string, part: Criterion): Criterion => ({ kind: "all", parts: [part], says });
export const among = (column: ListColumn, values: readonly string[]): ListTest => ({ kind: "list", column, values });

export function ofClass(says: string, met: readonly AssetClass[], unknown: readonly AssetClass[] = []): ClassTest {
  return { kind: "class", says, met, unknown };
}

/** A condition that no column of Inventory shows. */
export function unknownTest(says: string, classes: readonly AssetClass[] = ASSET_CLASSES): ClassTest {
  return ofClass(says, [], classes);
}

export function testsOf(criterion: Criterion): Test[] {
  if (typeof criterion === "boolean") return [];
  if ("parts" in criterion) return criterion.parts.flatMap(testsOf);
  return criterion.kind === "not" ? testsOf(criterion.part) : [criterion];
}

/** A test's result, another criterion to stand for it, or the test itself where it stays open. */
export type Verdict = Criterion | "unknown";

/**
 * Puts in what `decide` knows, and simplifies. An unknown result is taken in the way that pushes the whole criterion
 * towards `doubt`: with false, what remains is surely met, and with true, whatever may be met remains.
 */
export function resolve(criterion: Criterion, decide: (test: Test) => Verdict, doubt: boolean): Criterion {
  if (typeof criterion === "boolean") return criterion;
  if (criterion.kind === "not") {
    const part = resolve(criterion.part, decide, !doubt);
    return typeof part === "boolean" ? !part : not(part);
  }
  if (!("parts" in criterion)) {
    const verdict = decide(criterion);
    return verdict === "unknown" ? doubt : verdict;
  }
  const decisive = criterion.kind === "any";
  const parts: Criterion[] = [];
  for (const part of criterion.parts) {
    const result = resolve(part, decide, doubt);
    if (result === decisive) return decisive;
    if (result !== !decisive) parts.push(result);
  }
  return parts.length > 1 ? { kind: criterion.kind, parts } : (parts[0] ?? !decisive);
}

/** What the class alone says of a test. Cash and gold have no issuer, and only debt matures. */
export function verdictForClass(test: Test, assetClass: AssetClass): Verdict {
  if (test.kind === "class") return test.unknown.includes(assetClass) ? "unknown" : test.met.includes(assetClass);
  if (test.kind === "list" && ["Side", "Asset ID", "Currency"].includes(test.column)) return test;
  const classes: readonly AssetClass[] = test.kind === "maturity" ? DEBT_CLASSES : SECURITY_CLASSES;
  if (!classes.includes(assetClass)) return false;
  // A government bond carries its issuer's rating. Any other asset's may differ.
  return test.kind === "rating" && test.of !== "asset" && assetClass !== "Government" ? "unknown" : test;
}

export function distinctNames(names: readonly string[]): string[] {
  return [...new Map(names.map((name) => [nameKey(name), name])).values()];
}

export function eitherOf(items: readonly string[]): string {
  const named = items.length > 16 ? [...items.slice(0, 15), `${items.length - 15} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} or ${named.at(-1)}` : named.join("");
}

export const lengthOf = (months: number): string => (months % 12 ? `${months}m` : `${months / 12}y`);

function describeTest(test: Test): string {
  switch (test.kind) {
    case "class":
      return test.says;
    case "list":
      return `${test.column} ${eitherOf(test.values)}`;
    case "rating": {
      const level = test.notch === 0 && test.bound === "or worse" ? "" : ` ${ratingLabel(test.notch)} ${test.bound}`;
      return `${test.of === "asset" ? "" : `${test.of} `}rated${level} by ${eitherOf(test.agencies)}`;
    }
    case "maturity": {
      const sign = { from: test.inclusive ? "from" : "over", to: test.inclusive ? "up to" : "under" }[test.end];
      return `${test.original ? "original " : ""}maturity ${sign} ${lengthOf(test.months)}`;
    }
  }
}

/** For example `debt, Country US or CA, maturity under 1y`. */
export function describe(criterion: Criterion, within?: "all" | "any" | "not"): string {
  if (typeof criterion === "boolean") return criterion ? "anything" : "nothing";
  if (criterion.kind === "not") return `not ${describe(criterion.part, "not")}`;
  if (!("parts" in criterion)) return describeTest(criterion);
  const { kind, parts, says } = criterion;
  if (says) return says;
  if (parts.length === 1) return describe(parts[0], within);
  const text = [...new Set(parts.map((part) => describe(part, kind)))].join(kind === "all" ? ", " : " or ");
  return within && within !== kind ? `(${text})` : text;
}
