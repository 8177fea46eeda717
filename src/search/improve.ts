import type { CostModel } from "../book/cost-model";
import { faultLevels, isBetter, type Merit, meritOf } from "../book/merit";
import { noPrices } from "../master/prices";
import type { Relaxed } from "../master/relaxation";
import { randomOf } from "../quantum/random";
import type { Crew } from "./crew";
import { fewestTickets, traceFrontier } from "./frontier";
import type { Incumbent } from "./incumbent";
import type { Run } from "./run";
import { trimTickets } from "./trim-tickets";
import { annealWave, isSmall, partWave, type Search, startWholeSolve, variantOf } from "./waves";

const E = (k: string, d: number) => Number((globalThis as any).process?.env?.[k] ?? d);
const FIRST_EFFORT = E("FIRST", 1000);
const MOST_EFFORT = 32_000;
/** Rounds in a row without a gain worth waiting for, after which the search has converged. */
const PATIENCE = 3;
const WORTHWHILE_GAIN = 1e-4;

const partWay = (deadline: number, share: number): number => Date.now() + share * (deadline - Date.now());

/** What to aim at where even the relaxation is short: a little less than it covers, to leave room for whole lots. */
function reachableTargets(model: CostModel, { short }: Relaxed): Float64Array {
  return Float64Array.from(model.accounts, ({ index, target }) => {
    const covered = target - short[index];
    if (short[index] < 0.01) return target;
    return Math.max(0, Math.min(covered, faultLevels(model).accounts[index].floor), covered - 0.01 * target);
  });
}

/** Prices the book and anneals from the relaxation's answer. Returns the prices that later annealing should use. */
async function openSearch(
  run: Run,
  crew: Crew,
  deadline: number,
): Promise<{ search: Search; annealing: Search; relaxed: Relaxed | null; targets?: Float64Array }> {
  const { model, incumbent } = run;
  run.enter("relaxation");
  const input = { start: incumbent.allocation };
  let relaxed = await crew.run("relax", input, variantOf(model), partWay(deadline, 0.5));
  const search = {
    crew,
    incumbent,
    deadline,
    prices: relaxed?.prices ?? noPrices(model),
    random: randomOf(run.options.seed),
  };
  if (!relaxed) return { search, annealing: search, relaxed };
  run.addBound(relaxed.bound);
  run.prices = relaxed.prices;
  if (incumbent.valid || relaxed.short.every((amount) => amount < 0.01)) return { search, annealing: search, relaxed };

  const targets = reachableTargets(model, relaxed);
  const proving = crew.run("shortfall", { start: relaxed.flows }, variantOf(model), partWay(deadline, 0.5));
  relaxed =
    (await crew.run("relax", { start: relaxed.flows }, variantOf(model, targets), partWay(deadline, 0.5))) ?? relaxed;
  run.unavoidableShortfall = await proving;
  return { search, annealing: { ...search, prices: relaxed.prices }, relaxed, targets };
}

function gained(before: Merit | null, after: Merit | null): boolean {
  if (!before || !after) return before !== after;
  const faults = after.faults.map((fault) => fault * (1 + WORTHWHILE_GAIN));
  const lessFaulty = isBetter({ ...after, faults, cost: Infinity }, before);
  return lessFaulty || before.cost - after.cost > WORTHWHILE_GAIN * Math.abs(before.cost);
}

/** Improves the incumbent in rounds, until the gap is met, nothing more comes, or the deadline. */
export async function improve(run: Run, crew: Crew, deadline: number): Promise<"gap" | "converged" | "time"> {
  const { model, incumbent, options } = run;
  const { search, annealing, relaxed, targets } = await openSearch(run, crew, deadline);
  const closed = (): boolean => run.gap <= options.gap;
  const small = isSmall(model);
  let fewest: Incumbent | undefined;
  let solvedWhole = false;
  let wholeNodes = small ? 300 : 0;
  let [stale, effort] = [0, FIRST_EFFORT];
  let traced = options.frontierPoints === 0;

  const trace = async (): Promise<void> => {
    traced = true;
    if (run.unavoidableShortfall >= 0.01 && model.book.settings.maxTickets === null) return;
    run.enter("frontier");
    await traceFrontier(
      run,
      {
        ...search,
        random: randomOf(options.seed + 1),
        deadline: closed() || solvedWhole ? deadline : partWay(deadline, 0.35),
      },
      fewest,
    );
    run.checkpoint();
  };

  for (let round = 0; !closed() && !solvedWhole && stale < PATIENCE && Date.now() < deadline; round++) {
    const [meritBefore, gapBefore] = [incumbent.merit, run.gap];
    const whole = wholeNodes && round > 0 ? startWholeSolve(search, wholeNodes, options.gap / 2) : null;
    run.enter("annealing");
    const fresh = relaxed && round < E("FRESH", 2);
    await annealWave(annealing, {
      effort,
      heat: fresh ? 1 : [E("H1", 0.5), 1, 2][round % 3],
      ...(fresh && { flows: relaxed.flows, targets }),
    });
    run.checkpoint();

    if (!incumbent.valid && !fewest && model.book.settings.maxTickets !== null) {
      fewest = await fewestTickets({ ...search, deadline: partWay(deadline, 0.5) });
      incumbent.offer(trimTickets(model, fewest.allocation), "annealing");
    }
    run.enter("highs");
    if (whole) {
      const { allocation, bound, complete, faultsProven } = await whole;
      const improved = incumbent.offer(allocation, "highs");
      const matched = improved || (allocation !== null && meritOf(model, allocation) !== null);
      if (incumbent.valid && faultsProven) run.addBound(bound);
      run.faultsProven ||= faultsProven && allocation !== null && matched;
      solvedWhole = complete && faultsProven && allocation !== null && matched;
      // More nodes are worth their time only while the gap is small enough for them to close.
      wholeNodes =
        !complete && (!incumbent.valid || run.gap < 0.6 * gapBefore) && wholeNodes < 100_000 ? 10 * wholeNodes : 0;
    }
    if (!closed() && !solvedWhole && !(small && round === 0 && incumbent.valid)) {
      for (
        let wave = 0, last: Merit | null = null;
        wave < 8 && Date.now() < deadline && (wave === 0 || (!incumbent.valid && gained(last, incumbent.merit)));
        wave++
      ) {
        last = incumbent.merit;
        const size = 1 + ((round + wave) % 2) + (incumbent.valid ? 0 : stale);
        await partWave(search, { size, parts: incumbent.valid ? E("PARTS", 8) : 100, candidates: 5, nodes: 30 });
      }
    }
    run.checkpoint();
    if (!traced && round >= 1 && !small) await trace();
    stale = gained(meritBefore, incumbent.merit) || run.gap < 0.9 * gapBefore ? 0 : stale + 1;
    effort = Math.min(MOST_EFFORT, effort * (round === 0 ? 4 : 2));
  }
  const outOfTime = Date.now() >= deadline;
  if (!traced && !outOfTime) await trace();
  return closed() ? "gap" : outOfTime ? "time" : "converged";
}
