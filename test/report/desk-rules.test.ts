/**
 * The optional rules, as a result tells them. Every book is SIMPLE with a change: A holds 4m of its 10m of cash, at
 * 60 bps, and 10m of a bond at 12 bps is worth 80% to it. Carry is market value × bps / 120,000.
 */
import { resultSheets } from "../../src/audit/result-sheets";
import { verifyWorkbook } from "../../src/audit/verify";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { readBook } from "../../src/reading/read-book";
import { checkReport, optimizeReport } from "../../src/report/json";
import { asWorkbook, edited, resealed, withCell } from "../support/forgery";
import { csvFiles, rowsOf, SIMPLE, simpleBook, solve } from "../support/results";
import { inlineSolvers } from "../support/solvers";

const FREE = "Left free, at market value";
const verify = (sheets) => verifyWorkbook(asWorkbook(sheets), inlineSolvers);
const notesOf = (sheets, name) => sheets.find((sheet) => sheet.name === name).notes.join("\n");
const reasonsOf = ({ movements }) => movements.map(({ action, assetId, reason }) => `${action} ${assetId}: ${reason}`);

/** Inventory with more columns: their header, then the cells for cash and for the bond. */
const inventoryWith = (...cells) =>
  SIMPLE.Inventory.split("\n")
    .map((row, r) => `${row},${cells[r]}`)
    .join("\n");

/** Every result is verified on the way. */
async function resultOf(changes, change = (book) => book) {
  const result = await solve(change(simpleBook(changes)), { neighbourhoods: 0, frontierPoints: 0 });
  const sheets = resultSheets(result);
  const verification = await verify(sheets);
  expect(verification).toMatchObject({
    intact: true,
    status: result.status === "certified" ? "certified" : "breached",
  });
  return { sheets, verification, report: optimizeReport(result, []) };
}

/** Each of these cells of the table's first row is changed under fresh checksums, and must be named. */
async function expectForgeriesFound(sheets, name, title, headers) {
  const falsified = (value) => (typeof value === "number" ? value + 1 : "2027-01-04");
  for (const header of headers) {
    const { intact, problems } = await verify(resealed(edited(sheets, name, title, withCell(0, header, falsified))));
    expect([header, intact, problems[0].message]).toEqual([header, false, expect.stringContaining(`: ${header} for`)]);
  }
}

test("a book without optional tables gains only what is left free", async () => {
  const { sheets, report } = await resultOf({ Limits: "Group By,Value,Max %\nAsset Class,Cash,100%" });
  expect(rowsOf(sheets, "Summary", FREE).map(Object.values)).toEqual([
    ["Cash", 6e6, 10e6],
    ["Government", 10e6, 5e6],
    ["Total", 16e6, 15e6],
  ]);
  expect(report).toMatchObject({ reserves: [], free: { total: { before: 16e6, after: 15e6 }, hqla: null } });
  expect(report).not.toHaveProperty("scenario");
  expect(Object.keys(report.accounts[0]).at(-1)).toBe("note");
  expect(Object.keys(rowsOf(sheets, "Coverage")[0]).at(-1)).toBe("Note");
  expect(Object.keys(rowsOf(sheets, "Audit Limits", "Headroom")[0]).at(-1)).toBe("Description");
  expect(JSON.stringify(sheets[0])).not.toMatch(/reserve|HQLA/i);
  await expectForgeriesFound(sheets, "Summary", FREE, ["Before", "After"]);
});

describe("reserves", () => {
  const reserve = (row) => ({ Reserves: `Reserve,Min Amount,Group By,Value,Measure\n${row}` });

  test("each stands against its minimum, with a marginal cost", async () => {
    const { sheets, report } = await resultOf(reserve("Bonds,7000000,Asset Class,Government,"));
    const [row] = rowsOf(sheets, "Summary", "Reserves");
    expect(row).toMatchObject({ Reserve: "Bonds", Minimum: 7e6, Before: 10e6, After: 7e6, Shortfall: 0 });
    // A million of bonds (100) would replace 800,000 of cash (400), less their share of the tickets.
    expect(row["Marginal Cost per Million"]).toBeGreaterThan(250);
    expect(row["Marginal Cost per Million"]).toBeLessThanOrEqual(300);
    expect(notesOf(sheets, "Summary")).toMatch(/a marginal figure/);
    expect(report.reserves).toEqual([{ reserve: "Bonds", minimum: 7e6, value: 7e6 }]);
    expect(report.baselines.current.reserves[0].value).toBe(10e6);
    expect(report.prices).toMatchObject({
      limits: [],
      reserves: [{ perMillion: expect.closeTo(row["Marginal Cost per Million"]) }],
    });
    await expectForgeriesFound(sheets, "Summary", "Reserves", ["Minimum", "Before", "After", "Shortfall"]);
  });

  test("HQLA is capped as Basel caps it, and is called an estimate", async () => {
    const { sheets, report } = await resultOf({
      Inventory: inventoryWith("HQLA Level", "1", "2A"),
      ...reserve("Loose,1,,,\nBuffer,14300000,,,HQLA"),
    });
    // Today 6m of Level 1 allows 6m / 0.6. Posting x of bonds leaves 6m + 0.8x + 0.85 × (10m − x), so x is at most 4m.
    expect(report.free.hqla).toEqual({ before: 10e6, after: 14.3e6 });
    // A million less would allow 20m more of bonds, each million of which saves 300, less its share of the tickets.
    const [loose, buffer] = rowsOf(sheets, "Summary", "Reserves").map((row) => row["Marginal Cost per Million"]);
    expect([loose, buffer > 5000, buffer <= 6000]).toEqual([0, true, true]);
    expect(rowsOf(sheets, "Summary", FREE).at(-1)["Asset Class"]).toBe("Total as HQLA (estimate)");
    expect(notesOf(sheets, "Summary")).toMatch(/no regulatory LCR/);
  });

  test("a plan that gives one up says that every call is covered, and what is short", async () => {
    const { sheets, report, verification } = await resultOf(reserve("All,17000000,,,"));
    expect(report).toMatchObject({ status: "shortfall", shortfall: 0, reserves: [{ value: 16e6 }] });
    expect(report.headline).toMatch(
      /^Shortfall\. This allocation covers every call, and leaves the reserve "All" 1,000,000\.00 USD under its minimum\./,
    );
    expect(rowsOf(sheets, "Summary", "KPIs").slice(-2)).toMatchObject([
      { Measure: "Shortfall", "CR-HO-QAOA": 0 },
      { Measure: "Reserve shortfall", "CR-HO-QAOA": 1e6 },
    ]);
    expect(notesOf(sheets, "Movements")).toMatch(/It covers every call, and leaves the reserve "All"/);
    expect(verification.problems).toMatchObject([{ table: "Reserves", message: expect.stringContaining('"All"') }]);
  });

  test("where calls are short too, both are said", async () => {
    const { report } = await resultOf({ ...reserve("All,5,,,"), Requirements: "Agreement,Exposure\nA,19000000" });
    expect(report.headline).toMatch(
      /1 account short by 1,000,000\.00 USD in all, and the reserve "All" 5\.00 USD under/,
    );
  });
});

describe("a reason names the rule that forces a ticket", () => {
  const inBonds = { Posted: "Agreement,Side,Asset ID,Quantity\nA,VM,BOND,5000000" };
  const overrides = (row) => ({ Overrides: `Agreement,Side,Asset ID,Rule,Quantity,Reason\n${row}` });

  test.each([
    [
      "an override that bars a line",
      { ...inBonds, ...overrides("A,VM,BOND,Never,,On watch") },
      ["Pledge CASH: Replaces BOND.", /^Recall BOND: Follows the override "Never" at Overrides.*2: On watch\.$/],
    ],
    [
      "an override that asks for one",
      { ...inBonds, ...overrides("A,VM,CASH,At Least,800000,") },
      [/^Pledge CASH: Follows the override "At Least 800,000" at Overrides.*2\.$/, /^Recall BOND: Makes room/],
    ],
    [
      "a bond that was sold while posted",
      { ...inBonds, Inventory: inventoryWith("Unavailable", "", "6000000") },
      [
        "Pledge CASH: Replaces BOND.",
        "Recall BOND: Takes back what is not available. BOND: 5,000,000 is posted, and only 4,000,000 is available.",
      ],
    ],
    [
      "a floor",
      { ...inBonds, Limits: "Group By,Value,Min %\nAsset Class,Cash,40%" },
      [
        'Pledge CASH: Helps meet a floor: Asset Class "Cash" at least 40%.',
        'Recall BOND: Makes way for a floor: Asset Class "Cash" at least 40%.',
      ],
    ],
    [
      "a pooled limit that another account's call would break",
      {
        ...inBonds,
        Haircuts: "Schedule,Asset Class,Haircut\nA,Cash,0%\n,Government,20%",
        Requirements: "Agreement,Exposure\nA,4000000\nB,800000",
        Limits: "Group By,Value,Max Amount,Scope\nAsset Class,Government,4000000,Book",
      },
      [
        "Pledge CASH: Replaces BOND.",
        "Pledge BOND: Meets a call of 800,000.00.",
        /^Recall BOND: Keeps the plan within a limit: .* across the book\.$/,
      ],
    ],
    [
      "a reserve",
      { ...inBonds, Reserves: "Reserve,Min Amount,Group By,Value\nBonds,7000000,Asset Class,Government" },
      ["Pledge CASH: Replaces BOND.", 'Recall BOND: Frees it to keep the reserve "Bonds".'],
    ],
    [
      "an agreed return of everything, where something is still required",
      { Requirements: "Agreement,Exposure,VM Call\nA,4000000,-4000000" },
      ["Recall CASH: Collects a return: all that the account holds was agreed to come back."],
    ],
  ])("%s", async (_, changes, reasons) => {
    const expected = reasons.map((reason) => (typeof reason === "string" ? reason : expect.stringMatching(reason)));
    expect(reasonsOf((await resultOf(changes)).report)).toEqual(expected);
  });
});

test("a pooled limit has one row for each pool, and a floor shows what is above it", async () => {
  const { sheets, report } = await resultOf({
    Requirements: "Agreement,Counterparty,Exposure\nA,Bank,2400000\nB,Bank,1600000",
    Posted: "Agreement,Side,Asset ID,Quantity\nA,VM,BOND,3000000\nB,VM,BOND,2000000",
    Limits: `Group By,Value,Max Amount,Min Amount,Scope,Side
      Asset Class,Government,3200000,,Counterparty,VM
      Asset Class,Government,,3000000,Book,VM`,
  });
  const pool = { Agreement: null, Side: "VM", Counterparty: "Bank", "Collateral Value": 3.2e6 };
  expect(rowsOf(sheets, "Audit Limits", "Headroom")).toMatchObject([
    { ...pool, Scope: "Counterparty", Cap: 3.2e6, Headroom: 0, Floor: null },
    { ...pool, Scope: "Book", Cap: null, Floor: 3e6, "Above Floor": 200_000 },
  ]);
  const limit = 'Asset Class "Government" at most 3,200,000.00 across the counterparty';
  expect(reasonsOf(report)).toEqual([
    `Pledge CASH: Helps cure a limit: ${limit}.`,
    `Recall BOND: Cures a limit: ${limit}.`,
  ]);
  expect(report.prices.limits).toMatchObject([{ agreement: "", counterparty: "Bank", limit }]);
  const floorFirst = edited(sheets, "Audit Limits", "Headroom", (table) => ({ ...table, rows: table.rows.reverse() }));
  await expectForgeriesFound(floorFirst, "Audit Limits", "Headroom", ["Floor", "Above Floor", "Scope"]);
});

describe("the day", () => {
  const PENDING = "Agreement,Side,Asset ID,Quantity,Instructed\nA,VM,CASH,100000,2026-12-18";

  test("Coverage shows the agreed call, what is disputed, what is pending and when it is due", async () => {
    // The requirement calls for 450,000. 300,000 is agreed and 100,000 has gone, which leaves less than the MTA.
    const { sheets, report } = await resultOf({
      Inventory: inventoryWith("Settlement Days", "1", "3"),
      Requirements: "Agreement,Exposure,VM Call,Delivery Days,MTA\nA,4450000,300000,1,400000",
      Pending: PENDING,
      Holidays: "Date\n2026-12-21",
    });
    const terms = { "Agreed Call": 300_000, Disputed: 150_000, Pending: 100_000, "Due Date": "2026-12-22" };
    expect(rowsOf(sheets, "Coverage")).toMatchObject([
      { Held: 4.1e6, Target: 4.3e6, Call: 200_000, Note: null, ...terms },
    ]);
    expect(report.accounts).toMatchObject([
      { agreedCall: 300_000, disputed: 150_000, pending: 100_000, dueDate: "2026-12-22" },
    ]);
    const [{ Reference }] = rowsOf(sheets, "Movements");
    expect(report.movements).toMatchObject([{ quantity: 200_000, settleDate: "2026-12-22", reference: Reference }]);
    expect(notesOf(sheets, "Allocation")).toMatch(
      /every pending transfer has settled.*counts twice.\nClear or update the agreed/,
    );
    await expectForgeriesFound(sheets, "Coverage", "Coverage", Object.keys(terms));
    await expectForgeriesFound(sheets, "Movements", "Movements", ["Reference", "Settle Date"]);
  });

  test("a book with Pending and no Posted holds what is pending, and says so", async () => {
    const { report, sheets } = await resultOf({ Posted: null, Pending: PENDING });
    expect(report.accounts).toMatchObject([{ held: 100_000, pending: 100_000 }]);
    expect(notesOf(sheets, "Movements")).toMatch(/no Posted table, so only its pending transfers count as held/);
  });

  test("an account whose last holding is on its way back is still listed", async () => {
    const { sheets } = await resultOf({
      Requirements: "Agreement,Exposure\nA,0",
      Pending: "Agreement,Side,Asset ID,Quantity\nA,VM,CASH,-4000000",
    });
    expect(rowsOf(sheets, "Coverage")).toMatchObject([{ Held: 0, Pending: -4e6, Tickets: 0 }]);
    expect(rowsOf(sheets, "Summary", FREE)[0]).toMatchObject({ Before: 6e6, After: 6e6 });
  });

  test("a run that is short names the setting that keeps others from making room, and a check does not", async () => {
    // A holds all the cash and could take the bond, which is dearer. B takes only cash, and cannot have what A gives back today.
    const changes = {
      Inventory: SIMPLE.Inventory.replace("USD,10000000,,", "USD,4000000,,").replace(/12$/, "90"),
      Haircuts: "Agreement,Asset Class,Haircut\n,Cash,0%\nA,Government,20%",
      Requirements: "Agreement,Exposure\nA,4000000\nB,1000000",
      Settings: `${SIMPLE.Settings}\nReuse Recalls,No`,
    };
    const { report } = await resultOf(changes);
    expect(report.accounts[1].note).toMatch(/^Short by 1,000,000.00. .* With Reuse Recalls set to No, other accounts/);
    const reading = readBook(workbookFromFiles(csvFiles({ ...SIMPLE, ...changes })));
    expect((await checkReport(reading, inlineSolvers)).accounts[1].note).toBe("Short by 1,000,000.00.");
  });

  test("what stays under the MTA where there is no full return is put down to the MTA", async () => {
    const { report } = await resultOf({ Requirements: "Agreement,Exposure,MTA,Full Return\nA,0,5000000,No" });
    expect(report.accounts[0].note).toBe("No call: what is held is within the MTA.");
  });
});

test("a scenario's plan says so on every sheet and in JSON, and the mark cannot be taken off", async () => {
  const shocked = (book) => ({ ...book, settings: { ...book.settings, scenario: "Crash" } });
  const { sheets, report, verification } = await resultOf({}, shocked);
  for (const { notes } of sheets) expect(notes[0]).toContain("A scenario, not today's book");
  for (const { notes } of sheets.slice(0, -1))
    expect(notes[1]).toMatch(/^Warning: This plan is for the scenario "Crash"/);
  for (const answer of [report, verification])
    expect(answer).toMatchObject({ scenario: "Crash", headline: expect.stringMatching(/^Scenario "Crash"\. /) });
  expect(await verify(resealed(sheets))).toMatchObject({ intact: false });
});
