import type { Allocation } from "../book/types";
import { deriveSeed, type Random, randomOf } from "../quantum/random";
import type { Angles } from "../quantum/register";
import { type Enumeration, enumerate } from "./enumeration";
import type { Guide } from "./guide";
import { type Hamiltonian, hamiltonianOf } from "./hamiltonian";
import { buildNeighbourhood, rankAccounts } from "./neighbourhood";
import type { QuantumOptions } from "./options";
import { type Counts, decode, improves, type QaoaRun, runQaoa, type Sample } from "./sampling";
import { type Standing, standingOf } from "./standing";

/** Gives the neighbourhood of a round, counted from 0, with its seed. Null where there is none, or it was told to stop. */
export type Source = (standing: Standing, round: number, seed: number) => Enumeration | null;

export type Sampler<Run extends { readonly counts: Counts }> = (enumeration: Enumeration, random: Random) => Run;

/** The accounts take turns to lead, those with the highest score at `start` first. */
export function sourceOf(guide: Guide, start: Allocation, shouldStop: () => boolean): Source {
  const accounts = rankAccounts(guide, start, shouldStop);
  return (standing, round, seed) => {
    const neighbourhood = accounts.length
      ? buildNeighbourhood(guide, standing, accounts, accounts[round % accounts.length], seed, shouldStop)
      : null;
    return neighbourhood && enumerate(neighbourhood, shouldStop);
  };
}

/** Each neighbourhood starts from the angles of the one before. */
export function qaoaSampler(
  options: QuantumOptions,
  shouldStop: () => boolean,
): Sampler<QaoaRun & { hamiltonian: Hamiltonian }> {
  let carried: Angles | null = null;
  return (enumeration, random) => {
    const hamiltonian = hamiltonianOf(enumeration, options);
    const run = runQaoa(hamiltonian, options, carried, random, shouldStop);
    carried = run.angles;
    return { ...run, hamiltonian };
  };
}

export interface Step<Run> {
  readonly round: number;
  readonly seed: number;
  readonly enumeration: Enumeration;
  readonly run: Run;
  readonly samples: readonly Sample[];
  /** The best accepted sample where it is cheaper, else the neighbourhood's start. */
  readonly after: Standing;
  readonly costChange: number;
}

/** One neighbourhood after another, each around the best sample so far. Only a sample ever moves the allocation. */
export function* walk<Run extends { readonly counts: Counts }>(
  start: Standing,
  source: Source,
  sampler: Sampler<Run>,
  { rounds, seed: firstSeed, shouldStop }: { rounds: number; seed: number; shouldStop: () => boolean },
): Generator<Step<Run>> {
  let standing = start;
  for (let round = 0; round < rounds && !shouldStop(); round++) {
    const seed = deriveSeed(firstSeed, round);
    const enumeration = source(standing, round, seed);
    if (!enumeration) continue;
    const run = sampler(enumeration, randomOf(deriveSeed(seed, 4)));
    const samples = decode(enumeration, run.counts);
    const winner = improves(samples[0]) ? samples[0].accepted : null;
    if (winner) standing = standingOf(start.model, winner.allocation());
    yield { round, seed, enumeration, run, samples, after: standing, costChange: winner?.verdict.costChange ?? 0 };
  }
}
