import { subspaceSize } from "../quantum/subspace";
import { OptionError, type OptionSpec, resolveOptions } from "../tables/option-spec";
import { formatQuantity } from "../tables/wording";
import { plannedGroup } from "./groups";

const MIXERS = ["one-hot", "cardinality", "side", "substitution", "batch", "combined", "x"] as const;
const TOPOLOGIES = ["aligned", "ring", "line", "clique"] as const;
export const WARM_STARTS = ["one-hot", "product", "dicke"] as const;
const OBJECTIVES = ["energy", "cvar"] as const;
const OPTIMIZERS = ["l-bfgs", "cobyla", "spsa", "grid"] as const;

export interface QuantumOptions {
  /** How many a run tries. 0 turns the stage off, and null leaves the number to the run. */
  readonly neighbourhoods: number | null;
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
  readonly warmRounds: number;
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

const MAX_EXPORTED_QUBITS = 128;
const MAX_SIMULATED_QUBITS = 40;
/** The X mixer keeps all 2^N amplitudes, which at this size are about a million. */
export const MAX_X_QUBITS = 20;
const MAX_AMPLITUDES = 1_200_000;
/** The largest N of the paper's grid. */
export const PAPER_SIZE = 16;
const ONE_HOT_SIZE = 28;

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
    "How many neighbourhoods QAOA tries, one after another. 0 turns QAOA off. By default as many as fit in a twelfth of the time limit, or one where the search ends before that limit.",
    "integer",
    [0, null, 1000],
  ),
  numberOption(
    "neighbourhoodSize",
    "Neighbourhood size (N)",
    `Qubits for actions, with the keep and idle bits. By default ${ONE_HOT_SIZE} in one-hot groups with no slack bits, and otherwise ${PAPER_SIZE}. Up to ${MAX_SIMULATED_QUBITS} are simulated, and up to ${MAX_EXPORTED_QUBITS} exported.`,
    "integer",
    [2, null, MAX_EXPORTED_QUBITS],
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
    [1, 1024, 20_000],
  ),
  choiceOption(
    "mixer",
    "Mixer",
    "Which actions exclude each other: those of an account (one-hot), those over a budget (cardinality), over a budget for VM and one for IM (side), those that replace the same line (substitution) or use the same custody batch (batch). Combined uses all five on separate qubits; x is the plain mixer with penalties.",
    MIXERS,
  ),
  choiceOption(
    "topology",
    "Mixer topology",
    "How the mixer moves within a group: about its warm start (aligned), or by XY rotations along a ring, a line or a clique.",
    TOPOLOGIES,
  ),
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
  numberOption(
    "warmRounds",
    "Warm-start rounds",
    "The shots are shared among this many rounds, each of which starts from the best sample so far.",
    "integer",
    [1, 8, 1000],
  ),
  numberOption("depth", "Depth (p)", "Layers of phase and mixer.", "integer", [1, 16, 20]),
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
    "The most runs of the circuit spent on one neighbourhood's angles. COBYLA needs more than twice the depth.",
    "integer",
    [1, 12, 10_000],
  ),
  numberOption("shots", "Shots", "Samples drawn in each neighbourhood.", "integer", [1, 1024, 1_000_000]),
  numberOption("alternatives", "Alternatives", "How many other certified allocations to list.", "integer", [0, 3, 20]),
  scoreOption("scoreReducedCost", "reduced cost", 1),
  scoreOption("scoreImCost", "IM cost", 0.2),
  scoreOption("scoreSegregation", "segregation drag", 0.2),
  scoreOption("scoreBucket", "SIMM bucket relevance", 0.2),
  scoreOption("scoreCapPressure", "cap pressure", 0.4),
];

/** One-hot groups of four have few states for their qubits. Other mixers, and slack bits, multiply them. */
export const usualSize = ({ mixer, slackBits }: Pick<QuantumOptions, "mixer" | "slackBits">): number =>
  !slackBits && ["one-hot", "substitution", "batch"].includes(mixer) ? ONE_HOT_SIZE : PAPER_SIZE;

/** Where every group is filled as planned. */
function amplitudesOf(options: QuantumOptions): number {
  const groups: { size: number; weight: number | null }[] = [{ size: 2 * options.slackBits, weight: null }];
  for (
    let left = options.neighbourhoodSize, group;
    (group = plannedGroup(options, groups.length - 1, left, 2));
    left -= group.size
  ) {
    groups.push({ size: group.size, weight: options.mixer === "x" ? null : group.budget });
  }
  return subspaceSize(groups);
}

function refusal({ neighbourhoodSize, slackBits }: QuantumOptions, fault: string, remedy = ""): OptionError {
  const parts = slackBits ? ` (${neighbourhoodSize} for actions and ${2 * slackBits} for slack)` : "";
  return new OptionError(
    `These settings need ${neighbourhoodSize + 2 * slackBits} qubits${parts}, ${fault}. Lower the neighbourhood size${slackBits ? " or the slack bits" : ""}${remedy}.`,
  );
}

/** Fills in the defaults, for a neighbourhood that is written out and need not be simulated. */
export function resolveExportOptions(given: Partial<QuantumOptions>): QuantumOptions {
  const resolved = resolveOptions<QuantumOptions>(QUANTUM_OPTIONS, given);
  const options = { ...resolved, neighbourhoodSize: resolved.neighbourhoodSize ?? usualSize(resolved) };
  if (options.neighbourhoodSize + 2 * options.slackBits <= MAX_EXPORTED_QUBITS) return options;
  throw refusal(options, `and at most ${MAX_EXPORTED_QUBITS} can be exported`);
}

/** Fills in the defaults, and refuses what cannot be simulated before any work is done. */
export function resolveQuantumOptions(given: Partial<QuantumOptions>): QuantumOptions {
  const options = resolveExportOptions(given);
  const remedy = ", or export the circuit instead";
  const most = options.mixer === "x" ? MAX_X_QUBITS : MAX_SIMULATED_QUBITS;
  if (options.neighbourhoodSize + 2 * options.slackBits > most)
    throw refusal(
      options,
      `and at most ${most} can be simulated${options.mixer === "x" ? " with the x mixer" : ""}`,
      remedy,
    );
  if (amplitudesOf(options) <= MAX_AMPLITUDES) return options;
  const [needed, allowed] = [amplitudesOf(options), MAX_AMPLITUDES].map(formatQuantity);
  throw refusal(options, `whose groups have ${needed} amplitudes, and at most ${allowed} can be simulated`, remedy);
}
