import { SIDES } from "../../margin/requirement";
import { COST_PARTS, COST_TERMS } from "../../rules/terms";
import { type RunResult, STAGE_LABELS } from "../../search/result";
import type { OutputSheet, OutputTable } from "../../tables/layout";
import { countOf } from "../../tables/wording";
import { WARNING_MARK } from "../geometry";
import type { Kpis, Saving } from "../kpis";
import { type Column, resultSheet, sideBySide, tableOf, whereUsed, yesNo } from "../table";
import { STOP_REASONS } from "../verdict";
import { freeTable, liquidityNotes, reservesTable } from "./liquidity";

type Methods = Kpis["methods"];
type Measure = Column<Methods[number]>;

export function kpiTable(methods: Methods): OutputTable {
  return sideBySide("KPIs", methods, [
    ["Certified", "text", (m) => yesNo(m.certified)],
    ["Total cost", "money", (m) => m.cost.total],
    ...COST_PARTS.map(({ key, label }): Measure => [label, "money", (m) => m.parts[key]]),
    ["Tickets", "integer", (m) => m.tickets],
    ["Collateral value", "money", (m) => m.covered],
    ["Excess over target", "money", (m) => m.excess],
    ["Shortfall", "money", (m) => m.shortfall],
    ...whereUsed(methods, [["Reserve shortfall", "money", (m) => m.reserveShortfall]]),
  ]);
}

export function termTable(methods: Methods): OutputTable {
  const terms = COST_TERMS.map(({ key, label }): Measure => [label, "money", (m) => m.cost[key]]);
  return {
    ...sideBySide("Cost by term", methods, terms),
    charts: [{ type: "column", title: "Cost by term", category: 0, series: methods.map((_, index) => index + 1) }],
  };
}

export function sideTable(methods: Methods): OutputTable {
  const measures = SIDES.flatMap((side): Measure[] => [
    [`${side} target`, "money", (m) => m.bySide[side].target],
    [`${side} collateral value`, "money", (m) => m.bySide[side].covered],
    [`${side} excess`, "money", (m) => m.bySide[side].excess],
    [`${side} shortfall`, "money", (m) => m.bySide[side].shortfall],
    [`${side} tickets`, "integer", (m) => m.bySide[side].tickets],
    [`${side} cost`, "money", (m) => m.bySide[side].cost],
  ]);
  return sideBySide("VM and IM", methods, measures);
}

export function savingTable({ current, greedy }: { readonly current: Saving; readonly greedy?: Saving }): OutputTable {
  const savings = [
    { ...current, label: "Against current" },
    ...(greedy ? [{ ...greedy, label: "Against greedy" }] : []),
  ];
  return sideBySide("Saving", savings, [
    ["Total saving", "money", (s) => s.total],
    ...COST_PARTS.map(({ key, label }): Column<Saving> => [label, "money", (s) => s.parts[key]]),
    ["Total as a percentage", "percent", (s) => s.share ?? "n/a"],
    ["Carry over 360 days", "money", (s) => s.carryPerYear],
  ]);
}

export function stageTable({ stages }: RunResult): OutputTable {
  return tableOf("What each stage found", stages, [
    ["Stage", "text", ({ stage }) => STAGE_LABELS[stage]],
    ["Cost After", "money", ({ cost }) => cost],
    ["Saving", "money", (entry) => (entry === stages[0] && entry.saving === 0 ? "First plan" : entry.saving)],
  ]);
}

export function proofTable({ lowerBound, gap }: Pick<Kpis, "lowerBound" | "gap">): OutputTable {
  const measures: Column<unknown>[] = [
    ["Lower bound", "money", () => lowerBound],
    ["Gap", "percent", () => gap],
  ];
  return sideBySide("Distance from the best possible", [{ label: "Value" }], gap === null ? [] : measures);
}

/** Why a saving has no percentage. */
export function comparisonNotes({ methods, plan }: Kpis): string[] {
  const uncertified = methods.slice(0, 2).filter(({ certified }) => !certified);
  if (!plan.certified)
    return ["These allocations meet the rules to different degrees, so their costs are not like for like."];
  if (!uncertified.length) return [];
  const names = uncertified.map(({ method }) => method).join(" and ");
  const are = uncertified.length > 1 ? "allocations leave" : "allocation leaves";
  return [
    `The ${names} ${are} a call open or a rule broken, so the costs are not like for like and no percentage is given.`,
  ];
}

export function summarySheet(result: RunResult, kpis: Kpis, lastNote?: string): OutputSheet {
  const proof = result.leastTicketsProven ? " No plan has fewer." : "";
  const least =
    result.leastTickets === null
      ? ""
      : ` The fewest tickets found to cover every call: ${result.leastTickets}.${proof}`;
  return resultSheet(
    "Summary",
    [
      kpis.plan.certified ? kpis.headline : WARNING_MARK + kpis.headline,
      ...kpis.warnings.map((warning) => WARNING_MARK + warning),
      ...comparisonNotes(kpis),
      `${STOP_REASONS[result.stoppedBy]} after ${result.seconds.toFixed(1)} s.${least}`,
      `Carry and penalties are for ${countOf(kpis.horizonDays, "day")}. Penalties are notional: nobody is paid them. Greedy is cheapest to deliver. The QAOA circuit is simulated.`,
      ...liquidityNotes(kpis.liquidity),
      ...(lastNote ? [lastNote] : []),
    ],
    [
      savingTable(kpis.saving),
      kpiTable(kpis.methods),
      termTable(kpis.methods),
      sideTable(kpis.methods),
      reservesTable(kpis.liquidity),
      freeTable(kpis.liquidity),
      stageTable(result),
      proofTable(kpis),
    ],
  );
}
