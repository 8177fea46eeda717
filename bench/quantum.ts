import path from "node:path";
import loadHighs from "highs";
import { costModelOf } from "../src/book/cost-model";
import type { Book } from "../src/book/types";
import { valueBook } from "../src/book/valuation";
import { loadBook } from "../src/hosts/files/open";
import { resolveQuantumOptions } from "../src/qaoa/options";
import { runQuantumStage } from "../src/qaoa/stage";
import { plainStart } from "../src/analysis/plain-start";
import type { Solvers } from "../src/search/lanes/solvers";
import { METHOD_LABELS, type StudyResult } from "../src/analysis/study/result";
import { runStudy } from "../src/analysis/study/study";
import type { Measurement } from "./measurement";
import { percent } from "./own-run";
import { kernelSpeeds } from "./quantum-kernels";

const SAMPLES = ["vm-only", "external-simm", "hybrid", "higher-order", "substitution-stress"];
const BOOKS = [
  ...["one-csa", "small"].map((name) => `../shared/books/${name}`),
  ...SAMPLES.map((name) => `samples/${name}`),
];
/** CR-HO-QAOA's row in the paper's Table 9. */
const PAPER = { feasible: 0.843, accepted: 0.689, gap: 0.034 };

const bookAt = (folder: string): Book => loadBook(path.resolve(__dirname, "..", folder)).book;

/** All of it: building the actions, enumerating, projecting, tuning, sampling, decoding and counting gates. */
async function neighbourhoodSpeed(folder: string, solvers: Solvers): Promise<Measurement> {
  const model = costModelOf(valueBook(bookAt(folder)));
  const start = plainStart(await solvers.loadHighs(), model, Infinity)!.plan.allocation;
  const options = resolveQuantumOptions({ neighbourhoods: 1, neighbourhoodSize: 16, order: 4, depth: 3 });
  const seconds = Array.from({ length: 21 }, (_, seed) => {
    const from = performance.now();
    runQuantumStage({ model, start, prices: null, options, seed, shouldStop: () => false });
    return (performance.now() - from) / 1000;
  }).sort((a, b) => a - b);
  return {
    name: `One (16, 4) neighbourhood of ${path.basename(folder)} at depth 3`,
    measured: `${seconds[10].toFixed(3)} s, the median of 21 seeds; the slowest ${seconds[20].toFixed(3)} s`,
    target: { text: "under 0.25 s", met: seconds[10] < 0.25 },
  };
}

function quality(name: string, { methods, ablation, warmStarts, start, reference }: StudyResult): Measurement[] {
  const ours = methods.find(({ method }) => method === "cr-ho-qaoa")!;
  const peers = methods.filter((row) => row !== ours && row.unchangedRate !== null);
  const brief = ({ gap, feasibleRate }: { gap: number | null; feasibleRate: number | null }): string =>
    `${percent(gap)}, ${percent(feasibleRate)}`;
  // Changing nothing is always feasible and accepted, so the shots that change something must beat the figures too.
  const rate = (what: string, all: number, changed: number, least: number): Measurement => ({
    name: `${name}: ${what}`,
    measured: `${percent(all)}; ${percent(changed)} of the shots that change something`,
    target: { text: `both above ${percent(least)}`, met: Math.min(all, changed) > least },
  });
  return [
    rate("feasible", ours.feasibleRate!, ours.changedFeasibleRate!, PAPER.feasible),
    rate("accepted", ours.acceptanceRate!, ours.changedAcceptanceRate!, PAPER.accepted),
    {
      name: `${name}: gap to HiGHS`,
      measured: `${percent(ours.gap)} ± ${percent(ours.spread.gap)}, from ${percent(start!.gap)} (${start!.source}); HiGHS's own gap is ${percent(reference.gap)}`,
      target: { text: `below ${percent(PAPER.gap)}`, met: ours.gap! < PAPER.gap },
    },
    {
      name: `${name}: shots unchanged, cheaper`,
      measured: `${percent(ours.unchangedRate)}, ${percent(ours.improvedRate)}`,
    },
    {
      name: `${name}: gap, feasible of peers`,
      measured: peers.map((row) => `${METHOD_LABELS[row.method]} ${brief(row)}`).join("; "),
    },
    {
      name: `${name}: gap, feasible at N = 16`,
      measured: ablation
        .filter(({ n }) => n === 16)
        .map((row) => `K = ${row.k} ${brief(row)}`)
        .join("; "),
    },
    {
      name: `${name}: gap, feasible by warm start`,
      measured: warmStarts.map((row) => `${row.warmStart} ${brief(row)}`).join("; "),
    },
  ];
}

/** Each study runs with the default options, on one thread. */
export async function run(): Promise<Measurement[]> {
  const highs = await loadHighs();
  const solvers: Solvers = { loadHighs: async () => highs, cores: 1 };
  const measurements = kernelSpeeds();
  for (const folder of BOOKS.slice(0, 2)) measurements.push(await neighbourhoodSpeed(folder, solvers));
  for (const folder of BOOKS) {
    const name = path.basename(folder);
    const study = await runStudy(bookAt(folder), {}, solvers);
    const target = name === "one-csa" ? { text: "under 60 s", met: study.seconds < 60 } : undefined;
    measurements.push(
      { name: `${name}: the whole study`, measured: `${study.seconds.toFixed(1)} s`, target },
      ...quality(name, study),
    );
  }
  return measurements;
}
