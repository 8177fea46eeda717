/** Works a run's figures out again from its inputs and allocation, and finds those that the file states otherwise. */
import type { CostModel } from "../book/cost-model";
import { HALF_CENT } from "../book/rules";
import { gapOf, type Plan } from "../search/result";
import type { OutputTable, OutputValue } from "../tables/layout";
import { nameKey } from "../tables/names";
import type { Problem } from "../tables/problem";
import { formatQuantity } from "../tables/wording";
import { lookupBy } from "../report/lookup";
import { figuresOf, type Kpis, type Method, METHOD_LABELS, savingOf } from "../report/kpis";
import { coverageTable } from "../report/sheets/coverage";
import { headroomTable, holdingsTable, linesTable } from "../report/sheets/lines";
import { movementsOf, movementsTable } from "../report/sheets/movements";
import { kpiTable, proofTable, savingTable, sideTable, termTable } from "../report/sheets/summary";
import { hashesTable } from "./hashes";
import { inputTables } from "./inputs";
import { certificateTable, costTable } from "./record";
import { AUDIT_SHEETS, fault, findTable, type StoredSheet } from "./stored";

// Wording and the order of settlement may improve from release to release. The checksums still guard them.
const NOT_RECOMPUTED = new Set(["Reason", "Note", "Description", "Ticket", "Wave", "Waits For", "Cycle"]);
const LINE = ["Agreement", "Side", "Asset ID", "Custodian"];

function agrees(stated: OutputValue, expected: OutputValue, format: string): boolean {
  if (typeof expected !== "number" || stated === null)
    return nameKey(`${stated ?? ""}`) === nameKey(`${expected ?? ""}`);
  const tolerance = format === "money" ? HALF_CENT + 1e-14 * Math.abs(expected) : format === "percent" ? 1e-9 : 0;
  return Math.abs(Number(stated) - expected) <= tolerance;
}

const shown = (value: OutputValue): string => (typeof value === "number" ? formatQuantity(value) : value || "blank");

function differences(
  sheets: readonly StoredSheet[],
  sheet: string,
  expected: OutputTable,
  keys: readonly string[],
): Problem[] {
  const { title, columns, rows, rowFormats } = expected;
  const table = findTable(sheets, sheet, title);
  if (!table) return rows.length ? [fault({ table: title, sheet }, `The table ${title} is missing.`)] : [];
  const nameOf = (cell: (header: string) => OutputValue): string =>
    keys
      .map((key) => cell(key) ?? "")
      .join(" ")
      .trim();
  const statedName = (r: number): string => nameOf((header) => table.rows[r][header]);
  const unmatched = new Set(table.rows.keys());
  const rowsNamed = lookupBy([...unmatched], (r) => nameKey(statedName(r)));
  const problems = rows.flatMap((row, index) => {
    const name = nameOf((key) => row[columns.findIndex(({ header }) => header === key)]);
    const r = rowsNamed(nameKey(name)).shift();
    if (r === undefined) return [fault(table.placeOf(), `${title} lacks a row for ${name}.`)];
    unmatched.delete(r);
    return columns.flatMap(({ header, format }, c) => {
      const stated = table.rows[r][header] ?? null;
      if (NOT_RECOMPUTED.has(header) || agrees(stated, row[c], rowFormats?.[index] ?? format)) return [];
      const message = `${title}: ${header} for ${name} is ${shown(stated)}, and recomputes to ${shown(row[c])}.`;
      return [fault(table.placeOf(r, header), message)];
    });
  });
  const extra = [...unmatched].map((r) =>
    fault(table.placeOf(r), `${title}: the row for ${statedName(r)} should not be there.`),
  );
  return [...problems, ...extra];
}

/** The bound cannot be proven again, but it must fit the cost and the gap. */
function boundProblems(sheets: readonly StoredSheet[], cost: number): Problem[] {
  const table = findTable(sheets, "Summary", proofTable({ lowerBound: null, gap: null }).title);
  if (!table) return [];
  const row = table.rows.findIndex(({ Measure }) => Measure === "Lower bound");
  const lowerBound = Number(table.rows[row]?.Value);
  if (lowerBound > cost + 0.01)
    return [fault(table.placeOf(row, "Value"), "The lower bound is above the allocation's own cost.")];
  return differences(sheets, "Summary", proofTable({ lowerBound, gap: Math.max(0, gapOf(cost, lowerBound)) }), [
    "Measure",
  ]);
}

export function misstatements(sheets: readonly StoredSheet[], model: CostModel, plan: Plan, current: Plan): Problem[] {
  const isChosen = findTable(sheets, "Summary", "KPIs")?.headers.includes(METHOD_LABELS.chosen);
  const column = (method: Method, of: Plan): Kpis["methods"][number] => ({
    method,
    label: METHOD_LABELS[method],
    ...figuresOf(model, of),
  });
  const [before, after] = [column("current", current), column(isChosen ? "chosen" : "cr-ho-qaoa", plan)];
  const saving = savingTable({ current: savingOf(after, before, model.book.settings.horizonDays) });
  const summary = [saving, ...[kpiTable, termTable, sideTable].map((table) => table([before, after]))];
  return [
    ...differences(sheets, AUDIT_SHEETS.record, hashesTable(model.book, inputTables(model)), ["Of"]),
    ...differences(sheets, AUDIT_SHEETS.record, certificateTable(plan), ["Item"]),
    ...differences(sheets, AUDIT_SHEETS.record, costTable(plan), ["Term"]),
    ...summary.flatMap((table) => differences(sheets, "Summary", table, ["Measure"])),
    ...boundProblems(sheets, plan.assessment.cost.total),
    ...differences(sheets, "Allocation", holdingsTable("Allocation", model, plan.allocation), LINE),
    ...differences(sheets, "Movements", movementsTable(model, movementsOf(model, plan, current)), LINE),
    ...differences(sheets, "Coverage", coverageTable(model, plan, []), ["Agreement", "Side"]),
    ...differences(sheets, AUDIT_SHEETS.lines, linesTable(model, plan), LINE),
    ...differences(sheets, AUDIT_SHEETS.limits, headroomTable(model, plan), ["Agreement", "Side", "Limit", "Group"]),
  ];
}
