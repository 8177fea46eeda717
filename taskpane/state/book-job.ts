/** Starts work that needs the book as it is now. Where its formulas may show old values, the user is asked first. */
import type { BookView } from "../../src/hosts/worker/engine-views";
import type { Problem } from "../../src/tables/problem";
import type { Workbook } from "../../src/tables/workbook";
import { currentHost } from "../host/host";
import { type Notice, noticeStore, perform, type Reporter } from "./activity";
import { hasTables, rereadBook } from "./book";
import { tabStore } from "./tab";

export interface CurrentBook extends BookView {
  readonly workbook: Workbook;
  readonly problems: readonly Problem[];
  /** For whatever is made from a book that may hold old values. Empty for any other. */
  readonly staleWarnings: readonly string[];
}

type Staleness = NonNullable<Workbook["stale"]>;
type Answer = "calculate" | "use as shown";

const CAUSES: Readonly<Record<Staleness, string>> = {
  manual: "is in manual calculation",
  calculating: "has not been fully calculated",
};

function question(stale: Staleness, answer: (choice: Answer) => Promise<void>): Notice {
  const risk = `The workbook ${CAUSES[stale]}, so its formulas may show old values.`;
  const useAsShown = { label: "Use the values shown", run: () => void answer("use as shown") };
  if (!currentHost().live) {
    const remedy = "To be sure of them, open it in Excel, press F9 and save it, then open it here again.";
    return { intent: "warning", text: `${risk} ${remedy}`, action: useAsShown };
  }
  const calculate = { label: "Calculate and continue", run: () => void answer("calculate") };
  return { intent: "warning", text: risk, action: calculate, otherAction: useAsShown };
}

/** An answer holds for one job, since the values may be old again by the next. */
export function performOnBook(
  job: (book: CurrentBook, reporter: Reporter) => Promise<void>,
  answer?: Answer,
): Promise<void> {
  return perform("Reading the book", async (reporter) => {
    if (answer === "calculate") await currentHost().live?.calculateWorkbook();
    const state = await rereadBook();
    const stale = state.status === "read" && hasTables(state) ? state.workbook.stale : undefined;
    if (stale && answer !== "use as shown")
      return noticeStore.set(question(stale, (choice) => performOnBook(job, choice)));
    if (state.status !== "read" || !state.view) {
      tabStore.set("book");
      if (state.status === "read" && state.transfers.some(({ overdue }) => overdue))
        throw new Error("First say whether the transfers that were due have settled.");
      throw new Error(hasTables(state) ? "The book has errors to correct first." : "There is no book to work on yet.");
    }
    const staleWarnings = stale
      ? [`This may rest on old values: it was read from a workbook that ${CAUSES[stale]}.`]
      : [];
    const warnings = [...state.view.warnings, ...staleWarnings];
    await job({ ...state.view, warnings, staleWarnings, problems: state.problems, workbook: state.workbook }, reporter);
  });
}
