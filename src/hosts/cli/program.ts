import { Command } from "commander";
import { VERSION } from "../../report/version";
import { addCheckCommands } from "./check";
import { addDecodeCommand } from "./circuit-decode";
import { addDayCommands } from "./day";
import { addEligibilityCommand } from "./eligibility";
import { addExportCommand } from "./export";
import { addImportCommand } from "./import";
import { addNewBookCommands } from "./new-book";
import { addOptimizeCommand } from "./optimize";
import { addReplayCommand } from "./replay";
import { addStressCommand } from "./stress";
import { addStudyCommand } from "./study";

export function createProgram(): Command {
  const program = new Command("crho")
    .description("Certified collateral allocation.")
    .version(VERSION)
    .showHelpAfterError("Add --help to see how it is used.")
    .addHelpText("after", "\nExit status: 0 certified, 1 not certified, 2 bad input or usage.")
    .exitOverride();
  addOptimizeCommand(program);
  addCheckCommands(program);
  addEligibilityCommand(program);
  addDayCommands(program);
  addStressCommand(program);
  addReplayCommand(program);
  addStudyCommand(program);
  addExportCommand(program);
  addDecodeCommand(program);
  addImportCommand(program);
  addNewBookCommands(program);
  return program;
}
