import type { Book } from "../book/types";
import { type OptionSpec, resolveOptions } from "../tables/option-spec";
import { QUANTUM_OPTIONS, type QuantumOptions, resolveQuantumOptions } from "../qaoa/options";

export interface SearchOptions {
  readonly seed: number;
  /** In seconds. */
  readonly timeLimit: number;
  readonly gap: number;
  /** Replaces the book's Max Tickets for the run. Null keeps the book's. */
  readonly maxTickets: number | null;
  /** True sets the book's Scope to Calls Only for the run. False keeps the book's. */
  readonly callsOnly: boolean;
  readonly frontierPoints: number;
  /** Null: as many as suit the machine. */
  readonly workers: number | null;
}

export type RunOptions = SearchOptions & QuantumOptions;

export const SEARCH_OPTIONS: readonly OptionSpec[] = [
  {
    key: "timeLimit",
    flag: "time-limit",
    label: "Time limit",
    help: "Seconds after which the best result so far is returned.",
    type: "number",
    min: 0.1,
    max: 86_400,
    default: 30,
  },
  {
    key: "maxTickets",
    flag: "max-tickets",
    label: "Max tickets",
    help: "The most movements for the whole run. Replaces the book's own Max Tickets setting.",
    type: "integer",
    min: 0,
    max: 1_000_000,
    default: null,
  },
  {
    key: "callsOnly",
    flag: "calls-only",
    label: "Calls only",
    help: "Only meet calls and collect returns, with no substitution to save cost.",
    type: "flag",
    default: false,
  },
  {
    key: "gap",
    flag: "gap",
    label: "Gap",
    help: "Stop once the cost is proven to be within this fraction of the best possible.",
    type: "number",
    min: 0,
    max: 1,
    default: 0.0001,
  },
  {
    key: "seed",
    flag: "seed",
    label: "Seed",
    help: "A run that does not reach its time limit gives the same result for the same seed.",
    type: "integer",
    min: 0,
    max: 4_294_967_295,
    default: 1,
  },
  {
    key: "frontierPoints",
    flag: "frontier-points",
    label: "Frontier points",
    help: "How many plans with fewer tickets to look for. 0 leaves all the time to the cheapest plan.",
    type: "integer",
    min: 0,
    max: 20,
    default: 4,
  },
  {
    key: "workers",
    flag: "workers",
    label: "Workers",
    help: "Threads that solve at once. By default one a core, up to four.",
    type: "integer",
    min: 1,
    max: 64,
    default: null,
  },
];

export const RUN_OPTIONS: readonly OptionSpec[] = [...SEARCH_OPTIONS, ...QUANTUM_OPTIONS];

export function resolveRunOptions(given: Partial<RunOptions>): RunOptions {
  return { ...resolveOptions<SearchOptions>(SEARCH_OPTIONS, given), ...resolveQuantumOptions(given) };
}

/** The book with the run's Max Tickets and scope in place of its own, where the run has them. */
export function bookUnder(book: Book, { maxTickets, callsOnly }: RunOptions): Book {
  if (maxTickets === null && !callsOnly) return book;
  const scope = callsOnly ? ({ scope: "Calls Only" } as const) : {};
  return { ...book, settings: { ...book.settings, ...scope, maxTickets: maxTickets ?? book.settings.maxTickets } };
}
