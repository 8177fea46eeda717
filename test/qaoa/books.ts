import { generateBook } from "../../bench/generate";
import { costModelOf } from "../../src/book/cost-model";
import { valueBook } from "../../src/book/valuation";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { runQuantumStage } from "../../src/qaoa/stage";
import { plainStart } from "../../src/qaoa/start";
import { inlineSolvers } from "../support/solvers";

export const modelOf = (book) => costModelOf(valueBook(book));

/** A book with its greedy allocation, or HiGHS's first. */
export async function started(book) {
  const model = modelOf(book);
  const { plan } = plainStart(await inlineSolvers.loadHighs(), model, Infinity);
  return { model, start: plan.allocation, startCost: plan.assessment.cost.total, tickets: plan.assessment.tickets };
}

export const runStage = ({ model, start }, options = {}, more = {}) =>
  runQuantumStage({
    model,
    start,
    prices: null,
    options: resolveQuantumOptions(options),
    seed: 1,
    shouldStop: () => false,
    ...more,
  });

/** A generated book, bent to meet the awkward rules: odd lots, large minimums, frozen and one-way accounts. */
export function awkwardBook(seed) {
  const book = generateBook({
    seed,
    positions: 16,
    agreements: 3,
    cashInCents: seed % 2 === 0,
    largeLots: seed % 3 === 0,
  });
  return {
    ...book,
    positions: book.positions.map((position, p) => ({
      ...position,
      lotSize: p % 4 === 1 ? Number((position.lotSize * 0.7 + 0.1).toFixed(1)) : position.lotSize,
      minQuantity: p % 5 === 2 ? 2.5 * position.lotSize : position.minQuantity,
    })),
    agreements: book.agreements.map((agreement, g) => ({
      ...agreement,
      maxTickets: g === 0 ? 12 : null,
      substitutionAllowed: g !== 1 || seed % 2 === 0,
      requirement:
        g === 2
          ? { ...agreement.requirement, required: { ...agreement.requirement.required, IM: null } }
          : agreement.requirement,
    })),
  };
}
