/** Measured bitstrings, decoded and summed up. */
import { HALF_CENT } from "../book/money";
import { tailOf, valueOf } from "../quantum/simulator";
import { dot } from "../quantum/vectors";
import { actionQubits } from "./groups";
import type { Judge, Outcome } from "./judge";
import type { Neighbourhood } from "./neighbourhood";
import type { Rates, Rejection, RejectionCode, SampleMetrics, SampleRecord } from "./record";

/** Shots by bitstring. */
export type Counts = ReadonlyMap<string, number>;

export interface Sample extends Outcome {
  readonly bitstring: string;
  readonly shots: number;
}

export function countShots(shots: readonly string[]): Counts {
  const counts = new Map<string, number>();
  for (const shot of shots) counts.set(shot, (counts.get(shot) ?? 0) + 1);
  return counts;
}

export const costChangeOf = ({ rejection, costChange }: Sample): number | null => (rejection ? null : costChange);
export const improves = (sample: Sample): boolean => (costChangeOf(sample) ?? 0) < -HALF_CENT;
export const isUnchanged = ({ taken }: Sample): boolean => taken?.length === 0;

export const sampleRecord = (sample: Sample): SampleRecord => ({
  bitstring: sample.bitstring,
  shots: sample.shots,
  costChange: costChangeOf(sample),
  rejection: sample.rejection,
});

/** Accepted samples come first, cheapest first. */
export function decode(judge: Judge, counts: Counts): Sample[] {
  const rank = (sample: Sample): number => costChangeOf(sample) ?? Number.MAX_VALUE;
  return [...counts]
    .map(([bitstring, shots]): Sample => ({ bitstring, shots, ...judge.outcome(bitstring) }))
    .sort((a, b) => rank(a) - rank(b) || b.shots - a.shots || (a.bitstring < b.bitstring ? -1 : 1));
}

/** One sample for each set of actions. Idle and slack bits give the same actions several bitstrings. */
export const distinctChoices = (samples: readonly Sample[]): Sample[] => [
  ...new Map(samples.map((sample) => [String(sample.taken), sample])).values(),
];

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

function meanDistance(samples: readonly Sample[]): number {
  const takers = new Map<number, number>();
  for (const { taken } of samples) for (const qubit of taken!) takers.set(qubit, (takers.get(qubit) ?? 0) + 1);
  // Each action adds 1 for every pair of samples of which only one takes it.
  const differing = [...takers.values()].reduce((sum, count) => sum + count * (samples.length - count), 0);
  return differing && differing / ((samples.length * (samples.length - 1)) / 2);
}

/** The energy that a shot counts at where it is not feasible: above all groups' dearest actions, by half their range. */
function energyOfFailure({ groups, actions }: Neighbourhood): number {
  let [dearest, cheapest] = [0, 0];
  for (const group of groups) {
    const costs = actionQubits(group).map((qubit) => actions.get(qubit)!.costChange);
    dearest += group.budget * Math.max(0, ...costs);
    cheapest += group.budget * Math.min(0, ...costs);
  }
  return dearest + (dearest - cheapest || 1) / 2;
}

/** `lowest` is the cost change of the best choice, where every choice has been enumerated. */
export function metricsOf(
  neighbourhood: Neighbourhood,
  samples: readonly Sample[],
  cvarAlpha: number,
  lowest: number | null,
): SampleMetrics {
  const shots = samples.reduce((sum, sample) => sum + sample.shots, 0);
  const highest = energyOfFailure(neighbourhood);
  const energies = Float64Array.from(samples, ({ feasible, costChange }) => (feasible ? costChange : highest));
  const shares = Float64Array.from(samples, (sample) => sample.shots / shots);
  const shareOf = (test: (sample: Sample) => boolean): number =>
    samples.reduce((sum, sample) => (test(sample) ? sum + sample.shots : sum), 0) / shots;
  const accepted = distinctChoices(samples.filter(({ rejection }) => !rejection));
  return {
    feasibleRate: shareOf(({ feasible }) => feasible),
    acceptanceRate: shareOf(({ rejection }) => !rejection),
    unchangedRate: shareOf(isUnchanged),
    improvedRate: shareOf(improves),
    bestEnergy: energies.reduce((least, energy) => Math.min(least, energy)),
    cvarEnergy: valueOf(tailOf(energies, cvarAlpha), shares),
    exactEnergy: lowest,
    approximationRatio: lowest === null ? null : (highest - dot(energies, shares)) / (highest - lowest),
    distinctAccepted: accepted.length,
    meanHammingDistance: meanDistance(accepted),
    shotEfficiency: (1000 * accepted.filter(improves).length) / shots,
  };
}
