import { generateBook } from "../../../bench/generate";
import { auditPack } from "../../../src/audit/pack";
import { resultSheets } from "../../../src/audit/result-sheets";
import { openPlan } from "../../../src/audit/verify";
import { valueBook } from "../../../src/book/valuation";
import { planProblems } from "../../../src/day/plan-problems";
import { stressReport } from "../../../src/report/stress";
import { stressSheets } from "../../../src/report/stress-sheets";
import { rowsOf, sampleBook, solve } from "../../support/results";
import { inlineSolvers } from "../../support/solvers";
import { bookUnder, reportsOn, reportUnder, shock, TABLES, withFall } from "./books";

const near = (value, digits = 2) => expect.closeTo(value, digits);

describe("the pension fund", () => {
  const book = sampleBook("pension-fund");
  let reports;
  beforeAll(async () => (reports = await reportsOn(book)));

  // In millions of pounds. Each gilt is its face × price × (1 − haircut), with its duration.
  const gilts = [
    [120 * 0.975 * 0.98, 5],
    [260 * 0.92 * 0.96, 12],
    [180 * 0.88 * 0.96, 15],
  ];
  const collateralAt = (bps) =>
    gilts.reduce((sum, [value, duration]) => sum + value * Math.max(0, 1 - (duration * bps) / 1e4), 90);
  const requiredAt = (bps) => 12 + 40 + 18 + 26 + (0.15 + 0.45 + 0.3) * bps;

  it("has the headroom at which its cash and gilts equal what is required", () => {
    // Rounding and lots take under 0.05m, and the cleared swaps' cash of 12 + 0.15 × 336 is within the 90.
    expect(collateralAt(335) - requiredAt(335)).toBeGreaterThan(0.05);
    expect(collateralAt(336) - requiredAt(336)).toBeLessThan(0);
    expect(reports.slice(0, 2)).toMatchObject([
      { scenario: "Yields +100 bps", headroom: 3.35, headroomLimit: 3.36, headroomBps: 335, headroomText: "+335 bps" },
      { scenario: "Yields +250 bps", headroom: 1.34, headroomLimit: 1.35, headroomBps: 335, headroomText: "+335 bps" },
    ]);
    expect(reports[1].runsOutFirst).toMatch(/^Gilt and GBP cash, for /);
  });

  it("meets a rise of 250 bps, with cash only for the cleared swaps", () => {
    // Oak VM: 152.5 − 20 − 22.7 × 0.92 × 0.7 × 0.96 = 118.466. Oak IM: 26 − 27.3 × 0.975 × 0.875 × 0.98 = 3.175.
    // Elm: 93 − 21.4 × 0.88 × 0.625 × 0.96 = 81.701. Each rounds up to 0.01.
    const calls = [37.5e6, 118.47e6, 3.18e6, 81.71e6];
    expect(reports[1].accounts.map(({ call }) => call)).toEqual(calls.map((call) => near(call)));
    expect(reports[1]).toMatchObject({
      status: "certified",
      calls: near(240.86e6),
      shortfall: 0,
      cash: 37.5e6,
      freeCash: 58e6,
    });
    expect(reports[1].reserves[0].value).toBeGreaterThanOrEqual(30e6);
  });

  it("is short in the crisis by what its requirements exceed all that it has", () => {
    const collateral = 90 + 117 * 0.825 * 0.93 + 239.2 * 0.58 * 0.91 + 158.4 * 0.475 * 0.91;
    const missing = 1e6 * (requiredAt(350) + 10 - collateral);
    const { status, shortfall, headroom, accounts, curve, calls } = reports[2];
    expect(status).toBe("shortfall");
    // Three calls each round up by under 10,000.
    expect(shortfall - missing).toBeGreaterThanOrEqual(0);
    expect(shortfall - missing).toBeLessThan(35_000);
    expect(accounts.find((account) => account.shortfall > 0).note).toMatch(/^Lack of inventory/);
    expect(headroom).toBeLessThan(1);
    expect(curve.find(({ multiple }) => multiple === 1).deliverable).toEqual(near(calls - shortfall));
  });

  it("has curves that cross at the headroom, with a gap of what is left or lacking", () => {
    for (const { multiple, calls, deliverable } of reports[1].curve) {
      const spare = collateralAt(250 * multiple) - requiredAt(250 * multiple);
      if (multiple === 1.34) expect(deliverable).toEqual(near(calls));
      // The plan at the headroom leaves about 1m unused.
      else expect(Math.abs((deliverable - calls) / 1e6 - spare)).toBeLessThan(2);
    }
    expect(reports[1].curve.map(({ multiple }) => multiple)).toEqual([0, 0.5, 1, 1.34, 2, 3]);
  });

  it("is laid out on sheets", () => {
    const report = stressReport({ book, start: "today", scenarios: book.stress.scenarios, problems: [] }, reports);
    const sheets = stressSheets(report);
    expect(report).toMatchObject({ status: "shortfall", headline: 'Not every call is met in "Gilt crisis".' });
    expect(rowsOf(sheets, "Stress", "Stress results")[1]).toMatchObject({
      Headroom: "+335 bps",
      "Must Be Cash": 37.5e6,
    });
    expect(rowsOf(sheets, "Stress Calls", "Calls under stress")).toHaveLength(12);
    expect(rowsOf(sheets, "Stress Curves", "2. Yields +250 bps")[3]).toMatchObject({
      Multiple: 1.34,
      Point: "Headroom",
    });
  });
});

describe("headroom", () => {
  // There is 500 of cash and 900 of BOND to deliver, and the scenario calls for 450.
  const CALL = "Exposure | 50%";
  const setting = (row) => ({ Settings: `${TABLES.Settings}\n${row}` });
  const lines = TABLES.Inventory.split("\n");

  it.each([
    ["nothing but the inventory", {}, 3.11, /^Government and USD cash, for A VM\.$/],
    ["a reserve, which gives way", { Reserves: "Reserve | Min Amount\nAll | 3000" }, 3.11, /^Government/],
    ["Max Tickets", setting("Max Tickets | 1"), 2, /Max Tickets of 1/],
    ["an override", { Overrides: "Asset ID | Rule\nBOND | No More" }, 1.11, /^USD cash, for A VM/],
    ["a limit", { Limits: "Group By | Value | Max Amount\nAsset Class | Cash | 180" }, 2.4, /kept out by its limit/],
    [
      "a deadline",
      {
        Inventory: lines.map((line, row) => `${line} | ${["Settlement Days", 0, 2, 2][row]}`).join("\n"),
        Requirements: "Agreement | Route | Exposure | Delivery Days\nA | VM | 900 | 1",
      },
      1.11,
      /^USD cash/,
    ],
    [
      "lots of 600",
      { Inventory: lines.map((line, row) => `${line} | ${["Lot Size", 1, 600, 1][row]}`).join("\n") },
      2.31,
      /A VM.*lot/i,
    ],
  ])("under %s", async (_, tables, headroom, runsOutFirst) => {
    expect(await reportUnder(CALL, tables)).toMatchObject({
      headroom,
      runsOutFirst: expect.stringMatching(runsOutFirst),
    });
  });

  it("stops at 10, where what is free counts as deliverable", async () => {
    const report = await reportUnder("Exposure | 10%");
    expect(report).toMatchObject({
      headroom: 10,
      headroomText: "10× or more",
      headroomLimit: null,
      runsOutFirst: null,
    });
    expect(report.curve[2]).toEqual({ multiple: 1, calls: near(90), deliverable: near(1400) });
  });

  it("has three digits below 1", async () => {
    const report = await reportUnder("Exposure | USD 3000");
    expect(report).toMatchObject({ status: "shortfall", proven: true, shortfall: 1600, headroom: 0.466 });
    expect(report.headroomText).toBe("USD 1,398");
  });

  it("ends at the first failure, although a larger multiple is covered again", async () => {
    // BOND is worthless from a multiple of 1 on, and the 900 required is back within the cash from 4.45 on.
    const book = bookUnder("Price | -100%\nExposure | -10%");
    expect(valueBook(shock(book, 10)).accounts[0].target).toBe(0);
    // 500 + 1800 × (1 − m) = 900 − 90 m at m = 0.8187.
    expect((await reportsOn(book))[0]).toMatchObject({ headroom: 0.818, headroomText: "0.818×" });
  });

  it("is 0 for a book that is short today, even where the scenario cures that", async () => {
    const report = await reportUnder("Exposure | -50%", {
      Requirements: "Agreement | Route | Exposure\nA | VM | 2400",
    });
    expect(report).toMatchObject({ status: "certified", headroom: 0, headroomText: "None" });
    expect(report.headline).toMatch(/no headroom/);
  });

  it.each([
    ["1 notch", { status: "certified", calls: 0, headroom: 10, headroomText: "Covered", curve: [] }],
    [
      "2 notches",
      { status: "shortfall", calls: 900, shortfall: 400, cash: 900, headroom: 0, headroomText: "Not covered" },
    ],
  ])("of a downgrade by %s is all or nothing", async (size, expected) => {
    const Haircuts = "Asset Class | Min Rating | Haircut\nCash | | 0%\nGovernment | AA- | 10%";
    expect(await reportUnder(`Downgrade | ${size} | Asset ID | BOND`, { Haircuts })).toMatchObject(expected);
  });

  it("is 0 where the shock makes an override impossible", async () => {
    const tables = {
      Haircuts: "Asset Class | Min Rating | Haircut\nCash | | 0%\nGovernment | AA- | 10%",
      Overrides: "Agreement | Side | Asset ID | Rule | Quantity\nA | VM | BOND | At Least | 1200",
    };
    const report = await reportUnder("Downgrade | 2 notches | Asset ID | BOND", tables);
    expect(report).toMatchObject({ status: "infeasible", headroom: 0, headline: expect.stringMatching(/override/) });
  });

  it("of a book too large for HiGHS to take whole is within 1% of what nothing covers", async () => {
    const book = withFall(generateBook({ seed: 5, positions: 120, agreements: 8 }));
    const [{ headroom, headroomLimit }] = await reportsOn(book);
    expect(headroomLimit).toBeGreaterThan(headroom);
    expect(headroomLimit).toBeLessThanOrEqual(1.01 * headroom);
  });

  it("of a book with tight limits and bans on substitution is not given up at 0", async () => {
    const book = withFall(generateBook({ seed: 2, positions: 300, agreements: 15, tightLimits: true }));
    const stopper = new AbortController();
    const tried = [];
    const onProgress = ({ multiple }) => tried.push(multiple) === 4 && stopper.abort();
    await reportsOn(book, { onProgress, signal: stopper.signal });
    // The scan goes on to 2 only where 0, 0.5 and 1 are covered.
    expect(tried).toEqual([1, 0, 0.5, 2]);
  });
});

describe("the cash that it takes", () => {
  const Haircuts = "Schedule | Asset Class | Haircut\n | Cash | 0%\nA | Government | 10%";
  const twoAgreements = {
    Haircuts,
    Requirements: "Agreement | Route | Exposure\nA | VM | 400\nB | VM | 100",
    Posted: "Agreement | Side | Asset ID | Quantity\nA | VM | CASH | 400\nB | VM | CASH | 100",
  };

  it.each([
    ["nothing where bonds will do", "Exposure | 50%", {}, 0],
    ["what the bonds leave", "Exposure | USD 1200", {}, 300],
    ["more than is held, where so much is needed", "Exposure | USD 2000", {}, 1100],
    ["a floor's share", "Exposure | 100%", { Limits: "Group By | Value | Min %\nAsset Class | Cash | 25%" }, 450],
    ["a cash call in full, though a substitution frees cash for it", "Exposure | 200%", twoAgreements, 200],
  ])("is %s", async (_, shocks, tables, cash) => {
    expect((await reportUnder(shocks, tables)).cash).toBe(cash);
  });
});

it("a reserve that the calls draw on makes a shortfall of no call", async () => {
  const Reserves = "Reserve | Min Amount | Group By | Value\nCash | 400 | Asset Class | Cash";
  const report = await reportUnder("Exposure | USD 1200", { Reserves });
  expect(report).toMatchObject({
    status: "shortfall",
    shortfall: 0,
    reserves: [{ minimum: 400, value: 200 }],
    headroom: 1.16,
  });
});

it("a stop keeps the scenarios that are complete", async () => {
  const book = sampleBook("pension-fund");
  const stopper = new AbortController();
  const onProgress = ({ done, multiple }) => done === 1 && multiple === 2 && stopper.abort();
  const reports = await reportsOn(book, { onProgress, signal: stopper.signal });
  const report = stressReport({ book, start: "today", scenarios: book.stress.scenarios, problems: [] }, reports);
  expect(report).toMatchObject({ status: "stopped", scenarios: [{ headroomBps: 335 }] });
  expect(report.headline).toMatch(/^Stopped after 1 of 3 scenarios/);
});

it("a scenario's plan verifies from its own file, and cannot be instructed", async () => {
  const Requirements = "Agreement | Route | Exposure | VM Call\nA | VM | 1000 | 60";
  const shocks = "Price | -100% | Asset ID | BUND\nYield | 77 bps\nHaircut | 5 points\nFX | -7% | Currency | USD";
  const result = await solve(shock(bookUnder(shocks, { Requirements })), { neighbourhoods: 0, frontierPoints: 0 });
  const { verification, plan } = await openPlan(auditPack(resultSheets(result)), inlineSolvers);
  expect(verification).toMatchObject({ status: "certified", accounts: [{ held: near(784.55), target: near(960) }] });
  expect(planProblems(valueBook(plan.book), plan.allocation)).toMatchObject([
    { severity: "error", message: expect.stringMatching(/scenario "S"/) },
  ]);
});
