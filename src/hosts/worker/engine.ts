/** Everything heavy that the pane asks for. It runs in a worker, which loads each part when it is first needed. */
import type { Mapping } from "../../reading/mapping";
import type { SheetOptions } from "../../audit/result-sheets";
import type { InstructOptions } from "../../day/instructions/instruct";
import type { Allocation, Book } from "../../book/types";
import type { Verification } from "../../audit/verify";
import type { RunOptions } from "../../search/options";
import type { CircuitFormat } from "../../analysis/exchange/stamp";
import type { ReplayHooks, ReplayOptions } from "../../analysis/replay/replay";
import type { Plan, RunHooks, RunResult } from "../../search/result";
import type { Solvers } from "../../search/workers/solvers";
import type { StudyOptions } from "../../analysis/study/options";
import type { StudyHooks, StudyResult } from "../../analysis/study/result";
import type { OutputSheet } from "../../tables/layout";
import type { Workbook } from "../../tables/workbook";
import type { DecodedView, Measurements, NeighbourhoodView } from "./engine-circuits";
import { answer, record, recordAllocation, tryOverride, withOwnSheet } from "./engine-day";
import type { BookFile } from "./engine-own-files";
import type { ImportRequest } from "./engine-import";
import { viewPlan } from "./engine-plan";
import type { DayFiles } from "./engine-replay";
import type { StressHearing, StressRequest } from "./engine-stress";
import { inspect } from "./engine-views";

const stopper = new AbortController();
const { signal } = stopper;

let solvers: Promise<Solvers> | undefined;
const loadSolvers = (): Promise<Solvers> => (solvers ??= import("./solvers-browser").then((m) => m.browserSolvers()));

/** Loads what a run needs for its first answer. The HiGHS that it loads goes to the first who asks for one. */
async function prepare(): Promise<void> {
  solvers = loadSolvers().then(async (plain) => {
    const loaded = [await plain.loadHighs()];
    return { ...plain, loadHighs: async () => loaded.pop() ?? plain.loadHighs() };
  });
  await Promise.all([solvers, import("../../search/optimize")]);
}

/** Takes a lock for as long as this worker lives, and gives its name. Null where the browser has no locks. */
function holdLock(): Promise<string | null> {
  const name = `crho-engine-${Math.random()}`;
  return new Promise<string>((held, refused) => {
    navigator.locks.request(name, () => new Promise(() => held(name))).catch(refused);
  }).catch(() => null);
}

export const engine = {
  holdLock,
  prepare,
  stop: (): void => stopper.abort(),
  inspect,
  viewPlan,
  tryOverride,
  record,
  recordAllocation,
  answer,
  withOwnSheet,

  whyNot: async (result: RunResult, plan: Plan, account: number, position: number) =>
    (await import("../../analysis/why-not")).whyNot(result, plan, account, position),
  outgoing: async (workbook: Workbook, result: RunResult, plan: Plan, options?: InstructOptions) =>
    (await import("./engine-instruct")).outgoing(workbook, result, plan, options),
  ownSheetFiles: async (sheets: readonly OutputSheet[], file?: BookFile) =>
    (await import("./engine-own-files")).ownSheetFiles(sheets, file),

  readFiles: async (files: readonly File[]) => (await import("./engine-files")).readFiles(files),
  withMapping: async (workbook: Workbook, mapping: Mapping) =>
    (await import("./engine-files")).withMapping(workbook, mapping),
  previewImport: async (request: ImportRequest) => (await import("./engine-import")).previewImport(request),
  withSheets: async (workbook: Workbook | null, sheets: readonly OutputSheet[]) =>
    (await import("./engine-import")).withSheets(workbook, sheets),
  writeXlsx: async (sheets: readonly OutputSheet[]) => (await import("../files/write-xlsx")).writeXlsx(sheets),
  sampleSheets: async (sample: Workbook) => (await import("../../report/new-book/sample-sheets")).sampleSheets(sample),

  async optimize(
    book: Book,
    options: Partial<RunOptions>,
    start: Allocation | undefined,
    onProgress: RunHooks["onProgress"],
    onSnapshot: RunHooks["onSnapshot"],
  ): Promise<RunResult> {
    const { optimize } = await import("../../search/optimize");
    return optimize(book, options, await loadSolvers(), { start, onProgress, onSnapshot, signal });
  },

  async resultSheets(result: RunResult, options: SheetOptions): Promise<OutputSheet[]> {
    return (await import("../../audit/result-sheets")).resultSheets(result, options);
  },

  auditPack: async (sheets: readonly OutputSheet[]) => (await import("../../audit/pack")).auditPack(sheets),

  /** A workbook of result sheets, or the text of a JSON pack. */
  async verify(audit: Workbook | string): Promise<Verification> {
    const { verifyPack, verifyWorkbook } = await import("../../audit/verify");
    const solvers = await loadSolvers();
    return typeof audit === "string" ? verifyPack(audit, solvers) : verifyWorkbook(audit, solvers);
  },

  async stress(request: StressRequest, hear: StressHearing): Promise<void> {
    return (await import("./engine-stress")).stress(request, await loadSolvers(), signal, hear);
  },

  readySheet: async (workbook: Workbook, book: Book) => (await import("./engine-stress")).readySheet(workbook, book),

  /** The plan on one run's sheets, which must verify. */
  async planOn(sheets: Workbook): Promise<{ book: Book; allocation: Allocation }> {
    const { plan, verification } = await (await import("../../audit/verify")).openPlan(sheets, await loadSolvers());
    if (!plan) throw new Error(`The run's sheets cannot be used. ${verification.headline}`);
    return plan;
  },

  async study(book: Book, options: Partial<StudyOptions>, onProgress: StudyHooks["onProgress"]): Promise<StudyResult> {
    const { runStudy } = await import("../../analysis/study/study");
    return runStudy(book, options, await loadSolvers(), { onProgress, signal });
  },

  async eligibilitySheets(book: Book): Promise<OutputSheet[]> {
    const { eligibilityOf, eligibilitySheet } = await import("../../report/eligibility");
    return [eligibilitySheet(eligibilityOf(book))];
  },

  studySheets: async (study: StudyResult) => (await import("../../report/qaoa/study")).studySheets(study),

  async exportCircuit(book: Book, format: CircuitFormat, options: Partial<RunOptions>): Promise<string> {
    return (await import("./engine-circuits")).exportCircuit(book, format, options, await loadSolvers());
  },

  async viewNeighbourhood(book: Book, options: Partial<RunOptions>): Promise<NeighbourhoodView> {
    return (await import("./engine-circuits")).viewNeighbourhood(book, options, await loadSolvers());
  },

  async decode(book: Book, measurements: Measurements): Promise<DecodedView> {
    return (await import("./engine-circuits")).decode(book, measurements, await loadSolvers());
  },

  async replay(days: readonly DayFiles[], options: Partial<ReplayOptions>, onProgress: ReplayHooks["onProgress"]) {
    return (await import("./engine-replay")).replayDays(days, options, await loadSolvers(), { onProgress, signal });
  },
};

export type Engine = typeof engine;
