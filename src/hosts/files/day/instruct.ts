/** From a result file to a folder of instructions, for the command and the library. Bad input throws InputError. */
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { INSTRUCTION_FORMATS } from "../../../day/instructions/details";
import { otherInstructions } from "../../../day/instructions/file-names";
import { type InstructionFile, instructionsOf } from "../../../day/instructions/instruct";
import { NOT_YET_ACCEPTED } from "../../../day/instructions/status";
import type { InstructOptions, InstructReport } from "../../../day/json-types";
import { hasErrors } from "../../../day/plan-problems";
import type { Solvers } from "../../../search/workers/solvers";
import { OptionError } from "../../../tables/option-spec";
import { countOf, listOf } from "../../../tables/wording";
import { InputError, refusalOf } from "../input-error";
import { saveFile } from "../write-path";
import { loadPlan } from "./load-plan";

function namesIn(folder: string): string[] {
  try {
    mkdirSync(folder, { recursive: true });
    return readdirSync(folder);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause =
      code === "EEXIST" || code === "ENOTDIR" ? "a file is in its place" : `it cannot be made or opened (${code})`;
    throw refusalOf(folder, `${folder || "The output"} cannot be used as a folder: ${cause}. Choose another place.`);
  }
}

/** Half a plan must never be sent, so where one file fails, those that were added are removed. */
function saveAll(folder: string, files: readonly InstructionFile[]): void {
  const others = otherInstructions(
    namesIn(folder),
    files.map(({ name }) => name),
  );
  if (others.length > 0) {
    throw refusalOf(
      folder,
      `${folder} holds other instructions, which could be sent with these by mistake: ${listOf(others, 3)}. Choose another folder.`,
    );
  }
  const added: string[] = [];
  try {
    for (const { name, text } of files) {
      const file = path.join(folder, name);
      if (!existsSync(file)) added.push(file);
      saveFile(file, text);
    }
  } catch (error) {
    for (const file of added) rmSync(file, { force: true });
    throw error;
  }
}

export async function instructFile(
  result: string,
  options: InstructOptions,
  solvers: Solvers,
): Promise<InstructReport> {
  const { format, out, party } = options;
  if (!INSTRUCTION_FORMATS.includes(format))
    throw new OptionError(`format must be ${INSTRUCTION_FORMATS.join(" or ")}.`);
  const { valued, allocation, certified } = await loadPlan(result, solvers, options);
  const { files, problems } = instructionsOf(valued, allocation, { format, party });
  if (hasErrors(problems)) {
    const message = `Nothing was written. ${result} holds its book as it was at the run: correct the book, and optimise it again.`;
    throw new InputError([...problems, { severity: "info", table: "", message }]);
  }
  if (files.length > 0) saveAll(out, files);
  const tickets = files.reduce((sum, { references }) => sum + references.length, 0);
  return {
    status: certified ? "certified" : "shortfall",
    headline: tickets
      ? `Wrote ${countOf(files.length, "file")} for ${countOf(tickets, "ticket")} to ${out}. ${NOT_YET_ACCEPTED}`
      : "Nothing is to be moved, so no file was written.",
    files: files.map(({ name, kind, recipient, references }) => ({ name, kind, recipient, references })),
    problems,
  };
}
