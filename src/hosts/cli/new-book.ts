/** The commands that write a workbook to start from. */
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { Argument, type Command } from "commander";
import samples from "../../../samples/index.json";
import { sampleSheets } from "../../report/new-book/sample-sheets";
import { templateSheets } from "../../report/new-book/template";
import type { OutputSheet } from "../../tables/layout";
import { refusalOf } from "../files/input-error";
import { type NamedBytes, workbookFromFiles } from "../files/read-bytes";
import { checkOutput, saveSheets } from "../files/write-path";
import { say } from "./print";

async function create(file: string, sheets: readonly OutputSheet[]): Promise<void> {
  // It may have been filled in since.
  if (existsSync(file)) throw refusalOf(file, `${file} exists already. Remove it, or choose another name with --out.`);
  checkOutput(file, [], ".xlsx");
  await saveSheets(file, sheets);
  say(`Wrote ${file}`);
}

function sheetsOfSample(name: string): OutputSheet[] {
  const { files } = samples.find((sample) => sample.name === name)!;
  const load = (file: string): NamedBytes => ({
    name: file,
    bytes: readFileSync(path.join(__dirname, "samples", name, file)),
  });
  return sampleSheets(workbookFromFiles(files.map(load)));
}

export function addNewBookCommands(program: Command): void {
  const names = samples.map(({ name }) => name);
  program
    .command("sample")
    .description("write a synthetic sample book as a workbook")
    .addArgument(new Argument("[name]", "which sample").choices(names).default(names[0]))
    .option("--out <file.xlsx>", "by default, the sample's name")
    .addHelpText(
      "after",
      `\nSamples:\n${samples.map(({ name, description }) => `  ${name}: ${description}`).join("\n")}`,
    )
    .action((name: string, { out = `${name}.xlsx` }: { out?: string }) => create(out, sheetsOfSample(name)));
  program
    .command("template")
    .description("write a blank book, with header help and drop-down lists")
    .option("--out <file.xlsx>", "where to write it", "template.xlsx")
    .option("--full", "with every optional table and column")
    .action(({ out, full }: { out: string; full?: boolean }) => create(out, templateSheets({ full })));
}
