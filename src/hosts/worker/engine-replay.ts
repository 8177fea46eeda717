import { type ReplayReport, replayReport, replaySheets } from "../../report/replay";
import { type ReplayHooks, type ReplayOptions, runReplay } from "../../analysis/replay/replay";
import { readSeries } from "../../analysis/replay/series";
import type { Solvers } from "../../search/workers/solvers";
import type { OutputSheet } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { readFiles } from "./engine-files";

/** One day's book: a workbook, or a folder's CSV files. */
export interface DayFiles {
  readonly name: string;
  readonly files: readonly File[];
}

export interface ReplayView {
  readonly problems: readonly Problem[];
  /** Null where a day's book has errors. */
  readonly outcome: { readonly report: ReplayReport; readonly sheets: readonly OutputSheet[] } | null;
}

export async function replayDays(
  days: readonly DayFiles[],
  options: Partial<ReplayOptions>,
  solvers: Solvers,
  hooks: ReplayHooks,
): Promise<ReplayView> {
  const series = await Promise.all(days.map(async ({ name, files }) => ({ name, workbook: await readFiles(files) })));
  const { books, problems } = readSeries(series);
  if (!books) return { problems, outcome: null };
  const replay = await runReplay(books, options, solvers, hooks);
  return { problems, outcome: { report: replayReport(replay), sheets: replaySheets(replay) } };
}
