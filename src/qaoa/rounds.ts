/** The circuit's part in one neighbourhood: tune the angles, then sample in rounds. */
import { drawShots, type Random } from "../quantum/random";
import { type Angles, isAligned, weightPenalty } from "../quantum/register";
import { meanOf, type Simulator, simulatorOf, tailOf } from "../quantum/simulator";
import { bitstringAt, diagonalOf } from "../quantum/subspace";
import { overScale, tuneAngles } from "../quantum/tuning";
import { dot } from "../quantum/vectors";
import type { Hamiltonian } from "./hamiltonian";
import type { Judge } from "./judge";
import type { QuantumOptions } from "./options";
import { warmOdds } from "./warm-start";

export interface QaoaRun {
  readonly hamiltonian: Hamiltonian;
  /** Bitstrings, in the order in which they were drawn. */
  readonly shots: readonly string[];
  /** A layer's phase is exp(−iγH / scale). Each round has its own scale, and this is the first's. */
  readonly angles: Angles;
  readonly scale: number;
  /** Runs of the circuit that tuning took. Each gives the Hamiltonian's mean, and none evaluates the true cost. */
  readonly evaluations: number;
  readonly leakage: number;
}

export const NO_LAYERS: Angles = { gammas: [], betas: [] };

/**
 * The spread of the energy in the first state, for one group. Angles for a phase of that scale carry over between
 * rounds, books and sizes of neighbourhood, since the spread of a sum grows with the root of its number of parts.
 */
export const scaleFrom = (deviation: number, { neighbourhood }: Hamiltonian): number =>
  deviation > 1e-9 ? deviation / Math.sqrt(neighbourhood.groups.length) : 1;

function scaleOf(simulator: Simulator, hamiltonian: Hamiltonian): number {
  const { diagonal } = simulator;
  const probabilities = simulator.probabilities(NO_LAYERS);
  const mean = dot(diagonal, probabilities);
  let variance = 0;
  for (let at = 0; at < diagonal.length; at++)
    variance += probabilities[at] * (diagonal[at] - mean) * (diagonal[at] - mean);
  return scaleFrom(Math.sqrt(variance), hamiltonian);
}

interface SamplingSetup {
  readonly options: QuantumOptions;
  /** Tuned on an earlier neighbourhood. */
  readonly carried: Angles | null;
  readonly random: Random;
  readonly shouldStop: () => boolean;
}

/** Tunes the first round's circuit, on the Hamiltonian's own energies (the paper's Eq. 42 and 43). */
export function tuneCircuit(
  hamiltonian: Hamiltonian,
  { options, ...setup }: SamplingSetup,
  simulator = simulatorOf(hamiltonian.ansatz),
): Pick<QaoaRun, "angles" | "scale" | "evaluations"> {
  const scale = scaleOf(simulator, hamiltonian);
  const energies = simulator.diagonal.map((energy) => energy / scale);
  const objective = options.angleObjective === "cvar" ? tailOf(energies, options.cvarAlpha) : meanOf(energies);
  const { angleOptimizer: optimizer, depth, angleEvaluations: evaluations } = options;
  const aligned = hamiltonian.ansatz.groups.some(isAligned);
  return { scale, ...tuneAngles(simulator, objective, { optimizer, depth, evaluations, scale, aligned, ...setup }) };
}

/** The probability of the states that break a group's weight, which only the X mixer reaches. */
function leakageOf({ subspace }: Simulator, { constraints, ansatz }: Hamiltonian, probabilities: Float64Array): number {
  if (ansatz.groups[0].weight !== null) return 0;
  const broken = diagonalOf(weightPenalty(constraints, 1), subspace);
  return probabilities.reduce((sum, probability, at) => (broken[at] > 0.5 ? sum + probability : sum), 0);
}

/**
 * The shots are shared among the rounds. Each round's first state leans to the cheapest valid sample so far, and an
 * aligned mixer turns about that state. Without `circuit` the first state is measured as it is.
 */
export function runQaoa(hamiltonian: Hamiltonian, judge: Judge, setup: SamplingSetup, circuit = true): QaoaRun {
  const { options, random, shouldStop } = setup;
  const simulator = simulatorOf(circuit ? hamiltonian.ansatz : { ...hamiltonian.ansatz, phase: [] });
  const tuned = circuit ? tuneCircuit(hamiltonian, setup, simulator) : { angles: NO_LAYERS, scale: 1, evaluations: 0 };
  const measure = (scale: number): Float64Array => simulator.probabilities(overScale(tuned.angles, scale));
  let probabilities = measure(tuned.scale);
  const leakage = leakageOf(simulator, hamiltonian, probabilities);
  // A uniform first state leans to nothing, so another round would repeat the first.
  const rounds = options.warmStart === "dicke" ? 1 : Math.min(options.warmRounds, options.shots);
  const shots: string[] = [];
  const bitstrings = new Map<number, string>();
  let [best, lowest] = [hamiltonian.unchanged, 0];
  for (let round = 1, leansTo = best; round <= rounds; round++) {
    if (best !== leansTo) {
      if (shouldStop()) break;
      simulator.restart(warmOdds(hamiltonian.neighbourhood, options, (leansTo = best)));
      probabilities = measure(scaleOf(simulator, hamiltonian));
    }
    for (const state of drawShots(probabilities, Math.round((options.shots * round) / rounds) - shots.length, random)) {
      if (!bitstrings.has(state)) bitstrings.set(state, bitstringAt(simulator.subspace, state));
      shots.push(bitstrings.get(state)!);
      const { rejection, costChange } = judge.verdict(shots.at(-1)!);
      if (!rejection && costChange < lowest) [best, lowest] = [shots.at(-1)!, costChange];
    }
  }
  return { hamiltonian, shots, ...tuned, leakage };
}
