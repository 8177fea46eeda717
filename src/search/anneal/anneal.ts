import { addLots } from "../../book/allocation";
import type { CostModel } from "../../book/cost-model";
import { isBetter, type Merit } from "../../book/merit";
import type { Allocation } from "../../book/types";
import type { Prices } from "../../master/prices";
import { meritOfPart, type Part } from "../parts/part";
import { type Grid, gridOf, snapDown } from "./grid";
import { Mover } from "./moves";
import { Schedule, SWEEPS } from "./schedule";
import { State } from "./state";

export interface AnnealPlan {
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

/** A short anneal that still breaks a rule near its end works harder, since moves are far cheaper than mending with HiGHS. */
const RESCUE = { from: 0.9 * SWEEPS, effort: 2000 };

/** The start in whole lots and within the stock. It may come from the relaxation, which has neither. */
function startQuantities(grid: Grid, start: Allocation): Float64Array {
  const quantities = new Float64Array(grid.before.length);
  const left = grid.stock.slice();
  grid.accounts.forEach((account, a) =>
    grid.positions.forEach((position, p) => {
      const [line, quantity] = [a * grid.width + p, start[account].get(position)];
      if (!quantity || !grid.open[line]) return;
      quantities[line] = snapDown(grid, line, p, Math.min(left[p], quantity * (1 + 1e-12)));
      left[p] -= quantities[line];
    }),
  );
  return quantities;
}

function allocationOf(state: State, start: Allocation): Allocation {
  const { accounts, positions, width, before, lot } = state.grid;
  const allocation = [...start];
  accounts.forEach((account, a) => {
    const held = state.lines[a].filter((p) => state.quantity[a * width + p] > 0);
    const exact = (p: number, line = a * width + p): number =>
      addLots(before[line], Math.round((state.quantity[line] - before[line]) / lot[p]), lot[p]);
    allocation[account] = new Map(held.map((p) => [positions[p], exact(p)]));
  });
  return allocation;
}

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
 * Simulated annealing on a part, steered by the relaxation's prices. It returns the best allocation met that
 * breaks no rule, or else the last one, which the caller must mend or drop.
 */
export function anneal(model: CostModel, part: Part, plan: AnnealPlan): { allocation: Allocation; hurried: boolean } {
  const grid = gridOf(model, part, plan.prices, plan.ticketPrice);
  const state = new State(model, part, grid);
  state.load(startQuantities(grid, part.start));
  const schedule = new Schedule(model, part, state, plan);
  const mover = new Mover(state, plan.seed);
  const turns = schedule.lineCounts.flatMap((count, a) => Array<number>(count).fill(a));
  const pace = pacer(plan.deadline);
  let best: { allocation: Allocation; merit: Merit | null } | null = null;

  for (let sweep = 0; sweep < (best ? SWEEPS + 4 : 1.3 * SWEEPS); sweep++) {
    const effort = !best && sweep >= RESCUE.from ? Math.max(plan.effort, RESCUE.effort) : plan.effort;
    const moves = pace.movesFor(sweep, Math.ceil((effort * turns.length) / SWEEPS));
    if (moves === 0) break;
    const { temperature, strict } = schedule.press(sweep);
    const needy = strict ? state.offenders() : [];
    for (let move = 0; move < moves; move++) {
      const among = needy.length > 0 && move % 4 === 0 ? needy : turns;
      mover.propose(among[(mover.random() * among.length) | 0]);
      state.settle(-1e-9 - temperature * Math.log(1 - mover.random()));
    }
    if (strict && state.totalTickets <= state.runCap && state.offenders().length === 0) {
      const allocation = allocationOf(state, part.start);
      const merit = meritOfPart(model, part, allocation);
      if (!best || isBetter(merit, best.merit, plan.ticketPrice)) best = { allocation, merit };
    }
  }
  return { allocation: best?.allocation ?? allocationOf(state, part.start), hurried: pace.hurried };
}
