/** A scenario's sizes and its headroom, in words. */
import { MOST_HEADROOM } from "../analysis/stress/headroom";
import { scales } from "../analysis/stress/shock";
import type { ScenarioOutcome } from "../analysis/stress/stress";
import { HALF_CENT } from "../book/money";
import type { Scenario, Shock } from "../book/scenarios";
import { Exact } from "../margin/exact";
import { formatMoney, formatQuantity, listOf } from "../tables/wording";
import { whatIsShort } from "./verdict";

/** A headroom that is this near to a multiple at which cover is impossible needs no remark. */
const SETTLED = 1.02;

const signed = (size: Exact): string => (size.gt(0) ? "+" : "") + formatQuantity(size.toNumber());

/** A multiple of a size is cut towards 0, so that a headroom is never rounded up. */
const cut = (size: Exact, multiple: number, decimals: number): Exact =>
  multiple === 1 ? size : size.times(multiple).toDecimalPlaces(decimals, Exact.ROUND_DOWN);

export function sizeOf(shock: Shock, multiple = 1): string {
  const hundredths = (share: number): string => signed(cut(new Exact(share).times(100), multiple, 1));
  switch (shock.kind) {
    case "Yield":
      return `${signed(cut(new Exact(shock.bps), multiple, 0))} bps`;
    case "Price":
    case "FX":
      return `${hundredths(shock.share)}%`;
    case "Haircut":
      return `${hundredths(shock.share)} points`;
    case "Downgrade":
      return `${shock.notches} ${shock.notches === 1 ? "notch" : "notches"}`;
    default: {
      const { change } = shock;
      if ("share" in change) return `${hundredths(change.share)}%`;
      return `${change.currency} ${formatQuantity(cut(new Exact(change.amount), multiple, 0).toNumber())}`;
    }
  }
}

/** The shocks that a multiple scales, each kind and size once. */
function sizesOf({ shocks }: Scenario): Shock[] {
  const scaling = shocks.filter(({ kind }) => kind !== "Downgrade");
  return [...new Map(scaling.map((shock) => [`${shock.kind} ${sizeOf(shock)}`, shock])).values()];
}

/** In basis points. Null unless the scenario moves yields, and all by one size. */
export function yieldSizeOf(scenario: Scenario): number | null {
  const [shock, other] = sizesOf(scenario).filter((each) => each.kind === "Yield");
  return shock && !other ? shock.bps : null;
}

export function headroomBpsOf({ scenario, headroom }: ScenarioOutcome): number | null {
  const bps = yieldSizeOf(scenario);
  return bps === null ? null : cut(new Exact(bps), headroom ?? 0, 0).toNumber() || 0;
}

export function headroomText({ scenario, headroom }: ScenarioOutcome): string {
  if (!scales(scenario)) return headroom === null ? "Not covered" : "Covered";
  if (headroom === null) return "None";
  if (headroom === MOST_HEADROOM) return `${MOST_HEADROOM}× or more`;
  const [shock, other] = sizesOf(scenario);
  return other ? `${headroom}×` : sizeOf(shock, headroom);
}

function onProof({ proven, best, leastShortfall }: ScenarioOutcome): string {
  if (proven) return "No smaller shortfall is possible.";
  // Where its own limits strip an account, the relaxation's figure has a penalty in it and bounds nothing.
  const isBound = leastShortfall !== null && leastShortfall <= best.assessment.shortfall + HALF_CENT;
  return isBound
    ? `No plan is short by less than ${formatMoney(leastShortfall)}.`
    : "A smaller shortfall may be possible.";
}

function onPlan(outcome: ScenarioOutcome, calls: number): string {
  const { book, status, proven, best, conflicts } = outcome;
  const called = `${formatMoney(calls)} ${book.settings.reportingCurrency}`;
  if (status === "certified") return calls > 0 ? `A certified plan meets calls of ${called}.` : "Nothing is called.";
  if (status === "shortfall")
    return `The calls are ${called}. The best plan found ${whatIsShort(book, best.assessment)}. ${onProof(outcome)}`;
  const why = proven ? "The book's rules conflict under it." : "No plan was found that keeps the book's rules.";
  return [why, ...conflicts.slice(0, 3)].join(" ");
}

function onHeadroom({ scenario, headroom, headroomLimit }: ScenarioOutcome): string {
  if (!scales(scenario)) return "";
  if (headroom === null) {
    const aside = scenario.shocks.some(({ kind }) => kind === "Downgrade") ? "the downgrade alone" : "no shock at all";
    return `There is no headroom: no plan was found that meets every call with ${aside}.`;
  }
  if (headroom === MOST_HEADROOM) return `Every call is still covered at ${MOST_HEADROOM} times the scenario's size.`;
  const sizes = listOf(sizesOf(scenario).map((shock) => `${shock.kind} ${sizeOf(shock, headroom)}`));
  const covered = `Every call is covered up to ${headroom} times the scenario's size: ${sizes}.`;
  if (headroomLimit !== null && headroomLimit <= SETTLED * headroom + 1e-4) return covered;
  const limit = headroomLimit === null ? "" : `, and none exists at ${headroomLimit} times`;
  return `${covered} No plan was found beyond that${limit}.`;
}

export const scenarioHeadline = (outcome: ScenarioOutcome, calls: number): string =>
  `${onPlan(outcome, calls)} ${onHeadroom(outcome)}`.trim();
