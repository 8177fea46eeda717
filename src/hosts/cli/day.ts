/** The commands of a desk's day: list the calls, instruct a plan, record it, and say what settled. */
import { type Command, Option } from "commander";
import { valueBook } from "../../book/valuation";
import { callReportsOf } from "../../day/calls";
import { INSTRUCTION_FORMATS } from "../../day/instructions/details";
import type { AnswersByReference, InstructOptions, RecordOptions, TransferReport } from "../../day/json-types";
import { hasErrors } from "../../day/plan-problems";
import { tableOf } from "../../report/table";
import type { OutputTable } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import * as day from "../files/day/library";
import { loadBook } from "../files/open";
import { BOOK_HELP, EXIT, exitWith, JSON_HELP } from "./command";
import { print, printJson, printTable, say, sayProblems } from "./print";

interface JsonFlag {
  readonly json?: boolean;
}

const RESULT_HELP = "a result workbook (.xlsx) or an audit pack (.json), which is verified first";
const RUN_HELP = "which run, where the workbook holds several";
const ANSWERS = { settled: "Settled", failed: "Failed", cancelled: "Cancelled" } as const;

function show(
  report: { headline: string; problems: readonly Problem[] },
  { json }: JsonFlag,
  table?: OutputTable,
): void {
  sayProblems(report.problems);
  if (json) return printJson(report);
  print(report.headline);
  if (table) printTable(table);
}

function listCalls(file: string, flags: JsonFlag): void {
  const { book, problems } = loadBook(file);
  const { valuationDate, reportingCurrency: currency } = book.settings;
  const calls = callReportsOf(valueBook(book));
  const headline = `${calls.length ? "Still to move" : "No call or return is due"} on ${valuationDate}.`;
  const report = { headline, valuationDate, currency, calls, problems };
  const table = tableOf("Calls", calls, [
    ["Account", "text", ({ agreement, side }) => `${agreement} ${side}`],
    ["Counterparty", "text", ({ counterparty }) => counterparty],
    ["Kind", "text", ({ kind }) => kind],
    ["Currency", "text", ({ agreementCurrency }) => agreementCurrency],
    ["Amount", "money", ({ agreementAmount }) => agreementAmount],
    ["Deadline", "date", ({ deadline }) => deadline],
  ]);
  show(report, flags, table);
}

async function instruct(result: string, flags: InstructOptions & JsonFlag): Promise<void> {
  const report = await day.instruct(result, flags);
  show(report, flags);
  if (report.files.length > 0)
    say(`Once they are sent, run "crho record" so that the next run does not ask for them again.`);
  exitWith(report.status);
}

const pendingTable = (pending: readonly TransferReport[]): OutputTable =>
  tableOf("Pending", pending, [
    ["Reference", "text", ({ reference }) => reference],
    ["Account", "text", ({ agreement, side }) => `${agreement} ${side}`],
    ["Action", "text", ({ action }) => action],
    ["Asset ID", "text", ({ assetId }) => assetId],
    ["Quantity", "quantity", ({ quantity }) => quantity],
    ["Settle Date", "date", ({ settleDate }) => settleDate],
    ["Due", "text", ({ due }) => (due ? "Yes" : "No")],
    ["In Posted", "text", ({ inPosted }) => (inPosted === null ? "Unclear" : inPosted ? "Yes" : "No")],
  ]);

type SettleFlags = Omit<AnswersByReference, "allDue"> & JsonFlag & { readonly allDue?: keyof typeof ANSWERS };

async function settle(book: string, flags: SettleFlags): Promise<void> {
  const report = await day.settle(book, { ...flags, allDue: flags.allDue && ANSWERS[flags.allDue] });
  show(report, flags, pendingTable(report.pending));
  const isDue = report.status === "due";
  if (isDue) say("Answer with --settled, --failed or --cancelled and the References, or with --all-due settled.");
  if (isDue || hasErrors(report.problems)) process.exitCode = EXIT.notCertified;
}

/** A flag may be repeated, and its References may be separated by commas. */
const collect = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(",").filter(Boolean)];

export function addDayCommands(program: Command): void {
  program
    .command("calls")
    .description("list today's calls and returns, with their deadlines")
    .argument("<book>", BOOK_HELP)
    .option("--json", JSON_HELP)
    .action(listCalls);
  program
    .command("instruct")
    .description("write a plan's instructions for custodians, and a notice for each counterparty")
    .argument("<result>", RESULT_HELP)
    .addOption(new Option("--format <name>", "the kind of file").choices(INSTRUCTION_FORMATS).makeOptionMandatory())
    .requiredOption("--out <folder>", "where to write them")
    .option("--party <name>", "our name, as the payer in cash messages")
    .option("--run <name>", RUN_HELP)
    .option("--json", JSON_HELP)
    .action(instruct);
  program
    .command("record")
    .description("put a plan's tickets on the book's CRHO Pending, so that the next run takes them as done")
    .argument("<result>", RESULT_HELP)
    .argument("<book>", BOOK_HELP)
    .option("--force", "record it although the book has changed since the run")
    .option("--run <name>", RUN_HELP)
    .option("--json", JSON_HELP)
    .action(async (result: string, book: string, flags: RecordOptions & JsonFlag) =>
      show(await day.record(result, book, flags), flags),
    );
  program
    .command("settle")
    .description("say which pending transfers settled or failed, or with no answer list them")
    .argument("<book>", BOOK_HELP)
    .option("--settled <references...>", "these are in Posted", collect)
    .option("--failed <references...>", "these did not settle", collect)
    .option("--cancelled <references...>", "these were withdrawn", collect)
    .addOption(
      new Option("--all-due <answer>", "for every other one whose Settle Date has passed").choices(
        Object.keys(ANSWERS),
      ),
    )
    .option("--json", JSON_HELP)
    .action(settle);
}
