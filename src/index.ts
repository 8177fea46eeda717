/** The library: read a book, optimise it, check it, and verify an exported result. It runs on Node. */
import { loadBook, verifyFile } from "./hosts/files/open";
import { stressTest } from "./hosts/files/stress";
import { nodeSolvers } from "./hosts/worker/solvers-node";
import { valueBook } from "./book/valuation";
import { callReportsOf } from "./day/calls";
import type { CallReport } from "./day/json-types";
import { auditPack } from "./audit/pack";
import { eligibilityOf } from "./report/eligibility";
import { checkReport, optimizeReport } from "./report/json";
import type { CheckReport, EligibilityReport, OptimizeReport, Verification } from "./report/json-types";
import { stressSheets } from "./report/stress-sheets";
import type { StressTest, StressTestOptions } from "./report/stress-types";
import { resultSheets } from "./audit/result-sheets";
import { optimize as search } from "./search/optimize";
import { OptionError } from "./tables/option-spec";
import { RUN_OPTIONS, type RunOptions } from "./search/options";
import type { OutputSheet } from "./tables/layout";
import type { Problem } from "./tables/problem";

export { InputError } from "./hosts/files/input-error";
export { instruct, record, settle } from "./hosts/files/day/library";
export type {
  AnswersByReference,
  FileReport,
  InstructOptions,
  InstructReport,
  RecordOptions,
  RecordReport,
  SettleReport,
  TransferReport,
} from "./day/json-types";
export type { AccountReport, FreeReport, LineReport, MovementReport, ReserveReport } from "./report/json-types";
export type { ScenarioReport, StressTest, StressTestOptions } from "./report/stress-types";
export type { MarketTotal } from "./reading/tie-out";
export type { UnreadColumns } from "./reading/understanding";
export type { Answer, MappingEntry, Question } from "./tables/question";
export {
  type CallReport,
  type CheckReport,
  type EligibilityReport,
  OptionError,
  type OptimizeReport,
  type Problem,
  type Verification,
};

/** A book that was read without error. Only `readBook` makes one. */
export interface Book {
  readonly valuationDate: string;
  readonly currency: string;
  /** Warnings and notes. */
  readonly problems: readonly Problem[];
}

export interface Progress {
  readonly stage: string;
  readonly seconds: number;
  /** Of the best certified plan so far. */
  readonly cost: number | null;
  readonly lowerBound: number | null;
}

export interface OptimizeOptions extends Partial<RunOptions> {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting ends the run with its best result so far. */
  readonly signal?: AbortSignal;
}

export interface Optimization extends OptimizeReport {
  /** The result workbook, as `--out` writes it. */
  toXlsx(): Promise<Uint8Array>;
  /** The JSON audit pack, as `--audit` writes it. */
  toAuditPack(): string;
}

// The typed book stays private, so that it is free to change.
const contents = new WeakMap<Book, ReturnType<typeof loadBook>>();

function contentOf(book: Book): ReturnType<typeof loadBook> {
  const content = contents.get(book);
  if (!content) throw new TypeError("Pass the book that `await readBook(path)` returned.");
  return content;
}

/** Reads an .xlsx file or a folder of CSV files. Rejects with an InputError that lists every problem. */
export async function readBook(path: string): Promise<Book> {
  const reading = loadBook(path);
  const { book, problems } = reading;
  const handle = { valuationDate: book.settings.valuationDate, currency: book.settings.reportingCurrency, problems };
  contents.set(handle, reading);
  return handle;
}

/** Look at `status` before acting on the result. Rejects with an OptionError for an option that cannot be used. */
export async function optimize(
  book: Book,
  { onProgress, signal, ...options }: OptimizeOptions = {},
): Promise<Optimization> {
  const unknown = Object.keys(options).find((name) => !RUN_OPTIONS.some(({ key }) => key === name));
  if (unknown)
    throw new OptionError(`"${unknown}" is not an option. They are ${RUN_OPTIONS.map(({ key }) => key).join(", ")}.`);
  const result = await search(contentOf(book).book, options, nodeSolvers(), { onProgress, signal });
  let sheets: OutputSheet[] | undefined;
  const laidOut = (): OutputSheet[] => (sheets ??= resultSheets(result, { problems: book.problems }));
  return {
    ...optimizeReport(result, book.problems),
    toXlsx: async () => (await import("./hosts/files/write-xlsx")).writeXlsx(laidOut()),
    toAuditPack: () => auditPack(laidOut()),
  };
}

/** Judges what is posted today, with no search. */
export async function check(book: Book): Promise<CheckReport> {
  return checkReport(contentOf(book), nodeSolvers());
}

/** Today's calls and returns, with their deadlines. */
export async function calls(book: Book): Promise<CallReport[]> {
  return callReportsOf(valueBook(contentOf(book).book));
}

/** What can be posted where: the collateral value of the free inventory, by account and asset class. */
export async function eligibility(book: Book): Promise<EligibilityReport> {
  return eligibilityOf(contentOf(book).book);
}

/** Runs the book's scenarios. Rejects with an InputError where it has none, or they have errors. */
export async function stress(book: Book, options: StressTestOptions = {}): Promise<StressTest> {
  const { report } = await stressTest(contentOf(book), options, nodeSolvers());
  return { ...report, toXlsx: async () => (await import("./hosts/files/write-xlsx")).writeXlsx(stressSheets(report)) };
}

/** Checks a result workbook (.xlsx) or an audit pack (.json). Rejects with an InputError where it cannot be opened. */
export async function verify(path: string): Promise<Verification> {
  return verifyFile(path, nodeSolvers());
}
