/** How often the stage improves on the plan that the classical search ended on, and what share of a run it takes. */
import loadHighs from "highs";
import type { Book } from "../src/book/types";
import { valueBook } from "../src/book/valuation";
import { costModelOf } from "../src/model/cost-model";
import { runQuantumStage } from "../src/qaoa/stage";
import type { Solvers } from "../src/search/workers/solvers";
import { optimize } from "../src/search/optimize";
import type { RunOptions } from "../src/search/options";
import type { RunResult } from "../src/search/result";
import type { Measurement } from "./measurement";
import { percent } from "./own-run";
import { NEVER, onBooks } from "./quantum-grading";

const SEEDS = [1, 2, 3];
const LONGER = 12;
/** The cap, as a share of the tickets of the plan without one. */
const CAP = 0.7;

interface Timed {
  readonly result: RunResult;
  /** Of the run's time, from the start of the stage to its end. */
  readonly share: number;
}

async function timedRun(book: Book, options: Partial<RunOptions>, solvers: Solvers): Promise<Timed> {
  let from = Infinity;
  const result = await optimize(book, { ...options, frontierPoints: 0 }, solvers, {
    onProgress: ({ stage, seconds }) => void (from = stage === "qaoa" ? Math.min(from, seconds) : from),
  });
  return { result, share: Math.max(0, 1 - from / result.seconds) };
}

/** As a share of the classical plan's cost: what the run's own stage saved, and what more neighbourhoods save. */
function savings({ book, options, prices, baselines, best }: RunResult): [own: number, longer: number] {
  const { allocation: start, assessment } = baselines.highs;
  const input = { model: costModelOf(valueBook(book)), start, prices, seed: options.seed, shouldStop: NEVER };
  const { report } = runQuantumStage({ ...input, options: { ...options, neighbourhoods: LONGER } });
  const saving = (cost: number): number =>
    assessment.cost.total - cost < 0.005 ? 0 : 1 - cost / assessment.cost.total;
  return [saving(best.assessment.cost.total), saving(report.bestCost)];
}

function summary(name: string, all: readonly Timed[]): Measurement[] {
  const runs = all.filter(({ result }) => result.status === "certified");
  const found = runs.map(({ result }) => savings(result));
  const improved = (at: number): string =>
    `${found.filter((own) => own[at] > 0).length} of ${runs.length} runs, by at most ${(100 * Math.max(0, ...found.map((own) => own[at]))).toFixed(3)}%`;
  const each = runs.map(
    ({ result, share }) =>
      `${percent(share)} of ${result.seconds.toFixed(1)} s (${result.stoppedBy}, ${result.quantum?.neighbourhoods.length ?? 0} tried)`,
  );
  return [
    {
      name: `${name}: improves the classical plan`,
      measured: `${improved(0)}; with ${LONGER} neighbourhoods ${improved(1)}`,
    },
    {
      name: `${name}: share of the time`,
      measured: each.join("; "),
      target: { text: "at most 10%", met: runs.every(({ share }) => share <= 0.1) },
    },
  ];
}

/** Each run has the default time limit, one thread, and no frontier. */
export async function run(): Promise<Measurement[]> {
  const highs = await loadHighs();
  const solvers: Solvers = { loadHighs: async () => highs, cores: 1 };
  return onBooks(["higher-order", "small", "desk"], async (name, book) => {
    const [free, capped]: Timed[][] = [[], []];
    for (const seed of SEEDS) free.push(await timedRun(book, { seed }, solvers));
    const maxTickets = Math.ceil(CAP * free[0].result.best.assessment.tickets);
    for (const seed of SEEDS) capped.push(await timedRun(book, { seed, maxTickets }, solvers));
    return [...summary(name, free), ...summary(`${name} with at most ${maxTickets} tickets`, capped)];
  });
}
