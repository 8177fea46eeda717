import type { Highs } from "highs";
import type { CostModel } from "../book/cost-model";
import { faultLevels } from "../book/merit";
import type { Allocation } from "../book/types";
import { certify, type Plan } from "../master/certificate";
import { eligiblePositions } from "../master/formulation";
import type { Prices } from "../master/prices";
import { formatMoney } from "../tables/wording";
import { capsConflictForCertain, conflictsOf, shortfallsOf } from "./causes";
import { Incumbent } from "./incumbent";
import type { RunOptions } from "./options";
import type { QuantumReport } from "./qaoa/record";
import { gapOf, type RunHooks, type RunResult, type Stage } from "./result";

const isOnlyShort = ({ assessment }: Plan): boolean =>
  !assessment.valid && assessment.breaches.every(({ code }) => code === "shortfall");

/** What a run knows so far. A whole result can be had from it at any moment. */
export class Run {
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

  private readonly bounds: number[] = [];
  private readonly baselines: { current: Plan; greedy: Plan; highs?: Plan };
  private kept: { plan: Plan; stages: RunResult["stages"] };
  private checked: Allocation | null = null;
  private checkedAt = 0;
  private stage: Stage = "greedy";

  constructor(
    private readonly highs: Highs,
    readonly model: CostModel,
    readonly options: RunOptions,
    private readonly hooks: RunHooks,
    readonly started: number,
    greedy: Allocation,
  ) {
    this.incumbent = new Incumbent(model);
    this.baselines = { current: this.certify(model.today), greedy: this.certify(greedy) };
    this.kept = { plan: this.baselines.current, stages: [] };
  }

  certify(allocation: Allocation, model = this.model): Plan {
    const known =
      model === this.model &&
      this.baselines &&
      Object.values(this.baselines).find((plan) => plan.allocation === allocation);
    if (known) return known;
    const from = Date.now();
    const plan = certify(this.highs, model, allocation);
    this.certifyTime = Date.now() - from;
    return plan;
  }

  get best(): Plan {
    return this.kept.plan;
  }

  addBound(bound: number): void {
    if (Number.isFinite(bound)) this.bounds.push(bound);
  }

  /** A bound above a valid allocation's cost is a solver's numerical failure, and is not believed. */
  boundUnder(cost: number): number {
    const slack = Math.max(0.01, 1e-7 * Math.abs(cost));
    return Math.min(cost, Math.max(...this.bounds.filter((bound) => bound <= cost + slack)));
  }

  get gap(): number {
    const { valid, merit } = this.incumbent;
    return valid ? gapOf(merit!.cost, this.boundUnder(merit!.cost)) : Infinity;
  }

  enter(stage: Stage): void {
    this.stage = stage;
    const cost = this.best.certificate.certified ? this.best.assessment.cost.total : null;
    const bound = this.boundUnder(cost ?? Infinity);
    const seconds = (Date.now() - this.started) / 1000;
    this.hooks.onProgress?.({ stage, seconds, cost, lowerBound: Number.isFinite(bound) ? bound : null });
  }

  /** Certifies the incumbent and keeps it. Unless `now`, only as often as leaves most of the time to the search. */
  checkpoint(now = false): void {
    const { allocation, credits, valid } = this.incumbent;
    const due =
      now || Date.now() - this.checkedAt > 6 * this.certifyTime || (valid && !this.best.certificate.certified);
    if (allocation === this.checked || !due) return;
    const plan = this.certify(allocation);
    [this.checked, this.checkedAt] = [allocation, Date.now()];
    if (plan.certificate.certified || !(this.best.certificate.certified || (valid && isOnlyShort(this.best)))) {
      this.kept = { plan, stages: [...credits].map(([stage, credit]) => ({ stage, ...credit })) };
    }
    this.enter(this.stage);
    this.hooks.onSnapshot?.(this.result("cancel"));
  }

  /** Marks the best so far as the baseline that QAOA has to beat. */
  closeBaseline(): void {
    this.checkpoint(true);
    this.baselines.highs = this.best;
  }

  /** QAOA is listed whenever it ran, also where it found nothing. */
  private get stages(): RunResult["stages"] {
    const { stages, plan } = this.kept;
    if (!this.quantum || stages.some(({ stage }) => stage === "qaoa")) return stages;
    return [...stages, { stage: "qaoa", cost: plan.assessment.cost.total, saving: 0 }];
  }

  /** Whether no allocation is less short, as far as is shown without HiGHS on the whole book. */
  get shortfallProven(): boolean {
    const { model, best } = this;
    const levels = faultLevels(model);
    const short = model.accounts.filter(({ index }) => best.assessment.accounts[index].shortfall > 0);
    const hasAllItCould = (account: number): boolean => {
      const all = eligiblePositions(model, account).reduce(
        (sum, p) => sum + model.stock[p] * model.ratesOf(account).value[p],
        0,
      );
      return all - best.assessment.accounts[account].covered < 0.01;
    };
    const movable = short.filter(({ index }) => !hasAllItCould(index));
    const leastInAll = best.assessment.shortfall <= this.unavoidableShortfall * (1 + 1e-6) + 0.01;
    return (
      movable.length === 0 ||
      (leastInAll && movable.every(({ index }) => levels.accounts[index].short === levels.count - 1))
    );
  }

  result(stoppedBy: RunResult["stoppedBy"]): RunResult {
    const { model, best, baselines } = this;
    const status = best.certificate.certified ? "certified" : isOnlyShort(best) ? "shortfall" : "infeasible";
    const cost = best.assessment.cost.total;
    const bound = status === "certified" ? this.boundUnder(cost) : -Infinity;
    const upToDate = best.allocation === this.incumbent.allocation;
    const provenAside = (): boolean => (status === "shortfall" ? this.shortfallProven : capsConflictForCertain(model));
    const proven = status === "certified" || (this.faultsProven && upToDate) || provenAside();
    const frontier = [...this.frontier, ...(status === "certified" ? [best] : [])]
      .sort((a, b) => a.assessment.tickets - b.assessment.tickets || a.assessment.cost.total - b.assessment.cost.total)
      .filter((plan, index, all) =>
        all.slice(0, index).every((fewer) => plan.assessment.cost.total < fewer.assessment.cost.total - 0.005),
      );
    const warnings = [...this.warnings];
    if (this.checked !== null && this.checked !== best.allocation) {
      warnings.push("A cheaper allocation was found and did not pass its certificate, so it was dropped.");
    }
    if (status === "shortfall" && !proven && this.unavoidableShortfall >= 0.01) {
      const amount = `${formatMoney(this.unavoidableShortfall)} ${model.book.settings.reportingCurrency}`;
      warnings.push(`No allocation covers every account: a shortfall of at least ${amount} in all is proven.`);
    }
    const disagreement = best.assessment.valid
      ? ["HiGHS and the exact check disagree on the allocation found, so it is not certified."]
      : [];
    return {
      book: model.book,
      options: this.options,
      status,
      proven,
      best: status === "infeasible" ? baselines.current : best,
      lowerBound: Number.isFinite(bound) ? bound : null,
      gap: Number.isFinite(bound) ? gapOf(cost, bound) : null,
      stoppedBy,
      baselines: { ...baselines, highs: status === "infeasible" ? baselines.current : (baselines.highs ?? best) },
      stages: status === "certified" ? this.stages : [],
      quantum: this.quantum,
      alternatives: [...this.alternatives],
      frontier,
      leastTickets: this.frontier.length ? frontier[0].assessment.tickets : null,
      prices: status === "certified" ? this.prices : null,
      shortfalls: status === "shortfall" ? shortfallsOf(model, best) : [],
      conflicts: status === "infeasible" ? [...conflictsOf(model, best), ...disagreement] : [],
      warnings,
      highsVersion: this.highs.version.string,
      startedAt: new Date(this.started).toISOString(),
      seconds: (Date.now() - this.started) / 1000,
    };
  }
}
