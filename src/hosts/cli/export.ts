import path from "node:path";
import { type Command, Option } from "commander";
import { costModelOf } from "../../model/cost-model";
import type { Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { exportMaster } from "../../master/export";
import { bookUnder, type RunOptions, SEARCH_OPTIONS } from "../../search/options";
import { exportCircuit } from "../../analysis/exchange/export";
import { exportOptions } from "../../analysis/exchange/first-neighbourhood";
import { CIRCUIT_FORMATS } from "../../analysis/exchange/stamp";
import { QUANTUM_OPTIONS } from "../../qaoa/options";
import { refusalOf } from "../files/input-error";
import { loadBook } from "../files/open";
import { checkOutput, saveFile } from "../files/write-path";
import { nodeSolvers } from "../worker/solvers-node";
import { addOptions, BOOK_HELP, optionsOf } from "./command";
import { say, sayProblems } from "./print";

type Exporter = (book: Book, options: RunOptions) => Promise<string>;

const master =
  (format: "lp" | "mps"): Exporter =>
  async (book) =>
    exportMaster(await nodeSolvers().loadHighs(), costModelOf(valueBook(book)), format);

const EXPORTERS: Readonly<Record<string, Exporter>> = {
  lp: master("lp"),
  mps: master("mps"),
  ...Object.fromEntries(
    CIRCUIT_FORMATS.map((format): [string, Exporter] => [
      format,
      (book, options) => exportCircuit(book, format, options, nodeSolvers()),
    ]),
  ),
};
const FORMATS = Object.keys(EXPORTERS);
const OPTIONS = SEARCH_OPTIONS.filter(({ key }) => key === "maxTickets" || key === "seed");

async function run(file: string, flags: { readonly format?: string; readonly out?: string }): Promise<void> {
  const options = exportOptions(optionsOf<RunOptions>(flags, [...OPTIONS, ...QUANTUM_OPTIONS]));
  const format =
    flags.format ??
    path
      .extname(flags.out ?? "")
      .slice(1)
      .toLowerCase();
  if (!FORMATS.includes(format)) throw refusalOf("", `Say what to export with --format: ${FORMATS.join(", ")}.`);
  if (flags.out !== undefined) checkOutput(flags.out, file);
  const { book, problems } = loadBook(file);
  sayProblems(problems);
  const text = await EXPORTERS[format](bookUnder(book, options), options);
  if (!flags.out) return void process.stdout.write(text);
  saveFile(flags.out, text);
  say(`Wrote ${flags.out}`);
}

export function addExportCommand(program: Command): void {
  const command = program
    .command("export")
    .description("write the master model for another solver, or a neighbourhood's circuit or QUBO")
    .argument("<book>", BOOK_HELP)
    .addOption(new Option("--format <name>", "by default, the extension of --out").choices(FORMATS))
    .option("--out <file>", "by default, standard output")
    .action(run);
  addOptions(addOptions(command, OPTIONS), QUANTUM_OPTIONS, "QAOA options:");
}
