import { HALF_CENT } from "../../src/book/money";
import { countOf, formatMoney } from "../../src/tables/wording";
import type { Baseline, Run } from "./run";

/** What the overrides cost, from a certified plan with them and the baseline. Two searches that are not proven give "about". */
export function overrideCostSentence(
  plan: Omit<Baseline, "hadOverrides">,
  baseline: Baseline,
  currency: string,
  days: number,
): string {
  const [extra, more] = [plan.cost - baseline.cost, plan.tickets - baseline.tickets];
  const about = plan.optimal && baseline.optimal ? "" : "about ";
  const amount = `${about}${formatMoney(Math.abs(extra))} ${currency} over ${countOf(days, "day")}`;
  const tickets = more ? `, with ${countOf(Math.abs(more), "ticket")} ${more > 0 ? "more" : "fewer"}` : "";
  const subject = baseline.hadOverrides ? "Your changes to the overrides" : "The overrides";
  if (Math.abs(extra) < HALF_CENT) return `${subject} cost nothing${tickets}.`;
  if (extra > 0) return `${subject} cost ${amount}${tickets}.`;
  if (baseline.hadOverrides) return `${subject} save ${amount}${tickets}.`;
  // An override cannot make the best plan cheaper, so the later search has found what the earlier one missed.
  return `The overrides cost too little to measure: this search found a plan that is cheaper by ${amount}${tickets}.`;
}

/** Null where there is no override, or no certified plan to measure. */
export function overrideCostOf({ result, view, baseline }: Run): string | null {
  const { plan, optimal, currency, horizonDays } = view.kpis;
  if (!baseline || !plan.certified || !result.book.overrides?.length) return null;
  return overrideCostSentence(
    { cost: plan.cost.total, tickets: plan.tickets, optimal },
    baseline,
    currency,
    horizonDays,
  );
}
