import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { replayReport, replaySheets } from "../../src/report/replay";
import { runReplay } from "../../src/analysis/replay/replay";
import { readSeries } from "../../src/analysis/replay/series";
import { csvFiles, rowsOf, SIMPLE } from "../support/results";
import { inlineSolvers } from "../support/solvers";

const day = (name, changes = {}) => ({
  name,
  workbook: workbookFromFiles(csvFiles({ ...SIMPLE, Settings: null, ...changes })),
});
const called = (amount) => ({ Requirements: `Agreement,Route,Exposure\nA,VM,${amount}` });
const holding = (amount) => ({ Posted: `Agreement,Side,Asset ID,Quantity\nA,VM,CASH,${amount}` });
const replay = (days, options = {}, hooks = {}) =>
  runReplay(readSeries(days).books, { timeLimit: 150, neighbourhoods: 0, ...options }, inlineSolvers, hooks);
const figures = (report, method, key) => report.days.filter((row) => row.method === method).map((row) => row[key]);

test("each day starts from our own allocation of the day before", async () => {
  const run = await replay([day("2026-03-09", { ...called(4_800_000), ...holding(4_800_000) }), day("2026-03-06")]);
  const report = replayReport(run);
  // We substitute on Friday, and on Monday add 1m of bonds: 600 of carry and 75. The desk adds cash: 2,400 and 75.
  expect(figures(report, "cr-ho-qaoa", "objective")).toEqual([700, 675]);
  expect(figures(report, "cr-ho-qaoa", "tickets")).toEqual([2, 1]);
  expect(figures(report, "current", "objective")).toEqual([2000, 2475]);
  // Greedy keeps its cash, and meets the call with the bond.
  expect(figures(report, "greedy", "objective")).toEqual([2000, 2175]);
  const total = report.totals.at(-1);
  expect(total).toMatchObject({ certified: true, objective: 1375, fundingSaving: 3300, tickets: 3 });
  expect(total.objectiveReduction).toBeCloseTo(1 - 1375 / 4475, 12);
  expect(total.accruedCost).toBeCloseTo((500 * 3) / 30 + 200 + 600 / 30 + 75, 9);
  expect(rowsOf(replaySheets(run), "Replay", "Objective by day")[1]).toMatchObject({ Date: "2026-03-09", Desk: 2475 });
});

test.each([
  ["matures", SIMPLE.Inventory.replace("bps", "bps,Maturity").replace(/12$/, "12,2026-03-03"), "BOND matured."],
  ["is sold", null, "BOND left the inventory."],
])("a bond that %s is taken out with no ticket, and its call is met", async (_, dated, message) => {
  const Inventory = dated ?? SIMPLE.Inventory;
  const after = dated ?? SIMPLE.Inventory.replace(/\n.*BOND.*/, "");
  const report = replayReport(
    await replay([day("2026-03-02", { Inventory }), day("2026-03-03", { Inventory: after })]),
  );
  expect(figures(report, "cr-ho-qaoa", "objective")).toEqual([700, 2075]);
  expect(report.events).toEqual([{ date: "2026-03-03", message }]);
});

test("a position that shrinks is cut back, and one that changes custodian is followed", async () => {
  const Inventory = `Asset ID,Asset Class,Currency,Quantity,Price,Price Basis,Lot Size,Funding bps,Custodian
    CASH,Cash,USD,10000000,,,1000,60,North
    BOND,Government,USD,3000000,100,Per 100,100000,12,South`;
  const report = replayReport(await replay([day("2026-03-02"), day("2026-03-03", { Inventory })]));
  // 3m of bonds stay (300), and 1.6m of cash comes in (800 and 75).
  expect(figures(report, "cr-ho-qaoa", "objective")).toEqual([700, 1175]);
  expect(report.events[0].message).toBe("BOND was cut back to fit the 3,000,000 now held.");
});

test("with opening books, the desk is judged by the next day's Posted", async () => {
  const days = [
    day("2026-03-02", called(4_400_000)),
    day("2026-03-03", { ...called(4_800_000), ...holding(4_400_000) }),
    day("2026-03-04", { ...called(5_000_000), ...holding(4_800_000) }),
  ];
  const opening = replayReport(await replay(days, { posted: "opening" }));
  expect(figures(opening, "current", "objective")).toEqual([2275, 2475]);
  expect(opening.warnings).toEqual([]);
  const closing = replayReport(await replay(days));
  expect(closing.totals.at(-1).objectiveReduction).toBeNull();
  expect(closing.warnings.join()).toMatch(/short on 3 days.*opening/);
});

test("the desk's pending transfer is its own, and is not added to the other methods' allocations", async () => {
  const Pending = "Agreement,Side,Asset ID,Quantity\nA,VM,CASH,800000";
  const report = replayReport(await replay([day("2026-03-06"), day("2026-03-09", { ...called(4_800_000), Pending })]));
  // The same as where the 800,000 is in Posted, in the first test.
  expect(figures(report, "cr-ho-qaoa", "objective")).toEqual([700, 675]);
  expect(figures(report, "current", "objective")).toEqual([2000, 2475]);
  expect(report.notes.join()).toMatch(/taken to have settled by the next book/);
});

describe("an agreed call sets one target for every method", () => {
  const agreed = (amount, held) => ({ Requirements: `Agreement,VM Call\nA,${amount}`, ...holding(held) });
  // The targets are 4m and 4.8m, as in the first test.
  const expectTargetsMet = (report) => {
    expect(figures(report, "cr-ho-qaoa", "objective")).toEqual([700, 675]);
    expect(figures(report, "current", "objective")[1]).toBe(2475);
    expect(report.totals.map(({ certified }) => certified)).toEqual([true, true, true, true]);
  };

  test("in closing books, whose Posted has met it already", async () => {
    const days = [day("2026-03-06", agreed(500_000, 4e6)), day("2026-03-09", agreed(800_000, 4.8e6))];
    expectTargetsMet(replayReport(await replay(days)));
  });

  test("in opening books, also where the day's transfer is recorded already", async () => {
    const Pending = "Agreement,Side,Asset ID,Quantity,Instructed\nA,VM,CASH,800000,2026-03-09";
    const days = [
      day("2026-03-06", agreed(0, 4e6)),
      day("2026-03-09", { ...agreed(800_000, 4e6), Pending }),
      day("2026-03-10", agreed(0, 4.8e6)),
    ];
    expectTargetsMet(replayReport(await replay(days, { posted: "opening" })));
  });
});

test("a reserve that is given up makes the replay a shortfall, and is named", async () => {
  const Reserves = "Reserve,Min Amount\nAll,17000000";
  const report = replayReport(await replay([day("2026-03-02"), day("2026-03-03", { Reserves })]));
  expect(report.status).toBe("shortfall");
  expect(report.totals.at(-1)).toMatchObject({ shortfall: 0, reserveShortfall: 1e6 });
  expect(report.events).toEqual([
    { date: "2026-03-03", message: expect.stringMatching(/"All" is 1,000,000.00 USD short/) },
  ]);
});

test("stopping keeps the days that are complete", async () => {
  const controller = new AbortController();
  const hooks = { signal: controller.signal, onProgress: ({ day }) => day === 2 && controller.abort() };
  const report = replayReport(await replay([day("2026-03-02"), day("2026-03-03")], {}, hooks));
  expect(figures(report, "cr-ho-qaoa", "objective")).toEqual([700]);
  expect(report.warnings).toEqual(["The replay was stopped after 1 day."]);
});

test("a day that cannot be covered makes the replay a shortfall", async () => {
  const report = replayReport(await replay([day("2026-03-02"), day("2026-03-03", called(19_000_000))]));
  expect(report.status).toBe("shortfall");
  expect(report.totals.at(-1)).toMatchObject({ certified: false, shortfall: 1e6, objectiveReduction: null });
});

test.each([
  [[day("2026-03-02")], /at least two days/],
  [[day("2026-03-02"), day("Tuesday")], /Tuesday has no date/],
  [[day("2026-03-02"), day("2026-03-02 copy")], /both dated 2026-03-02/],
  [[day("2026-03-02"), day("2026-03-03", { Posted: null })], /2026-03-03 has no Posted table/],
  [[day("2026-03-02"), day("2026-03-03", called("lots"))], /2026-03-03: .*lots/],
])("a series that cannot be replayed says why (%#)", (days, message) => {
  const { books, problems } = readSeries(days);
  expect(books).toBeNull();
  expect(problems.find(({ severity }) => severity === "error").message).toMatch(message);
});
