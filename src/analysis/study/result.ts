import type { Cost, CostTerm } from "../../rules/terms";
import type { Rejection } from "../../qaoa/record";
import type { StudyOptions } from "./options";

export const SAMPLING_METHODS = [
  "random",
  "annealing",
  "no-circuit",
  "sa-qubo",
  "qubo-qaoa",
  "xy-qaoa",
  "cr-ho-qaoa",
] as const;
export type SamplingMethod = (typeof SAMPLING_METHODS)[number];
export type Method = "current" | "greedy" | "highs" | SamplingMethod;

export const METHOD_LABELS: Readonly<Record<Method, string>> = {
  current: "Current",
  greedy: "Greedy",
  highs: "HiGHS",
  random: "Random feasible",
  annealing: "Annealing",
  "no-circuit": "No circuit",
  "sa-qubo": "SA-QUBO",
  "qubo-qaoa": "QUBO-QAOA",
  "xy-qaoa": "XY-QAOA",
  "cr-ho-qaoa": "CR-HO-QAOA",
};

/** The figures of `SampleMetrics`, and those that only a whole run or a circuit has. */
export const FIGURES = [
  "cost",
  "gap",
  "feasibleRate",
  "acceptanceRate",
  "unchangedRate",
  "improvedRate",
  // Of the shots that change something.
  "changedFeasibleRate",
  "changedAcceptanceRate",
  // Of the neighbourhoods that hold a saving, those in which the largest was sampled: along the sampler's own walk,
  "optimumFoundRate",
  // and around the start, where every sampler meets the same ones. The shots are a mean over those where it was.
  "optimumRate",
  "shotsToOptimum",
  "bestEnergy",
  "cvarEnergy",
  "exactEnergy",
  "approximationRatio",
  "distinctAccepted",
  "meanHammingDistance",
  "shotEfficiency",
  "leakage",
  "residual",
  "circuitDepth",
  "twoQubitGates",
  // For one neighbourhood: runs of the circuit to tune its angles, and evaluations of the true cost.
  "evaluations",
  "costEvaluations",
] as const;
export type Figure = (typeof FIGURES)[number];

/** Null where a figure does not apply to a method, or its allocation is not certified. */
export type Figures = Readonly<Record<Figure, number | null>>;

/** Means over the seeds, with the standard deviations in `spread`. Rates and gaps are fractions. */
export interface StudyRow extends Figures {
  readonly certified: boolean;
  readonly spread: Figures;
}

export interface MethodRow extends StudyRow {
  readonly method: Method;
  /** The size of its neighbourhoods. Null for a method that samples none. */
  readonly n: number | null;
  /** Over all seeds. */
  readonly rejections: readonly Rejection[];
}

export interface AblationRow extends StudyRow {
  readonly n: number;
  readonly k: number;
  /** The gap plus the charges for evaluations and gates. The lowest is `chosen`. */
  readonly resourceScore: number | null;
  readonly chosen: boolean;
}

/** One bar of the first neighbourhood's histogram: each sampler's share of shots. */
export interface DistributionBin {
  /** A band of cost change, "No change" or "Rejected". */
  readonly label: string;
  readonly shares: Readonly<Record<SamplingMethod, number>>;
}

/** A certified allocation found with one weight scaled, and costed at the book's own weights. */
export interface SweepPoint {
  /** Null for the book's own weights. */
  readonly term: CostTerm | null;
  readonly factor: number;
  readonly cost: Cost;
  readonly tickets: number;
  /** No other point is as low in carry, one-off costs and penalties, and lower in one. */
  readonly pareto: boolean;
  /** Lines held before or after. */
  readonly allocation: readonly NamedLine[];
}

export interface NamedLine {
  readonly agreement: string;
  readonly side: string;
  readonly assetId: string;
  readonly custodian: string;
  readonly before: number;
  readonly after: number;
}

/** Plain JSON data; money is in `currency`. */
export interface StudyResult {
  /** Anything but `certified` means that the book has no valid allocation to start from, so nothing was sampled. */
  readonly status: "certified" | "shortfall" | "infeasible";
  readonly currency: string;
  readonly options: StudyOptions;
  /** Neighbourhoods in each sampler's run. */
  readonly neighbourhoods: number;
  /** Where every sampler starts. */
  readonly start: {
    readonly source: "greedy" | "first-incumbent" | "highs";
    readonly cost: number;
    readonly gap: number;
  } | null;
  /** The HiGHS allocation that gaps are measured from. */
  readonly reference: { readonly objective: Cost; readonly lowerBound: number | null; readonly gap: number | null };
  readonly methods: readonly MethodRow[];
  readonly ablation: readonly AblationRow[];
  /** CR-HO-QAOA from each first state. */
  readonly warmStarts: readonly (StudyRow & { readonly warmStart: StudyOptions["warmStart"] })[];
  readonly distribution: readonly DistributionBin[];
  readonly sweep: readonly SweepPoint[];
  /** What the figures show, as sentences. */
  readonly findings: readonly string[];
  /** Cancelled: the rows are means over the seeds that were complete. */
  readonly stopped: boolean;
  readonly seconds: number;
}

export interface StudyHooks {
  readonly onProgress?: (progress: { readonly label: string; readonly done: number; readonly total: number }) => void;
  readonly signal?: AbortSignal;
}
