import { type Prices, worthOfCover } from "../../master/prices";
import type { Evaluator } from "../../model/evaluator";
import type { Penalties } from "./penalties";

export const SWEEPS = 300;

/** Temperatures and slopes are in tickets: a slope of 1 charges a ticket for missing a target by a typical line. */
const TEMPERATURE = { first: 0.25, last: 0.02 };
const SLOPE = { first: 0.4, last: 300 };
/** From this share of the way on, whatever breaks a rule is charged more each sweep. */
const STRICT_FROM = 0.75;

const between = (first: number, last: number, progress: number): number => first * (last / first) ** progress;

/** Lowers the temperature, and raises the penalties until no rule is broken. */
export class Schedule {
  /** By account slot: its lines that can move, and two for what it may yet take. */
  readonly lineCounts: number[];

  /** What a ticket costs by the book, and with what is put on it to keep tickets few. */
  private readonly ownTicket: number;
  private readonly ticket: number;
  /** By pool slot. */
  private readonly typicalLine: number[];
  private readonly lastSlope: number[];
  private readonly strictness: Float64Array;
  private runStrictness = 0.3;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly penalties: Penalties,
    private readonly settings: { readonly prices: Prices; readonly ticketPrice: number; readonly heat: number },
  ) {
    const { model, accounts, pools, agreements, stocks } = evaluator;
    const { prices } = settings;
    const total = (amounts: readonly number[]): number => amounts.reduce((sum, amount) => sum + amount, 0);
    this.lineCounts = accounts.map(({ lines }) => lines.filter(({ least, most }) => least < most).length + 2);
    const carry = total(
      accounts.flatMap(({ lines }) => lines.map(({ quantity, carry }) => Math.abs(quantity * carry))),
    );
    const cheapestTicket = [...stocks.keys()].reduce(
      (least, p) => Math.min(least, model.ticketCost[p]),
      stocks.size ? Infinity : 0,
    );
    // Where tickets are free or lines huge, a hundredth of a line's carry sets the scale instead.
    this.ownTicket = Math.max(cheapestTicket + model.batchCost / 10, carry / total(this.lineCounts) / 100, 1e-6);
    penalties.ticketPrice = settings.ticketPrice + (model.ticketCap === Infinity ? 0 : prices.runCap);
    this.ticket = this.ownTicket + penalties.ticketPrice;
    penalties.worth.set(accounts.map(({ index }) => worthOfCover(model, prices, index)));
    for (const { index } of agreements)
      penalties.overAgreement[index] = this.ownTicket + prices.runCap + prices.agreementCaps[index];
    this.typicalLine = pools.map(
      ({ members }) =>
        Math.max(1, total(members.map(({ target }) => target))) /
        total(members.map(({ slot }) => this.lineCounts[slot])),
    );
    this.lastSlope = pools.map(({ members }) =>
      Math.max(...members.map(({ slot, surplusRate }) => Math.abs(penalties.worth[slot]) + surplusRate)),
    );
    this.strictness = new Float64Array(pools.length).fill(1);
  }

  /** Sets the penalties for a sweep, and gives its temperature. */
  advance(sweep: number): number {
    const progress = Math.min(1, sweep / SWEEPS);
    this.penalties.strict = progress >= STRICT_FROM;
    this.chargePools(progress);
    this.chargeCaps();
    this.penalties.refresh();
    return sweep >= SWEEPS
      ? 0
      : this.ticket * between(TEMPERATURE.first * this.settings.heat, TEMPERATURE.last, progress);
  }

  private chargePools(progress: number): void {
    const { penalties, strictness, ticket } = this;
    const { strict, slope, step, worth } = penalties;
    for (const pool of this.evaluator.pools) {
      const { slot } = pool;
      if (strict && penalties.breaksRule(pool)) strictness[slot] *= 1.15;
      const line = this.typicalLine[slot];
      const last = Math.max((SLOPE.last * ticket) / line, this.lastSlope[slot]);
      slope[slot] = strictness[slot] * between((SLOPE.first * ticket) / line, last, progress * progress * progress);
      step[slot] = strict ? 0.1 * ticket * strictness[slot] : 0;
      // Tickets and batches move the true worth of cover away from the relaxation's, so it follows the account's miss.
      if (!strict && slot < worth.length)
        worth[slot] += 0.08 * slope[slot] * Math.max(-1, Math.min(1, (4 * (pool.target - pool.cover)) / line));
    }
  }

  private chargeCaps(): void {
    const { ownTicket, penalties, evaluator } = this;
    const { strict, overAgreement } = penalties;
    for (const { index, tickets, cap } of evaluator.agreements) {
      overAgreement[index] = Math.max(ownTicket, overAgreement[index] * (tickets > cap ? 1.1 : strict ? 1 : 0.95));
    }
    if (evaluator.model.ticketCap === Infinity) return;
    const over = evaluator.tickets > evaluator.model.ticketCap;
    const ticket = ownTicket + penalties.ticketPrice;
    if (!strict) penalties.ticketPrice = Math.max(0, ticket * (over ? 1.04 : 0.95) - ownTicket);
    else penalties.overRun = ticket * (this.runStrictness *= over ? 1.1 : 1);
  }
}
