import type { Command } from "commander";
import { eligibilityOf, eligibilitySheet } from "../../report/eligibility";
import { loadBook } from "../files/open";
import { checkOutput, saveSheets } from "../files/write-path";
import { BOOK_HELP, JSON_HELP } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

async function run(file: string, { out, json }: { readonly out?: string; readonly json?: boolean }): Promise<void> {
  if (out !== undefined) checkOutput(out, file, ".xlsx");
  const { book, problems } = loadBook(file);
  sayProblems(problems);
  const report = eligibilityOf(book);
  const sheet = eligibilitySheet(report);
  if (out) {
    await saveSheets(out, [sheet]);
    say(`Wrote ${out}`);
  }
  if (json) return printJson({ ...report, problems });
  print(sheet.notes.join("\n"));
  sheet.tables.forEach(printTable);
}

export function addEligibilityCommand(program: Command): void {
  program
    .command("eligibility")
    .description("show what can be posted where: free collateral value by account and asset class")
    .argument("<book>", BOOK_HELP)
    .option("--out <file.xlsx>", "write it as a workbook")
    .option("--json", JSON_HELP)
    .action(run);
}
