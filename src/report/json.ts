import { linesOf } from "../book/allocation";
import type { Book, Position } from "../book/types";
import { type Account, unsettled, valueBook } from "../book/valuation";
import { lateCallWarnings } from "../day/calls";
import { certify } from "../master/certificate";
import { type CostModel, costModelOf } from "../model/cost-model";
import type { Assessment } from "../rules/assessment";
import type { AccountShortfall, Plan, RunResult } from "../search/result";
import type { Solvers } from "../search/workers/solvers";
import { tieOutOf } from "../reading/tie-out";
import type { Reading } from "../reading/read-book";
import type { Problem } from "../tables/problem";
import { countOf, formatMoney } from "../tables/wording";
import { accountNote, isProxy } from "./account-notes";
import { callTermsOf, listedAccounts } from "./call-terms";
import type {
  CheckReport,
  LineReport,
  LiquidityReport,
  OptimizeReport,
  PlanReport,
  PlanSummary,
  ReserveReport,
} from "./json-types";
import { frontierProof, kpisOf } from "./kpis";
import { freeReport } from "./liquidity";
import { movementsOf } from "./sheets/movements";
import { pricesPerMillion } from "./sheets/prices";
import { runWarnings } from "./verdict";

const ofAccount = ({ agreement, side }: Account): Pick<LineReport, "agreement" | "side"> => ({
  agreement: agreement.name,
  side,
});
const ofPosition = ({ assetId, custodian }: Position): Pick<LineReport, "assetId" | "custodian"> => ({
  assetId,
  custodian,
});

/** What is said of the run as a whole, and so of no one table. */
const asWarning = (message: string): Problem => ({ severity: "warning", table: "", message });

const reservesOf = ({ reserves = [] }: Book, assessment: Assessment): ReserveReport[] =>
  reserves.map(({ name, minAmount }, r) => ({ reserve: name, minimum: minAmount, value: assessment.reserves[r] }));

function planSummary(book: Book, { assessment, certificate }: Plan): PlanSummary {
  const { cost, tickets, shortfall } = assessment;
  const reserves = reservesOf(book, assessment);
  return {
    certified: certificate.certified,
    objective: cost,
    tickets,
    shortfall,
    ...(reserves.length && { reserves }),
  };
}

export function planReport(
  model: CostModel,
  plan: Plan,
  shortfalls: readonly AccountShortfall[],
): PlanReport & LiquidityReport {
  const { book, accounts, today } = model;
  const { assessment } = plan;
  const { scenario } = book.settings;
  return {
    ...(scenario !== undefined && { scenario }),
    currency: book.settings.reportingCurrency,
    valuationDate: book.settings.valuationDate,
    objective: assessment.cost,
    tickets: assessment.tickets,
    shortfall: assessment.shortfall,
    accounts: listedAccounts(model).map((account) => {
      const { required, held, target } = account;
      const { covered, shortfall } = assessment.accounts[account.index];
      const note = accountNote(model, plan, account, shortfalls);
      const figures = { required, held, target, covered, shortfall, proxy: isProxy(account), note };
      return { ...ofAccount(account), ...figures, ...callTermsOf(model)[account.index] };
    }),
    allocation: linesOf(today, plan.allocation).map(({ account, position, before, after }) => ({
      ...ofAccount(accounts[account]),
      ...ofPosition(book.positions[position]),
      before,
      after,
    })),
    reserves: reservesOf(book, assessment),
    free: freeReport(model, plan.allocation),
  };
}

/** Why an allocation is not certified. */
export function breachProblems({ assessment, certificate }: Plan, table: string): Problem[] {
  if (assessment.valid && !certificate.certified)
    return [{ severity: "error", table, message: "The exact check finds it valid, and HiGHS does not confirm that." }];
  return assessment.breaches.map(({ code, message }) => ({
    severity: "error",
    table: code === "reserve" ? "Reserves" : table,
    message,
  }));
}

export function optimizeReport(result: RunResult, problems: readonly Problem[]): OptimizeReport {
  const { book, best, baselines, status, lowerBound, gap, proven, stoppedBy, seconds, stages, leastTickets } = result;
  const model = costModelOf(valueBook(book));
  const { headline, optimal, saving } = kpisOf(result, best, model);
  const prices = result.prices && pricesPerMillion(model, result.prices);
  const movements = movementsOf(model, best, baselines.current);
  const summaryOf = (plan: Plan): PlanSummary => planSummary(book, plan);
  return {
    ...{ status, headline, lowerBound, gap, optimal, proven, stoppedBy, seed: result.options.seed, seconds },
    ...planReport(model, best, result.shortfalls),
    movements: movements.map((movement) => {
      const { number, wave, action, account, position, quantity, value, waitsFor, cycle, reason } = movement;
      const line = { ...ofAccount(model.accounts[account]), ...ofPosition(book.positions[position]) };
      const ticket = { ticket: number, wave, action, ...line, quantity, collateralValue: value, waitsFor, cycle };
      return { ...ticket, reason, settleDate: movement.settleDate, reference: movement.reference };
    }),
    saving,
    baselines: {
      current: summaryOf(baselines.current),
      greedy: summaryOf(baselines.greedy),
      highs: summaryOf(baselines.highs),
    },
    stages,
    leastTickets,
    leastTicketsProven: result.leastTicketsProven,
    frontier: result.frontier.map((plan) => ({ ...summaryOf(plan), ...frontierProof(result, plan) })),
    alternatives: result.alternatives.map(summaryOf),
    prices: prices && {
      accounts: prices.accounts.map(({ account, ...rest }) => ({ ...ofAccount(account), ...rest })),
      positions: prices.positions.map(({ position, ...rest }) => ({ ...ofPosition(position), ...rest })),
      limits: prices.limits,
      reserves: prices.reserves,
    },
    problems: [...problems, ...runWarnings(result).map(asWarning), ...lateCallWarnings(model, movements)],
  };
}

/** Judges what is posted today, by both checks. */
export async function checkReport(
  { book, problems, understanding }: Reading & { readonly book: Book },
  solvers: Solvers,
): Promise<CheckReport> {
  const model = costModelOf(valueBook(book));
  const plan = certify(await solvers.loadHighs(), model, model.today);
  const breaches = breachProblems(plan, "Posted");
  const { reportingCurrency, horizonDays } = book.settings;
  const cost = `costs ${formatMoney(plan.assessment.cost.total)} ${reportingCurrency} over ${countOf(horizonDays, "day")}`;
  const subject = unsettled(book).length ? "What is posted today, with its pending transfers," : "What is posted today";
  return {
    status: plan.certificate.certified ? "certified" : "breached",
    headline: plan.certificate.certified
      ? `Certified. ${subject} keeps every rule and ${cost}.`
      : `Breached. ${subject} has ${countOf(breaches.length, "fault")} and ${cost}.`,
    ...planReport(model, plan, []),
    ...tieOutOf(book, understanding),
    problems: [...problems, ...breaches],
  };
}
