import { callOn, totalCalls } from "../analysis/stress/calls";
import type { ScenarioOutcome } from "../analysis/stress/stress";
import { stressWarnings } from "../analysis/stress/warnings";
import { isCash } from "../book/eligibility";
import type { Scenario } from "../book/scenarios";
import type { Book } from "../book/types";
import { valueBook } from "../book/valuation";
import { freeValue } from "../rules/reserves";
import type { Problem } from "../tables/problem";
import { countOf, listOf } from "../tables/wording";
import { isProxy } from "./account-notes";
import type { ScenarioReport, StressedAccount, StressReport } from "./stress-types";
import { headroomBpsOf, headroomText, scenarioHeadline, sizeOf } from "./stress-wording";
import { bookWarnings, PROXY_LABEL } from "./verdict";

function accountsOf({ book, best, shortfalls }: ScenarioOutcome): StressedAccount[] {
  return valueBook(book)
    .accounts.filter(({ active }) => active)
    .map((account) => {
      const { index, agreement, side, required, held, target, frozen } = account;
      const { shortfall } = best.assessment.accounts[index];
      const cause = shortfalls.find((entry) => entry.account === index)?.cause;
      const proxy = isProxy(account);
      const note = [cause, frozen && "Not optimised: what is posted stays.", proxy && `${PROXY_LABEL}.`];
      const figures = { required, held, target, call: callOn(account), shortfall };
      return { agreement: agreement.name, side, ...figures, proxy, note: note.filter(Boolean).join(" ") };
    });
}

export function scenarioReport(outcome: ScenarioOutcome): ScenarioReport {
  const { scenario, book, status, proven, best, cash, headroomLimit, runsOutFirst, curve } = outcome;
  const valued = valueBook(book);
  const calls = totalCalls(valued);
  const cashPositions = [...book.positions.keys()].filter((p) => isCash(book.positions[p]));
  return {
    scenario: scenario.name,
    status,
    headline: scenarioHeadline(outcome, calls),
    proven,
    calls,
    cash: cash === null ? null : Math.round(100 * cash) / 100,
    freeCash: freeValue(valued, valued.today, cashPositions, "Market Value").toNumber(),
    shortfall: best.assessment.shortfall,
    headroom: outcome.headroom ?? 0,
    headroomBps: headroomBpsOf(outcome),
    headroomText: headroomText(outcome),
    headroomLimit,
    runsOutFirst,
    shocks: scenario.shocks.map((shock) => {
      const { kind, groupBy, value } = shock;
      return { shock: kind, size: sizeOf(shock), groupBy, value };
    }),
    accounts: accountsOf(outcome),
    reserves: (book.reserves ?? []).map(({ name, minAmount }, index) => ({
      reserve: name,
      minimum: minAmount,
      value: best.assessment.reserves[index],
    })),
    curve,
  };
}

/** What was asked for. `book` has the plan in place already, where there is one. */
export interface StressSubject {
  readonly book: Book;
  readonly start: StressReport["start"];
  readonly scenarios: readonly Scenario[];
  readonly problems: readonly Problem[];
}

function headlineOf(done: readonly ScenarioReport[], asked: number): string {
  const named = (among: readonly ScenarioReport[]): string =>
    listOf(
      among.map(({ scenario }) => `"${scenario}"`),
      3,
    );
  const unmet = done.filter(({ status, shortfall }) => status === "infeasible" || shortfall > 0);
  const reserveOnly = done.filter(({ status, shortfall }) => status === "shortfall" && shortfall === 0);
  const all = done.length < Math.max(3, asked) ? named(done) : `all ${done.length} scenarios`;
  return [
    done.length < asked && `Stopped after ${done.length} of ${countOf(asked, "scenario")}.`,
    unmet.length > 0 ? `Not every call is met in ${named(unmet)}.` : done.length > 0 && `Every call is met in ${all}.`,
    reserveOnly.length > 0 && `A reserve is drawn on in ${named(reserveOnly)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function notesOn({ book, start, scenarios }: StressSubject): string[] {
  const before =
    start === "plan"
      ? "The shocks come once the plan has settled."
      : "The shocks come with what is posted and pending today in place, so the calls include today's.";
  const movesYields = scenarios.some(({ shocks }) => shocks.some(({ kind }) => kind === "Yield"));
  return [
    `${before} Amounts are in ${book.settings.reportingCurrency}, at each scenario's own prices and rates. This is for planning, and no regulatory calculation.`,
    "Headroom is how far a scenario's sizes can grow, to 1% and up to 10 times, before a call cannot be met, with the reserves used up. A certified allocation backs it. Downgrades do not grow.",
    "The cash figure is the least cash with which the calls can be met, whether or not so much is free. It leaves lots and reserves aside, so a plan may take more.",
    "Up to the headroom, Deliverable is what the plan at the headroom delivers, valued at each size. Beyond it, it is the calls less the shortfall. Where nothing runs out it includes the free eligible assets, limits aside.",
    ...(movesYields
      ? [
          "Duration and DV01 are linear estimates, which leave out convexity. Where a bond's Duration is not given, it is worked out from its Coupon, Price and Maturity.",
        ]
      : []),
  ];
}

/** `done` are the scenarios that are complete. */
export function stressReport(subject: StressSubject, done: readonly ScenarioReport[]): StressReport {
  const { book, start, scenarios, problems } = subject;
  const worst = (["infeasible", "shortfall"] as const).find((status) => done.some((each) => each.status === status));
  const ofBook = bookWarnings(book).map((message): Problem => ({ severity: "warning", table: "", message }));
  return {
    status: done.length < scenarios.length ? "stopped" : (worst ?? "certified"),
    headline: headlineOf(done, scenarios.length),
    currency: book.settings.reportingCurrency,
    valuationDate: book.settings.valuationDate,
    start,
    callsBefore: totalCalls(valueBook(book)),
    scenarios: done,
    notes: notesOn(subject),
    problems: [...ofBook, ...stressWarnings(book, scenarios), ...problems],
  };
}
