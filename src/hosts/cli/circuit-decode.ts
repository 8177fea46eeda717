import { readFileSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import { decodedJson, decodedNotes, decodedSheets, samplesTable } from "../../report/qaoa/hamiltonian-decoded";
import { decodeMeasurements } from "../../analysis/exchange/decode";
import { MAX_FILE_BYTES } from "../../tables/limits";
import { refusalOf } from "../files/input-error";
import { loadBook } from "../files/open";
import { checkOutput, saveSheets } from "../files/write-path";
import { nodeSolvers } from "../worker/solvers-node";
import { BOOK_HELP, exitWith, JSON_HELP } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

interface Flags {
  readonly firstBit?: "left" | "right";
  readonly out?: string;
  readonly json?: boolean;
}

const PRINTED_SAMPLES = 20;

function readText(file: string): string {
  let bytes: Buffer | undefined;
  try {
    if (statSync(file).size <= MAX_FILE_BYTES) bytes = readFileSync(file);
  } catch {
    throw refusalOf(file, `${file} cannot be read. Check that it is a file, and its name.`);
  }
  if (!bytes) throw refusalOf(file, `${file} is too large. Give each bitstring once, with its count.`);
  // Windows PowerShell redirects output as UTF-16.
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8");
}

async function run(file: string, circuit: string, samples: string, flags: Flags): Promise<void> {
  if (flags.out !== undefined) checkOutput(flags.out, [file, circuit, samples], ".xlsx");
  const { book, problems } = loadBook(file);
  sayProblems(problems);
  const decoded = await decodeMeasurements(book, readText(circuit), readText(samples), nodeSolvers(), flags.firstBit);
  const report = decodedJson(decoded);
  if (flags.json) {
    printJson({
      ...report,
      problems: [...problems, ...decoded.warnings.map((message) => ({ severity: "warning", table: samples, message }))],
    });
  } else {
    print(decodedNotes(decoded).join("\n"));
    printTable(samplesTable(decoded.samples.slice(0, PRINTED_SAMPLES)));
  }
  if (flags.out) {
    await saveSheets(flags.out, decodedSheets(decoded));
    say(`Wrote ${flags.out}`);
  }
  exitWith(report.status);
}

export function addDecodeCommand(program: Command): void {
  program
    .command("decode")
    .description("decode and certify bitstrings that were measured elsewhere")
    .argument("<book>", BOOK_HELP)
    .argument("<circuit>", 'the OpenQASM or QUBO file that "crho export" wrote for this book')
    .argument("<samples>", "one bitstring a line, with or without its count, or JSON counts")
    .addOption(
      new Option("--first-bit <end>", "where qubit 0 is; by default right for OpenQASM, left for a QUBO").choices([
        "left",
        "right",
      ]),
    )
    .option("--out <file.xlsx>", "write the samples and the best allocation as a workbook")
    .option("--json", JSON_HELP)
    .action(run);
}
