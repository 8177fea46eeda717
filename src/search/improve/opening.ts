import type { Allocation } from "../../book/types";
import { noPrices } from "../../master/prices";
import type { Priced, Relaxed } from "../../master/relaxation";
import type { CostModel, Goals } from "../../model/cost-model";
import { faultLevels } from "../../model/score";
import { randomOf } from "../../quantum/random";
import type { WorkerPool } from "../workers/pool";
import type { Run } from "../run";
import { partWay, type Search, variantOf } from "./passes";

/** What the relaxation gives a search to start from. */
export interface Opening {
  readonly search: Search;
  /** The same search with the prices of `goals`. */
  readonly annealing: Search;
  /** Ends once the run has the bound from these prices. */
  readonly bounding: Promise<void>;
  readonly flows?: Allocation;
  /** Where the book is short: what can be reached. */
  readonly goals?: Goals;
}

/** A little less than the relaxation reaches, to leave room for whole lots. */
function reachableGoals(model: CostModel, { short, misses }: Relaxed): Goals {
  const targets = Float64Array.from(model.accounts, ({ index, target }) => {
    const covered = target - short[index];
    if (short[index] < 0.01) return target;
    return Math.max(0, Math.min(covered, faultLevels(model).accounts[index].floor), covered - 0.01 * target);
  });
  const margin = 0.002 * targets.reduce((sum, target) => sum + target, 0);
  return { targets, misses: new Map([...misses].map(([miss, amount]) => [miss, amount < 0.01 ? 0 : amount + margin])) };
}

export async function openSearch(
  run: Run,
  pool: WorkerPool,
  pricing: Promise<Priced | null>,
  deadline: number,
): Promise<Opening> {
  const { model, incumbent } = run;
  run.enter("relaxation");
  const relaxed = await pricing;
  // On a large book the bound takes seconds, and annealing need not wait for it.
  const bound = relaxed && pool.run("bound", relaxed, variantOf(model), deadline);
  const bounding = Promise.resolve(bound).then((proven) => run.bounds.add("relaxation", proven ?? -Infinity));
  bounding.catch(() => {});
  const search = {
    pool,
    incumbent,
    deadline,
    prices: relaxed?.prices ?? noPrices(model),
    random: randomOf(run.options.seed),
  };
  if (!relaxed) return { search, bounding, annealing: search };
  run.prices = relaxed.exhausted ? null : relaxed.prices;
  if (incumbent.valid || [...relaxed.short, ...relaxed.misses.values()].every((amount) => amount < 0.01))
    return { search, bounding, annealing: search, flows: relaxed.flows };

  const goals = reachableGoals(model, relaxed);
  const input = { start: relaxed.flows };
  const proving = pool.run("shortfall", input, variantOf(model), partWay(deadline, 0.5));
  const { prices, flows } =
    (await pool.run("relax", input, variantOf(model, goals), partWay(deadline, 0.5))) ?? relaxed;
  run.unavoidableShortfall = await proving;
  return { search, bounding, annealing: { ...search, prices }, flows, goals };
}
