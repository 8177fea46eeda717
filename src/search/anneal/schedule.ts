import type { CostModel } from "../../book/cost-model";
import { capPrice, type Prices, worthOfCover } from "../../master/prices";
import type { Part } from "../parts/part";
import type { State } from "./state";

export const SWEEPS = 300;

/** Temperatures and slopes are in tickets: a slope of 1 charges a ticket for missing a target by a typical line. */
const TEMPERATURE = { first: 0.25, last: 0.02 };
const SLOPE = { first: 0.4, last: 300 };
/** From this share of the way on, whatever breaks a rule is pressed harder each sweep. */
const STRICT_FROM = 0.75;

const between = (first: number, last: number, progress: number): number => first * (last / first) ** progress;

/** Cools a state, and raises its pressure until no rule is broken. */
export class Schedule {
  /** By account: its lines, and two for what it may yet take. */
  readonly lineCounts: number[];

  /** What a ticket costs by the book, and with what is put on it to keep tickets few. */
  private readonly ownTicket: number;
  private readonly ticket: number;
  private readonly lastSlope: number[];
  private readonly strictness: Float64Array;
  private runStrictness = 0.3;

  constructor(
    model: CostModel,
    part: Part,
    private readonly state: State,
    private readonly plan: { readonly prices: Prices; readonly ticketPrice: number; readonly heat: number },
  ) {
    const { grid, pressure, quantity, lines } = state;
    const { prices } = plan;
    this.lineCounts = lines.map((own) => own.length + 2);
    const carry = quantity.reduce((sum, held, line) => sum + Math.abs(held * grid.carry[line]), 0);
    const carryOfLine = carry / this.lineCounts.reduce((sum, count) => sum + count, 0);
    const cheapestTicket = grid.ticketCost.reduce((least, cost) => Math.min(least, cost), grid.ticketCost[0] ?? 0);
    // Where tickets are free or lines huge, a hundredth of a line's carry sets the scale instead.
    this.ownTicket = Math.max(cheapestTicket + model.batchCost / 10, carryOfLine / 100, 1e-6);
    pressure.ticketPrice = plan.ticketPrice + (part.ticketCap === null ? 0 : (prices.tickets?.run ?? 0));
    this.ticket = this.ownTicket + pressure.ticketPrice;
    pressure.worth.set(grid.accounts.map((account) => worthOfCover(model, prices, account)));
    pressure.overAgreement.set(part.agreements.map((agreement) => this.ownTicket + capPrice(prices, agreement)));
    this.lastSlope = grid.accounts.map((account, a) => Math.abs(pressure.worth[a]) + model.overshootRate[account]);
    this.strictness = new Float64Array(grid.accounts.length).fill(1);
  }

  /** Sets the state's pressure for a sweep. */
  press(sweep: number): { temperature: number; strict: boolean } {
    const progress = Math.min(1, sweep / SWEEPS);
    const strict = progress >= STRICT_FROM;
    this.pressAccounts(progress, strict);
    this.pressCaps(strict);
    this.state.refresh();
    const tickets = sweep >= SWEEPS ? 0 : between(TEMPERATURE.first * this.plan.heat, TEMPERATURE.last, progress);
    return { temperature: tickets * this.ticket, strict };
  }

  private pressAccounts(progress: number, strict: boolean): void {
    const { state, strictness, ticket } = this;
    const { grid, pressure, covered } = state;
    for (let a = 0; a < strictness.length; a++) {
      if (strict && state.breaksRule(a)) strictness[a] *= 1.15;
      const line = Math.max(grid.target[a], 1) / this.lineCounts[a];
      const last = Math.max((SLOPE.last * ticket) / line, this.lastSlope[a]);
      pressure.slope[a] = strictness[a] * between((SLOPE.first * ticket) / line, last, progress * progress * progress);
      pressure.step[a] = strict ? 0.1 * ticket * strictness[a] : 0;
      // Tickets and batches move the true worth of cover away from the relaxation's, so it follows the account's miss.
      if (!strict)
        pressure.worth[a] +=
          0.08 * pressure.slope[a] * Math.max(-1, Math.min(1, (4 * (grid.target[a] - covered[a])) / line));
    }
  }

  private pressCaps(strict: boolean): void {
    const { ownTicket } = this;
    const { pressure, tickets, ticketCaps, totalTickets, runCap } = this.state;
    pressure.overAgreement.forEach((charge, g) => {
      pressure.overAgreement[g] = Math.max(ownTicket, charge * (tickets[g] > ticketCaps[g] ? 1.1 : strict ? 1 : 0.95));
    });
    if (runCap === Infinity) return;
    const ticket = ownTicket + pressure.ticketPrice;
    if (!strict) pressure.ticketPrice = Math.max(0, ticket * (totalTickets > runCap ? 1.04 : 0.95) - ownTicket);
    else pressure.overRun = ticket * (this.runStrictness *= totalTickets > runCap ? 1.1 : 1);
  }
}
