/** What a result means, in sentences. */
import type { Book } from "../book/types";
import { unsettled } from "../book/valuation";
import type { Assessment } from "../rules/assessment";
import { OPTIMAL_GAP, type Plan, type RunResult } from "../search/result";
import { countOf, formatMoney, formatPercent, listOf } from "../tables/wording";
import { reserveShortfalls } from "./liquidity";

export const PROXY_LABEL = "Demo proxy, not official SIMM";

export const RESERVE_PRICE_NOTE =
  "A reserve's cost is a marginal figure: what a million less of its minimum would save over the horizon, at the relaxation's prices. It is a guide for small changes, and not the cost of the whole reserve.";

export const HQLA_NOTE =
  "HQLA weights Levels 1, 2A and 2B at 100%, 85% and 50%, with Basel's caps on Level 2. It is an estimate for planning, and no regulatory LCR.";

/** Stands in the first line of every sheet of a scenario's plan. */
export const SCENARIO_MARK = "A scenario, not today's book";

export const STOP_REASONS: Readonly<Record<RunResult["stoppedBy"], string>> = {
  gap: "The gap asked for was reached",
  converged: "The search found nothing more to improve",
  time: "The time limit was reached",
  cancel: "The run was stopped",
  failure: "A solver failed",
};

/** Completes "This allocation …", for one that keeps every rule but cover or a reserve. */
export function whatIsShort(book: Book, assessment: Assessment): string {
  const money = (amount: number): string => `${formatMoney(amount)} ${book.settings.reportingCurrency}`;
  const accounts = assessment.accounts.filter(({ shortfall }) => shortfall > 0).length;
  const reserves = reserveShortfalls(book, assessment).flatMap((missing, index) =>
    missing > 0 ? `the reserve "${book.reserves![index].name}" ${money(missing)} under its minimum` : [],
  );
  if (accounts === 0) return `covers every call, and leaves ${listOf(reserves, 3)}`;
  const calls = `leaves ${countOf(accounts, "account")} short by ${money(assessment.shortfall)} in all`;
  return reserves.length ? `${calls}, and ${listOf(reserves, 3)}` : calls;
}

/** A headline, led by the scenario that it is about where there is one. */
export const underScenario = (scenario: string | undefined, headline: string): string =>
  scenario === undefined ? headline : `Scenario "${scenario}". ${headline}`;

export const headlineOf = (result: RunResult, plan: Plan, gap: number | null): string =>
  underScenario(result.book.settings.scenario, verdictOn(result, plan, gap));

function verdictOn(result: RunResult, { assessment, certificate }: Plan, gap: number | null): string {
  const { reportingCurrency, horizonDays } = result.book.settings;
  const money = (amount: number): string => `${formatMoney(amount)} ${reportingCurrency}`;
  const stopped = STOP_REASONS[result.stoppedBy];
  if (certificate.certified) {
    const cost = `${money(assessment.cost.total)} over ${countOf(horizonDays, "day")}`;
    const plan = `This allocation keeps every rule, takes ${countOf(assessment.tickets, "ticket")} and costs ${cost}.`;
    if (gap === null) return `Certified. ${plan}`;
    if (gap <= OPTIMAL_GAP) return `Certified and optimal. ${plan}`;
    return `Certified. ${plan} It is proven to be within ${formatPercent(gap)} of the best possible.`;
  }
  if (result.status === "shortfall") {
    const proof = result.proven
      ? "No smaller shortfall is possible under the book's rules and priorities."
      : `${stopped}; a smaller one may be possible.`;
    return `Shortfall. This allocation ${whatIsShort(result.book, assessment)}. ${proof}`;
  }
  const unproven =
    result.stoppedBy === "converged"
      ? "The search found none that keeps the rules."
      : `${stopped} before one that keeps the rules was found.`;
  const why = result.proven ? "The book's rules conflict." : unproven;
  return `No allocation to recommend. ${why} What is shown is today's.`;
}

export function scenarioWarnings({ settings: { scenario } }: Book): string[] {
  if (scenario === undefined) return [];
  return [
    `This plan is for the scenario "${scenario}". Its prices and calls are not today's, and it cannot be instructed or recorded.`,
  ];
}

/** What must be said wherever the book's figures are shown. */
export function bookWarnings(book: Book): string[] {
  const proxies = book.agreements.filter(({ requirement }) => requirement.standing === "proxy");
  const held = unsettled(book).length
    ? "only its pending transfers count as held"
    : "every requirement is delivered anew";
  return [
    ...scenarioWarnings(book),
    book.posted === null &&
      `The book has no Posted table, so ${held}. If collateral is already posted, add that table and run again.`,
    proxies.length > 0 &&
      `The IM of ${listOf(proxies.map(({ name }) => name))} is a demo proxy, not official SIMM. Do not meet a real call with it.`,
  ].filter((warning) => warning !== false);
}

/** `lifted`: the plan goes past the run's cap on tickets. */
export function planWarnings({ book }: RunResult, { assessment }: Plan, lifted: boolean): string[] {
  const overCap = `This plan takes ${assessment.tickets} tickets, more than the Max Tickets of ${book.settings.maxTickets}.`;
  return [...(lifted ? [overCap] : []), ...bookWarnings(book)];
}

export const runWarnings = ({ conflicts, warnings }: RunResult): string[] => [...conflicts, ...warnings];
