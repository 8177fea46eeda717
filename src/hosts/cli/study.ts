import type { Command } from "commander";
import { ablationTable, methodsTable, studyJson, studyNotes, studySheets, sweepTable } from "../../report/qaoa/study";
import { SEARCH_OPTIONS } from "../../search/options";
import { QUANTUM_OPTIONS } from "../../qaoa/options";
import { resolveStudyOptions, STUDY_OPTIONS, type StudyOptions } from "../../analysis/study/options";
import { runStudy } from "../../analysis/study/study";
import { loadBook } from "../files/open";
import { checkOutput, saveSheets } from "../files/write-path";
import { nodeSolvers } from "../worker/solvers-node";
import { addOptions, BOOK_HELP, exitWith, interruptSignal, JSON_HELP, optionsOf } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

const FOR_REFERENCE = SEARCH_OPTIONS.filter(({ key }) => key !== "frontierPoints");
const FOR_SAMPLERS = QUANTUM_OPTIONS.filter(({ key }) => key !== "neighbourhoods" && key !== "alternatives");

async function run(file: string, flags: { readonly out?: string; readonly json?: boolean }): Promise<void> {
  const options = resolveStudyOptions(
    optionsOf<StudyOptions>(flags, [...STUDY_OPTIONS, ...FOR_REFERENCE, ...FOR_SAMPLERS]),
  );
  if (flags.out !== undefined) checkOutput(flags.out, file, ".xlsx");
  const { book, problems } = loadBook(file);
  sayProblems(problems);
  const study = await runStudy(book, options, nodeSolvers(), {
    onProgress: ({ label, done, total }) => say(`${String(Math.floor((100 * done) / total)).padStart(3)}%  ${label}`),
    signal: interruptSignal(),
  });
  if (flags.json) printJson({ ...studyJson(study), problems });
  else {
    print(studyNotes(study).join("\n"));
    for (const table of [methodsTable(study), ablationTable(study), sweepTable(study)]) printTable(table);
  }
  if (flags.out) {
    await saveSheets(flags.out, studySheets(study));
    say(`Wrote ${flags.out}`);
  }
  exitWith(study.status);
}

export function addStudyCommand(program: Command): void {
  const command = program
    .command("study")
    .description("compare the samplers with HiGHS, and N with K, over several seeds")
    .argument("<book>", BOOK_HELP)
    .option("--out <file.xlsx>", "write every figure, with charts, as a workbook")
    .option("--json", JSON_HELP)
    .action(run);
  addOptions(command, STUDY_OPTIONS);
  addOptions(command, FOR_REFERENCE, "Options of the HiGHS reference:");
  addOptions(command, FOR_SAMPLERS, "QAOA options:");
}
