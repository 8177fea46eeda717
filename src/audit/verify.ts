/** Checks an exported run from the file alone, without trusting the run that made it. */
import type { Highs } from "highs";
import type { Allocation, Book } from "../book/types";
import { NO_FIGURES, type PlanReport, type Verification } from "../report/json-types";
import { underScenario } from "../report/verdict";
import type { Solvers } from "../search/workers/solvers";
import type { Problem } from "../tables/problem";
import type { Workbook } from "../tables/workbook";
import { brokenSeals } from "./container/broken-seals";
import { Damage, itemsOf } from "./container/fields";
import { readOwnSheet, writtenName } from "./container/read-sheet";
import { AUDIT_SHEETS, fault, type Recomputed, runOf, type StoredSheet } from "./container/stored";
import { countOf, formatMoney, lookupBy } from "./container/text";
import * as format1 from "./format-1/recompute";
import { unescapeSheets } from "./format-2/escapes";
import { rebuild } from "./format-2/inputs";
import { recompute } from "./format-2/recompute";
import { FORMAT_VERSION, VERIFY_CAVEATS } from "./format-2/record";
import { readPack, unknownFormat } from "./pack";

export { VERIFY_CAVEATS, type Verification };

interface Format {
  readonly caveats: readonly string[];
  recompute(sheets: readonly StoredSheet[], highs: Highs): Recomputed<PlanReport>;
}

/** By the Format Version that a file states. */
const FORMATS = new Map<number, Format>([
  [1, format1],
  [FORMAT_VERSION, { caveats: VERIFY_CAVEATS, recompute: (sheets, highs) => recompute(unescapeSheets(sheets), highs) }],
]);

// One changed price can upset thousands of figures.
const MOST_PROBLEMS_A_TABLE = 10;

function refusal(message: string): Verification {
  const problems = [fault({ table: AUDIT_SHEETS.record }, message)];
  return {
    status: "invalid",
    headline: message,
    intact: false,
    run: null,
    ...NO_FIGURES,
    problems,
    caveats: VERIFY_CAVEATS,
  };
}

function abridged(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ sheet, table }: Problem): string => `${sheet}\n${table}`;
  const inTable = lookupBy(problems, keyOf);
  return [...new Set(problems.map(keyOf))].map(inTable).flatMap((all) => {
    const more = all.length - MOST_PROBLEMS_A_TABLE;
    if (more <= 0) return all;
    const { table, sheet } = all[0];
    return [...all.slice(0, -more), fault({ table, sheet }, `${table} has ${countOf(more, "more fault")}.`)];
  });
}

const nameOf = (sheets: readonly StoredSheet[]): string | null => sheets.map(runOf).find(Boolean) ?? null;
const versionOf = (sheets: readonly StoredSheet[]): number =>
  itemsOf(sheets, AUDIT_SHEETS.record, "Record").number("Format Version");

async function verifyRun(sheets: readonly StoredSheet[], solvers: Solvers): Promise<Verification> {
  const changes = abridged(brokenSeals(sheets));
  const common = { run: nameOf(sheets), caveats: VERIFY_CAVEATS };
  const changed = { status: "breached", intact: false } as const;
  const headline = "Not verified. The file is not as the run wrote it, or its figures do not follow from its inputs.";
  try {
    const version = versionOf(sheets);
    const format = FORMATS.get(version);
    if (!format) return refusal(unknownFormat(version));
    common.caveats = format.caveats;
    const { certified, figures, misstatements, breaches } = format.recompute(sheets, await solvers.loadHighs());
    const faults = [...changes, ...abridged(misstatements)];
    const report = { ...figures, problems: [...faults, ...abridged(breaches)] };
    if (faults.some(({ severity }) => severity === "error")) return { ...changed, ...common, headline, ...report };
    const cost = `${formatMoney(figures.objective.total)} ${figures.currency}`;
    const verdict = certified
      ? ({
          status: "certified",
          headline: `Verified. The allocation keeps every rule, it costs ${cost} as stated, and the hashes match.`,
        } as const)
      : ({
          status: "breached",
          headline: "The file is as the run wrote it, and its allocation does not meet every rule.",
        } as const);
    return {
      ...verdict,
      headline: underScenario(figures.scenario, verdict.headline),
      intact: true,
      ...common,
      ...report,
    };
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    return {
      ...changed,
      ...common,
      headline,
      ...NO_FIGURES,
      problems: [...changes, fault(error.place, error.message)],
    };
  }
}

/** A run written twice into one workbook is two sets of sheets. */
function runsIn(own: readonly StoredSheet[]): StoredSheet[][] {
  const ofRun = lookupBy(own, runOf);
  const names = [...new Set(own.map(runOf))].filter((run) => run !== null);
  const runs = names.flatMap((run) => {
    const named = lookupBy(ofRun(run), ({ name }) => name);
    const copies = [...new Set(ofRun(run).map(({ name }) => name))].map(named);
    const count = Math.max(...copies.map(({ length }) => length));
    return Array.from({ length: count }, (_, copy) => copies.map((sheets) => sheets[copy] ?? sheets[0]));
  });
  // An audit whose every first line was taken out is still an audit, and a changed one.
  return runs.length || !own.some(({ name }) => name === AUDIT_SHEETS.record) ? runs : [[...own]];
}

/** The runs in a workbook or in the text of a pack, or why there are none. */
function readRuns(audit: Workbook | string): StoredSheet[][] | string {
  if (typeof audit === "string") {
    const sheets = readPack(audit, [...FORMATS.keys()]);
    return typeof sheets === "string" ? sheets : [sheets];
  }
  const tooLarge = audit.sheets.find((sheet) => sheet.partial && writtenName(sheet) !== null);
  if (tooLarge) return `${tooLarge.name} is too large to be read here. Verify the run's JSON pack instead.`;
  const runs = runsIn(audit.sheets.flatMap((sheet) => readOwnSheet(sheet, audit.dateSystem) ?? []));
  if (runs.length) return runs;
  return `This workbook holds no audit. One is written by Optimize, by Export audit, or by "crho optimize --out FILE.xlsx".`;
}

/** Every run is checked. The answer is for the first that fails, or else for the last. */
async function verifyRuns(runs: readonly StoredSheet[][] | string, solvers: Solvers): Promise<Verification> {
  if (typeof runs === "string") return refusal(runs);
  const answers: Verification[] = [];
  for (const run of runs) answers.push(await verifyRun(run, solvers));
  const answer =
    answers.find(({ intact }) => !intact) ?? answers.find(({ status }) => status !== "certified") ?? answers.at(-1)!;
  if (runs.length === 1) return answer;
  const passed = answers.filter(({ status }) => status === "certified").length;
  const message = `The workbook holds ${runs.length} runs, and ${passed} of them verified. These figures are for run ${answer.run}.`;
  return { ...answer, problems: [{ severity: "info", table: AUDIT_SHEETS.record, message }, ...answer.problems] };
}

export const verifyWorkbook = (workbook: Workbook, solvers: Solvers): Promise<Verification> =>
  verifyRuns(readRuns(workbook), solvers);
export const verifyPack = (text: string, solvers: Solvers): Promise<Verification> =>
  verifyRuns(readRuns(text), solvers);

export interface VerifiedPlan {
  readonly verification: Verification;
  /** The name of each run in the file. A run that was written twice is listed once. */
  readonly runs: readonly string[];
  /** Only for a single intact run in the current format. `verification.status` says whether it is certified. */
  readonly plan: { readonly book: Book; readonly allocation: Allocation } | null;
}

/** Verifies a workbook or the text of a pack, and gives the plan in it. `name` picks one run among several. */
export async function openPlan(audit: Workbook | string, solvers: Solvers, name?: string): Promise<VerifiedPlan> {
  const all = readRuns(audit);
  if (typeof all === "string") return { verification: refusal(all), runs: [], plan: null };
  const runs = [...new Set(all.flatMap((sheets) => nameOf(sheets) ?? []))];
  const picked = all.filter((sheets) => name === undefined || nameOf(sheets) === name);
  const verification = await verifyRuns(picked.length ? picked : `This file holds no run ${name}.`, solvers);
  const isSingle = new Set(picked.map(nameOf)).size === 1;
  const isUsable = isSingle && verification.intact && versionOf(picked[0]) === FORMAT_VERSION;
  return { verification, runs, plan: isUsable ? rebuild(unescapeSheets(picked[0])) : null };
}
