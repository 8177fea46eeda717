/**
 * `npx tsx bench/quantum-tuning.ts annealing qaoa` tries the last of the grids that the samplers' defaults were chosen from.
 * No figure is reported on these books.
 */
import loadHighs from "highs";
import { annealingSampler, quboSampler, samplerOf, type StudySampler } from "../src/analysis/study/samplers";
import { resolveQuantumOptions } from "../src/qaoa/options";
import { generateBook } from "./generate";
import { describeGrade, grade, gradedNeighbourhoods, NEVER, sampleBook } from "./quantum-grading";

const BOOKS = [
  ...["vm-only", "hybrid", "external-simm", "substitution-stress"].map(sampleBook),
  generateBook({ seed: 1, positions: 40, agreements: 5 }),
  generateBook({ seed: 5, positions: 60, agreements: 6, tightLimits: true }),
  generateBook({ seed: 2, positions: 300, agreements: 16 }),
];

/** Every combination of the listed values. */
const gridOf = <T>(values: { [K in keyof T]: T[K][] }): T[] =>
  Object.entries<unknown[]>(values).reduce(
    (all, [key, own]) => all.flatMap((point) => own.map((value) => ({ ...point, [key]: value }))),
    [{} as T],
  );

const GRIDS: Record<string, [settings: object, sampler: StudySampler][]> = {
  annealing: gridOf({
    hot: [1, 2, 5],
    cold: [0.03, 0.1, 0.3],
    penalty: [100],
    pairs: [0.2, 0.5],
    runs: [2, 4, 12],
    resume: [false, true],
  }).map((settings) => [settings, annealingSampler(1024, settings)]),
  "sa-qubo": gridOf({ hot: [1, 3], cold: [0.02, 0.1], pairs: [0.2, 0.5] }).map((settings) => [
    settings,
    quboSampler(resolveQuantumOptions({ order: 2 }), settings),
  ]),
  qaoa: gridOf({ depth: [16, 20], warmSpread: [0.4, 0.5], angleEvaluations: [1, 12] }).map((settings) => [
    settings,
    samplerOf("cr-ho-qaoa", resolveQuantumOptions(settings), NEVER),
  ]),
  "no-circuit": gridOf({ warmSpread: [0.25, 0.3, 0.4, 0.5], warmRounds: [8, 16, 32] }).map((settings) => [
    settings,
    samplerOf("no-circuit", resolveQuantumOptions(settings), NEVER),
  ]),
};

async function main(names: readonly string[]): Promise<void> {
  const highs = await loadHighs();
  const all = BOOKS.flatMap((book) => gradedNeighbourhoods(highs, book, 10, 1));
  for (const [settings, sampler] of names.flatMap((name) => GRIDS[name]))
    console.log(JSON.stringify(settings), describeGrade(grade(sampler, all, 1)));
}

void main(process.argv.slice(2));
