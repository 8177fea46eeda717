import type { Highs } from "highs";
import { HALF_CENT } from "../book/money";
import type { Plan } from "../master/certificate";
import type { CostModel } from "../model/cost-model";
import { faultLevels } from "../model/score";
import { isShortfall } from "../rules/rules";
import { formatMoney } from "../tables/wording";
import type { Bounds } from "./bounds";
import { capsConflictForCertain, conflictsOf, mostCoverOf, shortfallsOf } from "./causes";
import type { Incumbent } from "./incumbent";
import { gapOf, type RunResult } from "./result";

/** What a result is made from. */
export interface RunState extends Pick<
  RunResult,
  "options" | "best" | "stages" | "quantum" | "prices" | "frontier" | "alternatives" | "warnings"
> {
  readonly highs: Highs;
  readonly model: CostModel;
  readonly incumbent: Incumbent;
  readonly bounds: Bounds;
  readonly baselines: { readonly current: Plan; readonly greedy: Plan; readonly highs?: Plan };
  readonly started: number;
  readonly faultsProven: boolean;
  readonly unavoidableShortfall: number;
  readonly droppedOne: boolean;
}

export const isOnlyShort = ({ assessment }: Plan): boolean =>
  !assessment.valid && assessment.breaches.every(isShortfall);

const finite = (bound: number): number | null => (Number.isFinite(bound) ? bound : null);

/** Fewest tickets first, without any plan that another matches with no more tickets. */
function efficient(plans: readonly Plan[]): Plan[] {
  const costOf = (plan: Plan): number => plan.assessment.cost.total;
  return plans
    .toSorted((a, b) => a.assessment.tickets - b.assessment.tickets || costOf(a) - costOf(b))
    .filter((plan, index, all) => all.slice(0, index).every((fewer) => costOf(plan) < costOf(fewer) - HALF_CENT));
}

/** Whether no allocation is less short, as far as is shown without HiGHS on the whole book. */
function isLeastShortfall({ model, best, unavoidableShortfall }: RunState): boolean {
  if (best.assessment.breaches.some(({ code }) => code !== model.origins.cover.code)) return false;
  const levels = faultLevels(model);
  const short = model.accounts.filter(({ index }) => best.assessment.accounts[index].shortfall > 0);
  const hasAllItCould = (account: number): boolean =>
    mostCoverOf(model, account) - best.assessment.accounts[account].covered < 0.01;
  const movable = short.filter(({ index }) => !hasAllItCould(index));
  const leastInAll = best.assessment.shortfall <= unavoidableShortfall * (1 + 1e-6) + 0.01;
  return (
    movable.length === 0 ||
    (leastInAll && movable.every(({ index }) => levels.accounts[index].short === levels.lastShortfall))
  );
}

/** What the run would return if it ended now. */
export function resultOf(run: RunState, stoppedBy: RunResult["stoppedBy"]): RunResult {
  const { model, best, baselines } = run;
  const status = best.certificate.certified ? "certified" : isOnlyShort(best) ? "shortfall" : "infeasible";
  const cost = best.assessment.cost.total;
  const certified = [...run.frontier, ...(status === "certified" ? [best] : [])];
  for (const { assessment } of certified) run.bounds.refuteWith(assessment);
  const bound = status === "certified" ? run.bounds.under(cost) : -Infinity;
  const upToDate = best.allocation === run.incumbent.allocation;
  const provenAside = (): boolean => (status === "shortfall" ? isLeastShortfall(run) : capsConflictForCertain(model));
  const proven = status === "certified" || (run.faultsProven && upToDate) || provenAside();
  const frontier = efficient(certified);
  const warnings = [...run.warnings, ...run.bounds.warnings];
  if (run.droppedOne) {
    warnings.push("A cheaper allocation was found and did not pass its certificate, so it was dropped.");
  }
  if (status === "shortfall" && !proven && run.unavoidableShortfall >= 0.01) {
    const amount = `${formatMoney(run.unavoidableShortfall)} ${model.book.settings.reportingCurrency}`;
    warnings.push(`No allocation covers every account: a shortfall of at least ${amount} in all is proven.`);
  }
  const disagreement = best.assessment.valid
    ? ["HiGHS and the exact check disagree on the allocation found, so it is not certified."]
    : [];
  return {
    book: model.book,
    options: run.options,
    status,
    proven,
    best: status === "infeasible" ? baselines.current : best,
    lowerBound: finite(bound),
    gap: Number.isFinite(bound) ? gapOf(cost, bound) : null,
    stoppedBy,
    baselines: { ...baselines, highs: status === "infeasible" ? baselines.current : (baselines.highs ?? best) },
    stages: status === "certified" ? run.stages : [],
    quantum: run.quantum,
    alternatives: [...run.alternatives],
    frontier,
    frontierBounds: frontier.map(({ assessment }) =>
      finite(run.bounds.under(assessment.cost.total, assessment.tickets)),
    ),
    leastTickets: run.frontier.length ? frontier[0].assessment.tickets : null,
    leastTicketsProven: run.frontier.length > 0 && frontier[0].assessment.tickets <= run.bounds.leastTickets,
    prices: status === "certified" ? run.prices : null,
    shortfalls: status === "shortfall" ? shortfallsOf(model, best) : [],
    conflicts: status === "infeasible" ? [...conflictsOf(model, best), ...disagreement] : [],
    warnings,
    falseBounds: run.bounds.refuted,
    highsVersion: run.highs.version.string,
    startedAt: new Date(run.started).toISOString(),
    seconds: (Date.now() - run.started) / 1000,
  };
}
