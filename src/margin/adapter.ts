import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import type { Exact } from "./exact";

/** What an adapter needs to know of the agreement and the book. */
export interface AdapterContext {
  /** The agreement's. */
  readonly currency: string;
  readonly valuationDate: string;
  readonly hasRate: (currency: string) => boolean;
  /** Into the agreement's currency. A missing rate is reported for `place`. */
  readonly convert: (amount: number, currency: string, place: Place) => Exact;
  readonly log: ProblemLog;
}

/** An IM figure before its threshold, in the agreement's currency. */
export interface Margin {
  readonly amount: Exact;
  readonly parts: readonly { readonly label: string; readonly amount: Exact }[];
  /** The one that set the figure; "" where the file names none. */
  readonly regulation: string;
}

/** The largest, and of equals the first regulation by name, so that row order does not matter. */
export function worstOf(margins: readonly Margin[]): Margin {
  return [...margins].sort((a, b) => b.amount.comparedTo(a.amount) || (a.regulation < b.regulation ? -1 : 1))[0];
}
