/** A file's rules, and the rows of Haircuts that they become. */
import type { Criterion, ListColumn, MaturityTest } from "./criterion";

/** With a `margin`, the haircut is what that takes off. A haircut of 1 or more refuses the asset. */
export interface Valuation {
  readonly haircut: number;
  readonly margin?: number;
}

export interface Rule {
  /** Its place in the file, from 1. */
  readonly number: number;
  /** The assets that it makes eligible. */
  readonly accepts: Criterion;
  /** The assets that it may speak of. None of them is valued above `valuation`. */
  readonly covers: Criterion;
  readonly valuation: Valuation;
}

export type Edge = Pick<MaturityTest, "months" | "inclusive">;

export interface Band {
  readonly from: Edge | null;
  readonly to: Edge | null;
}

export interface ListCondition {
  readonly values: readonly string[];
  readonly not: boolean;
}

export type Conditions = Readonly<Partial<Record<ListColumn | "Asset Class", ListCondition>>> & {
  readonly remaining?: Band;
  readonly original?: Band;
  readonly minRating?: number;
};

export interface Row {
  readonly conditions: Conditions;
  readonly valuation: Valuation;
  /** The rules that accept its assets, and those that set its value. */
  readonly acceptedBy: readonly number[];
  readonly valuedBy: readonly number[];
}

export type Outcome = Omit<Row, "conditions">;

export const keyOf = (rows: readonly Row[]): string =>
  JSON.stringify(rows.map((row) => [row.conditions, row.valuation]));
export const union = (lists: readonly (readonly number[])[]): number[] =>
  [...new Set(lists.flat())].sort((a, b) => a - b);

export const joined = (outcomes: readonly Outcome[]): Outcome => ({
  valuation: outcomes[0].valuation,
  acceptedBy: union(outcomes.map(({ acceptedBy }) => acceptedBy)),
  valuedBy: union(outcomes.map(({ valuedBy }) => valuedBy)),
});

/** One set of rows for branches that gave the same rows, with a further condition. */
export function merged(branches: readonly { readonly rows: readonly Row[] }[], condition: Conditions): Row[] {
  return branches[0].rows.map(({ conditions }, r) => ({
    ...joined(branches.map(({ rows }) => rows[r])),
    conditions: { ...condition, ...conditions },
  }));
}

/** How many rules the reader makes of it. */
export const sizeOf = ({ conditions }: Row): number =>
  (["Asset Class", "Issuer", "Asset ID"] as const).reduce(
    (size, key) => size * (conditions[key]?.values.length ?? 1),
    1,
  );

export const sameRows = (a: readonly Row[], b: readonly Row[]): boolean => keyOf(a) === keyOf(b);
