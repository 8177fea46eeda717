/** What `crho stress --json` prints and the library returns. Money is in the reporting currency, at a scenario's own rates. */
import type { Side } from "../margin/requirement";
import type { Problem } from "../tables/problem";

export type StressStatus = "certified" | "shortfall" | "infeasible";

export interface StressedAccount {
  readonly agreement: string;
  readonly side: Side;
  readonly required: number;
  readonly held: number;
  readonly target: number;
  /** 0 where nothing is to be delivered. */
  readonly call: number;
  readonly shortfall: number;
  /** The requirement is a demo proxy, not official SIMM. */
  readonly proxy: boolean;
  /** The cause of a shortfall, and the like. Often empty. */
  readonly note: string;
}

/** A row of Scenarios, with its size in words. */
export interface ShockReport {
  readonly shock: string;
  readonly size: string;
  readonly groupBy: string;
  readonly value: string;
}

export interface ScenarioReport {
  readonly scenario: string;
  readonly status: StressStatus;
  readonly headline: string;
  /** For a shortfall, that none is smaller; for `infeasible`, that the rules conflict. */
  readonly proven: boolean;
  readonly calls: number;
  /** The least cash with which the calls can be met, whether or not so much is held. Null where it could not be worked out. */
  readonly cash: number | null;
  /** The cash that is free before the calls are met. */
  readonly freeCash: number;
  /** Of the calls. Reserves are not in it. */
  readonly shortfall: number;
  /** A multiple of the scenario's sizes, from 0 to 10. */
  readonly headroom: number;
  /** The same in whole basis points, where the scenario moves yields by one size. */
  readonly headroomBps: number | null;
  /** The same in a few words, in the scenario's own unit where it has one. */
  readonly headroomText: string;
  /** A larger multiple at which no allocation can cover. Null where none was shown. */
  readonly headroomLimit: number | null;
  /** Null where nothing does, up to a multiple of 10. */
  readonly runsOutFirst: string | null;
  readonly shocks: readonly ShockReport[];
  readonly accounts: readonly StressedAccount[];
  readonly reserves: readonly { readonly reserve: string; readonly minimum: number; readonly value: number }[];
  /** For a chart. Empty where the scenario has only downgrades. */
  readonly curve: readonly { readonly multiple: number; readonly calls: number; readonly deliverable: number }[];
}

export interface StressReport {
  /** `certified` where every scenario is, and otherwise the worst of them. `stopped` where some were not run. */
  readonly status: StressStatus | "stopped";
  readonly headline: string;
  readonly currency: string;
  readonly valuationDate: string;
  /** What was in place when the shocks came. */
  readonly start: "today" | "plan";
  /** The calls that are open with no shock. Each scenario's calls include them. */
  readonly callsBefore: number;
  readonly scenarios: readonly ScenarioReport[];
  /** How to read the figures. */
  readonly notes: readonly string[];
  readonly problems: readonly Problem[];
}

export interface StressTestOptions {
  /** The path of a result workbook or an audit pack, whose allocation is shocked in the place of today's. */
  readonly plan?: string;
  /** Which run, where that workbook holds several. */
  readonly run?: string;
  /** The one scenario to run. By default all are. */
  readonly scenario?: string;
  /** Seconds for each full search, which runs only where calls are short or hard to meet. */
  readonly timeLimit?: number;
  /** `done` of `total` scenarios are complete, and this multiple of the next is being tried. */
  readonly onProgress?: (progress: { scenario: string; done: number; total: number; multiple: number }) => void;
  /** Aborting keeps the scenarios that are complete. */
  readonly signal?: AbortSignal;
}

export interface StressTest extends StressReport {
  /** The workbook that `--out` writes. */
  toXlsx(): Promise<Uint8Array>;
}
