import type { Command } from "commander";
import { auditPack } from "../../audit/pack";
import { optimizeReport } from "../../report/json";
import type { OptimizeReport } from "../../report/json-types";
import { kpisOf } from "../../report/kpis";
import { resultSheets } from "../../audit/result-sheets";
import { freeTable, liquidityNotes, reservesTable } from "../../report/sheets/liquidity";
import { comparisonNotes, kpiTable, savingTable, stageTable } from "../../report/sheets/summary";
import { bookWarnings } from "../../report/verdict";
import { optimize } from "../../search/optimize";
import { resolveRunOptions, RUN_OPTIONS, type RunOptions, SEARCH_OPTIONS } from "../../search/options";
import { QUANTUM_OPTIONS } from "../../qaoa/options";
import { type Progress, type RunResult, STAGE_LABELS } from "../../search/result";
import { formatMoney } from "../../tables/wording";
import { loadBook } from "../files/open";
import { checkOutput, saveFile, saveSheets } from "../files/write-path";
import { nodeSolvers } from "../worker/solvers-node";
import { addOptions, BOOK_HELP, exitWith, interruptSignal, JSON_HELP, optionsOf } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

interface Flags {
  readonly out?: string;
  readonly audit?: string;
  readonly json?: boolean;
}

const QUIET_SECONDS = 2;

/** Speaks when a stage is first reached, and otherwise now and then. */
function progressPrinter(): (progress: Progress) => void {
  const reached = new Set<string>();
  let last = 0;
  return ({ stage, seconds, cost, lowerBound }) => {
    if (reached.has(stage) && seconds < last + QUIET_SECONDS) return;
    reached.add(stage);
    last = seconds;
    const figures = [
      cost !== null && `best ${formatMoney(cost)}`,
      lowerBound !== null && `bound ${formatMoney(lowerBound)}`,
    ];
    say([`${seconds.toFixed(1).padStart(6)} s  ${STAGE_LABELS[stage]}`, ...figures].filter(Boolean).join(", "));
  };
}

function printResult(result: RunResult, report: OptimizeReport): void {
  const kpis = kpisOf(result);
  print([kpis.headline, ...bookWarnings(result.book), ...comparisonNotes(kpis)].join("\n"));
  for (const { agreement, side, shortfall, note } of report.accounts)
    if (shortfall) print(`${agreement} ${side}: ${note}`);
  const { methods, saving, liquidity } = kpis;
  for (const table of [kpiTable(methods), savingTable(saving), reservesTable(liquidity), freeTable(liquidity)])
    printTable(table);
  for (const note of liquidityNotes(liquidity)) print(`\n${note}`);
  printTable(stageTable(result));
}

async function run(file: string, flags: Flags): Promise<void> {
  const options = resolveRunOptions(optionsOf<RunOptions>(flags, RUN_OPTIONS));
  const { out, audit } = flags;
  if (out !== undefined) checkOutput(out, file, ".xlsx");
  if (audit !== undefined) checkOutput(audit, file, ".json");
  const { book, problems } = loadBook(file);
  sayProblems(problems);
  const result = await optimize(book, options, nodeSolvers(), {
    // Someone at a terminal counts the time limit from pressing Enter.
    since: Math.round(performance.timeOrigin),
    onProgress: progressPrinter(),
    signal: interruptSignal(),
  });
  const report = optimizeReport(result, problems);
  sayProblems(report.problems.slice(problems.length));
  if (!flags.json) printResult(result, report);
  const sheets = out || audit ? resultSheets(result, { problems }) : [];
  if (out) await saveSheets(out, sheets);
  if (audit) saveFile(audit, auditPack(sheets));
  for (const written of [out, audit]) if (written) say(`Wrote ${written}`);
  if (flags.json) printJson(report);
  else if (!out) say("Add --out FILE.xlsx for the movements and the audit.");
  exitWith(result.status);
}

export function addOptimizeCommand(program: Command): void {
  const command = program
    .command("optimize")
    .description("find a cheaper allocation and certify it")
    .argument("<book>", BOOK_HELP)
    .option("--out <file.xlsx>", "write the result, which is also its audit, as a workbook")
    .option("--audit <file.json>", "write the same as a JSON audit pack")
    .option("--json", JSON_HELP)
    .action(run);
  addOptions(addOptions(command, SEARCH_OPTIONS), QUANTUM_OPTIONS, "QAOA options:");
}
