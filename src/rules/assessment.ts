import type { Breach } from "./rules";
import type { Cost } from "./terms";

/** What the exact check finds. Plain data; money is in the reporting currency. */
export interface Assessment {
  readonly valid: boolean;
  readonly breaches: readonly Breach[];
  readonly cost: Cost;
  readonly tickets: number;
  /** Of all accounts together. Reserves are not in it. */
  readonly shortfall: number;
  /** By account index, for every account. */
  readonly accounts: readonly AccountAssessment[];
  readonly limits: readonly LimitUse[];
  /** What is left free of each of the book's reserves, in its own measure. */
  readonly reserves: readonly number[];
}

export interface AccountAssessment {
  readonly covered: number;
  readonly shortfall: number;
  readonly tickets: number;
  readonly cost: Cost;
}

/** One group under one limit. A limit of which its accounts hold nothing has one entry, so that none is missing. */
export interface LimitUse {
  /** Index into the book's limits. */
  readonly limit: number;
  /** One account, or those that the limit pools. */
  readonly accounts: readonly number[];
  readonly group: string;
  readonly value: number;
  /** What its percentages are of. */
  readonly base: number;
  /** The tightest of its caps, and of its floors. Null where it has none. */
  readonly cap: number | null;
  readonly floor: number | null;
  readonly aboveSoft: number;
}
