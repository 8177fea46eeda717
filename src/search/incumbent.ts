import type { CostModel } from "../book/cost-model";
import { isBetter, isFaultless, type Merit, meritOf } from "../book/merit";
import type { Allocation } from "../book/types";
import { fitsStock } from "./parts/part";
import type { Stage } from "./result";

/** The best allocation of a search so far, by the quick score, and which stage found what. */
export class Incumbent {
  allocation: Allocation;
  merit: Merit | null = null;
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
    return this.merit !== null && isFaultless(this.merit);
  }

  offer(allocation: Allocation | null, stage: Stage): boolean {
    const merit = allocation && meritOf(this.model, allocation);
    if (!merit || !isBetter(merit, this.merit, this.ticketPrice) || !fitsStock(this.model, allocation)) return false;
    if (isFaultless(merit)) {
      const saving = this.valid ? this.merit!.cost - merit.cost : 0;
      this.credits.set(stage, { cost: merit.cost, saving: saving + (this.credits.get(stage)?.saving ?? 0) });
    }
    [this.allocation, this.merit] = [allocation, merit];
    return true;
  }
}
