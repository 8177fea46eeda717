import type { CircuitCounts } from "../quantum/circuit";
import type { Term } from "../quantum/polynomial";
import { BREACHES, type BreachCode } from "../rules/rules";
import type { CostTerm } from "../rules/terms";
import type { Family } from "./groups";
import type { QuantumOptions } from "./options";

/**
 * What the QAOA stage did, as plain JSON data. Money and energies are in the reporting currency, rates are fractions,
 * qubits count from 0, and a bitstring has qubit 0 on the left.
 */
export interface QuantumReport {
  readonly options: QuantumOptions;
  readonly seed: number;
  readonly startCost: number;
  readonly bestCost: number;
  /** The time limit or Cancel came before the last neighbourhood. */
  readonly stopped: boolean;
  /** Over all shots of all neighbourhoods. */
  readonly rates: Rates;
  readonly rejections: readonly Rejection[];
  /** Empty where no valid action exists. */
  readonly neighbourhoods: readonly NeighbourhoodRecord[];
}

export type RejectionCode = BreachCode | "subspace" | "double-recall";

export function rejectionLabel(code: RejectionCode): string {
  if (code === "subspace") return "A group does not have its set number of choices";
  if (code === "double-recall") return "Together the actions recall more of a line than it holds";
  return BREACHES[code].label;
}

export interface Rejection {
  readonly code: RejectionCode;
  readonly shots: number;
}

/** Shares of the shots. */
export interface Rates {
  /** They keep every rule as they were measured, before repair. */
  readonly feasibleRate: number;
  /** They are valid for the whole book, after repair. */
  readonly acceptanceRate: number;
  /** They change nothing, which is both feasible and accepted. */
  readonly unchangedRate: number;
  /** They are accepted, and cheaper than the neighbourhood's start. */
  readonly improvedRate: number;
}

export type ActionKind = "pledge" | "recall" | "substitution" | "batch" | "slack" | "swap";

export interface QubitRecord {
  readonly qubit: number;
  /** `keep` and `idle` stand for no action; `ladder` is a bit of the surplus ladder. */
  readonly kind: ActionKind | "keep" | "idle" | "ladder";
  /** Index into the mixers. */
  readonly group: number;
  readonly description: string;
  /** What the action alone adds to the cost. Null for a qubit that is no action. */
  readonly costChange: number | null;
  /** The neighbourhood score of what the action recalls. */
  readonly score: number | null;
}

/** A cost term, or the penalties for breaking a rule. */
export type Component = CostTerm | "penalty";

export interface HyperedgeRecord extends Term {
  readonly meaning: string;
  /** They add up to the coefficient. */
  readonly components: Readonly<Partial<Record<Component, number>>>;
}

export interface MixerRecord {
  readonly family: Family | "x";
  readonly label: string;
  readonly qubits: readonly number[];
  /** How many of its qubits are set. Null under an X mixer. */
  readonly weight: number | null;
  /** In the order in which they are rotated. The aligned and X mixers have none. */
  readonly edges: readonly (readonly [number, number])[];
}

export interface SampleRecord {
  readonly bitstring: string;
  readonly shots: number;
  /** Null where it was rejected. */
  readonly costChange: number | null;
  readonly rejection: RejectionCode | null;
}

/** Energies are changes of cost from the neighbourhood's start, with a penalty for a choice that breaks a rule. */
export interface SampleMetrics extends Rates {
  readonly bestEnergy: number;
  readonly cvarEnergy: number;
  /** The lowest energy of all choices. It and the ratio are null where the choices were not enumerated, as in a run. */
  readonly exactEnergy: number | null;
  /** (highest − mean sampled) / (highest − lowest energy): 1 where every shot is the local optimum. */
  readonly approximationRatio: number | null;
  /** Distinct accepted choices, and the mean Hamming distance between them. */
  readonly distinctAccepted: number;
  readonly meanHammingDistance: number;
  /** Distinct accepted choices cheaper than the start, for 1,000 shots. */
  readonly shotEfficiency: number;
}

export interface NeighbourhoodRecord {
  /** Counted from 1. */
  readonly number: number;
  readonly seed: number;
  readonly accounts: readonly string[];
  readonly costBefore: number;
  readonly costAfter: number;
  readonly qubits: readonly QubitRecord[];
  readonly mixers: readonly MixerRecord[];
  readonly hyperedges: readonly HyperedgeRecord[];
  readonly pauliTerms: readonly Term[];
  /** What the hyperedges miss of the true energy, as a share of its standard deviation. */
  readonly residual: number;
  /** In the first round, a layer's phase is exp(−i γ H / scale). */
  readonly scale: number;
  readonly gammas: readonly number[];
  readonly betas: readonly number[];
  readonly evaluations: number;
  readonly circuit: CircuitCounts;
  /** Probability outside the groups' subspace. */
  readonly leakage: number;
  readonly shots: number;
  readonly metrics: SampleMetrics;
  readonly rejections: readonly Rejection[];
  /** The most frequent bitstrings, and the best. */
  readonly samples: readonly SampleRecord[];
}
