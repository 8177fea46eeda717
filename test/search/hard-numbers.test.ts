import loadHighs from "highs";
import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { certify } from "../../src/master/certificate";
import { formulate, wholeBook } from "../../src/master/formulation";
import { solveWhole } from "../../src/master/solve";
import { optimize } from "../../src/search/optimize";
import { solveBook } from "../../src/search/subproblems";
import { inlineSolvers } from "../support/solvers";
import { agreement, allocationOf, bookOf, limit, line, position } from "../support/tiny-book";

const cash = (currency, quantity, fundingBps) =>
  position(currency, quantity, { assetClass: "Cash", currency, lotSize: 0.01, fundingBps });

const cases = [
  {
    name: "a call of 100,000 on a holding of 5 billion pays for its ticket",
    book: bookOf({ positions: [cash("USD", 5e9, 12)], agreements: [agreement("G", 100_000, { mta: 100_000 })] }),
    holdings: { 0: 100_000 },
    cost: 10 + 75,
  },
  {
    name: "a call of 100,000 on top of 5 billion posted is met to the cent",
    book: bookOf({
      positions: [cash("USD", 1e10, 0)],
      agreements: [agreement("G", 5e9 + 100_000, { mta: 100_000 })],
      posted: [line(0, 0, 5e9)],
    }),
    holdings: { 0: 5e9 + 100_000 },
    cost: 75,
  },
  {
    name: "JPY 100 billion beside lots of 0.01 is not infeasible",
    book: bookOf({
      positions: [{ ...cash("JPY", 1e11, 12), lotSize: 1e6 }, cash("USD", 1e6, 120)],
      agreements: [agreement("G", 660_000_123.45)],
    }),
    holdings: { 0: 1e11, 1: 123.45 },
    cost: 66_000 + 0.12345 + 100,
  },
  {
    name: "billions in cents under a percentage limit are split to the cent",
    book: bookOf({
      positions: [cash("USD", 9e9, 12), { ...cash("USD", 9e9, 24), assetId: "Deposit", groups: {} }],
      agreements: [agreement("G", 3_000_000_000.04)],
      limits: [limit("Asset ID", { maxShare: 0.25 })],
    }),
    holdings: { 0: 750_000_000.01, 1: 2_250_000_000.03 },
    cost: 75_000 + 450_000 + 100,
  },
];

describe.each(cases)("$name", ({ book, holdings, cost }) => {
  test("by HiGHS on the master model alone", async () => {
    const highs = await inlineSolvers.loadHighs();
    const model = costModelOf(valueBook(book));
    const { allocation, bound } = solveBook(highs, model, model.today, 0, { nodes: 1000, gap: 0, deadline: Infinity });
    expect(allocation).toEqual(allocationOf(book, { 0: holdings }));
    expect(certify(highs, model, allocation).certificate.certified).toBe(true);
    expect(bound).toBeCloseTo(cost, 2);
  });

  test("by a whole run", async () => {
    const result = await optimize(book, { timeLimit: 3600 }, inlineSolvers);
    expect([result.status, result.stoppedBy]).toEqual(["certified", "gap"]);
    expect(result.best.assessment.cost.total / cost).toBeCloseTo(1, 4);
  });
});

test("5,000 solves in one instance of HiGHS leave its memory as it was after the first 100", async () => {
  const highs = await loadHighs();
  const positions = [position("A", 1e6, { lotSize: 1e5, fundingBps: 12 })];
  const model = costModelOf(valueBook(bookOf({ positions, agreements: [agreement("G", 5e5)] })));
  const { program } = formulate(model, wholeBook(model));
  const solve = () => solveWhole(highs, program, [], { nodes: 10, gap: 0, deadline: Infinity }).objective;
  for (let count = 0; count < 100; count++) solve();
  const memory = highs.memoryBytes;
  const costs = new Set(Array.from({ length: 4900 }, () => Math.round(solve())));
  expect([...costs]).toEqual([125]);
  expect(highs.memoryBytes).toBe(memory);
});
