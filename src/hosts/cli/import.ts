/** `crho import`: agreements and schedules of the Common Domain Model as sheets. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { type Command, Option } from "commander";
import { type Imported, importFiles, NO_SCHEDULE } from "../../cdm/import";
import { ImportError } from "../../cdm/import-error";
import type { Answers, Question, Topic } from "../../cdm/notes";
import { checkSize, type ImportFile } from "../../cdm/parse";
import { MARGIN_READINGS } from "../../cdm/valuations";
import { csvText } from "../../day/csv-text";
import { Exact } from "../../margin/exact";
import { groupBy } from "../../tables/group";
import type { OutputSheet, OutputValue } from "../../tables/layout";
import { listOf } from "../../tables/wording";
import type { Workbook } from "../../tables/workbook";
import { InputError, refusalOf } from "../files/input-error";
import { isLitter, isTextTable } from "../files/read-bytes";
import { FileError } from "../files/read-error";
import { workbookFromPath } from "../files/read-path";
import { checkOutput, saveFile, saveSheets } from "../files/write-path";
import { JSON_HELP } from "./command";
import { print, printJson, say } from "./print";

interface Flags {
  readonly party?: string;
  readonly out: string;
  readonly add?: boolean;
  readonly schedule?: string;
  readonly marginPercentage?: string;
  readonly ratedByAll?: boolean;
  readonly plainAssets?: boolean;
  readonly anyMeansAll?: boolean;
  readonly json?: boolean;
}

const REMEDIES: Readonly<Record<Topic, string>> = {
  party: "Say with --party",
  marginPercentage: "Say with --margin-percentage",
  schedule: "Say with --schedule",
  ratedByAll: "If so, import it with --rated-by-all.",
  plainAssets: "If so, import it with --plain-assets.",
  anyMeansAll: "If so, import it with --any-means-all.",
};

function withRemedy({ topic, text, options }: Question): string {
  const choices = options.flatMap(({ value, label }) => {
    if (topic === "marginPercentage") return `${value} (${label})`;
    return value === NO_SCHEDULE ? [] : label;
  });
  const remedy = REMEDIES[topic];
  return `${text} ${remedy.endsWith(".") ? remedy : `${remedy}: ${choices.join("; ")}.`}`;
}

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? String(error);

function load(file: string): ImportFile {
  const name = path.basename(file);
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new ImportError(file, "is not a file. Give the .json files themselves.");
    checkSize(name, stats.size);
    return { name, bytes: readFileSync(file) };
  } catch (error) {
    if (error instanceof ImportError) throw error;
    const cause = codeOf(error) === "ENOENT" ? "does not exist" : `could not be opened (${codeOf(error)})`;
    throw new ImportError(file, `${cause}. Check the path.`);
  }
}

const isWorkbook = (out: string): boolean => /\.xls[xm]$/i.test(out);

/** The book that is at `out` already. */
function bookAt({ out, add }: Flags): Workbook | null {
  if (!existsSync(out)) {
    if (/^$|\.(?:xlsm|xls|xlsb|ods|csv|json)$/i.test(out)) {
      throw refusalOf(out, "--out needs a folder, or a name that ends in .xlsx.");
    }
    return null;
  }
  if (statSync(out).isDirectory()) {
    return readdirSync(out).some((name) => isTextTable(name) && !isLitter(name)) ? workbookFromPath(out) : null;
  }
  if (!isWorkbook(out)) throw refusalOf(out, `${out} is neither a folder nor an .xlsx workbook. Choose another name.`);
  if (!add) throw refusalOf(out, `${out} exists already. Choose another name, or add the sheets to it with --add.`);
  return workbookFromPath(out);
}

function csvOf({ tables: [{ columns, rows }] }: OutputSheet): string {
  const field = (value: OutputValue, c: number): OutputValue =>
    typeof value === "number" && columns[c].format === "percent" ? `${new Exact(value).times(100).toFixed()}%` : value;
  return csvText([columns.map(({ header }) => header), ...rows.map((row) => row.map(field))]);
}

/** All of the files, or none: haircuts without their limits would pass for the whole agreement. */
function saveFolder(folder: string, sheets: readonly OutputSheet[]): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw refusalOf(folder, `The folder ${folder} cannot be made (${codeOf(error)}). Choose another place.`);
  }
  const written: string[] = [];
  try {
    for (const sheet of sheets) {
      const file = path.join(folder, `${sheet.name}.csv`);
      if (existsSync(file)) throw refusalOf(file, `${file} exists already. Choose another folder.`);
      saveFile(file, csvOf(sheet));
      written.push(file);
    }
  } catch (error) {
    for (const file of written) rmSync(file);
    throw error;
  }
}

async function save(out: string, sheets: readonly OutputSheet[]): Promise<void> {
  if (existsSync(out) ? statSync(out).isDirectory() : !isWorkbook(out)) return saveFolder(out, sheets);
  if (!existsSync(out)) {
    checkOutput(out, [], ".xlsx");
    return saveSheets(out, sheets);
  }
  const { putSheet } = await import("../files/xlsx/put-sheet");
  const whole = sheets.reduce<Uint8Array>((bytes, sheet) => putSheet(out, bytes, sheet), readFileSync(out));
  saveFile(out, whole);
}

function answersOf(flags: Flags): Answers {
  const yes = (flag?: boolean): string | undefined => (flag ? "yes" : undefined);
  return {
    party: flags.party,
    marginPercentage: flags.marginPercentage,
    schedule: flags.schedule && path.basename(flags.schedule),
    ratedByAll: yes(flags.ratedByAll),
    plainAssets: yes(flags.plainAssets),
    anyMeansAll: yes(flags.anyMeansAll),
  };
}

function printNotes({ notes, questions }: Imported, answers: Answers): void {
  for (const [file, own] of groupBy(notes, (note) => note.file)) {
    const open = questions.filter((question) => question.file === file && answers[question.topic] === undefined);
    const lines = [
      ...own.map(({ status, term, text }) => `${status.padEnd(8)}  ${term}: ${text}`),
      ...open.map((question) => `Question  ${withRemedy(question)}`),
    ];
    print(`${file}\n${lines.map((line) => `  ${line}`).join("\n")}\n`);
  }
}

async function convert(paths: readonly string[], flags: Flags): Promise<void> {
  const { schedule, out } = flags;
  const listsSchedule = paths.some((file) => schedule && path.resolve(file) === path.resolve(schedule));
  const files = [...paths, ...(schedule && !listsSchedule ? [schedule] : [])].map(load);
  const answers = answersOf(flags);
  const book = bookAt(flags);
  const imported = importFiles(files, { book, answers: Object.fromEntries(files.map(({ name }) => [name, answers])) });
  const { sheets, questions, notes } = imported;
  if (!sheets) {
    const open = questions.filter(({ answer }) => answer === null);
    throw new InputError(open.map((asked) => ({ severity: "error", table: asked.file, message: withRemedy(asked) })));
  }
  if (schedule && !questions.some(({ topic, answer }) => topic === "schedule" && answer === answers.schedule)) {
    throw refusalOf(schedule, `--schedule needs a schedule's file, and an agreement that lists no collateral itself.`);
  }
  await save(out, sheets);
  const names = sheets.map(({ name }) => name);
  if (flags.json) printJson({ status: "imported", sheets: names, notes, questions });
  else printNotes(imported, answers);
  say(`Wrote ${listOf(names)} to ${out}`);
}

const run = (paths: readonly string[], flags: Flags): Promise<void> =>
  convert(paths, flags).catch((error: unknown) => {
    if (error instanceof ImportError) throw refusalOf(error.file, error.message);
    throw error instanceof FileError ? new InputError([error.problem]) : error;
  });

export function addImportCommand(program: Command): void {
  const margin = new Option(
    "--margin-percentage <meaning>",
    "what marginPercentage is, in a file that leaves it in doubt",
  );
  program
    .command("import")
    .description("turn CSAs and collateral schedules of the Common Domain Model into sheets")
    .argument("<files...>", "CDM JSON files")
    .option("--party <name>", "which party we are: a name, an LEI, PARTY_1 or PARTY_2")
    .requiredOption("--out <file.xlsx|folder>", "a new workbook, or a folder, whose own files stay as they are")
    .option("--add", "add the sheets to the workbook under --out, whose own sheets stay as they are")
    .option("--schedule <file.json>", "the schedule of each agreement that lists no collateral itself")
    .addOption(margin.choices(MARGIN_READINGS))
    .option("--rated-by-all", "each rated asset has a rating from the agencies that the rules name")
    .option("--plain-assets", "no asset has a feature that the rules exclude and Inventory does not show")
    .option("--any-means-all", 'ask for all conditions of a rule that joins unlike ones by "any"')
    .option("--json", JSON_HELP)
    .action(run);
}
