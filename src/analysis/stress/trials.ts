import type { Highs } from "highs";
import type { Scenario } from "../../book/scenarios";
import type { Allocation, Book } from "../../book/types";
import type { ValuedBook } from "../../book/valuation";
import type { RunResult } from "../../search/result";
import { type Cover, coverModelOf, findCover, isSmall } from "./cover";
import { shockedBook } from "./shock";

/** A scenario at one multiple of its sizes. It keeps no model, since a bank's takes tens of megabytes. */
export interface Trial extends Cover {
  readonly multiple: number;
  /** The shocked book, without its reserves. */
  readonly valued: ValuedBook;
  readonly isSmall: boolean;
}

/** Either may throw, to stop the work. */
interface TrialHooks {
  readonly beforeTrial: (multiple: number) => Promise<void>;
  /** The full search, until it covers the book. */
  readonly search: (book: Book, start: Allocation) => Promise<Pick<RunResult, "status" | "best">>;
}

/** The multiples of one scenario that have been tried. Each is tried once, starting from the nearest that was covered. */
export class Trials {
  private readonly byMultiple = new Map<number, Trial>();

  constructor(
    private readonly highs: Highs,
    private readonly book: Book,
    private readonly scenario: Scenario,
    private readonly hooks: TrialHooks,
  ) {}

  /** The smallest multiple first. */
  get all(): Trial[] {
    return [...this.byMultiple.values()].sort((a, b) => a.multiple - b.multiple);
  }

  async at(multiple: number): Promise<Trial> {
    const known = this.byMultiple.get(multiple);
    if (known) return known;
    await this.hooks.beforeTrial(multiple);
    const model = coverModelOf(shockedBook(this.book, this.scenario, multiple));
    const covered = this.all.filter((trial) => trial.covered);
    const near = covered.findLast((trial) => trial.multiple < multiple) ?? covered.at(0);
    const { book, accounts, today } = model;
    let cover = findCover(this.highs, model, near?.allocation);
    if (cover.inDoubt) {
      const { status, best } = await this.hooks.search(book, cover.allocation);
      if (status !== "infeasible") cover = { ...cover, allocation: best.allocation, covered: status === "certified" };
    }
    const trial = { ...cover, multiple, valued: { book, accounts, today }, isSmall: isSmall(model) };
    this.byMultiple.set(multiple, trial);
    return trial;
  }

  /** Takes in what a longer search, or the certificate, has found at a multiple that was tried. */
  correct(multiple: number, allocation: Allocation, covered: boolean): void {
    this.byMultiple.set(multiple, { ...this.byMultiple.get(multiple)!, allocation, covered });
  }
}
