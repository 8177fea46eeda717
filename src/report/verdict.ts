/** What a result means, in sentences. */
import type { Book } from "../book/types";
import { OPTIMAL_GAP, type Plan, type RunResult } from "../search/result";
import { countOf, formatMoney, formatPercent, listOf } from "../tables/wording";

export const PROXY_LABEL = "Demo proxy, not official SIMM";

export const STOP_REASONS: Readonly<Record<RunResult["stoppedBy"], string>> = {
  gap: "The gap asked for was reached",
  converged: "The search found nothing more to improve",
  time: "The time limit was reached",
  cancel: "The run was stopped",
  failure: "A solver failed",
};

export function headlineOf(result: RunResult, { assessment, certificate }: Plan, gap: number | null): string {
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
    const short = assessment.accounts.filter((account) => account.shortfall > 0).length;
    const proof = result.proven
      ? "No smaller shortfall is possible under the book's rules and priorities."
      : `${stopped}; a smaller one may be possible.`;
    return `Shortfall. This allocation leaves ${countOf(short, "account")} short by ${money(assessment.shortfall)} in all. ${proof}`;
  }
  const why = result.proven ? "The book's rules conflict." : `${stopped} before one that keeps the rules was found.`;
  return `No allocation to recommend. ${why} What is shown is today's.`;
}

/** What must be said wherever the book's figures are shown. */
export function bookWarnings(book: Book): string[] {
  const proxies = book.agreements.filter(({ requirement }) => requirement.standing === "proxy");
  return [
    book.posted === null &&
      "The book has no Posted table, so every requirement is delivered anew. If collateral is already posted, add that table and run again.",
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
