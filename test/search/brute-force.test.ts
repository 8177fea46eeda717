import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { relax, relaxedBound } from "../../src/master/relaxation";
import { optimize } from "../../src/search/optimize";
import { bruteForce } from "../support/brute-force";
import { inlineSolvers } from "../support/solvers";
import { tinyBook } from "../support/tiny-book";

const cases = Array.from({ length: 80 }, (_, index) => {
  const book = tinyBook(index + 1);
  const { best, costByTickets } = bruteForce(book);
  return {
    seed: index + 1,
    book,
    best,
    costByTickets,
    status: !best ? "infeasible" : best.shortfall ? "shortfall" : "certified",
  };
});

test("the random books include covered and short ones in number", () => {
  expect(cases.filter(({ status }) => status === "certified").length).toBeGreaterThan(30);
  expect(cases.filter(({ status }) => status === "shortfall").length).toBeGreaterThan(10);
});

test.each(cases)(
  "random book $seed ($status) gets the answer of brute force",
  async ({ book, best, costByTickets, status }) => {
    const result = await optimize(book, { gap: 0, neighbourhoods: 1, timeLimit: 3600 }, inlineSolvers);
    expect([result.status, result.proven]).toEqual([status, true]);
    if (best) {
      expect(result.best.assessment.cost.total).toBeCloseTo(best.cost, 2);
      expect(result.best.assessment.shortfall).toBeCloseTo(best.shortfall, 2);
    }
    expect(result.leastTickets).toBe(costByTickets.size ? Math.min(...costByTickets.keys()) : null);
    for (const [point, { assessment, certificate }] of result.frontier.entries()) {
      expect(result.frontierBounds[point]).toBeLessThanOrEqual(costByTickets.get(assessment.tickets) + 1e-6);
      expect(certificate.certified).toBe(true);
      expect(assessment.cost.total).toBeCloseTo(costByTickets.get(assessment.tickets), 2);
    }
  },
);

test("the relaxation's bound never passes the true optimum", async () => {
  const highs = await inlineSolvers.loadHighs();
  const gaps = cases
    .filter(({ status }) => status === "certified")
    .map(({ book, best }) => {
      const model = costModelOf(valueBook(book));
      return best.cost - relaxedBound(model, relax(highs, model));
    });
  expect(Math.min(...gaps)).toBeGreaterThan(-1e-6);
  // It does not see these books' coarse lots, so it meets the optimum on only a few.
  expect(Math.min(...gaps)).toBeLessThan(1);
  expect(gaps.every(Number.isFinite)).toBe(true);
});
