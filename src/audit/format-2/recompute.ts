/** Works a run's figures out again from its inputs and allocation, and finds those that the file states otherwise. */
import type { Highs } from "highs";
import { valueBook } from "../../book/valuation";
import { certify } from "../../master/certificate";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { breachProblems, planReport } from "../../report/json";
import type { PlanReport } from "../../report/json-types";
import { gapOf, type Plan } from "../../search/result";
import type { OutputTable } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { figuresOf, type Kpis, type Method, METHOD_LABELS, savingOf } from "../../report/kpis";
import { liquidityOf } from "../../report/liquidity";
import { coverageTable } from "../../report/sheets/coverage";
import { freeTable, MARGINAL_COST, reservesTable } from "../../report/sheets/liquidity";
import { headroomTable, holdingsTable, linesTable } from "../../report/sheets/lines";
import { movementsOf, movementsTable } from "../../report/sheets/movements";
import { kpiTable, proofTable, savingTable, sideTable, termTable } from "../../report/sheets/summary";
import { SCENARIO_MARK } from "../../report/verdict";
import { hashesTable } from "./hashes";
import { inputTables, rebuild } from "./inputs";
import { certificateTable, costTable } from "./record";
import { settleDateProblems } from "./settle-dates";
import { differences } from "../container/differences";
import { AUDIT_SHEETS, fault, findTable, type Recomputed, type StoredSheet } from "../container/stored";

// Wording and the order of settlement may improve from release to release, and prices are the solver's claim.
// The checksums still guard them. Settle Date has a check of its own.
const NOT_RECOMPUTED = new Set([
  "Reason",
  "Note",
  "Description",
  "Ticket",
  "Wave",
  "Waits For",
  "Cycle",
  "Settle Date",
  MARGINAL_COST,
]);
const LINE = ["Agreement", "Side", "Asset ID", "Custodian"];
const LIMIT_ROW = ["Agreement", "Side", "Counterparty", "Limit", "Group"];

function compare(
  sheets: readonly StoredSheet[],
  sheet: string,
  table: OutputTable,
  keys: readonly string[],
): Problem[] {
  const kept = [...table.columns.keys()].filter((c) => !NOT_RECOMPUTED.has(table.columns[c].header));
  const pick = <T>(cells: readonly T[]): T[] => kept.map((c) => cells[c]);
  return differences(sheets, sheet, { ...table, columns: pick(table.columns), rows: table.rows.map(pick) }, keys);
}

/** The bound cannot be proven again, but it must fit the cost and the gap. */
function boundProblems(sheets: readonly StoredSheet[], cost: number): Problem[] {
  const table = findTable(sheets, "Summary", proofTable({ lowerBound: null, gap: null }).title);
  if (!table) return [];
  const row = table.rows.findIndex(({ Measure }) => Measure === "Lower bound");
  const lowerBound = Number(table.rows[row]?.Value);
  if (lowerBound > cost + 0.01)
    return [fault(table.placeOf(row, "Value"), "The lower bound is above the allocation's own cost.")];
  return compare(sheets, "Summary", proofTable({ lowerBound, gap: Math.max(0, gapOf(cost, lowerBound)) }), ["Measure"]);
}

/** A scenario's plan must not pass for today's. */
function unmarkedScenario(sheets: readonly StoredSheet[], { book }: CostModel): Problem[] {
  if (book.settings.scenario === undefined) return [];
  return sheets
    .filter(({ notes }) => !notes[0]?.includes(SCENARIO_MARK))
    .map(({ name, place }) => fault(place, `This plan is for a scenario, and ${name} does not say so.`));
}

function misstatements(sheets: readonly StoredSheet[], model: CostModel, plan: Plan, current: Plan): Problem[] {
  const isChosen = findTable(sheets, "Summary", "KPIs")?.headers.includes(METHOD_LABELS.chosen);
  const column = (method: Method, of: Plan): Kpis["methods"][number] => ({
    method,
    label: METHOD_LABELS[method],
    ...figuresOf(model, of),
  });
  const [before, after] = [column("current", current), column(isChosen ? "chosen" : "cr-ho-qaoa", plan)];
  const saving = savingTable({ current: savingOf(after, before, model.book.settings.horizonDays) });
  const summary = [saving, ...[kpiTable, termTable, sideTable].map((table) => table([before, after]))];
  const movements = movementsOf(model, plan, current);
  const liquidity = liquidityOf(model, plan, current, null);
  return [
    ...unmarkedScenario(sheets, model),
    ...compare(sheets, AUDIT_SHEETS.record, hashesTable(model.book, inputTables(model.book)), ["Of"]),
    ...compare(sheets, AUDIT_SHEETS.record, certificateTable(plan), ["Item"]),
    ...compare(sheets, AUDIT_SHEETS.record, costTable(plan), ["Term"]),
    ...summary.flatMap((table) => compare(sheets, "Summary", table, ["Measure"])),
    ...compare(sheets, "Summary", reservesTable(liquidity), ["Reserve"]),
    ...compare(sheets, "Summary", freeTable(liquidity), ["Asset Class"]),
    ...boundProblems(sheets, plan.assessment.cost.total),
    ...compare(sheets, "Allocation", holdingsTable("Allocation", model, plan.allocation), LINE),
    ...compare(sheets, "Movements", movementsTable(model, movements), LINE),
    ...settleDateProblems(sheets, model.book, movements),
    ...compare(sheets, "Coverage", coverageTable(model, plan, []), ["Agreement", "Side"]),
    ...compare(sheets, AUDIT_SHEETS.lines, linesTable(model, plan), LINE),
    ...compare(sheets, AUDIT_SHEETS.limits, headroomTable(model, plan), LIMIT_ROW),
  ];
}

/** Throws Damage. */
export function recompute(sheets: readonly StoredSheet[], highs: Highs): Recomputed<PlanReport> {
  const { book, allocation } = rebuild(sheets);
  const model = costModelOf(valueBook(book));
  const [plan, current] = [allocation, model.today].map((each) => certify(highs, model, each));
  return {
    certified: plan.certificate.certified,
    figures: planReport(model, plan, []),
    misstatements: misstatements(sheets, model, plan, current),
    breaches: breachProblems(plan, "Allocation"),
  };
}
