import { optimize } from "../../src/search/optimize";
import { inlineSolvers } from "../support/solvers";
import { agreement, bookOf, limit, line, position, rule } from "../support/tiny-book";

const solve = (book) => optimize(bookOf(book), { timeLimit: 3600 }, inlineSolvers);
const shortfalls = (result) =>
  result.shortfalls.map(({ account, amount }) => [result.book.agreements[account >> 1].name, amount]);

test("the lowest Priority number is covered first, and no account is stripped for it", async () => {
  const result = await solve({
    positions: [position("A", 1000)],
    agreements: [
      agreement("Last", 600),
      agreement("Second", 600, { priority: 2 }),
      agreement("First", 600, { priority: 1 }),
    ],
    posted: [line(0, 0, 300)],
  });
  expect([result.status, result.proven, result.best.certificate.certified, result.gap]).toEqual([
    "shortfall",
    true,
    false,
    null,
  ]);
  expect(shortfalls(result)).toEqual([
    ["Last", 300],
    ["Second", 500],
  ]);
  expect(result.shortfalls[1].cause).toMatch(/Lack of inventory: other accounts hold 900.00 USD/);
});

test.each([
  ["nothing eligible", { haircuts: [rule(0, { assetClass: "Cash" })] }, 1000, /Nothing in the inventory is eligible/],
  ["too little inventory", { positions: [position("A", 400)] }, 600, /all that is eligible for it is worth 400.00 USD/],
  ["a limit", { limits: [limit("Asset ID", { maxAmount: 300 })] }, 400, /its limit \(each Asset ID at most 300.00\)/],
  ["a lot size", { positions: [position("A", 1500, { lotSize: 800 })] }, 200, /Lot Size or Min Quantity/],
  [
    "an agreement's tickets",
    { agreements: [agreement("G", 1000, { maxTickets: 1 })] },
    300,
    /agreement's Max Tickets of 1/,
  ],
  ["the run's tickets", { settings: { maxTickets: 1 } }, 300, /run's Max Tickets of 1/],
  [
    "a ban on substitution",
    {
      agreements: [agreement("G", 1000, { substitutionAllowed: false })],
      posted: [line(0, 0, 700)],
      limits: [limit("Asset ID", { value: "A", maxAmount: 500 })],
    },
    500,
    /ban on substitution/,
  ],
])("a shortfall from %s names it", async (_, own, amount, cause) => {
  const result = await solve({
    positions: [position("A", 700), position("B", 700)],
    agreements: [agreement("G", 1000)],
    ...own,
  });
  expect(result.proven).toBe(true);
  expect(result.shortfalls).toEqual([{ account: 0, amount, cause: expect.stringMatching(cause) }]);
});

test("with no substitution, a percentage limit is cured by diluting it", async () => {
  const result = await solve({
    positions: [position("A", 700), position("B", 5000)],
    agreements: [agreement("G", 1000, { substitutionAllowed: false })],
    posted: [line(0, 0, 700)],
    limits: [limit("Asset ID", { value: "A", maxShare: 0.25 })],
  });
  expect([result.status, result.best.allocation[0]]).toEqual([
    "certified",
    new Map([
      [0, 700],
      [1, 2100],
    ]),
  ]);
});

test("rules that conflict are named, and today's allocation is left alone", async () => {
  const result = await solve({
    positions: [position("Junk", 100), position("Good", 100)],
    haircuts: [rule(0, { assetId: "Good" })],
    agreements: [agreement("G", 50, { maxTickets: 0 })],
    posted: [line(0, 0, 100)],
  });
  expect([result.status, result.proven, result.best.assessment.tickets]).toEqual(["infeasible", true, 0]);
  expect(result.conflicts).toEqual([expect.stringMatching(/G has 1 ticket.*Max Tickets is 0.*Junk: Ineligible/)]);
});
