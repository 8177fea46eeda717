/** Grades samplers on the same neighbourhoods, against the optimum that enumeration finds. */
import path from "node:path";
import type { Highs } from "highs";
import { plainStart } from "../src/analysis/plain-start";
import { lowestCostChange } from "../src/analysis/study/enumeration";
import type { StudySampler } from "../src/analysis/study/samplers";
import { shotsToOptimum } from "../src/analysis/study/trial";
import type { Book } from "../src/book/types";
import { valueBook } from "../src/book/valuation";
import { loadBook } from "../src/hosts/files/open";
import { costModelOf } from "../src/model/cost-model";
import { type Judge, judgeOf } from "../src/qaoa/judge";
import { type Neighbourhood, neighbourhoodSource } from "../src/qaoa/neighbourhood";
import { resolveQuantumOptions } from "../src/qaoa/options";
import { deriveSeed, randomOf } from "../src/quantum/random";
import { hasShared, sharedPath } from "../test/support/shared";
import { type Measurement, skipped } from "./measurement";
import { percent } from "./own-run";

export interface Graded {
  readonly neighbourhood: Neighbourhood;
  readonly judge: Judge;
  readonly lowest: number;
}

export interface Grade {
  readonly optimum: number;
  /** A mean over the neighbourhoods in which it found the optimum. */
  readonly shotsToOptimum: number;
  readonly feasible: number;
  /** The same, counting each bitstring once however often it was drawn. */
  readonly feasibleOfDistinct: number;
  readonly distinct: number;
}

export const NEVER = (): boolean => false;
export const sampleBook = (name: string): Book => loadBook(path.resolve(__dirname, "../samples", name)).book;
export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

const SHARED_BOOKS = ["one-csa", "small", "desk"];

/** Measures each of these samples and shared books that this clone has. */
export async function onBooks(
  names: readonly string[],
  measure: (name: string, book: Book) => Promise<Measurement[]> | Measurement[],
): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  for (const name of names) {
    if (!SHARED_BOOKS.includes(name)) measurements.push(...(await measure(name, sampleBook(name))));
    else if (hasShared) measurements.push(...(await measure(name, loadBook(sharedPath("books", name)).book)));
    else measurements.push(skipped(name, "It needs the folder ../shared."));
  }
  return measurements;
}

/** Those of 28 qubits around the study's start that hold a saving, out of `count`. */
export function gradedNeighbourhoods(highs: Highs, book: Book, count: number, seed: number): Graded[] {
  const model = costModelOf(valueBook(book));
  const start = plainStart(highs, model, Infinity)!.plan.allocation;
  const source = neighbourhoodSource(
    { model, prices: null, options: resolveQuantumOptions({ neighbourhoodSize: 28 }) },
    start,
    NEVER,
  );
  return Array.from({ length: count }, (_, turn) => source(start, turn, deriveSeed(seed, turn))!)
    .map((neighbourhood) => ({
      neighbourhood,
      judge: judgeOf(neighbourhood),
      lowest: lowestCostChange(neighbourhood),
    }))
    .filter(({ lowest }) => lowest < -0.005);
}

export function grade(sampler: StudySampler, all: readonly Graded[], seed: number): Grade {
  const runs = all.map(({ neighbourhood, judge, lowest }, at) => {
    const { shots } = sampler(neighbourhood, judge, randomOf(deriveSeed(seed, at)));
    const feasible = (some: readonly string[]): number =>
      mean(some.map((shot) => Number(!judge.verdict(shot).rejection)));
    const distinct = [...new Set(shots)];
    return { found: shotsToOptimum(judge, shots, lowest), all: feasible(shots), once: feasible(distinct), distinct };
  });
  return {
    optimum: mean(runs.map(({ found }) => Number(found !== null))),
    shotsToOptimum: mean(runs.flatMap(({ found }) => found ?? [])),
    feasible: mean(runs.map((run) => run.all)),
    feasibleOfDistinct: mean(runs.map((run) => run.once)),
    distinct: mean(runs.map((run) => run.distinct.length)),
  };
}

export const describeGrade = ({
  optimum,
  shotsToOptimum: shots,
  feasible,
  distinct,
  feasibleOfDistinct,
}: Grade): string =>
  `optimum ${percent(optimum)} after ${shots.toFixed(0)} shots; feasible ${percent(feasible)}; ${distinct.toFixed(0)} distinct, ${percent(feasibleOfDistinct)} of them feasible`;
