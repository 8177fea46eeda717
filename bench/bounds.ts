/** Every kind of bound on thousands of seeded books: against brute force on tiny ones, and HiGHS on the whole of larger ones. */
import { createRequire } from "node:module";
import loadHighs, { type Highs } from "highs";
import type { Book } from "../src/book/types";
import { valueBook } from "../src/book/valuation";
import { decompose } from "../src/master/decomposition/decompose";
import { relax, relaxedBound } from "../src/master/relaxation";
import { costModelOf, withTicketCap } from "../src/model/cost-model";
import { isFaultless, scoreAllocation } from "../src/model/score";
import { greedyAllocation } from "../src/search/greedy";
import { solveBook } from "../src/search/subproblems";
import { generateBook } from "./generate";
import type { Measurement } from "./measurement";

type Slacks = Readonly<Record<string, number>>;

type BookOf = (seed: number) => Book;

// The tests' helpers have no types, so they are loaded where the compiler does not look.
const load = createRequire(__filename);
const { boundSlacks, bookOfAnyKind } = load("../test/support/bound-check") as {
  boundSlacks(highs: Highs, book: Book): Slacks | null;
  bookOfAnyKind: BookOf;
};
const { softLimitBook } = load("../test/support/soft-limit-book") as { softLimitBook: BookOf };

const [TINY_BOOKS, SOFT_LIMIT_BOOKS, LARGER_BOOKS] = [6000, 3000, 60];

/** HiGHS may stop short of the optimum, so this finds only a bound that is above a plan of HiGHS's. */
function slacksAgainstHighs(highs: Highs, seed: number): Slacks | null {
  const book = generateBook({
    seed,
    positions: 14,
    agreements: 2,
    tightLimits: seed % 3 === 0,
    largeLots: seed % 2 === 0,
  });
  const model = withTicketCap(costModelOf(valueBook(book)), 4 + (seed % 6));
  const { allocation } = solveBook(highs, model, greedyAllocation(model), 0, {
    nodes: 300,
    gap: 1e-5,
    deadline: Infinity,
  });
  const score = allocation && scoreAllocation(model, allocation);
  if (!isFaultless(score)) return null;
  const { prices } = relax(highs, model)!;
  const options = { prices, cost: score!.cost + 1, reach: 0.2, rounds: 20, work: 300_000, deadline: Infinity };
  const [root, branched] = [0, 10].map((nodes) => score!.cost - decompose(highs, model, { ...options, nodes }).bound);
  return {
    relaxation: score!.cost - relaxedBound(model, { prices }),
    decomposition: root,
    "branch and price": branched,
  };
}

function summarise(peer: string, books: readonly Slacks[]): Measurement[] {
  return Object.keys(books[0]).map((kind) => {
    const wrong = books.filter((slacks) => !(slacks[kind] >= -1e-6)).length;
    const tight = books.filter((slacks) => slacks[kind] < 0.5).length;
    const measured = `${wrong} false and ${tight} tight, on ${books.length} books with a valid allocation`;
    return { name: `${kind}, against ${peer}`, measured, target: { text: "none false", met: wrong === 0 } };
  });
}

export async function run(): Promise<Measurement[]> {
  const highs = await loadHighs();
  const all = (count: number, slacksOf: (seed: number) => Slacks | null): Slacks[] =>
    Array.from({ length: count }, (_, index) => slacksOf(index + 1) ?? []).flat();
  const tiny = all(TINY_BOOKS, (seed) => boundSlacks(highs, bookOfAnyKind(seed)));
  const softLimits = all(SOFT_LIMIT_BOOKS, (seed) => boundSlacks(highs, softLimitBook(seed)));
  const larger = all(LARGER_BOOKS, (seed) => slacksAgainstHighs(highs, seed));
  return [
    ...summarise("brute force", tiny),
    ...summarise("brute force with soft limits", softLimits),
    ...summarise("HiGHS", larger),
  ];
}
