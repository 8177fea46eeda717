/** The rows of Scenarios, with their groups resolved. `positions` and `agreements` are indexes into the book. */
import type { Place, Problem } from "../tables/problem";
import type { MarginInputs } from "./margin-inputs";

export const SHOCK_KINDS = ["Price", "Yield", "FX", "Haircut", "Exposure", "IM", "Downgrade"] as const;

/** A `share` is a fraction with its sign: −0.3 for a fall of 30%. */
export type ShockEffect =
  /** Unit values × (1 + share). No position is cash. */
  | { readonly kind: "Price"; readonly share: number; readonly positions: readonly number[] }
  /** Unit values × max(0, 1 − duration × bps / 10,000), and Exposure + dv01 × bps. */
  | {
      readonly kind: "Yield";
      readonly bps: number;
      readonly bonds: readonly { readonly position: number; readonly duration: number }[];
      readonly exposures: readonly { readonly agreement: number; readonly dv01: number }[];
    }
  /** These currencies gain `share` against the others. The reporting currency may be one, and then the other rates move. */
  | { readonly kind: "FX"; readonly share: number; readonly currencies: readonly string[] }
  /** Added to the haircut: 0.05 for five points. No position is cash. */
  | { readonly kind: "Haircut"; readonly share: number; readonly positions: readonly number[] }
  /** Each agreement states that figure. An amount is added to the figure of each. */
  | {
      readonly kind: "Exposure" | "IM";
      readonly change: { readonly share: number } | { readonly amount: number; readonly currency: string };
      readonly agreements: readonly number[];
    }
  /** Of these positions, which all have a rating, or with null of our own rating. */
  | { readonly kind: "Downgrade"; readonly notches: number; readonly positions: readonly number[] | null };

export type Shock = ShockEffect & {
  /** For a description. Blank where the row has no group. */
  readonly groupBy: string;
  readonly value: string;
  readonly place: Place;
};

export interface Scenario {
  readonly name: string;
  /** In the order of their rows. */
  readonly shocks: readonly Shock[];
}

/** The scenarios, and all that they need beyond the rest of the book. */
export interface StressInputs {
  /** Empty where there are errors, since a shock is never skipped. */
  readonly scenarios: readonly Scenario[];
  /** What is wrong with Scenarios. It stops a stress test, and nothing else. */
  readonly errors: readonly Problem[];
  /** By agreement, for `marginAmounts`. */
  readonly margins: readonly MarginInputs[];
  /** On the scale of `Position.rating`. */
  readonly ownRating: number | null;
}
