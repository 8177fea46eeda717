/** What the command prints and the library returns. Money is in the reporting currency; rates and gaps are fractions. */
import type { Side } from "../margin/requirement";
import type { TieOut } from "../reading/tie-out";
import type { Problem } from "../tables/problem";

// Spelled out, since the rules' own types need a package that an installed CRHO does not have.
type CostPart = "carry" | "oneOff" | "notional";
type CostTerm =
  "funding" | "liquidity" | "segregation" | "movement" | "substitution" | "overshoot" | "concentration" | "governance";
type Cost = Readonly<Record<CostTerm | "total", number>>;

export interface AccountReport {
  readonly agreement: string;
  readonly side: Side;
  readonly required: number;
  readonly held: number;
  readonly target: number;
  readonly covered: number;
  readonly shortfall: number;
  /** The requirement is a demo proxy, not official SIMM. */
  readonly proxy: boolean;
  /** The cause of a shortfall, a return that is left uncollected, and the like. Often empty. */
  readonly note: string;
  /** The call that was agreed today, negative for a return. This and the next three are left out where they do not apply. */
  readonly agreedCall?: number;
  /** The call that the requirement gives, less the agreed call. */
  readonly disputed?: number;
  /** The part of `held` that is instructed and not yet in Posted. Negative for recalls. */
  readonly pending?: number;
  /** When a call must be met. */
  readonly dueDate?: string;
}

/** A line that is held before or after. */
export interface LineReport {
  readonly agreement: string;
  readonly side: Side;
  readonly assetId: string;
  readonly custodian: string;
  readonly before: number;
  readonly after: number;
}

export interface MovementReport extends Omit<LineReport, "before" | "after"> {
  readonly ticket: number;
  readonly wave: number;
  readonly action: "Pledge" | "Recall";
  readonly quantity: number;
  readonly collateralValue: number;
  readonly waitsFor: readonly number[];
  /** Tickets of one cycle must settle together. */
  readonly cycle: number | null;
  readonly reason: string;
  readonly settleDate: string;
  /** The same each time that one plan is written, and different in any other plan. */
  readonly reference: string;
}

export interface ReserveReport {
  readonly reserve: string;
  readonly minimum: number;
  /** What is left free of it, in its own measure. */
  readonly value: number;
}

export interface BeforeAndAfter {
  readonly before: number;
  readonly after: number;
}

/** The market value that is neither posted, unavailable nor on its way back. */
export interface FreeReport {
  readonly byClass: readonly (BeforeAndAfter & { readonly assetClass: string })[];
  readonly total: BeforeAndAfter;
  /** An estimate for planning, and no regulatory LCR. Null where no position has an HQLA Level. */
  readonly hqla: BeforeAndAfter | null;
}

/** What an audit of format 1 does not have. */
export interface LiquidityReport {
  readonly reserves: readonly ReserveReport[];
  readonly free: FreeReport;
}

export interface PlanReport {
  /** Only in a scenario's plan, whose figures are not today's. */
  readonly scenario?: string;
  readonly currency: string;
  readonly valuationDate: string;
  readonly objective: Cost;
  readonly tickets: number;
  /** Of all accounts together. Reserves are not in it. */
  readonly shortfall: number;
  readonly accounts: readonly AccountReport[];
  readonly allocation: readonly LineReport[];
}

interface Verdict<Status> {
  readonly status: Status;
  readonly headline: string;
  readonly problems: readonly Problem[];
}

/** Positive where the plan is cheaper. */
export interface Saving {
  readonly total: number;
  readonly parts: Readonly<Record<CostPart, number>>;
  readonly funding: number;
  /** Over 360 days. No other part is ever given for a year. Null where the horizon is 0. */
  readonly carryPerYear: number | null;
  /** Of the other allocation's cost. Null unless both are certified. */
  readonly share: number | null;
}

export interface PlanSummary {
  readonly certified: boolean;
  readonly objective: Cost;
  readonly tickets: number;
  readonly shortfall: number;
  /** Only where the book has reserves. */
  readonly reserves?: readonly ReserveReport[];
}

export interface OptimizeReport extends Verdict<"certified" | "shortfall" | "infeasible">, PlanReport, LiquidityReport {
  /** Both are null unless the result is certified. */
  readonly lowerBound: number | null;
  readonly gap: number | null;
  readonly optimal: boolean;
  /** For a shortfall, that none is smaller; for `infeasible`, that the rules conflict. */
  readonly proven: boolean;
  readonly stoppedBy: "gap" | "converged" | "time" | "cancel" | "failure";
  readonly seed: number;
  readonly seconds: number;
  readonly saving: { readonly current: Saving; readonly greedy: Saving };
  readonly baselines: { readonly current: PlanSummary; readonly greedy: PlanSummary; readonly highs: PlanSummary };
  readonly stages: readonly { readonly stage: string; readonly cost: number; readonly saving: number }[];
  readonly leastTickets: number | null;
  /** No allocation that covers every call has fewer tickets. */
  readonly leastTicketsProven: boolean;
  /** Each bound holds for plans with at most that point's tickets. It is null where time ran out first. */
  readonly frontier: readonly (PlanSummary & { readonly lowerBound: number | null; readonly gap: number | null })[];
  readonly alternatives: readonly PlanSummary[];
  readonly movements: readonly MovementReport[];
  /** What a million more would cost or save over the horizon, by the relaxation. */
  readonly prices: {
    readonly accounts: readonly { readonly agreement: string; readonly side: Side; readonly perMillion: number }[];
    readonly positions: readonly {
      readonly assetId: string;
      readonly custodian: string;
      readonly perMillion: number;
    }[];
    readonly limits: readonly {
      readonly agreement: string;
      /** Blank, as `agreement` may be, for a row that pools accounts which differ in it. */
      readonly side: Side | "";
      /** Only for a row that pools several agreements with one counterparty. */
      readonly counterparty?: string;
      readonly limit: string;
      readonly perMillion: number;
    }[];
    readonly reserves: readonly { readonly reserve: string; readonly perMillion: number }[];
  } | null;
}

export interface CheckReport extends Verdict<"certified" | "breached">, PlanReport, LiquidityReport, TieOut {}

/** In the place of a PlanReport where the input gives none. */
export const NO_FIGURES = {
  currency: null,
  valuationDate: null,
  objective: null,
  tickets: null,
  shortfall: null,
  accounts: [],
  allocation: [],
} as const;

/** Null where the file is too damaged to give them. */
type Figures = {
  readonly [Field in keyof typeof NO_FIGURES]: PlanReport[Field] | Extract<(typeof NO_FIGURES)[Field], null>;
};

export interface Verification
  extends
    Verdict<"certified" | "breached" | "invalid">,
    Figures,
    Pick<PlanReport, "scenario">,
    Partial<LiquidityReport> {
  /** Nothing was changed and every figure recomputes. An intact file of a shortfall is still `breached`. */
  readonly intact: boolean;
  /** The name on the first line of each of the run's sheets. */
  readonly run: string | null;
  /** What verification does not prove. */
  readonly caveats: readonly string[];
}

/** The collateral value of the free inventory to each account. */
export interface EligibilityReport {
  readonly currency: string;
  readonly valuationDate: string;
  readonly assetClasses: readonly string[];
  readonly accounts: readonly {
    readonly agreement: string;
    readonly side: Side;
    readonly total: number;
    /** In the order of `assetClasses`. Null where the account accepts no position of that class. */
    readonly values: readonly (number | null)[];
  }[];
}
