/** Files of the Common Domain Model as ordinary sheets, with notes on what was taken and what was not. */
import type { OutputSheet } from "../tables/layout";
import { nameKey } from "../tables/names";
import { meansAny } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import type { Workbook } from "../tables/workbook";
import type { Cells } from "./amounts";
import {
  checkIsCdm,
  convertAgreement,
  type Converted,
  convertSchedule,
  isSchedule,
  NOTHING,
  type ScheduleChooser,
} from "./documents";
import { type ExistingBook, surveyBook } from "./existing-book";
import { ImportError } from "./import-error";
import type { Figure } from "./margin-terms";
import { type Answers, FileNotes, type Note, type Question, STATUSES } from "./notes";
import { type ImportFile, parseFile } from "./parse";
import { haircutCells, importSheets } from "./sheets";

export interface ImportOptions {
  /** By the name of the file. */
  readonly answers?: Readonly<Record<string, Answers>>;
  /** Today's figures, by the name of the file. */
  readonly figures?: Readonly<Record<string, Readonly<Partial<Record<Figure, number>>>>>;
  /** The book that the sheets will join. */
  readonly book?: Workbook | null;
}

export interface Imported {
  readonly questions: readonly Question[];
  readonly notes: readonly Note[];
  /** The figures that each file's agreement needs, and that the book does not have. */
  readonly figures: readonly { readonly file: string; readonly figure: Figure; readonly currency: string }[];
  /** Null while a question has no answer. */
  readonly sheets: readonly OutputSheet[] | null;
}

interface Document {
  readonly file: ImportFile;
  /** Of its agreement and its schedule. */
  readonly name: string;
  readonly isSchedule: boolean;
  readonly notes: FileNotes;
}

export const NO_SCHEDULE = "none";
/** The most that a cell of Excel holds. */
const LONGEST_CELL = 32_767;

/** The file's name, less whatever a cell would read as a list, a formula or "any". */
function nameOf(file: string): string {
  const name = file
    .replace(/\.json$/i, "")
    .replace(/[;,\s]+/g, " ")
    .replace(/^[=+\-@ ]+/, "")
    .trim();
  return !name || meansAny(name) ? `${name} CSA`.trim() : name;
}

function openDocuments(files: readonly ImportFile[], { answers = {} }: ImportOptions): Document[] {
  const names = new Map<string, string>();
  return files.map((file) => {
    const root = parseFile(file);
    checkIsCdm(root, file.name);
    const name = nameOf(file.name);
    const namesake = names.get(nameKey(name));
    if (namesake)
      throw new ImportError(file.name, `and ${namesake} would both be named "${name}". Rename one of them.`);
    names.set(nameKey(name), file.name);
    return { file, name, isSchedule: isSchedule(root), notes: new FileNotes(file.name, answers[file.name] ?? {}) };
  });
}

/** Agreements come first, since a schedule that one of them takes is not imported again on its own. */
function convertAll(documents: readonly Document[]): Map<Document, Converted | null> {
  const schedules = documents.filter((document) => document.isSchedule);
  const labels = {
    [NO_SCHEDULE]: "None of these",
    ...Object.fromEntries(schedules.map(({ file }) => [file.name, file.name])),
  };
  const takers = new Map<Document, string[]>(schedules.map((schedule) => [schedule, []]));
  const converted = new Map<Document, Converted | null>();
  for (const document of documents.filter((one) => !one.isSchedule)) {
    const chooseSchedule = (): ReturnType<ScheduleChooser> => {
      if (schedules.length === 0) return null;
      const answer = document.notes.ask(
        "schedule",
        "It lists no eligible collateral. Which schedule applies?",
        labels,
        NO_SCHEDULE,
      );
      const chosen = schedules.find(({ file }) => file.name === answer);
      if (chosen) takers.get(chosen)!.push(document.name);
      return chosen ? { file: chosen.file.name, root: parseFile(chosen.file) } : null;
    };
    converted.set(document, convertAgreement(parseFile(document.file), chooseSchedule, document.notes));
  }
  for (const [schedule, names] of takers) {
    if (names.length > 0)
      schedule.notes.add("Taken", "Schedule", `Its rules and limits are those of ${listOf(names)}.`);
    converted.set(schedule, names.length > 0 ? NOTHING : convertSchedule(parseFile(schedule.file), schedule.notes));
  }
  return converted;
}

function haircutRows({ name, notes }: Document, { haircuts }: Converted, book: ExistingBook): Cells[] {
  if (!haircuts) return [];
  if (haircuts.length === 0) {
    return [
      {
        Schedule: name,
        Haircut: "Ineligible",
        Source: "Nothing was imported as eligible. Put your own rules in this row's place.",
      },
    ];
  }
  const rows = haircuts.map((row) => ({ Schedule: name, ...haircutCells(row) }));
  if (rows.some((cells) => Object.values(cells).some((cell) => String(cell).length > LONGEST_CELL))) {
    throw new ImportError(notes.file, "lists more issuers or assets in one rule than a cell holds. Split the rule.");
  }
  if (!book.hasGeneralRules) return rows;
  notes.add(
    "Taken",
    "Your own rules",
    "Your Haircuts has rules without a Schedule, which would apply here too. A last row with a haircut of 100% keeps them out.",
  );
  // An Ineligible row would override the imported rules as well. This one comes after them, and before the general ones.
  return [...rows, { Schedule: name, Haircut: 1, Source: "Whatever the rules above do not accept has no value." }];
}

function checkFits(
  { file, name }: Document,
  { agreement, haircuts, limits, ratingTerms }: Converted,
  book: ExistingBook,
): void {
  if ((haircuts && book.schedules.has(nameKey(name))) || (agreement && book.inAgreements.has(nameKey(name)))) {
    throw new ImportError(
      file.name,
      `would be named "${name}", which the book has already. Delete its rows there, or rename the file.`,
    );
  }
  const needed = {
    Agreements: !!agreement,
    Haircuts: !!haircuts,
    Limits: limits.length > 0,
    "Rating Terms": ratingTerms.length > 0,
  };
  const ignored = Object.entries(needed).find(([table, isNeeded]) => isNeeded && book.ignoredTables.has(table));
  if (ignored) {
    throw new ImportError(
      file.name,
      `has ${ignored[0]}, and the book's mapping says not to read that table. Change the mapping first.`,
    );
  }
}

/** Throws nothing but an ImportError. */
export function importFiles(files: readonly ImportFile[], options: ImportOptions = {}): Imported {
  const documents = openDocuments(files, options);
  const book = surveyBook(options.book ?? null);
  const converted = convertAll(documents);
  const tables = {
    Agreements: [] as Cells[],
    Haircuts: [] as Cells[],
    Limits: [] as Cells[],
    "Rating Terms": [] as Cells[],
  };
  const figures: Imported["figures"][number][] = [];

  for (const document of documents) {
    const { file, name, notes } = document;
    const result = converted.get(document);
    if (!result) continue;
    checkFits(document, result, book);
    const needed = book.inRequirements.has(nameKey(name)) ? [] : result.figures;
    const given = options.figures?.[file.name] ?? {};
    const missing = needed.filter((figure) => given[figure] === undefined);
    if (missing.length > 0 && !document.isSchedule) {
      notes.add(
        "Check",
        "Today's figures",
        `It needs its ${listOf(missing)} each day, in its row or under the same name in Requirements.`,
      );
    }
    figures.push(
      ...needed.map((figure) => ({ file: file.name, figure, currency: String(result.agreement?.Currency ?? "") })),
    );
    const own = (cells: Cells): Cells => ({ Agreement: name, ...cells });
    const entered = Object.fromEntries(needed.map((figure) => [figure, given[figure] ?? null]));
    const route =
      document.isSchedule && needed.length > 0 ? { Route: missing.length ? null : "RQV", Currency: null } : {};
    if (result.agreement) tables.Agreements.push(own({ ...result.agreement, ...entered, ...route }));
    tables.Haircuts.push(...haircutRows(document, result, book));
    tables.Limits.push(...result.limits.map(own));
    tables["Rating Terms"].push(...result.ratingTerms.map(own));
  }

  const questions = documents.flatMap(({ notes }) => notes.questions);
  const notes = documents.flatMap((document) =>
    STATUSES.flatMap((status) => document.notes.notes.filter((note) => note.status === status)),
  );
  const noteRows = notes.map(({ file, status, term, text }) => ({
    File: file,
    Status: status,
    Term: term,
    Note: text,
  }));
  const isWhole = questions.every(({ answer }) => answer !== null);
  return {
    questions,
    notes,
    figures,
    sheets: isWhole ? importSheets({ "Import Notes": noteRows, ...tables }, book) : null,
  };
}
