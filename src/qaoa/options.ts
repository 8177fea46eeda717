import { OptionError, type OptionSpec, resolveOptions } from "../tables/option-spec";

const MIXERS = ["one-hot", "cardinality", "side", "substitution", "batch", "combined", "x"] as const;
const TOPOLOGIES = ["ring", "line", "clique"] as const;
export const WARM_STARTS = ["one-hot", "product", "dicke"] as const;
const OBJECTIVES = ["energy", "cvar"] as const;
const OPTIMIZERS = ["l-bfgs", "cobyla", "spsa", "grid"] as const;

export interface QuantumOptions {
  /** How many a run tries. 0 turns the stage off. */
  readonly neighbourhoods: number;
  /** N: the qubits of the action register, "keep" and idle bits included. */
  readonly neighbourhoodSize: number;
  /** K: the most actions in one hyperedge. */
  readonly order: number;
  readonly maxHyperedges: number;
  readonly mixer: (typeof MIXERS)[number];
  readonly topology: (typeof TOPOLOGIES)[number];
  readonly actionBudget: number;
  readonly slackBits: number;
  readonly warmStart: (typeof WARM_STARTS)[number];
  readonly warmSpread: number;
  readonly depth: number;
  readonly angleObjective: (typeof OBJECTIVES)[number];
  readonly cvarAlpha: number;
  readonly angleOptimizer: (typeof OPTIMIZERS)[number];
  readonly angleEvaluations: number;
  readonly shots: number;
  readonly alternatives: number;
  readonly scoreReducedCost: number;
  readonly scoreImCost: number;
  readonly scoreSegregation: number;
  readonly scoreBucket: number;
  readonly scoreCapPressure: number;
}

const MAX_QUBITS = 24;
// The X mixer keeps every amplitude, and one evaluation of more than this would outlast a run's time limit.
export const MAX_X_QUBITS = 20;

const flagOf = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function numberOption(
  key: string,
  label: string,
  help: string,
  type: "integer" | "number",
  [min, initial, max]: readonly [number, number | null, number],
): OptionSpec {
  return { key, flag: flagOf(key), label, help, type, min, max, default: initial };
}

function choiceOption(key: string, label: string, help: string, choices: readonly string[]): OptionSpec {
  return { key, flag: flagOf(key), label, help, type: "choice", choices, default: choices[0] };
}

function scoreOption(key: string, signal: string, initial: number): OptionSpec {
  return numberOption(
    key,
    `Score: ${signal}`,
    `How much ${signal} counts in choosing the lines that actions are built on.`,
    "number",
    [0, initial, 100],
  );
}

export const QUANTUM_OPTIONS: readonly OptionSpec[] = [
  numberOption(
    "neighbourhoods",
    "Neighbourhoods",
    "How many neighbourhoods QAOA tries, one after another. 0 turns QAOA off.",
    "integer",
    [0, 12, 1000],
  ),
  numberOption(
    "neighbourhoodSize",
    "Neighbourhood size (N)",
    "Qubits for actions, with the keep and idle bits. Slack qubits come on top.",
    "integer",
    [2, 16, MAX_QUBITS],
  ),
  numberOption(
    "order",
    "Order (K)",
    "The most actions in one term of the Hamiltonian. 2 is a QUBO.",
    "integer",
    [2, 4, 4],
  ),
  numberOption(
    "maxHyperedges",
    "Max hyperedges",
    "Only this many of the largest terms enter the circuit.",
    "integer",
    [1, 256, 20_000],
  ),
  choiceOption(
    "mixer",
    "Mixer",
    "Which actions exclude each other: those of an account (one-hot), those over a budget (cardinality), over a budget for VM and one for IM (side), those that replace the same line (substitution) or use the same custody batch (batch). Combined uses all five on separate qubits; x is the plain mixer with penalties.",
    MIXERS,
  ),
  choiceOption("topology", "Mixer topology", "Which qubits of a group the mixer joins.", TOPOLOGIES),
  numberOption(
    "actionBudget",
    "Action budget",
    "The most actions taken at once under the cardinality and side mixers.",
    "integer",
    [1, 3, 6],
  ),
  numberOption(
    "slackBits",
    "Slack bits",
    "Qubits of the surplus ladder for each of VM and IM. 0 penalises a shortfall without a ladder.",
    "integer",
    [0, 0, 3],
  ),
  choiceOption(
    "warmStart",
    "Warm start",
    "The first state: leaning to the present allocation (one-hot), also to the actions that save most (product), or even over all choices (dicke).",
    WARM_STARTS,
  ),
  numberOption(
    "warmSpread",
    "Warm-start spread",
    "The share of each group's probability that starts off the present allocation.",
    "number",
    [0.01, 0.4, 0.99],
  ),
  numberOption("depth", "Depth (p)", "Layers of phase and mixer.", "integer", [1, 3, 20]),
  choiceOption(
    "angleObjective",
    "Angle objective",
    "What the angles minimise: the mean energy, or the mean of its lowest tail (cvar).",
    OBJECTIVES,
  ),
  numberOption(
    "cvarAlpha",
    "CVaR share",
    "The share of the lowest energies that CVaR averages.",
    "number",
    [0.001, 0.1, 1],
  ),
  choiceOption(
    "angleOptimizer",
    "Angle optimiser",
    "How the angles are tuned. Each starts from the angles of the neighbourhood before.",
    OPTIMIZERS,
  ),
  numberOption(
    "angleEvaluations",
    "Angle evaluations",
    "The most circuit evaluations spent on one neighbourhood's angles.",
    "integer",
    [1, 60, 10_000],
  ),
  numberOption("shots", "Shots", "Samples drawn in each neighbourhood.", "integer", [1, 1024, 1_000_000]),
  numberOption("alternatives", "Alternatives", "How many other certified allocations to list.", "integer", [0, 3, 20]),
  scoreOption("scoreReducedCost", "reduced cost", 1),
  scoreOption("scoreImCost", "IM cost", 0.2),
  scoreOption("scoreSegregation", "segregation drag", 0.2),
  scoreOption("scoreBucket", "SIMM bucket relevance", 0.2),
  scoreOption("scoreCapPressure", "cap pressure", 0.4),
];

/** Fills in the defaults, and refuses what cannot be simulated before any work is done. */
export function resolveQuantumOptions(given: Partial<QuantumOptions>): QuantumOptions {
  const { neighbourhoodSize, ...others } = given;
  const { neighbourhoodSize: usual, slackBits, mixer } = resolveOptions<QuantumOptions>(QUANTUM_OPTIONS, others);
  const size = neighbourhoodSize ?? usual;
  const qubits = size + 2 * slackBits;
  const most = mixer === "x" && qubits <= MAX_QUBITS ? MAX_X_QUBITS : MAX_QUBITS;
  if (typeof size === "number" && qubits > most) {
    const parts = slackBits ? ` (${size} for actions and ${2 * slackBits} for slack)` : "";
    throw new OptionError(
      `These settings need ${qubits} qubits${parts}, and at most ${most} can be simulated${most === MAX_QUBITS ? "" : " with the x mixer"}. ` +
        `Lower the neighbourhood size${slackBits ? " or the slack bits" : ""}, and try more neighbourhoods instead.`,
    );
  }
  return resolveOptions<QuantumOptions>(QUANTUM_OPTIONS, given);
}
