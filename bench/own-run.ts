import { execFileSync } from "node:child_process";
import path from "node:path";
import type { RunOptions } from "../src/search/options";
import { gapOf } from "../src/search/result";

export interface OwnRun {
  readonly status: string;
  readonly cost: number;
  readonly gap: number | null;
  readonly tickets: number;
  /** The best certified cost and the bound as time went by. */
  readonly costs: readonly { readonly seconds: number; readonly cost: number; readonly lowerBound: number | null }[];
  readonly seconds: number;
  readonly megabytes: number;
}

/** CRHO on a book's file or folder, with two workers. `dist` is the build: by default this checkout's. */
export function ownRun(
  book: string,
  options: Partial<RunOptions>,
  dist = path.resolve(__dirname, "..", process.env.CRHO_DIST ?? "dist"),
): OwnRun {
  const values = [path.join(__dirname, "timed-run.js"), dist, book, JSON.stringify({ workers: 2, ...options })];
  return JSON.parse(execFileSync(process.execPath, values, { encoding: "utf8" }));
}

/** When it first had a certified cost of at most `cost`. */
export const secondsTo = (run: OwnRun, cost: number): number =>
  run.costs.find((point) => point.cost <= cost)?.seconds ?? Infinity;

/** When it first had a certified cost of at most `most` that was proven to be within `gap` of the best possible. */
export function secondsToGap(run: OwnRun, gap: number, most = Infinity): number {
  const proven = run.costs.find(
    ({ cost, lowerBound }) => cost <= most && lowerBound !== null && gapOf(cost, lowerBound) <= gap,
  );
  return proven?.seconds ?? Infinity;
}

export const percent = (fraction: number | null): string =>
  fraction === null ? "none" : `${(100 * fraction).toFixed(2)}%`;
export const seconds = (time: number): string => (time < Infinity ? `${time.toFixed(1)} s` : "never");
