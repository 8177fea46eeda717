/** When a run turns to the decomposition, and with how much effort. */
import type { Decomposed } from "../../master/decomposition/decompose";
import type { Prices } from "../../master/prices";
import { type CostModel, withTicketCap } from "../../model/cost-model";
import type { Run } from "../run";
import type { InputOf } from "../workers/tasks";
import { type Search, variantOf } from "./passes";

/** Up to this many tickets for each account, tickets decide the plan: the relaxation is then weak, and annealing too. */
const FEW_TICKETS = 4;
/** In accounts × positions. Up to this many, a round of the decomposition takes a fraction of a second. */
const QUICK_LINES = 100_000;
const BISECTIONS = 3;
const MOST_ACCOUNTS_TO_BRANCH = 12;

const linesOf = ({ open, stock }: CostModel): number => open.length * stock.length;

export const areFew = (tickets: number, { open }: CostModel): boolean => tickets <= FEW_TICKETS * open.length;

export const isQuickToDecompose = (model: CostModel): boolean => linesOf(model) <= QUICK_LINES;

export const isSmallEnoughToBranch = ({ open }: CostModel): boolean => open.length <= MOST_ACCOUNTS_TO_BRANCH;

/** The decomposition of one run. It goes on in steps beside the search's rounds, for as long as its bound rises. */
export class Decomposing {
  last: Decomposed | null = null;
  private steps = 0;
  private nodes = 0;
  private finished = false;
  /** What a ticket is worth lies between these. The relaxation rates it too low, since it pays for part of one, and the turns too high. */
  private ticketPrices: [low: number, high: number] = [0, 0];

  constructor(
    private readonly run: Run,
    private readonly search: Search,
  ) {}

  /** Under the cap, or in a plan that is better than the greedy one, which always has few. */
  get hasFewTickets(): boolean {
    const { model, incumbent } = this.run;
    const isImproved = incumbent.valid && [...incumbent.credits.keys()].some((stage) => stage !== "greedy");
    return areFew(Math.min(model.ticketCap, isImproved ? incumbent.score!.tickets : Infinity), model);
  }

  get isBranching(): boolean {
    return this.nodes > 0 && !this.finished;
  }

  /**
   * Starts the next step, if one is due in this round. Awaiting it takes its results into the run.
   * `ticketPrice` is what the accounts' turns found a ticket to be worth, or null before they have had any.
   */
  start(round: number, ticketPrice: number | null): (() => Promise<void>) | null {
    const { model, incumbent } = this.run;
    const few = this.hasFewTickets;
    if (this.finished || model.open.length === 0) return null;
    const isQuick = isQuickToDecompose(model);
    const due = few ? ticketPrice !== null || isSmallEnoughToBranch(model) : isQuick && round > 1 && incumbent.valid;
    if (!due) return null;
    if (this.steps === 0) this.ticketPrices = [this.search.prices.runCap, ticketPrice ?? 0];
    const step = isQuick ? this.nextStep(few) : this.bisect();
    step.catch(() => {});
    return async () => this.accept(await step);
  }

  /** The relaxation's prices where a ticket costs what lies midway in `ticketPrices`. */
  private async pricesMidway(): Promise<Prices> {
    const { pool, prices, incumbent, deadline } = this.search;
    const runCap = Math.sqrt(this.ticketPrices[0] * this.ticketPrices[1]);
    if (runCap === 0) return prices;
    const input = { start: incumbent.allocation, ticketPrice: runCap, fewTickets: true };
    const relaxed = await pool.run("relax", input, variantOf(withTicketCap(incumbent.model, Infinity)), deadline);
    return relaxed ? { ...relaxed.prices, runCap } : prices;
  }

  private async nextStep(few: boolean): Promise<Decomposed> {
    const { model, incumbent } = this.run;
    const branches = few && this.last !== null && incumbent.valid && isSmallEnoughToBranch(model);
    this.nodes = branches ? Math.max(40, 3 * this.nodes) : 0;
    const effort = {
      resumption: this.last?.resumption,
      cost: incumbent.score?.cost ?? 0,
      reach: few ? 0.1 : 0.003,
      rounds: 20,
      work: 300_000 * 2 ** Math.min(this.steps++, 3),
      nodes: this.nodes,
    };
    return this.decompose({ ...effort, prices: this.last?.prices ?? (await this.pricesMidway()) });
  }

  /** A large book's many prices hardly move in the rounds that there is time for. So it bisects on the price of a ticket alone. */
  private async bisect(): Promise<Decomposed> {
    const { model, incumbent } = this.run;
    const effort = { cost: incumbent.score?.cost ?? 0, reach: 0, rounds: 1, work: 300 * model.stock.length, nodes: 0 };
    const step = await this.decompose({ ...effort, prices: await this.pricesMidway() });
    this.ticketPrices[step.tickets > model.ticketCap ? 0 : 1] = step.prices.runCap;
    this.steps++;
    return step;
  }

  private decompose(input: InputOf<"decompose">): Promise<Decomposed> {
    return this.search.pool.run("decompose", input, variantOf(this.run.model), this.search.deadline);
  }

  private accept(step: Decomposed): void {
    const { incumbent, bounds } = this.run;
    const [before, cost] = [this.last?.bound ?? -Infinity, incumbent.score?.cost ?? Infinity];
    const mayYetBranch = this.nodes === 0 && this.hasFewTickets && isSmallEnoughToBranch(this.run.model);
    const stalled = step.bound === Infinity || step.bound - before < 0.01 * (cost - step.bound) || this.nodes > 1000;
    this.finished = isQuickToDecompose(this.run.model)
      ? stalled && !mayYetBranch
      : this.steps === BISECTIONS || step.prices.runCap === 0;
    this.last = step;
    bounds.add("decomposition", step.bound);
    incumbent.offer(step.allocation, "decomposition");
  }
}
