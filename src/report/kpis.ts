/** The figures of a result, for the pane, the Summary and the command line alike. Money is in the reporting currency. */
import { allocationKey } from "../book/allocation";
import { HALF_CENT } from "../book/money";
import { type Account, valueBook, type ValuedBook } from "../book/valuation";
import { type Side, SIDES } from "../margin/requirement";
import { type Cost, COST_PARTS, costOfPart, type CostPart } from "../rules/terms";
import { gapOf, OPTIMAL_GAP, type Plan, type RunResult } from "../search/result";
import type { Saving } from "./json-types";
import { type Liquidity, liquidityOf, reserveShortfalls } from "./liquidity";
import { headlineOf, planWarnings, runWarnings } from "./verdict";

export const METHOD_LABELS = {
  current: "Current",
  greedy: "Greedy",
  highs: "HiGHS",
  "cr-ho-qaoa": "CR-HO-QAOA",
  chosen: "Chosen plan",
} as const;
export type Method = keyof typeof METHOD_LABELS;

export interface CoverFigures {
  readonly target: number;
  readonly covered: number;
  readonly shortfall: number;
  /** Collateral value above target. */
  readonly excess: number;
  readonly tickets: number;
}

export interface PlanFigures extends CoverFigures {
  readonly certified: boolean;
  /** How far all reserves together are below their minimums, which `shortfall` leaves out. Null where the book has none. */
  readonly reserveShortfall: number | null;
  readonly cost: Cost;
  readonly parts: Readonly<Record<CostPart, number>>;
  readonly bySide: Readonly<Record<Side, CoverFigures & { readonly cost: number }>>;
}

export type { Saving };

export interface Kpis {
  readonly currency: string;
  readonly horizonDays: number;
  /** The verdict on the plan, in a sentence or two. */
  readonly headline: string;
  /** To be shown prominently: a scenario, no Posted table, proxy figures, and the run's own warnings. */
  readonly warnings: readonly string[];
  readonly plan: PlanFigures;
  /** Side by side. `chosen` is there only where the plan is not the run's best. */
  readonly methods: readonly (PlanFigures & { readonly method: Method; readonly label: string })[];
  readonly saving: { readonly current: Saving; readonly greedy: Saving };
  readonly lowerBound: number | null;
  readonly gap: number | null;
  readonly optimal: boolean;
  readonly liquidity: Liquidity;
}

const byPart = (value: (part: CostPart) => number): Record<CostPart, number> =>
  Object.fromEntries(COST_PARTS.map(({ key }) => [key, value(key)])) as Record<CostPart, number>;

export function excessOf(account: Account, covered: number): number {
  return covered - account.target > HALF_CENT ? covered - account.target : 0;
}

export function figuresOf({ book, accounts }: ValuedBook, { assessment, certificate }: Plan): PlanFigures {
  const sum = (among: readonly Account[]): CoverFigures & { cost: number } => {
    const totals = { target: 0, covered: 0, shortfall: 0, excess: 0, tickets: 0, cost: 0 };
    for (const account of among) {
      const { covered, shortfall, tickets, cost } = assessment.accounts[account.index];
      totals.target += account.target;
      totals.covered += covered;
      totals.shortfall += shortfall;
      totals.excess += excessOf(account, covered);
      totals.tickets += tickets;
      totals.cost += cost.total;
    }
    return totals;
  };
  const [VM, IM] = SIDES.map((side) => sum(accounts.filter((account) => account.side === side)));
  return {
    ...sum(accounts),
    certified: certificate.certified,
    reserveShortfall: book.reserves?.length ? reserveShortfalls(book, assessment).reduce((a, b) => a + b) : null,
    cost: assessment.cost,
    parts: byPart((part) => costOfPart(assessment.cost, part)),
    bySide: { VM, IM },
  };
}

export function savingOf(plan: PlanFigures, against: PlanFigures, horizonDays: number): Saving {
  const total = against.cost.total - plan.cost.total;
  const parts = byPart((part) => against.parts[part] - plan.parts[part]);
  const comparable = plan.certified && against.certified && against.cost.total > HALF_CENT;
  return {
    total,
    parts,
    funding: against.cost.funding - plan.cost.funding,
    carryPerYear: horizonDays > 0 ? (parts.carry * 360) / horizonDays : null,
    share: comparable ? total / against.cost.total : null,
  };
}

/** A point of the frontier may use more tickets than the run allowed. The run's bound does not hold for it. */
export function passesTicketCap({ book }: RunResult, plan: Plan): boolean {
  return plan.certificate.certified && plan.assessment.tickets > (book.settings.maxTickets ?? Infinity);
}

/** How far a point of the frontier can be from the cheapest plan with at most its tickets. */
export function frontierProof({ frontier, frontierBounds }: RunResult, plan: Plan): Pick<Kpis, "lowerBound" | "gap"> {
  const lowerBound =
    frontierBounds[frontier.findIndex(({ assessment }) => assessment.tickets === plan.assessment.tickets)] ?? null;
  return { lowerBound, gap: lowerBound === null ? null : Math.max(0, gapOf(plan.assessment.cost.total, lowerBound)) };
}

/** `plan` is the run's best, one of its alternatives, or a point of its frontier. */
export function kpisOf(result: RunResult, plan: Plan = result.best, valued = valueBook(result.book)): Kpis {
  const { reportingCurrency, horizonDays } = result.book.settings;
  const isBest = allocationKey(plan.allocation) === allocationKey(result.best.allocation);
  const plans = { ...result.baselines, "cr-ho-qaoa": result.best, chosen: isBest ? null : plan };
  const methods = (Object.keys(METHOD_LABELS) as Method[]).flatMap((method) => {
    const found = plans[method];
    return found ? [{ method, label: METHOD_LABELS[method], ...figuresOf(valued, found) }] : [];
  });
  const [current, greedy] = methods;
  const figures = figuresOf(valued, plan);
  const lifted = passesTicketCap(result, plan);
  const lowerBound = figures.certified && !lifted ? result.lowerBound : null;
  const gap = lowerBound === null ? null : Math.max(0, gapOf(figures.cost.total, lowerBound));
  return {
    currency: reportingCurrency,
    horizonDays,
    headline: headlineOf(result, plan, gap),
    warnings: [...planWarnings(result, plan, lifted), ...runWarnings(result)],
    plan: figures,
    methods,
    saving: { current: savingOf(figures, current, horizonDays), greedy: savingOf(figures, greedy, horizonDays) },
    lowerBound,
    gap,
    optimal: gap !== null && gap <= OPTIMAL_GAP,
    liquidity: liquidityOf(valued, plan, result.baselines.current, result.prices),
  };
}
