/** What an agreement's requirement and transfer amounts are worked out from. The reader and a scenario share it. */
import { Exact } from "../margin/exact";
import type { Side } from "../margin/requirement";
import { type Figure, requiredBy, type RouteTerms } from "../margin/routes";

/** An amount as the agreement states it. JSON has no infinite number, so a threshold without end is a word. */
export interface StatedAmount {
  readonly amount: number | "Infinity";
  readonly currency: string;
}

export const STATED_TERMS = ["vmThreshold", "imThreshold", "ia", "mta", "imMta", "rounding"] as const;

/** A blank term is left out. */
export type StatedTerms = Readonly<Partial<Record<(typeof STATED_TERMS)[number], StatedAmount>>>;

/** A row of Rating Terms. Its terms replace the agreement's own. */
export interface RatingTerms {
  /** On the scale of `Position.rating`. Null is met by any rating, and by none. */
  readonly minRating: number | null;
  readonly terms: StatedTerms;
}

export interface MarginInputs extends Omit<RouteTerms, "vmThreshold" | "imThreshold"> {
  /** The agreement's, which the figures are in. */
  readonly currency: string;
  /** Null where a figure is not stated. The IM may have come from a margin file. */
  readonly figures: Readonly<Record<Exclude<Figure, "ia">, number | null>>;
  readonly terms: StatedTerms;
  readonly ratingTerms: readonly RatingTerms[];
}

/** In the agreement's currency. */
export interface MarginAmounts {
  /** Null where that side has no stated amount. */
  readonly required: Readonly<Record<Side, number | null>>;
  readonly mta: Readonly<Record<Side, number>>;
  readonly rounding: number;
}

/** The row with the highest Min Rating that our own rating meets. */
export function ratingTermsMet<Row extends RatingTerms>(
  rows: readonly Row[],
  ownRating: number | null,
): Row | undefined {
  const notchOf = ({ minRating }: Row): number => minRating ?? Number.MAX_SAFE_INTEGER;
  return rows
    .filter(({ minRating }) => minRating === null || (ownRating !== null && ownRating <= minRating))
    .sort((a, b) => notchOf(a) - notchOf(b))[0];
}

/** `fx` is as in the book, and has every currency that the inputs name. */
export function marginAmounts(
  inputs: MarginInputs,
  fx: Readonly<Record<string, number>>,
  ownRating: number | null,
): MarginAmounts {
  const terms = { ...inputs.terms, ...ratingTermsMet(inputs.ratingTerms, ownRating)?.terms };
  const converted = (stated: StatedAmount | undefined): number | null => {
    if (!stated) return null;
    if (stated.amount === "Infinity" || stated.currency === inputs.currency) return Number(stated.amount);
    return new Exact(stated.amount).times(fx[stated.currency]).div(fx[inputs.currency]).toNumber();
  };
  const thresholds = { vmThreshold: converted(terms.vmThreshold) ?? 0, imThreshold: converted(terms.imThreshold) ?? 0 };
  const mta = converted(terms.mta) ?? 0;
  return {
    required: requiredBy({ ...inputs, ...thresholds }, { ...inputs.figures, ia: converted(terms.ia) }),
    mta: { VM: mta, IM: converted(terms.imMta) ?? mta },
    rounding: converted(terms.rounding) ?? 0,
  };
}
