import type { Command } from "commander";
import { replayReport, replaySheets } from "../../report/replay";
import { SEARCH_OPTIONS } from "../../search/options";
import { QUANTUM_OPTIONS } from "../../qaoa/options";
import { type ReplayOptions, runReplay } from "../../analysis/replay/replay";
import { REPLAY_OPTIONS } from "../../analysis/replay/options";
import { loadSeries } from "../files/open";
import { checkOutput, saveSheets } from "../files/write-path";
import { nodeSolvers } from "../worker/solvers-node";
import { addOptions, exitWith, interruptSignal, JSON_HELP, optionsOf } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

const OPTIONS = [...REPLAY_OPTIONS, ...SEARCH_OPTIONS.filter(({ key }) => key !== "frontierPoints")];

async function run(paths: string[], flags: { readonly out?: string; readonly json?: boolean }): Promise<void> {
  const { books, files, problems } = loadSeries(paths);
  if (flags.out !== undefined) checkOutput(flags.out, files, ".xlsx");
  sayProblems(problems);
  const replay = await runReplay(
    books,
    optionsOf<ReplayOptions>(flags, [...OPTIONS, ...QUANTUM_OPTIONS]),
    nodeSolvers(),
    {
      onProgress: ({ date, day, days }) => say(`Day ${day} of ${days}: ${date}`),
      signal: interruptSignal(),
    },
  );
  const report = replayReport(replay);
  const sheets = replaySheets(replay);
  for (const warning of report.warnings) say(`warning: ${warning}`);
  if (!flags.json) {
    const [totals, days, events] = sheets.map(({ tables }) => tables[0]);
    print(report.notes.join("\n"));
    for (const table of [days, events, totals]) printTable(table);
  }
  if (flags.out) {
    await saveSheets(flags.out, sheets);
    say(`Wrote ${flags.out}`);
  }
  if (flags.json) printJson({ ...report, problems });
  exitWith(report.status);
}

export function addReplayCommand(program: Command): void {
  const command = program
    .command("replay")
    .description("run in shadow mode over dated books, beside the desk and greedy")
    .argument("<days...>", "a folder with one book a day, or the books themselves")
    .option("--out <file.xlsx>", "write the report as a workbook")
    .option("--json", JSON_HELP)
    .action(run);
  addOptions(addOptions(command, OPTIONS), QUANTUM_OPTIONS, "QAOA options:");
}
