/** The neighbourhood that an export, the formulas and the pane's drawing show. */
import type { Highs } from "highs";
import type { Allocation, Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import type { Plan } from "../../master/certificate";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { type Neighbourhood, neighbourhoodSource } from "../../qaoa/neighbourhood";
import { type QuantumOptions, resolveExportOptions } from "../../qaoa/options";
import { deriveSeed } from "../../quantum/random";
import { bookUnder, type RunOptions, SEARCH_OPTIONS, type SearchOptions } from "../../search/options";
import { OptionError, resolveOptions } from "../../tables/option-spec";
import { plainStart } from "../plain-start";

export const NEVER = (): boolean => false;
export const NO_ACTION = "The book leaves no action to choose: nothing can be pledged, recalled or swapped.";
const TURNS = 8;

/** It takes no prices from HiGHS, so it is the same everywhere. Null where the book allows no action. */
export function firstNeighbourhood(
  model: CostModel,
  start: Allocation,
  options: QuantumOptions,
  seed: number,
): Neighbourhood | null {
  const source = neighbourhoodSource({ model, prices: null, options }, start, NEVER);
  let found: Neighbourhood | null = null;
  for (let turn = 0; turn < TURNS; turn++) found ??= source(start, turn, deriveSeed(seed, turn));
  return found;
}

/** Unlike a run's, these may ask for more qubits than can be simulated. */
export const exportOptions = (given: Partial<RunOptions>): RunOptions => ({
  ...resolveOptions<SearchOptions>(SEARCH_OPTIONS, given),
  ...resolveExportOptions(given),
});

export const modelUnder = (book: Book, options: RunOptions): CostModel =>
  costModelOf(valueBook(bookUnder(book, options)));

/** Throws OptionError, with a message for the user, where the book has none. */
export function neighbourhoodOfBook(
  highs: Highs,
  book: Book,
  options: RunOptions,
): { start: Plan; neighbourhood: Neighbourhood } {
  const model = modelUnder(book, options);
  const start = plainStart(highs, model, Date.now() + 1000 * options.timeLimit)?.plan;
  if (!start)
    throw new OptionError(
      "No valid allocation was found for a neighbourhood to start from. Optimizing the book says why.",
    );
  const neighbourhood = firstNeighbourhood(model, start.allocation, options, options.seed);
  if (!neighbourhood) throw new OptionError(NO_ACTION);
  return { start, neighbourhood };
}
