import type { Allocation } from "../book/types";
import type { CostModel } from "../model/cost-model";
import { isBetter, isFaultless, type Score, scoreAllocation } from "../model/score";
import type { Stage } from "./result";

/** The best allocation of a search so far, by the evaluator, and which stage found what. */
export class Incumbent {
  allocation: Allocation;
  score: Score | null = null;
  /** In the order that they first helped. The first found the first valid allocation. */
  readonly credits = new Map<Stage, { cost: number; saving: number }>();

  constructor(
    readonly model: CostModel,
    /** An extra cost for each ticket. */
    readonly ticketPrice = 0,
  ) {
    this.allocation = model.today;
  }

  get valid(): boolean {
    return isFaultless(this.score);
  }

  offer(allocation: Allocation | null, stage: Stage): boolean {
    const score = allocation && scoreAllocation(this.model, allocation);
    if (!score || !isBetter(score, this.score, this.ticketPrice)) return false;
    if (isFaultless(score)) {
      const saving = this.valid ? this.score!.cost - score.cost : 0;
      this.credits.set(stage, { cost: score.cost, saving: saving + (this.credits.get(stage)?.saving ?? 0) });
    }
    [this.allocation, this.score] = [allocation, score];
    return true;
  }
}
