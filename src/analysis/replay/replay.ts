/** Shadow mode: the desk, greedy and CRHO each go through a series of days from their own allocation of the day before. */
import type { Allocation, Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { certify, type Plan } from "../../master/certificate";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { greedyAllocation } from "../../search/greedy";
import { optimize } from "../../search/optimize";
import { resolveOptions } from "../../tables/option-spec";
import { resolveRunOptions, type RunOptions } from "../../search/options";
import { carryOver, closingFrom } from "./carry";
import { agreedTargets, withoutPending, withTargets } from "./day-book";
import { REPLAY_OPTIONS, type SeriesOptions } from "./options";
import type { Solvers } from "../../search/workers/solvers";

export type ReplayOptions = RunOptions & SeriesOptions;

export interface ReplayHooks {
  /** Before each day. `day` counts from 1. */
  readonly onProgress?: (progress: { readonly date: string; readonly day: number; readonly days: number }) => void;
  /** Aborting keeps the days that are complete. */
  readonly signal?: AbortSignal;
}

/** A plan with the book it was made for, whose Posted is where it started. */
export interface Outcome {
  readonly book: Book;
  readonly plan: Plan;
}

export interface ReplayDay {
  readonly date: string;
  /** Calendar days until the next book; 1 for the last. */
  readonly daysHeld: number;
  /** `highs` starts where `cr-ho-qaoa` does, and is its best plan without QAOA. */
  readonly outcomes: Readonly<Record<"current" | "greedy" | "highs" | "cr-ho-qaoa", Outcome>>;
  /** What matured or left between the days, and why our own plan is not certified. */
  readonly notes: readonly string[];
}

export interface Replay {
  readonly options: ReplayOptions;
  readonly currency: string;
  readonly days: readonly ReplayDay[];
  readonly stopped: boolean;
  /** Some book has a pending transfer, or an asset that takes days to settle. */
  readonly hasSettlementLag: boolean;
}

const DAY = 86_400_000;

/** `books` come from `readSeries`. The time limit is for each day. Throws OptionError for a bad option. */
export async function runReplay(
  books: readonly Book[],
  given: Partial<ReplayOptions>,
  solvers: Solvers,
  { onProgress, signal }: ReplayHooks = {},
): Promise<Replay> {
  const run = resolveRunOptions({ ...given, frontierPoints: 0 });
  const options = { ...run, ...resolveOptions<SeriesOptions>(REPLAY_OPTIONS, given) };
  const opening = options.posted === "opening";
  const count = books.length - Number(opening);
  const highs = await solvers.loadHighs();
  const judge = (book: Book, choose: (model: CostModel) => Allocation): Outcome => {
    const model = costModelOf(valueBook(book));
    return { book, plan: certify(highs, model, choose(model)) };
  };
  const days: ReplayDay[] = [];

  const settled = books.map((book) => withoutPending(book, options.posted));

  for (const [index, book] of settled.slice(0, count).entries()) {
    const date = book.settings.valuationDate;
    const next = settled.at(index + 1);
    onProgress?.({ date, day: index + 1, days: count });
    const startOf = (method: keyof ReplayDay["outcomes"]): { start: Book; losses: readonly string[] } => {
      const yesterday = days.at(-1)?.outcomes[method];
      if (!yesterday) return { start: book, losses: [] };
      const { posted, losses } = carryOver({ book: yesterday.book, allocation: yesterday.plan.allocation }, book);
      return { start: { ...book, posted }, losses };
    };
    const [desk, greedy, ours] = [startOf("current"), startOf("greedy"), startOf("cr-ho-qaoa")];
    const deskAfter = opening ? { ...book, posted: closingFrom(next!, book) } : book;
    const deskStart = opening ? book : desk.start;
    const targets = agreedTargets(books[index], opening || index > 0 ? deskStart : null);
    const result = await optimize(withTargets(ours.start, targets), run, solvers, { signal });
    if (signal?.aborted) break;
    const reserves = result.best.assessment.breaches.filter(({ code }) => code === "reserve");
    const fault = [
      ...result.shortfalls.map(({ cause }) => cause),
      ...reserves.map(({ message }) => message),
      ...result.conflicts,
    ];
    days.push({
      date,
      daysHeld: next ? (Date.parse(next.settings.valuationDate) - Date.parse(date)) / DAY : 1,
      outcomes: {
        current: judge(withTargets(deskStart, targets), () => valueBook(deskAfter).today),
        greedy: judge(withTargets(greedy.start, targets), (model) => greedyAllocation(model)),
        highs: { book: result.book, plan: result.baselines.highs },
        "cr-ho-qaoa": { book: result.book, plan: result.best },
      },
      notes: [...new Set([...desk.losses, ...greedy.losses, ...ours.losses, ...fault])],
    });
  }
  const hasSettlementLag = books.some(({ pending, positions }) => pending || positions.some((p) => p.settlementDays));
  return {
    options,
    currency: books[0].settings.reportingCurrency,
    days,
    stopped: days.length < count,
    hasSettlementLag,
  };
}
