import { HALF_CENT } from "../book/rules";
import { bitCount } from "../quantum/bits";
import { drawShots, type Random } from "../quantum/random";
import type { Angles } from "../quantum/register";
import { meanOf, simulatorOf, tailOf, valueOf } from "../quantum/simulator";
import { tuneAngles } from "../quantum/tuning";
import { dot } from "../quantum/vectors";
import type { Enumeration } from "./enumeration";
import type { Hamiltonian } from "./hamiltonian";
import type { Judge } from "./judge";
import type { QuantumOptions } from "./options";
import type { Rates, Rejection, RejectionCode, SampleMetrics } from "./record";

/** Shots by measured state. */
export type Counts = ReadonlyMap<number, number>;

export interface QaoaRun {
  readonly counts: Counts;
  readonly angles: Angles;
  readonly evaluations: number;
  readonly leakage: number;
}

/** The angles are tuned on the true energies; only the phase uses the hyperedges. */
export function runQaoa(
  hamiltonian: Hamiltonian,
  options: QuantumOptions,
  carried: Angles | null,
  random: Random,
  shouldStop: () => boolean,
): QaoaRun {
  const { enumeration, ansatz } = hamiltonian;
  const { lowest, highest } = enumeration;
  const simulator = simulatorOf(ansatz);
  const { states } = simulator;
  const [energies, outside] = [new Float64Array(states.length), new Float64Array(states.length)];
  for (let at = 0; at < states.length; at++) {
    const index = enumeration.indexOf(states[at]);
    outside[at] = Number(index === null);
    energies[at] = index === null ? 1 : (enumeration.energies[index] - lowest) / (highest - lowest);
  }
  const objective = options.angleObjective === "cvar" ? tailOf(energies, options.cvarAlpha) : meanOf(energies);
  const { angleOptimizer: optimizer, depth, angleEvaluations } = options;
  const { angles, evaluations } = tuneAngles(simulator, objective, {
    optimizer,
    depth,
    evaluations: angleEvaluations,
    carried,
    random,
    shouldStop,
  });
  const probabilities = simulator.probabilities(angles);
  const counts = new Map(
    [...drawShots(probabilities, options.shots, random)].map(([at, shots]) => [states[at], shots]),
  );
  return { counts, angles, evaluations, leakage: dot(outside, probabilities) };
}

/** A measured state, decoded and repaired. */
export interface Sample {
  readonly state: number;
  readonly shots: number;
  /** The actions that it takes. Null outside the subspace. */
  readonly choice: number | null;
  readonly energy: number;
  readonly feasible: boolean;
  readonly rejection: RejectionCode | null;
  /** Null where it is rejected. */
  readonly accepted: ReturnType<Judge["outcome"]> | null;
}

export const costChangeOf = ({ accepted }: Sample): number | null => accepted?.verdict.costChange ?? null;
export const improves = (sample: Sample): boolean => (costChangeOf(sample) ?? 0) < -HALF_CENT;

/** Accepted samples come first, cheapest first. A slack bit moves nothing, so its value never counts against a sample. */
export function decode(enumeration: Enumeration, counts: Counts): Sample[] {
  return [...counts]
    .map(([state, shots]): Sample => {
      const index = enumeration.indexOf(state);
      if (index === null) {
        return {
          state,
          shots,
          choice: null,
          energy: enumeration.highest,
          feasible: false,
          rejection: "subspace",
          accepted: null,
        };
      }
      const choice = enumeration.choices[index];
      const outcome = enumeration.judge.outcome(choice);
      const { feasible, rejection } = outcome.verdict;
      return {
        state,
        shots,
        choice,
        energy: enumeration.energies[index],
        feasible,
        rejection,
        accepted: rejection ? null : outcome,
      };
    })
    .sort(
      (a, b) =>
        (costChangeOf(a) ?? Number.MAX_VALUE) - (costChangeOf(b) ?? Number.MAX_VALUE) ||
        b.shots - a.shots ||
        a.state - b.state,
    );
}

function shareOf(samples: readonly Sample[], test: (sample: Sample) => boolean): number {
  const shots = (some: readonly Sample[]): number => some.reduce((sum, sample) => sum + sample.shots, 0);
  return shots(samples.filter(test)) / (shots(samples) || 1);
}

/** The commonest reason comes first. */
export function tallyRejections(
  entries: readonly { readonly code: RejectionCode | null; readonly shots: number }[],
): Rejection[] {
  const tally = new Map<RejectionCode, number>();
  for (const { code, shots } of entries) if (code) tally.set(code, (tally.get(code) ?? 0) + shots);
  return [...tally].map(([code, shots]) => ({ code, shots })).sort((a, b) => b.shots - a.shots);
}

export const rejectionsOf = (samples: readonly Sample[]): Rejection[] =>
  tallyRejections(samples.map(({ rejection, shots }) => ({ code: rejection, shots })));

/** Over neighbourhoods with equal shots. */
export function meanRates(all: readonly Rates[]): Rates {
  const mean = (key: keyof Rates): number => all.reduce((sum, rates) => sum + rates[key], 0) / (all.length || 1);
  return {
    feasibleRate: mean("feasibleRate"),
    acceptanceRate: mean("acceptanceRate"),
    unchangedRate: mean("unchangedRate"),
    improvedRate: mean("improvedRate"),
  };
}

function meanDistance(choices: readonly number[]): number {
  // Each qubit adds 1 for every pair of choices that differ on it.
  let differing = 0;
  for (let qubit = 0; qubit < 31; qubit++) {
    const set = choices.reduce((count, choice) => count + bitCount(choice & (1 << qubit)), 0);
    differing += set * (choices.length - set);
  }
  return differing && differing / ((choices.length * (choices.length - 1)) / 2);
}

export function metricsOf(
  { lowest, highest }: Enumeration,
  samples: readonly Sample[],
  cvarAlpha: number,
): SampleMetrics {
  const shots = samples.reduce((sum, sample) => sum + sample.shots, 0);
  const energies = Float64Array.from(samples, ({ energy }) => energy);
  const shares = Float64Array.from(samples, (sample) => sample.shots / shots);
  const distinct = (test: (sample: Sample) => boolean): number[] => [
    ...new Set(samples.filter(test).map(({ choice }) => choice!)),
  ];
  const accepted = distinct(({ rejection }) => !rejection);
  return {
    feasibleRate: shareOf(samples, ({ feasible }) => feasible),
    acceptanceRate: shareOf(samples, ({ rejection }) => !rejection),
    unchangedRate: shareOf(samples, ({ choice }) => choice === 0),
    improvedRate: shareOf(samples, improves),
    bestEnergy: energies.reduce((least, energy) => Math.min(least, energy)),
    cvarEnergy: valueOf(tailOf(energies, cvarAlpha), shares),
    exactEnergy: lowest,
    approximationRatio: (highest - dot(energies, shares)) / (highest - lowest),
    distinctAccepted: accepted.length,
    meanHammingDistance: meanDistance(accepted),
    shotEfficiency: (1000 * distinct(improves).length) / shots,
  };
}
