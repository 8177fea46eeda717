import { withPlanSettled } from "../../analysis/stress/from-plan";
import { readyScenarios } from "../../analysis/stress/ready";
import { runStress, type ScenarioOutcome, type StressProgress } from "../../analysis/stress/stress";
import type { Allocation, Book } from "../../book/types";
import { scenarioReport, stressReport } from "../../report/stress";
import { readyScenariosSheet, stressSheets } from "../../report/stress-sheets";
import type { ScenarioReport, StressReport } from "../../report/stress-types";
import { yieldSizeOf } from "../../report/stress-wording";
import type { Solvers } from "../../search/workers/solvers";
import type { OutputSheet } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import type { Workbook } from "../../tables/workbook";

export interface StressRequest {
  /** Its scenarios have no errors. */
  readonly book: Book;
  /** A plan for that book, to shock in the place of today's allocation. */
  readonly plan: Allocation | null;
  /** What must be said beside the figures, beyond what the book itself shows. */
  readonly problems: readonly Problem[];
}

/** What the pane needs of a scenario beside its report. */
export interface ScenarioView {
  readonly book: Book;
  readonly allocation: Allocation;
  /** Its size in basis points, where all that grows with a multiple is one move of yields. */
  readonly bps: number | null;
}

/** The report so far, and the scenario that was just added to it. */
export interface StressUpdate {
  readonly report: StressReport;
  readonly sheets: readonly OutputSheet[];
  readonly added: ScenarioView;
}

export type StressHearing = (news: { readonly progress: StressProgress } | StressUpdate) => unknown;

function viewOf({ scenario, book, best }: ScenarioOutcome): ScenarioView {
  const onlyYields = scenario.shocks.every(({ kind }) => kind === "Yield" || kind === "Downgrade");
  return { book, allocation: best.allocation, bps: onlyYields ? yieldSizeOf(scenario) : null };
}

/** Each scenario is handed over when it is complete, so that none is lost if this worker has to be ended. */
export async function stress(
  { book: today, plan, problems }: StressRequest,
  solvers: Solvers,
  signal: AbortSignal,
  hear: StressHearing,
): Promise<void> {
  const book = plan ? withPlanSettled(today, plan) : today;
  const subject = { book, start: plan ? "plan" : "today", scenarios: book.stress!.scenarios, problems } as const;
  const done: ScenarioReport[] = [];
  const handedOver: unknown[] = [];
  function onOutcome(outcome: ScenarioOutcome): void {
    done.push(scenarioReport(outcome));
    const report = stressReport(subject, done);
    handedOver.push(hear({ report, sheets: stressSheets(report), added: viewOf(outcome) }));
  }
  const onProgress = (progress: StressProgress): unknown => hear({ progress });
  await runStress(book, subject.scenarios, {}, solvers, { onProgress, onOutcome, signal });
  await Promise.all(handedOver);
}

/** The sheet is null where the book can take no ready scenario. */
export function readySheet(workbook: Workbook, book: Book): { sheet: OutputSheet | null; leftOut: readonly string[] } {
  const ready = readyScenarios(workbook, book);
  return { sheet: ready.rows.length > 0 ? readyScenariosSheet(ready) : null, leftOut: ready.leftOut };
}
