/** What the command prints and the library returns. Money is in the reporting currency; rates and gaps are fractions. */
import type { Cost, CostPart } from "../book/terms";
import type { Side } from "../margin/requirement";
import type { TieOut } from "../reading/tie-out";
import type { Problem } from "../tables/problem";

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
}

export interface PlanReport {
  readonly currency: string;
  readonly valuationDate: string;
  readonly objective: Cost;
  readonly tickets: number;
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
}

export interface OptimizeReport extends Verdict<"certified" | "shortfall" | "infeasible">, PlanReport {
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
  readonly frontier: readonly PlanSummary[];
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
      readonly limit: string;
      readonly perMillion: number;
    }[];
  } | null;
}

export interface CheckReport extends Verdict<"certified" | "breached">, PlanReport, TieOut {}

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
type Figures = { readonly [Field in keyof PlanReport]: PlanReport[Field] | Extract<(typeof NO_FIGURES)[Field], null> };

export interface Verification extends Verdict<"certified" | "breached" | "invalid">, Figures {
  /** Nothing was changed and every figure recomputes. An intact file of a shortfall is still `breached`. */
  readonly intact: boolean;
  /** The name on the first line of each of the run's sheets. */
  readonly run: string | null;
  /** What verification does not prove. */
  readonly caveats: readonly string[];
}
