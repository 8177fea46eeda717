/** A stress test of a book that was read from a path, for the command and the library. Bad input throws InputError. */
import { allocationIn, withPlanSettled } from "../../analysis/stress/from-plan";
import { readyScenarios, withScenarios } from "../../analysis/stress/ready";
import { scenarioNamed } from "../../analysis/stress/shock";
import { runStress, type ScenarioOutcome } from "../../analysis/stress/stress";
import { openPlan } from "../../audit/verify";
import type { Scenario } from "../../book/scenarios";
import type { Book } from "../../book/types";
import { SCENARIOS } from "../../reading/columns/liquidity";
import { readBook } from "../../reading/read-book";
import { scenarioReport, stressReport } from "../../report/stress";
import type { StressReport, StressTestOptions } from "../../report/stress-types";
import type { Solvers } from "../../search/workers/solvers";
import type { Problem } from "../../tables/problem";
import { listOf } from "../../tables/wording";
import { InputError, refusalOf } from "./input-error";
import { openAudit, openWorkbook } from "./open";

interface Reading {
  readonly book: Book;
  readonly problems: readonly Problem[];
}

/** The book with the ready scenarios that it can take. Its files stay as they are. */
export function loadWithReadyScenarios(file: string): Reading {
  const workbook = openWorkbook(file);
  const plain = readBook(workbook);
  if (!plain.book) throw new InputError(plain.problems);
  if (plain.book.stress) throw refusalOf(SCENARIOS.name, "The book has scenarios of its own. Run it without --ready.");
  const ready = readyScenarios(workbook, plain.book);
  const leftOut = ready.leftOut.map((message): Problem => ({ severity: "warning", table: SCENARIOS.name, message }));
  const { book, problems } = readBook(withScenarios(workbook, ready));
  if (book?.stress) return { book, problems: [...leftOut, ...problems] };
  throw new InputError([...refusalOf(SCENARIOS.name, "The book can take no ready scenario.").problems, ...leftOut]);
}

function scenariosOf(book: Book, name: string | undefined): readonly Scenario[] {
  const { scenarios = [], errors = [] } = book.stress ?? {};
  if (errors.length > 0) throw new InputError(errors);
  if (scenarios.length === 0) {
    const remedy = `Add a Scenarios table with Scenario, Shock and Size, or try "crho stress BOOK --ready".`;
    throw refusalOf(SCENARIOS.name, `The book has no scenarios. ${remedy}`);
  }
  if (name === undefined) return scenarios;
  const named = scenarioNamed(book, name);
  if (named) return [named];
  const names = listOf(
    scenarios.map((scenario) => `"${scenario.name}"`),
    12,
  );
  throw refusalOf(SCENARIOS.name, `There is no scenario "${name}". The book has ${names}.`);
}

/** A result of any release will do, since only its allocation is taken, by names. */
async function afterPlan(book: Book, file: string, run: string | undefined, solvers: Solvers): Promise<Reading> {
  const { verification, runs, plan } = await openPlan(openAudit(file), solvers, run?.toLowerCase());
  const { status, intact, headline, valuationDate } = verification;
  if (run === undefined && runs.length > 1)
    throw refusalOf(file, `${file} holds the runs ${listOf(runs, runs.length)}. Name one with --run.`);
  if (status === "invalid") throw new InputError(verification.problems);
  if (!intact) throw new InputError([...refusalOf(file, headline).problems, ...verification.problems]);
  if (plan?.book.settings.scenario !== undefined)
    throw refusalOf(file, `${file} is the plan of a scenario. Give a result of the book itself.`);
  const { allocation, problems } = allocationIn(book, {
    valuationDate: valuationDate!,
    lines: verification.allocation,
  });
  if (!allocation) throw new InputError(problems);
  return { book: withPlanSettled(book, allocation), problems };
}

export async function stressTest(
  reading: Reading,
  { plan, run, scenario, timeLimit, onProgress, signal }: StressTestOptions,
  solvers: Solvers,
): Promise<{ report: StressReport; outcomes: readonly ScenarioOutcome[] }> {
  const scenarios = scenariosOf(reading.book, scenario);
  const { book, problems } =
    plan === undefined ? { book: reading.book, problems: [] } : await afterPlan(reading.book, plan, run, solvers);
  const outcomes = await runStress(book, scenarios, { timeLimit }, solvers, { onProgress, signal });
  const start = plan === undefined ? "today" : "plan";
  const subject = { book, start, scenarios, problems: [...problems, ...reading.problems] } as const;
  return { report: stressReport(subject, outcomes.map(scenarioReport)), outcomes };
}
