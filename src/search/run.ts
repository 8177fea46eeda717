import type { Highs } from "highs";
import { remember } from "../book/remember";
import type { Allocation } from "../book/types";
import { certify, type Plan } from "../master/certificate";
import type { Prices } from "../master/prices";
import type { CostModel } from "../model/cost-model";
import { Bounds } from "./bounds";
import { isOnlyShort, resultOf, type RunState } from "./conclusion";
import { Incumbent } from "./incumbent";
import type { RunOptions } from "./options";
import type { QuantumReport } from "../qaoa/record";
import { gapOf, type RunHooks, type RunResult, type Stage } from "./result";

/** A saving of this share of the cost is certified and shown at once. */
const URGENT_SAVING = 0.01;

/** What a run knows so far. A whole result can be had from it at any moment. */
export class Run implements RunState {
  readonly incumbent: Incumbent;
  readonly warnings: string[] = [];
  readonly frontier: Plan[] = [];
  readonly alternatives: Plan[] = [];
  prices: Prices | null = null;
  quantum: QuantumReport | null = null;
  /** HiGHS has shown that no allocation has fewer faults than the incumbent. */
  faultsProven = false;
  unavoidableShortfall = 0;
  /** How long the last certificate took, in milliseconds. */
  certifyTime = 0;

  readonly bounds: Bounds;
  /** Today's allocation and the greedy one are certified when first needed, so that the first answer does not wait for them. */
  private readonly yardsticks = new Map<Allocation, Plan>();
  private beforeQuantum?: Plan;
  private kept?: { plan: Plan; stages: RunResult["stages"] };
  private checked: Allocation | null = null;
  private checkedAt = 0;
  private stage: Stage = "greedy";

  constructor(
    readonly highs: Highs,
    readonly model: CostModel,
    readonly options: RunOptions,
    private readonly hooks: RunHooks,
    readonly started: number,
    private readonly greedy: Allocation,
  ) {
    this.bounds = new Bounds(model.ticketCap);
    this.incumbent = new Incumbent(model);
  }

  certify(allocation: Allocation, model = this.model): Plan {
    const afresh = (): Plan => {
      const from = Date.now();
      const plan = certify(this.highs, model, allocation);
      this.certifyTime = Date.now() - from;
      return plan;
    };
    const isYardstick = model === this.model && (allocation === model.today || allocation === this.greedy);
    return isYardstick ? remember(this.yardsticks, allocation, afresh) : afresh();
  }

  get baselines(): RunState["baselines"] {
    return { current: this.certify(this.model.today), greedy: this.certify(this.greedy), highs: this.beforeQuantum };
  }

  get best(): Plan {
    return this.kept?.plan ?? this.certify(this.model.today);
  }

  /** The last allocation to be checked failed, and an earlier one stands. */
  get droppedOne(): boolean {
    return this.checked !== null && this.checked !== this.best.allocation;
  }

  get gap(): number {
    const { valid, score } = this.incumbent;
    return valid ? gapOf(score!.cost, this.bounds.under(score!.cost)) : Infinity;
  }

  enter(stage: Stage): void {
    this.stage = stage;
    const cost = this.best.certificate.certified ? this.best.assessment.cost.total : null;
    // A book that may yet prove short has no cost to bound.
    const bound = cost === null ? -Infinity : this.bounds.under(cost);
    const seconds = (Date.now() - this.started) / 1000;
    this.hooks.onProgress?.({ stage, seconds, cost, lowerBound: Number.isFinite(bound) ? bound : null });
  }

  /** Certifies the incumbent and keeps it. Unless `now`, only as often as leaves most of the time to the search. */
  checkpoint(now = false): void {
    const { allocation, credits, valid, score } = this.incumbent;
    const isFarBetter = (): boolean =>
      valid &&
      (!this.best.certificate.certified || gapOf(this.best.assessment.cost.total, score!.cost) > URGENT_SAVING);
    const due = now || isFarBetter() || Date.now() - this.checkedAt > 6 * this.certifyTime;
    if (allocation === this.checked || !due) return;
    const plan = this.certify(allocation);
    [this.checked, this.checkedAt] = [allocation, Date.now()];
    if (plan.certificate.certified || !(this.best.certificate.certified || (valid && isOnlyShort(this.best)))) {
      this.kept = { plan, stages: [...credits].map(([stage, credit]) => ({ stage, ...credit })) };
    }
    this.enter(this.stage);
    this.hooks.onSnapshot?.(resultOf(this, "cancel"));
  }

  /** Marks the best so far as the baseline that QAOA has to beat. */
  closeBaseline(): void {
    this.checkpoint(true);
    this.beforeQuantum = this.best;
  }

  /** QAOA is listed whenever it ran, also where it found nothing. */
  get stages(): RunResult["stages"] {
    const stages = this.kept?.stages ?? [];
    if (!this.quantum || stages.some(({ stage }) => stage === "qaoa")) return stages;
    return [...stages, { stage: "qaoa", cost: this.best.assessment.cost.total, saving: 0 }];
  }
}
