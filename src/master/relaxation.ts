import type { Highs } from "highs";
import type { Allocation } from "../book/types";
import type { CostModel } from "../model/cost-model";
import { isOwnCap } from "../model/direction";
import { levelAt } from "../model/rows";
import { faultLevels, OVER_LIMIT_FAULT } from "../model/score";
import { bestBound } from "./bound";
import { capPrice, type Prices, reducedCosts } from "./prices";
import { type Aim, RelaxationLp, type RelaxedSolution } from "./relaxation-lp";
import { secondsUntil } from "./solve";

export interface Relaxed extends RelaxedSolution {
  readonly prices: Prices;
  /** The least that the aim can be over all lines of the book, those left out included. */
  readonly least: number;
  /** Where time ran out: by position, a price at which no line that was left out would gain. */
  readonly cautiousPrices: Float64Array | null;
}

export interface Priced extends Relaxed {
  /** Some account could take no more at any cost, so the prices show a penalty and not what anything is worth. */
  readonly exhausted: boolean;
}

export interface RelaxOptions {
  /** Its lines are in the first model. */
  readonly start?: Allocation;
  readonly deadline?: number;
  /** The prices need only steer a search, so the long tail of rounds is cut. */
  readonly rough?: boolean;
  /** Tickets decide the plan. It then pays to count them more closely, though the relaxation takes longer. */
  readonly fewTickets?: boolean;
}

const LINES_PER_ACCOUNT = 12;
/** About how much of its target an account takes of a position that it is offered. */
const LIKELY_SHARE = 0.03;
/** Prices are worth getting exactly on a small book, and not worth the long tail on a large one. */
const toleranceFor = (lines: number): number => (lines > 100_000 ? 2e-4 : 1e-9);

/** Adds the lines that would gain most. Returns what absent lines could gain at these prices: together, and at most on each position. */
function priceLines(
  lp: RelaxationLp,
  model: CostModel,
  prices: Prices,
  aim: Aim,
  round: number,
): { gain: number; bestGain: Float64Array } {
  const offered = new Float64Array(model.stock.length);
  const bestGain = new Float64Array(model.stock.length);
  const open = model.open.filter((account) => lp.mayPledge(account));
  const { stock, ticketCost } = model;
  let byAccounts = 0;
  // Accounts like the same positions, so each is offered to only as many as it could serve, and they take turns at choosing first.
  for (let turn = 0; turn < open.length; turn++) {
    const account = open[(turn + Math.floor(round * 0.618 * open.length)) % open.length];
    const reduced = reducedCosts(model, prices, account, aim.costWeight);
    aim.pledgeCost?.forEach((cost, p) => (reduced[p] += cost));
    for (const p of lp.pledgesOf(account)) reduced[p] = 0;
    const { value, grows } = model.ratesOf(account);
    const today = model.today[account];
    const room = stock.slice();
    for (const [p, quantity] of today) room[p] -= quantity;
    const caps = capPrice(prices, account);
    const largest = aim.largestLine?.(account);
    const wanted = Math.max(LINES_PER_ACCOUNT, today.size);
    const best: { p: number; rate: number }[] = [];
    for (let p = 0; p < reduced.length; p++) {
      if (reduced[p] >= 0 || value[p] === 0 || !grows[p]) continue;
      const tickets = largest ? Math.max(1, room[p] / largest(p)) : 1;
      const gain = -reduced[p] * room[p] - (aim.costWeight * ticketCost[p] + caps) * tickets;
      if (gain <= 1e-7) continue;
      bestGain[p] = Math.max(bestGain[p], (gain * stock[p]) / room[p]);
      byAccounts += gain;
      const rate = gain / (room[p] * value[p]);
      if (offered[p] >= stock[p] * value[p] || (best.length === wanted && rate <= best[wanted - 1].rate)) continue;
      best.splice(best.findLastIndex((other) => other.rate >= rate) + 1, 0, { p, rate });
      if (best.length > wanted) best.pop();
    }
    for (const { p } of best) {
      lp.addPledge(account, p);
      offered[p] += LIKELY_SHARE * model.accounts[account].target;
    }
  }
  // Raising a position's price by its best gain would leave none to any account.
  const byPositions = bestGain.reduce((sum, gain) => sum + gain, 0);
  return { gain: Math.min(byAccounts, byPositions), bestGain };
}

/** Solves the relaxation by column generation. Where time runs out it returns the last round, or null. */
export function solveRelaxation(highs: Highs, model: CostModel, aim: Aim, options: RelaxOptions): Relaxed | null {
  const { start = [], deadline = Infinity } = options;
  const tolerance = (options.rough ? 100 : 1) * toleranceFor(model.accounts.length * model.stock.length);
  return highs.withModel((solver) => {
    // Devex pricing and no rescaling: the columns are scaled already, and steepest-edge weights cost a solve a row to set up.
    solver.options.set({
      output_flag: false,
      small_matrix_value: 1e-12,
      simplex_dual_edge_weight_strategy: 1,
      simplex_scale_strategy: 0,
    });
    const lp = new RelaxationLp(solver, model, aim);
    for (const account of model.open) {
      const hasToTake = model
        .linesOf(account)
        .filter((p) => model.rangeOf(account, p).least > (model.today[account].get(p) ?? 0));
      for (const p of [...hasToTake, ...(start[account]?.keys() ?? [])]) lp.addPledge(account, p);
    }
    let last: Relaxed | null = null;
    for (let round = 0; round < 500 && Date.now() < deadline; round++) {
      // HiGHS counts the time of all runs on one model together.
      solver.options.set({ time_limit: solver.getRunTime() + secondsUntil(deadline) });
      const solved = lp.solve();
      if (!solved) break;
      const solution = lp.solution();
      const { prices, objective } = solved;
      const { gain, bestGain } = priceLines(lp, model, prices, aim, round);
      const converged = gain <= tolerance * Math.abs(objective);
      const cautiousPrices = converged
        ? null
        : prices.position.map((price, p) => price + (bestGain[p] && bestGain[p] / model.stock[p]));
      last = { prices, ...solution, least: objective - gain, cautiousPrices };
      if (converged) break;
    }
    return last;
  });
}

/** A unit of collateral value left uncovered must cost far more than any way to cover it. */
function shortfallPenalty(model: CostModel): number {
  const rowPrice = model.families.reduce((most, { kind }) => Math.max(most, kind.is === "priced" ? kind.price : 0), 0);
  let dearest = rowPrice + model.surplusRate.reduce((most, rate) => Math.max(most, rate), 0);
  for (const index of model.open) {
    const { target } = model.accounts[index];
    const { value, carry } = model.ratesOf(index);
    for (let p = 0; p < value.length; p++)
      if (Math.abs(carry[p]) > dearest * value[p] && value[p] > 0) dearest = Math.abs(carry[p]) / value[p];
    if (target > 0) dearest = Math.max(dearest, model.ticketCost[0] / target || 0);
  }
  return 100 * dearest || 1;
}

/**
 * By position: the most that an account at its target can hold of it. A ticket that is spread over this, and not over
 * the whole stock, gives much truer prices. Posting above the target allows more, so no proof may rest on it.
 */
function largestLine(model: CostModel, account: number): (position: number) => number {
  const { target } = model.accounts[account];
  const { value } = model.ratesOf(account);
  const caps = model
    .familiesOf(account)
    .filter(isOwnCap)
    .map((family) => ({ groupOf: family.groupOf, level: levelAt(family, target) }));
  return (position) => {
    let most = target;
    for (const { groupOf, level } of caps) if (groupOf[position] >= 0 && level < most) most = level;
    return most > 0 ? most / value[position] : Infinity;
  };
}

/** The relaxation of the cheapest allocation: its prices, and a plan in no whole lots. */
export function relax(highs: Highs, model: CostModel, options: RelaxOptions = {}): Priced | null {
  const penalty = shortfallPenalty(model);
  const { count } = faultLevels(model);
  // Weights only approach the order of the faults, which the search itself keeps.
  const ratio = Math.min(3, 1 + 7 / count);
  const faultWeight = (level: number): number =>
    Array.from({ length: count - 1 - level }).reduce<number>((weight) => weight * ratio, penalty);
  const largest = options.fewTickets ? (account: number) => largestLine(model, account) : undefined;
  const aim = { costWeight: 1, faultWeight, largestLine: largest };
  const relaxed = solveRelaxation(highs, model, aim, options);
  if (!relaxed) return null;
  const { prices } = relaxed;
  const exhausted = [prices.account, ...prices.rows.values()].some((own) => own.some((price) => price > penalty / 2));
  return { ...relaxed, exhausted };
}

/** A bound for the whole book, from the relaxation's prices. */
export function relaxedBound(
  model: CostModel,
  { prices, cautiousPrices = null }: Pick<Relaxed, "prices"> & Partial<Pick<Relaxed, "cautiousPrices">>,
): number {
  const tried = cautiousPrices ? [prices, { ...prices, position: cautiousPrices }] : [prices];
  return Math.max(...tried.map((each) => bestBound(model, each)));
}

/** A total shortfall that no allocation can go below without stripping an account. 0 where none is proven. */
export function unavoidableShortfall(highs: Highs, model: CostModel, options: RelaxOptions): number {
  // Scaled so that HiGHS's tolerance on prices is small beside a unit of shortfall.
  const weight = 1e-3;
  const { lastShortfall } = faultLevels(model);
  const faultWeight = (level: number): number =>
    level < OVER_LIMIT_FAULT ? 100 * weight : level > lastShortfall ? 0 : weight;
  const relaxed = solveRelaxation(highs, model, { costWeight: 0, faultWeight }, options);
  return Math.max(0, (relaxed?.least ?? 0) / weight);
}
