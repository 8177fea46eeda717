import type { Allocation } from "../../book/types";
import type { Prices } from "../../master/prices";
import type { CostModel } from "../../model/cost-model";
import { isBetter, type Score, scoreOf } from "../../model/score";
import { Mover } from "./moves";
import { Penalties } from "./penalties";
import { Schedule, SWEEPS } from "./schedule";
import { setUp } from "./setup";

export interface AnnealSettings {
  readonly prices: Prices;
  /** An extra cost for each ticket. */
  readonly ticketPrice: number;
  /** Moves tried for each line in use. */
  readonly effort: number;
  /** Scales the first temperature. */
  readonly heat: number;
  readonly seed: number;
  readonly deadline: number;
}

/** Summing afresh and dropping unused lines costs as much as two moves for each line. It waits until so many were tried. */
const MOVES_BETWEEN_SUMS = 4;

/** A short anneal that still breaks a rule near its end works harder, since moves are far cheaper than mending with HiGHS. */
const RESCUE = { from: 0.9 * SWEEPS, effort: 2000 };

/** How many moves each sweep can afford. Where time is short the schedule is hurried through, since half of one is no use. */
function pacer(deadline: number): { hurried: boolean; movesFor(sweep: number, planned: number): number } {
  const started = Date.now();
  let tried = 0;
  const pace = {
    hurried: false,
    movesFor(sweep: number, planned: number): number {
      const now = Date.now();
      const affordable = (tried * (deadline - now)) / (now - started + 1) / Math.max(10, SWEEPS + 5 - sweep);
      const short = now >= deadline || (sweep >= SWEEPS / 10 && affordable < planned);
      const moves = short ? Math.max(0, Math.ceil(affordable)) : planned;
      pace.hurried ||= short;
      tried += moves;
      return moves;
    },
  };
  return pace;
}

/**
 * Simulated annealing, steered by the relaxation's prices. It returns the best allocation met that
 * breaks no rule, or else the last one, which the caller must mend or drop.
 */
export function anneal(
  model: CostModel,
  start: Allocation,
  settings: AnnealSettings,
): { allocation: Allocation; hurried: boolean } {
  const setup = setUp(model, start, settings.prices, settings.ticketPrice);
  const { evaluator } = setup;
  const penalties = new Penalties(evaluator, settings.prices);
  const schedule = new Schedule(evaluator, penalties, settings);
  const mover = new Mover(setup, settings.seed);
  const turns = evaluator.accounts.flatMap((account) =>
    Array.from({ length: schedule.lineCounts[account.slot] }, () => account),
  );
  const pace = pacer(settings.deadline);
  let best: { allocation: Allocation; score: Score | null } | null = null;

  let sinceSum = 0;
  for (let sweep = 0; sweep < (best ? SWEEPS + 4 : 1.3 * SWEEPS); sweep++) {
    const effort = !best && sweep >= RESCUE.from ? Math.max(settings.effort, RESCUE.effort) : settings.effort;
    const moves = pace.movesFor(sweep, Math.ceil((effort * turns.length) / SWEEPS));
    if (moves === 0) break;
    if (sinceSum >= MOVES_BETWEEN_SUMS * turns.length) {
      evaluator.refresh();
      sinceSum = 0;
    }
    sinceSum += moves;
    const temperature = schedule.advance(sweep);
    const needy = penalties.strict ? penalties.offenders() : [];
    for (let move = 0; move < moves; move++) {
      const among = needy.length > 0 && move % 4 === 0 ? needy : turns;
      if (move % 4 !== 1 || !mover.offerFreeStock()) mover.propose(among[(mover.random() * among.length) | 0]);
      if (evaluator.changes > 0) penalties.settle(-1e-7 - temperature * Math.log(1 - mover.random()));
    }
    if (penalties.strict && evaluator.tickets <= model.ticketCap && penalties.offenders().length === 0) {
      evaluator.refresh();
      const score = scoreOf(evaluator);
      if (!best || isBetter(score, best.score, settings.ticketPrice))
        best = { allocation: evaluator.allocation(start), score };
    }
  }
  return { allocation: best?.allocation ?? evaluator.allocation(start), hurried: pace.hurried };
}
