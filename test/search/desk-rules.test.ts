import { valueBook } from "../../src/book/valuation";
import { bookProblems } from "../../src/rules/problems";
import { optimize } from "../../src/search/optimize";
import { bruteForce } from "../support/brute-force";
import { DESK_RULES, deskBook } from "../support/desk-book";
import { inlineSolvers } from "../support/solvers";
import { agreement, bookOf, position } from "../support/tiny-book";

const OPTIONS = { gap: 0, neighbourhoods: 0, frontierPoints: 0, timeLimit: 3600 };

test.each(DESK_RULES)("small books with %s get the answer of brute force, and a true bound", async (rule) => {
  const statuses = [];
  for (let seed = 1; seed <= 7; seed++) {
    const book = deskBook(100 * DESK_RULES.indexOf(rule) + seed, rule);
    const { best } = bruteForce(book);
    if (bookProblems(valueBook(book)).some(({ severity }) => severity === "error")) {
      expect(best).toBeNull();
      continue;
    }
    const { status, best: plan, lowerBound } = await optimize(book, OPTIONS, inlineSolvers);
    expect([seed, status]).toEqual([
      seed,
      !best ? "infeasible" : best.shortfall + best.missed ? "shortfall" : "certified",
    ]);
    statuses.push(status);
    if (!best) continue;
    const missed = (book.reserves ?? []).reduce(
      (sum, { minAmount }, r) => sum + Math.max(0, minAmount - plan.assessment.reserves[r]),
      0,
    );
    expect([plan.assessment.cost.total, plan.assessment.shortfall, missed]).toEqual(
      [best.cost, best.shortfall, best.missed].map((x) => expect.closeTo(x, 2)),
    );
    expect(lowerBound ?? -Infinity).toBeLessThanOrEqual(best.cost + 1e-6);
  }
  expect(statuses).toContain("certified");
});

const never = (assetId) => ({
  agreement: null,
  side: null,
  assetId,
  custodian: "",
  rule: "Never",
  quantity: null,
  place: { table: "Overrides", cell: "A2" },
});

test("where a call and a reserve cannot both hold, the call is covered and the least reserve is given up", async () => {
  const reserves = [{ name: "Cash", minAmount: 800, groupBy: "Asset ID", value: "Cash", measure: "Market Value" }];
  const positions = [position("Cash", 1000), position("Dear", 600, { fundingBps: 900 })];
  const { status, best, shortfalls } = await optimize(
    bookOf({ positions, agreements: [agreement("G", 1000)], reserves }),
    OPTIONS,
    inlineSolvers,
  );
  // All 600 of the dear asset go first, so 400 of cash is posted and 600 is left of the 800.
  expect([status, shortfalls, best.assessment.reserves]).toEqual(["shortfall", [], [600]]);
});

test("an override that causes a shortfall is named with its cell", async () => {
  const book = bookOf({
    positions: [position("A", 700), position("B", 700)],
    agreements: [agreement("G", 1000)],
    overrides: [never("B")],
  });
  const { shortfalls } = await optimize(book, OPTIONS, inlineSolvers);
  expect(shortfalls).toEqual([
    { account: 0, amount: 300, cause: expect.stringContaining('kept out by the override "Never" at Overrides!A2') },
  ]);
});

test("a run that starts from an earlier plan has that plan, mended, as its first answer", async () => {
  const positions = [
    position("A", 700, { fundingBps: 10 }),
    position("B", 700, { fundingBps: 20 }),
    position("C", 700, { fundingBps: 5000 }),
  ];
  const book = bookOf({
    positions,
    agreements: [agreement("G", 1400), agreement("H", 0)],
    overrides: [never("B")],
    settings: { maxTickets: 2 },
  });
  const start = [
    new Map([
      [0, 700],
      [1, 700],
    ]),
    new Map(),
    new Map(),
    new Map(),
  ];
  const snapshots = [];
  await optimize(book, OPTIONS, inlineSolvers, { start, onSnapshot: (result) => snapshots.push(result) });
  expect([snapshots[0].status, [...snapshots[0].best.allocation[0]].sort()]).toEqual([
    "certified",
    [
      [0, 700],
      [2, 700],
    ],
  ]);
});
