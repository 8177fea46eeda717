import type { BreachCode } from "./rules";
import type { Cost } from "./terms";

/** What the exact check finds. Plain data; money is in the reporting currency. */
export interface Assessment {
  readonly valid: boolean;
  readonly breaches: readonly Breach[];
  readonly cost: Cost;
  readonly tickets: number;
  readonly shortfall: number;
  /** By account index, for every account. */
  readonly accounts: readonly AccountAssessment[];
}

export interface Breach {
  readonly code: BreachCode;
  readonly account?: number;
  readonly position?: number;
  readonly message: string;
}

export interface AccountAssessment {
  readonly covered: number;
  readonly shortfall: number;
  readonly tickets: number;
  /** A batch that both accounts of an agreement use is shared equally between them. */
  readonly cost: Cost;
  /** Every group that the account holds something of. */
  readonly limits: readonly LimitUse[];
}

export interface LimitUse {
  /** Index into the book's limits. */
  readonly limit: number;
  readonly group: string;
  readonly value: number;
  /** The tighter of Max % (or its Allowance) and Max Amount. Null where the limit is only soft. */
  readonly cap: number | null;
  readonly aboveSoft: number;
}
