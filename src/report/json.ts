import { linesOf } from "../book/allocation";
import { type CostModel, costModelOf } from "../book/cost-model";
import type { Book, Position } from "../book/types";
import { type Account, valueBook } from "../book/valuation";
import { certify } from "../master/certificate";
import type { AccountShortfall, Plan, RunResult } from "../search/result";
import type { Solvers } from "../search/lanes/solvers";
import { tieOutOf } from "../reading/tie-out";
import type { Reading } from "../reading/read-book";
import type { Problem } from "../tables/problem";
import { countOf, formatMoney } from "../tables/wording";
import { accountNote, isProxy } from "./account-notes";
import type { CheckReport, LineReport, OptimizeReport, PlanReport, PlanSummary } from "./json-types";
import { kpisOf } from "./kpis";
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

function summaryOf({ assessment: { cost, tickets, shortfall }, certificate }: Plan): PlanSummary {
  return { certified: certificate.certified, objective: cost, tickets, shortfall };
}

export function planReport(model: CostModel, plan: Plan, shortfalls: readonly AccountShortfall[]): PlanReport {
  const { book, accounts, today } = model;
  const { assessment } = plan;
  return {
    currency: book.settings.reportingCurrency,
    valuationDate: book.settings.valuationDate,
    objective: assessment.cost,
    tickets: assessment.tickets,
    shortfall: assessment.shortfall,
    accounts: accounts
      .filter(({ active }) => active)
      .map((account) => {
        const { required, held, target } = account;
        const { covered, shortfall } = assessment.accounts[account.index];
        const note = accountNote(model, plan, account, shortfalls);
        return { ...ofAccount(account), required, held, target, covered, shortfall, proxy: isProxy(account), note };
      }),
    allocation: linesOf(today, plan.allocation).map(({ account, position, before, after }) => ({
      ...ofAccount(accounts[account]),
      ...ofPosition(book.positions[position]),
      before,
      after,
    })),
  };
}

/** Why an allocation is not certified. */
export function breachProblems({ assessment, certificate }: Plan, table: string): Problem[] {
  const messages = assessment.breaches.map(({ message }) => message);
  if (assessment.valid && !certificate.certified)
    messages.push("The exact check finds it valid, and HiGHS does not confirm that.");
  return messages.map((message) => ({ severity: "error", table, message }));
}

export function optimizeReport(result: RunResult, problems: readonly Problem[]): OptimizeReport {
  const { book, best, baselines, status, lowerBound, gap, proven, stoppedBy, seconds, stages, leastTickets } = result;
  const model = costModelOf(valueBook(book));
  const { headline, optimal, saving } = kpisOf(result, best, model);
  const prices = result.prices && pricesPerMillion(model, result.prices);
  return {
    ...{ status, headline, lowerBound, gap, optimal, proven, stoppedBy, seed: result.options.seed, seconds },
    ...planReport(model, best, result.shortfalls),
    movements: movementsOf(model, best, baselines.current).map((movement) => {
      const { number, wave, action, account, position, quantity, value, waitsFor, cycle, reason } = movement;
      const line = { ...ofAccount(model.accounts[account]), ...ofPosition(book.positions[position]) };
      return { ticket: number, wave, action, ...line, quantity, collateralValue: value, waitsFor, cycle, reason };
    }),
    saving,
    baselines: {
      current: summaryOf(baselines.current),
      greedy: summaryOf(baselines.greedy),
      highs: summaryOf(baselines.highs),
    },
    stages,
    leastTickets,
    frontier: result.frontier.map(summaryOf),
    alternatives: result.alternatives.map(summaryOf),
    prices: prices && {
      accounts: prices.accounts.map(({ account, ...rest }) => ({ ...ofAccount(account), ...rest })),
      positions: prices.positions.map(({ position, ...rest }) => ({ ...ofPosition(position), ...rest })),
      limits: prices.limits,
    },
    problems: [...problems, ...runWarnings(result).map(asWarning)],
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
  return {
    status: plan.certificate.certified ? "certified" : "breached",
    headline: plan.certificate.certified
      ? `Certified. What is posted today keeps every rule and ${cost}.`
      : `Breached. What is posted today has ${countOf(breaches.length, "fault")} and ${cost}.`,
    ...planReport(model, plan, []),
    ...tieOutOf(book, understanding),
    problems: [...problems, ...breaches],
  };
}
