import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { relax, relaxedBound } from "../../src/master/relaxation";
import { inlineSolvers } from "../support/solvers";
import { agreement, bookOf, limit, line, position } from "../support/tiny-book";

async function relaxed(book) {
  const model = costModelOf(valueBook(book));
  const priced = relax(await inlineSolvers.loadHighs(), model);
  return { ...priced, bound: relaxedBound(model, priced) };
}

// Over 360 days and with free tickets, a million of each asset costs 1,000, 2,000 and 5,000.
const pricesOf = async (limits) => {
  const positions = [10, 20, 50].map((fundingBps) => position(`At ${fundingBps}`, 4e6, { fundingBps }));
  const settings = { horizonDays: 360, ticketCost: 0, batchCost: 0 };
  const book = bookOf({ positions, agreements: [agreement("G", 7e6)], limits, settings });
  return relaxed(book);
};
const perMillion = (prices) => [...prices].map((price) => Math.round(price * 1e6));

test("another million costs what the last asset used costs, and a cheaper one that has run out is worth the difference", async () => {
  const { prices, bound } = await pricesOf([]);
  expect(perMillion(prices.account)[0]).toBe(2000);
  expect(perMillion(prices.position)).toEqual([1000, 0, 0]);
  expect(bound).toBeCloseTo(4 * 1000 + 3 * 2000, 2);
});

test("a limit that binds costs the step to the next asset", async () => {
  const { prices } = await pricesOf([limit("Asset ID", { value: "At 20", maxAmount: 2e6 })]);
  expect([...prices.rows].map(([family, groups]) => [family, ...groups])).toEqual([[0, expect.closeTo(0.003, 9)]]);
});

test("the bound is tight where an account over its limit may not substitute, and so must dilute", async () => {
  const book = bookOf({
    positions: [position("Capped", 6e6, { fundingBps: 10 }), position("Other", 9e6, { fundingBps: 20 })],
    agreements: [agreement("G", 9.5e6, { substitutionAllowed: false })],
    posted: [line(0, 0, 6e6), line(0, 1, 4e6)],
    limits: [limit("Asset ID", { value: "Capped", maxShare: 0.5 })],
    settings: { horizonDays: 360, ticketCost: 0, batchCost: 0 },
  });
  const { bound } = await relaxed(book);
  // Six million of each, which is 2.5 million over the target at 50 bps.
  expect(bound).toBeCloseTo(6 * 1000 + 6 * 2000 + 2.5 * 5000, 2);
});
