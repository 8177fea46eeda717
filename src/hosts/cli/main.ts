import { CommanderError } from "commander";
import { NO_FIGURES } from "../../report/json-types";
import { OptionError } from "../../tables/option-spec";
import type { Problem } from "../../tables/problem";
import { countOf } from "../../tables/wording";
import { InputError } from "../files/input-error";
import { EXIT } from "./command";
import { printJson, say, sayProblems } from "./print";
import { createProgram } from "./program";

function refuse(problems: readonly Problem[]): void {
  const headline = `Stopped by ${countOf(problems.filter(({ severity }) => severity === "error").length, "error")}.`;
  // The flags themselves may be what could not be parsed.
  if (process.argv.includes("--json")) printJson({ status: "invalid", headline, ...NO_FIGURES, problems });
  process.exitCode = EXIT.invalid;
}

function fail(error: unknown): void {
  const usage = (message: string): Problem[] => [{ severity: "error", table: "", message }];
  if (error instanceof CommanderError) {
    // commander has already said why. It also ends --help and --version this way.
    if (error.exitCode !== 0) refuse(usage(error.message.replace(/^error: /, "")));
  } else if (error instanceof InputError || error instanceof OptionError) {
    const problems = error instanceof InputError ? error.problems : usage(error.message);
    sayProblems(problems);
    refuse(problems);
  } else {
    say(`crho failed, and has no result: ${error instanceof Error ? error.stack : String(error)}`);
    process.exitCode = EXIT.notCertified;
  }
}

// A reader such as `head` may leave before the end.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

createProgram().parseAsync().catch(fail);
