/** When a run turns to the decomposition, and with how much effort. */
import type { Decomposed } from "../../master/decomposition/decompose";
import type { CostModel } from "../../model/cost-model";
import type { Run } from "../run";
import { type Search, variantOf } from "./passes";

/** Up to this many tickets for each account, tickets decide the plan: the relaxation is then weak, and annealing too. */
const FEW_TICKETS = 4;
/** In accounts × positions. With many tickets it gains little, so only a small book is given the time. */
const MOST_LINES = { fewTickets: 3_000_000, otherwise: 100_000 };
const MOST_ACCOUNTS_TO_BRANCH = 12;

const linesOf = ({ open, stock }: CostModel): number => open.length * stock.length;

const areFew = (tickets: number, { open }: CostModel): boolean => tickets <= FEW_TICKETS * open.length;

/** As many rounds as take a few seconds. */
const roundsFor = (model: CostModel): number => Math.max(3, Math.min(20, Math.floor(2_000_000 / linesOf(model))));

export const isQuickToDecompose = (model: CostModel): boolean => linesOf(model) <= MOST_LINES.otherwise;

/** The decomposition of one run. It goes on in steps beside the search's rounds, for as long as its bound rises. */
export class Decomposing {
  last: Decomposed | null = null;
  private steps = 0;
  private nodes = 0;
  private finished = false;

  constructor(
    private readonly run: Run,
    private readonly search: Search,
  ) {}

  get hasFewTickets(): boolean {
    const { model, incumbent } = this.run;
    return areFew(Math.min(model.ticketCap, incumbent.valid ? incumbent.score!.tickets : Infinity), model);
  }

  /** Starts the next step, if one is due in this round. Awaiting it takes its results into the run. */
  start(round: number): (() => Promise<void>) | null {
    const { model, incumbent } = this.run;
    const few = this.hasFewTickets;
    const due = few ? round > 0 || areFew(model.ticketCap, model) : round > 1 && incumbent.valid;
    if (
      this.finished ||
      !due ||
      model.open.length === 0 ||
      linesOf(model) > MOST_LINES[few ? "fewTickets" : "otherwise"]
    )
      return null;
    const branches = few && this.last !== null && incumbent.valid && model.open.length <= MOST_ACCOUNTS_TO_BRANCH;
    this.nodes = branches ? Math.max(40, 3 * this.nodes) : 0;
    const input = {
      prices: this.search.prices,
      resumption: this.last?.resumption,
      cost: incumbent.score?.cost ?? 0,
      reach: few ? Math.min(0.2, 1000 / linesOf(model) ** 0.75) : 0.003,
      rounds: roundsFor(model),
      work: 300_000 * 2 ** Math.min(this.steps++, 3),
      nodes: this.nodes,
    };
    const step = this.search.pool.run("decompose", input, variantOf(model), this.search.deadline);
    return async () => this.accept(await step);
  }

  private accept(step: Decomposed): void {
    const { incumbent, bounds } = this.run;
    const [before, cost] = [this.last?.bound ?? -Infinity, incumbent.score?.cost ?? Infinity];
    const mayYetBranch =
      this.nodes === 0 && this.hasFewTickets && this.run.model.open.length <= MOST_ACCOUNTS_TO_BRANCH;
    this.finished =
      !mayYetBranch &&
      (step.bound === Infinity || step.bound - before < 0.01 * (cost - step.bound) || this.nodes > 1000);
    this.last = step;
    bounds.add("decomposition", step.bound);
    incumbent.offer(step.allocation, "highs");
  }
}
