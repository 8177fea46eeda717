import type { Allocation } from "../book/types";
import { deriveSeed, type Random, randomOf } from "../quantum/random";
import type { Angles } from "../quantum/register";
import { hamiltonianOf } from "./hamiltonian";
import { type Judge, judgeOf } from "./judge";
import type { Neighbourhood, NeighbourhoodSource } from "./neighbourhood";
import type { QuantumOptions } from "./options";
import { type QaoaRun, runQaoa } from "./rounds";
import { countShots, decode, improves, type Sample } from "./samples";

export interface Shots {
  /** Bitstrings, in the order in which they were drawn. */
  readonly shots: readonly string[];
}

export type Sampler<Run extends Shots> = (neighbourhood: Neighbourhood, judge: Judge, random: Random) => Run;

/** Each neighbourhood starts from the angles of the one before. */
export function qaoaSampler(options: QuantumOptions, shouldStop: () => boolean, circuit = true): Sampler<QaoaRun> {
  let carried: Angles | null = null;
  return (neighbourhood, judge, random) => {
    const run = runQaoa(
      hamiltonianOf(neighbourhood, options),
      judge,
      { options, carried, random, shouldStop },
      circuit,
    );
    carried = run.angles;
    return run;
  };
}

/** One neighbourhood of a walk. */
export interface Visit<Run> {
  /** Counted from 0. */
  readonly turn: number;
  readonly seed: number;
  readonly neighbourhood: Neighbourhood;
  readonly run: Run;
  readonly samples: readonly Sample[];
  /** The best accepted sample where it is cheaper, else the neighbourhood's start. */
  readonly after: Allocation;
  readonly costChange: number;
}

/** One neighbourhood after another, each around the best sample so far. Only a sample ever moves the allocation. */
export function* walk<Run extends Shots>(
  start: Allocation,
  source: NeighbourhoodSource,
  sampler: Sampler<Run>,
  { turns, seed: firstSeed, shouldStop }: { turns: number; seed: number; shouldStop: () => boolean },
): Generator<Visit<Run>> {
  let after = start;
  for (let turn = 0; turn < turns && !shouldStop(); turn++) {
    const seed = deriveSeed(firstSeed, turn);
    const neighbourhood = source(after, turn, seed);
    if (!neighbourhood) continue;
    const judge = judgeOf(neighbourhood);
    const run = sampler(neighbourhood, judge, randomOf(deriveSeed(seed, 4)));
    const samples = decode(judge, countShots(run.shots));
    const winner = improves(samples[0]) ? samples[0] : null;
    if (winner) after = winner.allocation();
    yield { turn, seed, neighbourhood, run, samples, after, costChange: winner?.costChange ?? 0 };
  }
}
