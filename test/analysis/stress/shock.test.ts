import { allocationIn, withPlanSettled } from "../../../src/analysis/stress/from-plan";
import { stressWarnings } from "../../../src/analysis/stress/warnings";
import { valueBook } from "../../../src/book/valuation";
import { saying } from "../../support/typed-book";
import { bookUnder, shock, TABLES } from "./books";

const near = (value) => expect.closeTo(value, 8);
const accountUnder = (shocks, tables = {}, multiple = 1, index = 0) =>
  valueBook(shock(bookUnder(shocks, tables), multiple)).accounts[index];

describe("what an account holds and must hold", () => {
  const withDv01 = { Requirements: "Agreement | Route | Exposure | DV01\nA | VM | 900 | 2" };

  it.each([
    ["a price", "Price | -30%", {}, 1, 630, 900],
    ["prices, which compound", "Price | -10%\nPrice | -20% | Asset ID | BOND", {}, 1, 648, 900],
    ["a price, which stops at 0", "Price | -30%", {}, 4, 0, 900],
    ["a yield", "Yield | 100 bps", withDv01, 1, 810, 1100],
    ["a multiple of a yield", "Yield | 100 bps", withDv01, 2.5, 675, 1400],
    ["a fall of yields", "Yield | -100 bps", withDv01, 1, 990, 700],
    [
      "yields, which add up and move Exposure once",
      "Yield | 100 bps\nYield | 50 bps | Asset ID | BOND",
      withDv01,
      1,
      765,
      1100,
    ],
    ["a yield and a price", "Price | -50%\nYield | 100 bps", {}, 1, 405, 900],
    ["haircuts, which add up", "Haircut | 5 points\nHaircut | 10 points | Asset ID | BOND", {}, 1, 750, 900],
    ["a haircut, which stops at 100%", "Haircut | 50 points", {}, 3, 0, 900],
    ["a haircut, which stops at 0", "Haircut | -20 points", {}, 1, 1000, 900],
    [
      "a haircut on a Margin %",
      "Haircut | 5 points",
      { Haircuts: "Asset Class | Margin %\nGovernment | 125%" },
      1,
      750,
      900,
    ],
    ["a percentage of today's Exposure, and then an amount", "Exposure | EUR 50\nExposure | 10%", {}, 1, 900, 1090],
  ])("under %s", (_, shocks, tables, multiple, held, target) => {
    expect(accountUnder(shocks, tables, multiple)).toMatchObject({ held: near(held), target: near(target) });
  });

  it("follows thresholds, the MTA and rounding", () => {
    const Requirements = "Agreement | Route | Exposure | VM Threshold | MTA | Rounding\nA | VM | 1000 | 100 | 50 | 40";
    const targets = [0.4, 1].map((multiple) => accountUnder("Exposure | 10%", { Requirements }, multiple).target);
    expect(targets).toEqual([900, 1020]);
  });

  it("moves IM above its threshold, and no longer calls it official", () => {
    const Requirements =
      "Agreement | Route | Exposure | IM | IM Threshold | Official\nA | SIMM | 900 | 400 | 300 | Yes";
    const { required, agreement } = accountUnder("IM | 50%", { Requirements }, 1, 1);
    expect([required, agreement.requirement.standing]).toEqual([300, "unofficial"]);
  });
});

it("a haircut shock spares cash that shares its rule, and keeps the rules' precedence", () => {
  const Haircuts = "Asset Class | Asset ID | Haircut\n | | 30%\nGovernment | | 10%\n | BUND | Ineligible";
  const { quote } = accountUnder("Haircut | 5 points", { Haircuts });
  expect([0, 1, 2].map(quote)).toMatchObject([{ haircut: 0.3 }, { haircut: 0.15 }, { eligible: false }]);
});

describe("an FX shock", () => {
  it.each([
    ["FX | 10% | Currency | EUR", 1, 2.2],
    ["FX | 10%", 1, 2.2],
    ["FX | 25% | Currency | USD", 1, 1.6],
    ["FX | -20% | Currency | USD\nFX | 20% | Currency | EUR", 1, 3],
    ["FX | -10% | Currency | USD", 10, 200],
  ])("%j, %d times, makes a euro %d dollars", (shocks, multiple, rate) => {
    expect(shock(bookUnder(shocks), multiple).fx).toEqual({ USD: 1, EUR: near(rate) });
  });

  it("leaves a requirement in its own currency, and converts a term in another again", () => {
    const Requirements = "Agreement | Route | Currency | Exposure | VM Threshold\nA | VM | EUR | 500 | USD 100";
    expect(accountUnder("FX | 25% | Currency | EUR", { Requirements }).required).toBe(500 * 2.5 - 100);
  });
});

describe("a downgrade", () => {
  it("of an asset changes its rule and its group, at every multiple", () => {
    const tables = {
      Haircuts: "Asset Class | Min Rating | Haircut\nGovernment | AA- | 10%\nGovernment | A- | 20%",
      Limits: "Group By | Max %\nRating | 100%",
    };
    const book = shock(bookUnder("Downgrade | 3 notches | Asset ID | BOND", tables), 0);
    expect(valueBook(book).accounts[0].held).toBe(800);
    expect(book.positions.map(({ groups }) => groups.Rating)).toEqual(["", "A", "AAA"]);
  });

  it("of our own rating brings in its Rating Terms", () => {
    const tables = {
      Settings: `${TABLES.Settings}\nOwn Rating | A`,
      "Rating Terms": "Agreement | Min Rating | VM Threshold\nA | A- | 200\nA | | 0",
    };
    const required = ["1 notch", "2 notches"].map((size) => accountUnder(`Downgrade | ${size}`, tables).required);
    expect(required).toEqual([700, 900]);
  });
});

describe("an agreed call", () => {
  const agreed = { Requirements: "Agreement | Route | Exposure | VM Call | MTA\nA | VM | 1000 | 60 | 500" };

  it("keeps its target when the collateral falls", () => {
    expect(accountUnder("Price | -30%", agreed)).toMatchObject({ held: 630, target: near(960) });
  });

  it("moves by as much as the requirement, whatever the MTA", () => {
    expect(accountUnder("Exposure | 10%", agreed).target).toEqual(near(1060));
    expect(accountUnder("Exposure | -100%", agreed)).toMatchObject({ target: 0, empties: true });
  });

  it("is not called again for what was sent today", () => {
    const Pending = "Agreement | Side | Asset ID | Quantity | Instructed\nA | VM | CASH | 60 | 2026-12-18";
    expect(accountUnder("Price | -30%", { ...agreed, Pending })).toMatchObject({ held: 690, target: near(960) });
  });

  it("is not called again once a plan has met it", () => {
    const plan = [
      new Map([
        [0, 60],
        [1, 1000],
      ]),
      new Map(),
    ];
    const settled = withPlanSettled(bookUnder("Price | -30%", agreed), plan);
    expect(valueBook(shock(settled)).accounts[0]).toMatchObject({ held: 690, target: near(960) });
  });
});

describe("a plan from a result", () => {
  const line = (assetId, before, after) => ({ agreement: "a", side: "VM", assetId, custodian: "", before, after });
  const opened = (lines, valuationDate = "2026-12-18") => {
    const { allocation, problems } = allocationIn(bookUnder("Price | -30%"), { valuationDate, lines });
    return { holdings: allocation && [...allocation[0]], messages: problems.map(({ message }) => message) };
  };

  it("is found by names", () => {
    expect(opened([line("bond", 1000, 0), line("CASH", 0, 500)])).toEqual({ holdings: [[0, 500]], messages: [] });
  });

  it("is refused where the book lacks one of its assets", () => {
    expect(opened([line("BOND", 1000, 0), line("NOTE", 0, 5)])).toEqual({
      holdings: null,
      messages: saying(/has NOTE/),
    });
  });

  it("is warned of where the book has moved on", () => {
    expect(opened([line("BOND", 700, 800)], "2026-12-17").messages).toEqual(saying(/on 1 line/, /for 2026-12-17/));
  });
});

it.each([
  ["Yield | 100 bps", {}, /No agreement has a DV01/],
  ["FX | 10% | Currency | USD; EUR", {}, /no rate changes/],
  [
    "Exposure | 10%",
    { Requirements: "Agreement | Route | Exposure | RQV\nA | RQV | | 900\nB | VM | 0 |" },
    /an RQV .*: A\./,
  ],
  ["Price | -30%", { Requirements: "Agreement | Route | Exposure\nA | Abstain |" }, /not optimised.*: A VM\./],
])("what %j leaves unmoved is warned of", (shocks, tables, message) => {
  const book = bookUnder(shocks, tables);
  expect(stressWarnings(book, book.stress.scenarios).map((warning) => warning.message)).toEqual(saying(message));
});
