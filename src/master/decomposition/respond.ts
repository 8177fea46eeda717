/**
 * A plan from the decomposition's prices. Each account in turn takes its cheapest plan at those prices, out of the stock
 * that the others leave. The prices keep an early account from taking what a later one needs more.
 */
import { roundDown, roundUp } from "../../book/lots";
import { HALF_CENT } from "../../book/money";
import type { Allocation } from "../../book/types";
import type { CostModel } from "../../model/cost-model";
import { Evaluator } from "../../model/evaluator";
import type { AccountState, LineState } from "../../model/running-totals";
import { missedRowsOf, outrightBreach, shortfallOf } from "../../model/score";
import type { Prices } from "../prices";
import { type Column, Pricer } from "./columns";
import { type Couplings, couplingsOf, pricesByRow } from "./couplings";

export interface Sweep {
  /** The accounts, in the order in which they choose. */
  readonly order: readonly number[];
  /** How much of each position's price is charged. At 0, an account takes whatever is free and saves it money. */
  readonly scarcity: number;
  readonly ticketPrice: number;
  /** No account that keeps its rules takes the total past this many tickets. */
  readonly mostTickets: number;
  readonly deadline: number;
}

/** What an account's holdings are judged by: first how far they break rules, and then their cost at the prices. */
interface Judgement {
  readonly fault: number;
  readonly cost: number;
}

type Holding = readonly [line: LineState, quantity: number];

const EFFORT = { work: 300_000, tolerance: 0, inLots: false };
/** A plan has about one line between two lots for its cover, and one for each limit that binds. */
const MOST_LINES_ROUNDED_BOTH_WAYS = 4;
/** A ticket over an agreement's cap counts as graver than any shortfall. */
const TICKET_FAULT = 1e15;

const isBetter = (a: Judgement, b: Judgement): boolean =>
  Math.abs(a.fault - b.fault) > HALF_CENT ? a.fault < b.fault : a.fault < Infinity && a.cost < b.cost - 1e-6;

export class Responder {
  readonly evaluator: Evaluator;
  private readonly couplings: Couplings;
  private readonly pricer: Pricer;
  private readonly fullPrices: Float64Array;
  private prices: Float64Array;

  constructor(model: CostModel, prices: Prices, start?: Allocation) {
    this.couplings = couplingsOf(model);
    this.pricer = new Pricer(this.couplings);
    this.prices = this.fullPrices = pricesByRow(this.couplings, prices);
    this.evaluator = new Evaluator(model).load(start ?? this.couplings.start);
  }

  sweep({ order, scarcity, ticketPrice, mostTickets, deadline }: Sweep): void {
    const { evaluator, couplings } = this;
    const positions = couplings.model.stock.length;
    this.prices = this.fullPrices.map((price, row) => (row < positions ? scarcity * price : price));
    this.prices[couplings.runCap] = ticketPrice;
    for (const account of order) if (Date.now() < deadline) this.respond(evaluator.account(account), mostTickets);
    evaluator.refresh();
  }

  private respond(account: AccountState, mostTickets: number): void {
    const { evaluator } = this;
    const stock = evaluator.model.stock.slice();
    for (const [p, { free }] of evaluator.stocks) stock[p] = free;
    for (const line of account.lines) stock[line.position] = line.room;
    const { columns } = this.pricer.price(account.index, this.prices, { stock, ranges: new Map() }, Infinity, EFFORT);

    const now = this.judge(account);
    const allowed = now.fault > 0 ? Infinity : Math.max(mostTickets, evaluator.tickets);
    let best: { judgement: Judgement; holdings: readonly Holding[] } = { judgement: now, holdings: [] };
    for (const holdings of columns.flatMap((column) => this.roundingsOf(account, column))) {
      for (const [line, quantity] of holdings) evaluator.set(line, quantity);
      const judgement = this.judge(account);
      if (evaluator.tickets <= allowed && isBetter(judgement, best.judgement)) best = { judgement, holdings };
      evaluator.undo();
    }
    for (const [line, quantity] of best.holdings) evaluator.set(line, quantity);
    evaluator.commit();
  }

  /** The ways to take a column in whole lots. */
  private roundingsOf(account: AccountState, { changes }: Column): Holding[][] {
    const start = this.couplings.start[account.index];
    let ways: Holding[][] = [account.lines.map((line) => [line, start.get(line.position) ?? 0])];
    for (const [p, change] of changes) {
      const line = this.evaluator.line(account, p);
      const quantity = (start.get(p) ?? 0) + change;
      const [below, above] = [roundDown(line, quantity), roundUp(line, quantity)];
      const near = [below, above].filter((step) => Math.abs(step - quantity) <= 1e-6 * (above - below)).slice(0, 1);
      const steps = near.length ? near : ways.length < 2 ** MOST_LINES_ROUNDED_BOTH_WAYS ? [above, below] : [above];
      ways = ways.flatMap((way) => steps.map((step): Holding[] => [...way, [line, step]]));
    }
    return ways;
  }

  private judge(account: AccountState): Judgement {
    const { evaluator, prices } = this;
    const { cover, target, surplusRate, isTwoWay, twoWayCost, agreement } = account;
    let fault = outrightBreach(evaluator, account) ? Infinity : shortfallOf(account);
    fault += TICKET_FAULT * Math.max(0, agreement.tickets - agreement.cap);
    for (const row of [...missedRowsOf(account, "hard"), ...missedRowsOf(account, "yielding")])
      fault += row.excessAt(row.pool.cover);

    let cost = evaluator.linearCost + prices[this.couplings.runCap] * evaluator.tickets;
    cost += surplusRate * Math.max(0, cover - target) + (isTwoWay ? twoWayCost : 0);
    for (const pool of [account, ...account.shared])
      for (const row of pool.rowsAtRisk) if (row.price) cost += row.price * Math.max(0, row.excessAt(pool.cover));
    for (const { position, quantity, before, stock } of evaluator.linesInPlay(account))
      cost += prices[position] * (stock.reusable ? quantity : Math.max(quantity, before));
    return { fault, cost };
  }
}
