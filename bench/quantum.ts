/** The samplers, the orders and the speeds, on books that no default was chosen on. */
import loadHighs, { type Highs } from "highs";
import { exportCircuit } from "../src/analysis/exchange/export";
import { plainStart } from "../src/analysis/plain-start";
import type { SamplingMethod } from "../src/analysis/study/result";
import { quboSampler, samplerOf } from "../src/analysis/study/samplers";
import type { Book } from "../src/book/types";
import { valueBook } from "../src/book/valuation";
import { costModelOf } from "../src/model/cost-model";
import { type QuantumOptions, resolveQuantumOptions } from "../src/qaoa/options";
import { runQuantumStage } from "../src/qaoa/stage";
import { type Measurement, median } from "./measurement";
import { percent } from "./own-run";
import {
  describeGrade,
  type Grade,
  grade,
  type Graded,
  gradedNeighbourhoods,
  mean,
  NEVER,
  onBooks,
} from "./quantum-grading";
import { kernelSpeeds } from "./quantum-kernels";

const SEEDS = [1, 2, 3, 4, 5];
const NEIGHBOURHOODS_A_SEED = 10;

type Variant = readonly [label: string, method: SamplingMethod | typeof quboSampler, changes?: Partial<QuantumOptions>];

const SAMPLERS: readonly Variant[] = [
  ["cr-ho-qaoa", "cr-ho-qaoa"],
  ["cr-ho-qaoa at depth 3", "cr-ho-qaoa", { depth: 3 }],
  ["cr-ho-qaoa in one round", "cr-ho-qaoa", { warmRounds: 1 }],
  ["no-circuit", "no-circuit"],
  ["no-circuit at its own best settings", "no-circuit", { warmSpread: 0.25, warmRounds: 16 }],
  ["annealing", "annealing"],
  ["sa-qubo", "sa-qubo"],
  ["annealing on the Hamiltonian of order 4", quboSampler],
  ["xy-qaoa", "xy-qaoa"],
  ["random", "random"],
];
const ORDERS = [2, 3, 4].map((order): Variant => [`K = ${order}`, "cr-ho-qaoa", { order }]);

/** Processor time, which a busy machine disturbs less than the clock. It includes the compiler's threads. */
async function cpuSeconds(task: () => unknown): Promise<number> {
  const from = process.cpuUsage();
  await task();
  const { user, system } = process.cpuUsage(from);
  return (user + system) / 1e6;
}

/** The mean over the seeds, and the standard deviation of the optimum rate. */
function gradeOverSeeds([, method, changes = {}]: Variant, bySeed: readonly Graded[][]): Grade & { spread: number } {
  const options = resolveQuantumOptions(changes);
  const grades = bySeed.map((all, at) =>
    grade(typeof method === "string" ? samplerOf(method, options, NEVER) : method(options), all, SEEDS[at]),
  );
  const means = Object.fromEntries(
    Object.keys(grades[0]).map((key) => [
      key,
      mean(grades.map((own) => own[key as keyof Grade]).filter(Number.isFinite)),
    ]),
  ) as unknown as Grade;
  const squares = grades.reduce((sum, { optimum }) => sum + (optimum - means.optimum) ** 2, 0);
  return { ...means, spread: Math.sqrt(squares / (grades.length - 1)) };
}

function compare(highs: Highs, name: string, book: Book, variants: readonly Variant[]): Measurement[] {
  const bySeed = SEEDS.map((seed) => gradedNeighbourhoods(highs, book, NEIGHBOURHOODS_A_SEED, seed));
  const grades = new Map(variants.map((variant) => [variant[0], gradeOverSeeds(variant, bySeed)]));
  const rows = [...grades].map(([label, own]) => ({
    name: `${name}, ${bySeed.flat().length} neighbourhoods: ${label}`,
    measured: `${describeGrade(own)}; spread ${percent(own.spread)}`,
  }));
  const ours = grades.get("cr-ho-qaoa");
  if (!ours) return rows;
  const ahead = ["random", "annealing", "no-circuit"].every((peer) => ours.optimum > grades.get(peer)!.optimum);
  return [
    ...rows,
    {
      name: `${name}: optimum found`,
      measured: percent(ours.optimum),
      target: { text: "90%, and ahead of random, annealing and no-circuit", met: ours.optimum >= 0.9 && ahead },
    },
    {
      name: `${name}: feasible shots`,
      measured: percent(ours.feasible),
      target: { text: "95%", met: ours.feasible >= 0.95 },
    },
  ];
}

/** All of it: building the actions and the Hamiltonian, tuning, sampling, decoding and counting gates. */
async function speeds(highs: Highs, name: string, book: Book): Promise<Measurement[]> {
  const model = costModelOf(valueBook(book));
  const start = plainStart(highs, model, Infinity)!.plan.allocation;
  const cases = [
    [{ neighbourhoodSize: 28 }, 11, 1],
    [{ neighbourhoodSize: 16, depth: 3 }, 21, 0.25],
    [{ neighbourhoodSize: 40 }, 1, null],
  ] as const;
  const measurements: Measurement[] = [];
  for (const [changes, seeds, most] of cases) {
    const options = resolveQuantumOptions({ neighbourhoods: 1, ...changes });
    const times: number[] = [];
    for (let seed = 0; seed < seeds; seed++)
      times.push(
        await cpuSeconds(() => runQuantumStage({ model, start, prices: null, options, seed, shouldStop: NEVER })),
      );
    const typical = median(times);
    measurements.push({
      name: `${name}: one neighbourhood at N = ${options.neighbourhoodSize}, depth ${options.depth}`,
      measured: `${typical.toFixed(2)} s of processor time, the median of ${seeds}; the slowest ${Math.max(...times).toFixed(2)} s`,
      target: most ? { text: `under ${most} s`, met: typical < most } : undefined,
    });
  }
  return measurements;
}

async function exportSpeed(highs: Highs, name: string, book: Book, neighbourhoodSize: number): Promise<Measurement> {
  let text = "";
  const seconds = await cpuSeconds(
    async () =>
      (text = await exportCircuit(book, "qasm3", { neighbourhoodSize }, { loadHighs: async () => highs, cores: 1 })),
  );
  return {
    name: `${name}: export at N = ${neighbourhoodSize}`,
    measured: `${seconds.toFixed(1)} s of processor time; ${/\d+ qubits, .*/.exec(text)![0]}`,
    target: neighbourhoodSize === 64 ? { text: "under 10 s", met: seconds < 10 } : undefined,
  };
}

export async function run(): Promise<Measurement[]> {
  const highs = await loadHighs();
  return [
    ...kernelSpeeds(),
    ...(await onBooks(["small", "desk"], (name, book) => compare(highs, name, book, SAMPLERS))),
    ...(await onBooks(["higher-order"], (name, book) => compare(highs, name, book, ORDERS))),
    ...(await onBooks(["small", "desk"], (name, book) => speeds(highs, name, book))),
    ...(await onBooks(["desk"], async (name, book) => {
      const measurements: Measurement[] = [];
      for (const size of [28, 64, 128]) measurements.push(await exportSpeed(highs, name, book, size));
      return measurements;
    })),
  ];
}
