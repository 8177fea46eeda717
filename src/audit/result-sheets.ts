import { valueBook } from "../book/valuation";
import { costModelOf } from "../model/cost-model";
import type { Plan, RunResult } from "../search/result";
import type { OutputSheet } from "../tables/layout";
import type { Problem } from "../tables/problem";
import { hashesTable } from "./format-2/hashes";
import { inputTables } from "./format-2/inputs";
import { recordSheet } from "./format-2/record";
import { sealSheets } from "./format-2/seal";
import { AUDIT_SHEETS } from "./container/stored";
import { bookOfPlan } from "../report/book-of-plan";
import { WARNING_MARK } from "../report/geometry";
import { hamiltonianSheet } from "../report/qaoa/hamiltonian";
import { kpisOf, passesTicketCap } from "../report/kpis";
import { coverageNote, coverageTable } from "../report/sheets/coverage";
import { allocationNotes, headroomTable, holdingsTable, linesTable } from "../report/sheets/lines";
import { movementsOf, movementsSheet } from "../report/sheets/movements";
import { plansSheet } from "../report/sheets/plans";
import { pricesSheet } from "../report/sheets/prices";
import { summarySheet } from "../report/sheets/summary";
import { resultSheet } from "../report/table";
import { planWarnings, SCENARIO_MARK, scenarioWarnings, whatIsShort } from "../report/verdict";

export interface SheetOptions {
  /** One of the run's alternatives, or a point of its frontier, in the place of its best. */
  readonly plan?: Plan;
  /** What the reader said of the book, for the audit. */
  readonly problems?: readonly Problem[];
  /** One more note, at the end of those on Summary. */
  readonly note?: string;
}

/** A run as plain tables. Together they are an audit that `verify` can check with nothing else. */
export function resultSheets(
  result: RunResult,
  { plan = result.best, problems = [], note }: SheetOptions = {},
): OutputSheet[] {
  const lifted = passesTicketCap(result, plan);
  const book = bookOfPlan(result, plan);
  const model = costModelOf(valueBook(book));
  const short = result.status === "shortfall" ? ` It ${whatIsShort(book, plan.assessment)}.` : "";
  const unmet = plan.certificate.certified
    ? []
    : [`This allocation does not meet every rule.${short} Read the Summary before acting on it.`];
  const warnings = [...unmet, ...planWarnings(result, plan, lifted)].map((warning) => WARNING_MARK + warning);
  const inputs = inputTables(book);
  const sheets = [
    summarySheet(result, kpisOf(result, plan, model), note),
    movementsSheet(model, movementsOf(model, plan, result.baselines.current), warnings),
    resultSheet(
      "Allocation",
      [...warnings, ...allocationNotes(book)],
      [holdingsTable("Allocation", model, plan.allocation)],
    ),
    resultSheet("Coverage", [...warnings, coverageNote(model)], [coverageTable(model, plan, result.shortfalls)]),
    pricesSheet(model, result.prices),
    plansSheet(model, result),
    hamiltonianSheet(result),
    recordSheet(result, plan, hashesTable(book, inputs), problems),
    resultSheet(
      AUDIT_SHEETS.lines,
      [`Values are of the quantity After. Rule is a row of Haircuts on ${AUDIT_SHEETS.inputs}.`],
      [linesTable(model, plan)],
    ),
    resultSheet(
      AUDIT_SHEETS.limits,
      [
        `Every limit on every account or pool, after the movements. Limit is a row of Limits on ${AUDIT_SHEETS.inputs}.`,
      ],
      [headroomTable(model, plan)],
    ),
    resultSheet(
      AUDIT_SHEETS.inputs,
      [
        "The book as it was understood, with defaults filled in. Here amounts are in the currency of their agreement or asset. Price is for Per units, accrued included. A figure with more than 15 digits is kept as text.",
      ],
      inputs,
    ),
  ];
  const ofScenario = scenarioWarnings(book).map((warning) => WARNING_MARK + warning);
  const caption = [
    ...(ofScenario.length ? [SCENARIO_MARK] : []),
    `Valuation date ${book.settings.valuationDate}`,
    `Amounts in ${book.settings.reportingCurrency}`,
  ];
  return sealSheets(
    sheets.map((sheet) => ({ ...sheet, notes: [...new Set([...ofScenario, ...sheet.notes])] })),
    caption.join(" · "),
  );
}
