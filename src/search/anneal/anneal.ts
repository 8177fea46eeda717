import { addLots } from "../../book/allocation";
import type { CostModel } from "../../book/cost-model";
import { isBetter, type Merit } from "../../book/merit";
import type { Allocation } from "../../book/types";
import { capPrice, type Prices } from "../../master/prices";
import { meritOfPart, type Part } from "../part";
import { type Grid, gridOf, snapDown } from "./grid";
import { Mover } from "./moves";
import { type Pressure, State } from "./state";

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

const E = (k: string, d: number) => Number((globalThis as any).process?.env?.[k] ?? d);
const SWEEPS = E("SW", 300);
/** Temperatures and slopes are in tickets: a slope of 1 charges a ticket for missing a target by a typical line. */
const TEMPERATURE = { first: E("T0", 0.5), last: E("T1", 0.04) };
const SLOPE = { first: E("M0", 0.5), last: E("M1", 300) };
/** From this share of the way on, accounts that break a rule are pressed harder each sweep. */
const STRICT_FROM = E("SF", 0.75);
const ETA = E("ETA", 0.05);
const CURVE = E("CURVE", 2);

const between = ({ first, last }: { first: number; last: number }, progress: number): number =>
  first * (last / first) ** progress;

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

/**
 * Simulated annealing on a part, steered by the relaxation's prices. It returns the best allocation met that
 * breaks no rule, or else the last one, which the caller must mend or drop.
 */
export function anneal(model: CostModel, part: Part, plan: AnnealPlan): { allocation: Allocation; hurried: boolean } {
  const grid = gridOf(model, part, plan.prices, plan.ticketPrice);
  const { accounts } = grid;
  const pressure: Pressure = {
    worth: Float64Array.from(accounts, (account) => plan.prices.account[account]),
    slope: new Float64Array(accounts.length),
    step: new Float64Array(accounts.length),
    overAgreement: new Float64Array(part.agreements.length),
    overRun: 0,
    ticketPrice: plan.ticketPrice,
  };
  const state = new State(model, part, grid, pressure);
  state.load(startQuantities(grid, part.start));
  const mover = new Mover(state, plan.seed);

  const lineCounts = state.lines.map((lines) => lines.length + 2);
  const lineCount = lineCounts.reduce((sum, count) => sum + count, 0);
  const turns = lineCounts.flatMap((count, a) => (grid.target[a] > 0 || count > 2 ? Array<number>(count).fill(a) : []));
  const carryOfLine =
    state.quantity.reduce((sum, quantity, line) => sum + Math.abs(quantity * grid.carry[line]), 0) / lineCount;
  const ownTicket = Math.max(Math.min(...grid.ticketCost) + model.batchCost / 10, carryOfLine / 100, 1e-6);
  const strictness = new Float64Array(accounts.length).fill(1);
  const capStrictness = Float64Array.from(part.agreements, (agreement) => ownTicket + capPrice(plan.prices, agreement));
  let moves = Math.ceil((plan.effort * lineCount) / SWEEPS);
  let best: { allocation: Allocation; merit: Merit | null } | null = null;
  let overRun = 1;
  let [hurried, tried] = [false, 0];
  const started = Date.now();

  for (let sweep = 0; turns.length > 0 && sweep < SWEEPS * 1.3; sweep++) {
    const now = Date.now();
    const affordable = Math.floor(
      (tried * (plan.deadline - now)) / (now - started + 1) / Math.max(10, SWEEPS + 5 - sweep),
    );
    if (now >= plan.deadline || (sweep >= SWEEPS / 10 && affordable < moves)) [hurried, moves] = [true, affordable];
    if (now >= plan.deadline) break;
    tried += moves;
    const progress = Math.min(1, sweep / SWEEPS);
    const strict = progress >= STRICT_FROM;
    const ticket = ownTicket + pressure.ticketPrice;
    const broken = accounts.map((_, a) => state.breaksRule(a));
    const overCap = part.agreements.map((_, g) => state.tickets[g] > state.ticketCaps[g]);
    if (strict && state.totalTickets <= state.runCap && !broken.includes(true) && !overCap.includes(true)) {
      const allocation = allocationOf(state, part.start);
      const merit = meritOfPart(model, part, allocation);
      if (!best || isBetter(merit, best.merit, plan.ticketPrice)) best = { allocation, merit };
    }
    if (best && sweep > SWEEPS + 3) break;

    accounts.forEach((_, a) => {
      if (strict) strictness[a] = broken[a] ? strictness[a] * 1.15 : strictness[a];
      const ticketPerLine = (ticket * lineCounts[a]) / Math.max(grid.target[a], 1);
      const last = Math.max(
        SLOPE.last * ticketPerLine,
        Math.abs(plan.prices.account[accounts[a]]) + model.overshootRate[accounts[a]],
      );
      pressure.slope[a] = strictness[a] * between({ first: SLOPE.first * ticketPerLine, last }, progress ** CURVE);
      pressure.step[a] = strict ? 0.1 * ticket * strictness[a] : 0;
      const miss = ((grid.target[a] - state.covered[a]) * lineCounts[a]) / Math.max(grid.target[a], 1);
      if (!strict) pressure.worth[a] += ETA * pressure.slope[a] * Math.max(-1, Math.min(1, 4 * miss));
    });
    overCap.forEach(
      (over, g) =>
        (pressure.overAgreement[g] = capStrictness[g] =
          Math.max(ownTicket, capStrictness[g] * (over ? 1.1 : strict ? 1 : 0.95))),
    );
    if (state.runCap < Infinity) {
      const over = state.totalTickets > state.runCap;
      if (!strict) pressure.ticketPrice = Math.max(plan.ticketPrice && 0, ticket * (over ? 1.06 : 0.95) - ownTicket);
      else {
        if (over) overRun *= 1.1;
        pressure.overRun = overRun * ticket * 0.3;
      }
    }
    state.refresh();

    const temperature =
      sweep >= SWEEPS
        ? 0
        : ticket * between({ first: TEMPERATURE.first * plan.heat, last: TEMPERATURE.last }, progress);
    const needy = strict ? accounts.flatMap((_, a) => (broken[a] || overCap[grid.agreement[a]] ? [a] : [])) : [];
    for (let move = 0; move < moves; move++) {
      const among = needy.length > 0 && move % 4 === 0 ? needy : turns;
      mover.propose(among[(mover.random() * among.length) | 0]);
      state.settle(-1e-9 - temperature * Math.log(1 - mover.random()));
    }
    if (E("V", 0) && sweep % 15 === 0)
      console.log(
        sweep,
        state.totalTickets,
        pressure.ticketPrice,
        broken.filter(Boolean).length,
        meritOfPart(model, part, allocationOf(state, part.start))?.cost,
        accounts.reduce((s, _, a) => s + Math.abs(state.covered[a] - grid.target[a]), 0),
      );
  }
  return { allocation: best?.allocation ?? allocationOf(state, part.start), hurried };
}
