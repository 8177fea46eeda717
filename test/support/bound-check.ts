import { valueBook } from "../../src/book/valuation";
import { decompose, leastTickets } from "../../src/master/decomposition/decompose";
import { relax, relaxedBound } from "../../src/master/relaxation";
import { costModelOf } from "../../src/model/cost-model";
import { bruteForce } from "./brute-force";
import { deskBook } from "./desk-book";
import { tinyBook } from "./tiny-book";

/** Between them, these draw on every rule. */
export const bookOfAnyKind = (seed) => (seed % 4 ? deskBook(seed) : tinyBook(seed));

/**
 * For one small book, by how much each kind of bound lies under the truth of brute force. A negative figure is a false bound.
 * Null for a book that has no valid allocation, or nothing to decide.
 */
export function boundSlacks(highs, book) {
  const { best, costByTickets } = bruteForce(book);
  const model = costModelOf(valueBook(book));
  if (!best || best.shortfall + best.missed > 0 || model.open.length === 0) return null;
  const { prices } = relax(highs, model, { fewTickets: model.ticketCap < Infinity });
  // An incumbent that is a little too dear leaves branch and price to find the optimum itself.
  const options = { prices, cost: best.cost + 1, reach: 0.2, rounds: 20, work: 300_000, deadline: Infinity };
  const fewest = Math.min(...costByTickets.keys());
  return {
    relaxation: best.cost - relaxedBound(model, { prices }),
    decomposition: best.cost - decompose(highs, model, { ...options, nodes: 0 }).bound,
    "decomposition cut short": best.cost - decompose(highs, model, { ...options, nodes: 0, rounds: 2, work: 1 }).bound,
    "branch and price": best.cost - decompose(highs, model, { ...options, nodes: 20 }).bound,
    "fewest tickets": fewest - leastTickets(highs, model, fewest, 4, Infinity),
  };
}
