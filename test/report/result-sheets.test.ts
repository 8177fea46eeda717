import { optimizeReport } from "../../src/report/json";
import { kpisOf } from "../../src/report/kpis";
import { resultSheets } from "../../src/audit/result-sheets";
import { rowsOf, SIMPLE, simpleBook, solve } from "../support/results";

const sheetsFor = async (changes?, options?) => resultSheets(await solve(simpleBook(changes), options));
const notesOf = (sheets, name) => sheets.find((sheet) => sheet.name === name).notes.join("\n");
const column = (sheets, title, header) =>
  Object.fromEntries(rowsOf(sheets, "Summary", title).map((row) => [row.Measure, row[header]]));
const exposure = (amount) => ({ Requirements: `Agreement,Route,Exposure\nA,VM,${amount}` });
const CASH_ONLY = { Haircuts: "Asset Class,Haircut\nCash,0%" };

describe("a substitution worked out on paper", () => {
  let sheets;
  beforeAll(async () => (sheets = await sheetsFor()));

  test("the saving comes in three parts, and only carry is given for a year", () => {
    expect(column(sheets, "Saving", "Against current")).toEqual({
      "Total saving": 1300,
      "Total as a percentage": 0.65,
      Carry: 1500,
      "One-off costs": -200,
      "Notional penalties": 0,
      "Carry over 360 days": 18_000,
    });
  });

  test("the four methods stand side by side, in all and by side", () => {
    const [certified, cost] = rowsOf(sheets, "Summary", "KPIs");
    expect(Object.keys(certified)).toEqual(["Measure", "Current", "Greedy", "HiGHS", "CR-HO-QAOA"]);
    expect(cost).toMatchObject({ Current: 2000, "CR-HO-QAOA": 700 });
    expect(column(sheets, "VM and IM", "CR-HO-QAOA")).toMatchObject({ "VM cost": 700, "VM tickets": 2, "IM cost": 0 });
  });

  test("the movements are in order, each with its reason", () => {
    expect(rowsOf(sheets, "Movements")).toMatchObject([
      {
        Wave: 1,
        Action: "Pledge",
        Quantity: 5e6,
        "Market Value": 5e6,
        "Collateral Value": 4e6,
        Reason: "Replaces CASH.",
      },
      {
        Wave: 2,
        Action: "Recall",
        Quantity: 4e6,
        "Waits For": "#1",
        Reason: expect.stringMatching(/dearer.*60\.0 bps.*15\.0/),
      },
    ]);
  });

  test("Allocation can be pasted into Posted", async () => {
    const rows = rowsOf(sheets, "Allocation");
    const Posted = [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
    expect(simpleBook({ Posted }).posted).toEqual([{ agreement: 0, side: "VM", position: 1, quantity: 5e6 }]);
    expect(notesOf(await sheetsFor({ Posted }), "Movements")).toContain("Nothing is to be moved.");
  });

  test("each line names the rule behind its haircut, and that rule's cell", () => {
    const bond = rowsOf(sheets, "Audit Lines", "Lines")[1];
    expect(bond).toMatchObject({ Haircut: 0.2, Rule: 2, "Rule Source": expect.stringMatching(/^Haircuts.*![AB]3$/) });
  });

  test("another million of target costs about 1.25m × 12 bps × 30/360 = 125, and a little for its ticket", () => {
    const [price] = rowsOf(sheets, "Prices", "Cost of another million of target");
    expect(price["Cost per Million"]).toBeGreaterThanOrEqual(124.99);
    expect(price["Cost per Million"]).toBeLessThan(200);
  });
});

test("no percentage is given against an allocation that leaves a call open", async () => {
  const sheets = await sheetsFor(exposure(4_800_000));
  expect(column(sheets, "Saving", "Against current")["Total as a percentage"]).toBe("n/a");
  expect(notesOf(sheets, "Summary")).toMatch(/current allocation leaves a call open/);
  expect(rowsOf(sheets, "Movements")[0].Reason).toBe("Meets a call of 800,000.00, and replaces CASH.");
});

test("a return that costs more to collect than to leave is reported", async () => {
  // Leaving 12,000 costs (60 + 50) bps × 30/360 = 11. Its ticket and batch cost 75.
  const [account] = rowsOf(await sheetsFor({ ...exposure(3_988_000), ...CASH_ONLY }), "Coverage");
  expect(account).toMatchObject({ Call: -12_000, Excess: 12_000, Tickets: 0 });
  expect(account.Note).toBe("12,000.00 of a return is left: it costs 64.00 more to collect than to leave.");
});

test("a return smaller than a lot is put down to the lot", async () => {
  const [account] = rowsOf(await sheetsFor({ ...exposure(3_999_500), ...CASH_ONLY }), "Coverage");
  expect(account.Note).toMatch(/^500\.00 of a return is left: it is less than the smallest movement/);
});

test.each([
  ["a return", { ...exposure(3_000_000), ...CASH_ONLY }, /^Collects a return of 1,000,000\.00/],
  ["no requirement", exposure(0), /no requirement/],
  ["an ineligible holding", { Haircuts: "Asset Class,Haircut\nGovernment,20%" }, /no longer counts\. Ineligible/],
  [
    "a limit",
    { Limits: "Group By,Value,Max %\nAsset Class,Cash,50%" },
    /^Cures a limit: Asset Class "Cash" at most 50%/,
  ],
])("a recall for %s says so", async (_, changes, reason) => {
  const recall = rowsOf(await sheetsFor(changes), "Movements").find(({ Action }) => Action === "Recall");
  expect(recall.Reason).toMatch(reason);
});

test("a limit shows its headroom, also where nothing of its group is held, and its price where it binds", async () => {
  const sheets = await sheetsFor({
    Limits: "Group By,Value,Max Amount\nAsset Class,Government,2440000\nAsset Class,Gold,7",
  });
  expect(rowsOf(sheets, "Audit Limits", "Headroom")).toMatchObject([
    { Limit: 1, "Collateral Value": 2_400_000, Cap: 2_440_000, Headroom: 40_000 },
    { Limit: 2, "Collateral Value": 0, Headroom: 7 },
  ]);
  // A million in bonds in the place of cash saves 500 − 125, less its share of the tickets.
  const [binding] = rowsOf(sheets, "Prices", "Binding limits: saving from another million of room");
  expect(binding["Saving per Million"]).toBeGreaterThan(250);
  expect(binding["Saving per Million"]).toBeLessThan(400);
});

test("a shortfall is never called certified, and says who is short and by how much", async () => {
  const result = await solve(simpleBook(exposure(19_000_000)));
  const sheets = resultSheets(result);
  expect(notesOf(sheets, "Summary")).toMatch(/Warning: Shortfall.*1 account short by 1,000,000\.00 USD/);
  expect(notesOf(sheets, "Summary")).not.toMatch(/certified/i);
  expect(notesOf(sheets, "Movements")).toMatch(/Warning: This allocation does not meet every rule/);
  expect(rowsOf(sheets, "Coverage")[0].Note).toBe(`Short by 1,000,000.00. ${result.shortfalls[0].cause}`);
  expect(optimizeReport(result, [])).toMatchObject({ status: "shortfall", gap: null, accounts: [{ shortfall: 1e6 }] });
});

test("a book with no Posted table says so wherever someone would act on it", async () => {
  const sheets = await sheetsFor({ Posted: null });
  for (const name of ["Summary", "Movements", "Allocation"])
    expect(notesOf(sheets, name)).toMatch(/Warning: .*no Posted table/);
});

test("a proxy figure is labelled wherever it appears", async () => {
  const book = simpleBook({ Requirements: "Agreement,Route,Exposure,IM\nA,SIMM,4000000,800000" });
  const [agreement] = book.agreements;
  const result = await solve({
    ...book,
    agreements: [{ ...agreement, requirement: { ...agreement.requirement, standing: "proxy" } }],
  });
  const sheets = resultSheets(result);
  expect(notesOf(sheets, "Summary")).toMatch(/Warning: The IM of A is a demo proxy, not official SIMM/);
  expect(rowsOf(sheets, "Coverage")[1].Note).toMatch(/not official SIMM/);
  expect(rowsOf(sheets, "Audit Inputs", "Requirements")[0].Standing).toMatch(/not official SIMM/);
  expect(optimizeReport(result, []).accounts.map(({ proxy }) => proxy)).toEqual([false, true]);
});

test("a point of the frontier gets its own column, and its own gap", async () => {
  const result = await solve(simpleBook());
  const plan = result.frontier[0];
  expect(column(resultSheets(result, { plan }), "KPIs", "Chosen plan")).toMatchObject({
    "Total cost": 2000,
    Tickets: 0,
  });
  expect(kpisOf(result, plan).gap).toBeCloseTo(0.65, 3);
});

describe("the hashes", () => {
  const hashes = async (changes?) =>
    Object.fromEntries(rowsOf(await sheetsFor(changes), "Audit", "Hashes").map(Object.values));

  test("do not depend on row order, column order or formatting", async () => {
    const restated = {
      Inventory: `funding bps,ISIN,Asset Class,Ccy,Quantity,Price,Price Basis,Lot Size
        12.0,BOND,GOVERNMENT,usd,"10,000,000",100.00,Per 100,100000
        60, CASH ,cash,USD,10m,,,1000`,
      Haircuts: "Asset Class,Valuation %\nGovernment,80%\nCash,100%",
    };
    expect(await hashes(restated)).toEqual(await hashes());
  });

  test.each([
    ["Inventory", { Inventory: SIMPLE.Inventory.replace(",100,", ",100.01,") }],
    ["CSA terms", { Haircuts: SIMPLE.Haircuts.replace("20%", "21%") }],
    ["Requirements", exposure(4_000_001)],
  ])("a change to %s changes that hash alone", async (name, changes) => {
    const [before, after] = [await hashes(), await hashes(changes)];
    expect(Object.keys(before).filter((key) => before[key] !== after[key])).toEqual([name]);
  });
});
