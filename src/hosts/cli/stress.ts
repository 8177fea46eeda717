import path from "node:path";
import type { Command } from "commander";
import { STRESS_OPTIONS, type StressOptions } from "../../analysis/stress/options";
import type { ScenarioOutcome, StressProgress } from "../../analysis/stress/stress";
import { resultSheets } from "../../audit/result-sheets";
import { scenariosTable, stressSheets } from "../../report/stress-sheets";
import type { StressReport, StressTestOptions } from "../../report/stress-types";
import { headlineOf } from "../../report/verdict";
import { optimize } from "../../search/optimize";
import { OptionError } from "../../tables/option-spec";
import { formatMoney } from "../../tables/wording";
import { loadBook } from "../files/open";
import { loadWithReadyScenarios, stressTest } from "../files/stress";
import { checkOutput, saveSheets } from "../files/write-path";
import { nodeSolvers } from "../worker/solvers-node";
import { addOptions, BOOK_HELP, exitWith, interruptSignal, JSON_HELP, optionsOf } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

interface Flags extends Pick<StressTestOptions, "plan" | "run" | "scenario"> {
  readonly ready?: boolean;
  readonly out?: string;
  readonly result?: string;
  readonly json?: boolean;
}

function checkFlags(file: string, { plan, run, scenario, out, result }: Flags): void {
  if (run !== undefined && plan === undefined) throw new OptionError("--run picks a run of --plan, so give that too.");
  if (result !== undefined && scenario === undefined)
    throw new OptionError("--result writes the plan of one scenario. Name it with --scenario.");
  if (result !== undefined && out !== undefined && path.resolve(result) === path.resolve(out))
    throw new OptionError("--out and --result name the same file. Give each its own.");
  const inputs = plan === undefined ? [file] : [file, plan];
  for (const output of [out, result]) if (output !== undefined) checkOutput(output, inputs, ".xlsx");
}

function progressPrinter(): (progress: StressProgress) => void {
  let announced = -1;
  return ({ scenario, done, total }) => {
    if (done > announced) say(`Scenario ${done + 1} of ${total}: ${scenario}`);
    announced = done;
  };
}

function printReport({ headline, scenarios, notes }: StressReport): void {
  print(headline);
  printTable(scenariosTable(scenarios));
  for (const { scenario, headline: own, runsOutFirst, accounts } of scenarios) {
    print(`\n${scenario}\n  ${own}`);
    if (runsOutFirst) print(`  Runs out first: ${runsOutFirst}`);
    for (const { agreement, side, shortfall, note } of accounts)
      if (shortfall > 0) print(`  ${agreement} ${side} is short by ${formatMoney(shortfall)}. ${note}`);
  }
  print(`\n${notes.join("\n")}`);
}

/** A stress test stops at any plan that covers. What is written is the cheapest that an ordinary run finds from there. */
async function writePlan(file: string, { book, best }: ScenarioOutcome, signal: AbortSignal): Promise<void> {
  say("Optimising the scenario's plan");
  const result = await optimize(book, {}, nodeSolvers(), { start: best.allocation, signal });
  say(headlineOf(result, result.best, result.gap));
  await saveSheets(file, resultSheets(result));
  say(`Wrote ${file}`);
}

async function run(file: string, flags: Flags): Promise<void> {
  checkFlags(file, flags);
  const reading = flags.ready ? loadWithReadyScenarios(file) : loadBook(file);
  const signal = interruptSignal();
  const options = {
    ...flags,
    ...optionsOf<StressOptions>(flags, STRESS_OPTIONS),
    onProgress: progressPrinter(),
    signal,
  };
  const { report, outcomes } = await stressTest(reading, options, nodeSolvers());
  sayProblems(report.problems);
  if (!flags.json) printReport(report);
  if (flags.out) {
    await saveSheets(flags.out, stressSheets(report));
    say(`Wrote ${flags.out}`);
  }
  if (flags.result && outcomes.length > 0) await writePlan(flags.result, outcomes[0], signal);
  if (flags.json) printJson(report);
  exitWith(report.status);
}

export function addStressCommand(program: Command): void {
  const command = program
    .command("stress")
    .description("show each scenario's calls, the cash that they take, any shortfall and the headroom")
    .argument("<book>", BOOK_HELP)
    .option("--plan <result>", "shock this result's allocation in the place of today's")
    .option("--run <name>", "which run, where that workbook holds several")
    .option("--ready", "use the ready scenarios, for a book that has none")
    .option("--scenario <name>", "run only this scenario")
    .option("--out <file.xlsx>", "write the report as a workbook")
    .option(
      "--result <file.xlsx>",
      "with --scenario, write its plan as an ordinary result that is marked as a scenario",
    )
    .option("--json", JSON_HELP)
    .action(run);
  addOptions(command, STRESS_OPTIONS);
}
