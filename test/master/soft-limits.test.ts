import { valueBook } from "../../src/book/valuation";
import { decompose } from "../../src/master/decomposition/decompose";
import { noPrices } from "../../src/master/prices";
import { relax } from "../../src/master/relaxation";
import { costModelOf } from "../../src/model/cost-model";
import { boundSlacks } from "../support/bound-check";
import { softLimitBook } from "../support/soft-limit-book";
import { inlineSolvers } from "../support/solvers";
import { agreement, bookOf, limit, position } from "../support/tiny-book";

/** A call of 100 million, and more issuers than an account's program has rows for. Each may give 15%, and pays above 10%. */
function manyIssuers(settings) {
  const positions = Array.from({ length: 150 }, (_, p) => position(`P${p}`, 40_000_000, { issuer: `Issuer ${p}` }));
  const limits = [limit("Issuer", { maxShare: 0.15, softShare: 0.1 })];
  const book = bookOf({ positions, limits, agreements: [agreement("G0", 100_000_000)], settings });
  return costModelOf(valueBook(book));
}

// Above the soft limit, a million costs 25 bps for a month: 208.33. A batch costs 50.
test.each([
  ["seven dear tickets and a penalty on 30 million", 3000, 7 * 3000 + 6250 + 50],
  ["ten cheap tickets and no penalty", 1500, 10 * 1500 + 50],
])("the bound among many issuers comes close to %s", async (_, ticketCost, optimum) => {
  const model = manyIssuers({ ticketCost });
  const options = { prices: noPrices(model), cost: optimum, reach: 0, rounds: 1, work: 300_000, nodes: 0 };
  const { bound } = decompose(await inlineSolvers.loadHighs(), model, { ...options, deadline: Infinity });
  expect(bound).toBeLessThanOrEqual(optimum);
  // Parts of dear tickets alone would prove only 7 × 3,000, which is 77%.
  expect(bound).toBeGreaterThan(0.97 * optimum);
});

test("where tickets are few, the relaxation spreads a ticket over what a limit lets one line hold", async () => {
  const [highs, model] = [await inlineSolvers.loadHighs(), manyIssuers({ ticketCost: 3000, concentrationBps: 0 })];
  expect(relax(highs, model, { fewTickets: true }).prices.account[0]).toBeCloseTo(3000 / 15_000_000, 9);
  expect(relax(highs, model).prices.account[0]).toBeCloseTo(3000 / 40_000_000, 9);
});

test("no bound passes the truth of brute force where tickets trade against soft limits", async () => {
  const highs = await inlineSolvers.loadHighs();
  const books = Array.from({ length: 120 }, (_, index) => boundSlacks(highs, softLimitBook(index + 1)) ?? []).flat();
  expect(books.length).toBeGreaterThan(80);
  expect(books.filter((slacks) => !Object.values(slacks).every((slack) => slack >= -1e-6))).toEqual([]);
  expect(books.filter((slacks) => slacks["branch and price"] > 0.5)).toEqual([]);
});
