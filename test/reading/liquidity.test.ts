import { modifiedDuration } from "../../src/reading/desk/duration";
import { bookWith, content, read, saying } from "../support/typed-book";

const BOOK = {
  Inventory: `Asset ID | Asset Class | Currency | Quantity | Price | Maturity   | Rating | Funding bps | HQLA Level | Duration | Coupon
              CASH     | Cash        | USD      | 1000000  |       |            |        | 50          | 1          |          |
              BOND     | Government  | USD      | 3000     | 98.5  | 2030-06-30 | AA     | 20          | Level 2A   | 3.2      | FRN
              PAR      | Government  | EUR      | 3000     | 100   | 2028-12-18 |        | 20          | 2b         |          | 10%
              SHARE    | Equity      | USD      | 10       | 700   |            |        | 20          | Non-HQLA   |          |`,
  Haircuts: "Asset Class | Haircut\nCash | 0%\nGovernment; Equity | 2%",
  Requirements: `Agreement | Route | Currency | Exposure | IM | Desk  | DV01
                 CSA       | VM    | USD      | 500000   |    | Rates | 1200
                 B         | SIMM  | EUR      | 10       | 80 | Swaps |`,
  FX: "Currency | Rate\nEUR | 1.25\nGBP | 1.5",
};

describe("Reserves", () => {
  const withRows = (rows, tables = BOOK) =>
    read({ ...tables, Reserves: `Reserve | Min Amount | Group By | Value | Measure\n${rows}` });

  it("are read with their groups and the positions' levels", () => {
    const { book, errors, warnings } = withRows(
      "Buffer | 2m | | | HQLA\nLiquid | 5000 | asset type | Cash;Government |",
    );
    expect([errors, warnings]).toEqual([[], []]);
    expect(content(book).reserves).toEqual([
      { name: "Buffer", minAmount: 2000000, groupBy: "", value: "", measure: "HQLA" },
      { name: "Liquid", minAmount: 5000, groupBy: "Asset Class", value: "Cash; Government", measure: "Market Value" },
    ]);
    expect(book.positions.map(({ hqlaLevel }) => hqlaLevel)).toEqual(["1", "2A", "2B", undefined]);
    expect(book.positions[3].groups).toEqual({ "Asset Class": "Equity" });
  });

  it.each([
    ["A | 1 | Sector | X |", /^Reserves!C2 Group By "Sector" is not a column/],
    ["A | 1 | | Cash |", /^Reserves!D2 Value "Cash" needs a Group By/],
    ["A | EUR 1 | | |", /^Reserves!B2 .* needed in USD/],
    ["A | | Currency | |", /^Reserves!B2 Min Amount is blank/],
    ["A | 1 | | |\na | 2 | | |", /^Reserves!A3 The reserve "a" is also in A2/],
    ["A | 1 | | | HQLA", /^Reserves!E2 .* no position has an HQLA Level/],
  ])("name the cell at fault in %j", (rows, message) => {
    expect(withRows(rows, {}).errors).toEqual(saying(message));
  });
});

describe("modified duration", () => {
  it.each([
    // At par the yield is the coupon, and the duration is (1 − 1.05^−4) / 0.1.
    ["a bond at par", { coupon: 0.1, price: 100, maturity: "2028-12-18" }, 1.772975],
    // 100 / 1.02^20 is a yield of 4%, and the duration is 10 / 1.02.
    ["a zero", { coupon: 0, price: 67.297133, maturity: "2036-12-18" }, 9.803922],
    ["a perpetual", { coupon: 0.04, price: 80, maturity: "9999-12-31" }, 20],
  ])("of %s", (_, bond, duration) => {
    expect(modifiedDuration({ ...bond, dirty: false }, "2026-12-18")).toBeCloseTo(duration, 5);
  });

  it("adds the accrued interest to a clean price", () => {
    // Half of the last period, 92 of 184 days, is left. 102 comes back for 101, so 1 + y/2 is (102 / 101)².
    const bond = { coupon: 0.04, maturity: "2027-01-01" };
    const expected = 0.25 / (102 / 101) ** 2;
    expect(modifiedDuration({ ...bond, price: 100, dirty: false }, "2026-10-01")).toBeCloseTo(expected, 9);
    expect(modifiedDuration({ ...bond, price: 101, dirty: true }, "2026-10-01")).toBeCloseTo(expected, 9);
  });
});

describe("Scenarios", () => {
  const withRows = (rows, tables = {}) =>
    read({ ...BOOK, ...tables, Scenarios: ["Scenario | Shock | Size | Group By | Value", ...rows].join("\n") });
  const shocksOf = (...rows) => {
    const { book, warnings } = withRows(rows.map((row) => `S | ${row}`));
    expect(warnings).toEqual([]);
    return book.stress.scenarios[0].shocks;
  };

  it("change nothing else in the book, and leave no trace without rows", () => {
    const { stress, ...rest } = withRows([
      "S | Price | -30% | Asset Class | Equity",
      "T | Yield | 100 | |",
      "s. | FX | 5% | |",
    ]).book;
    expect(stress.scenarios.map(({ name, shocks }) => [name, shocks.length])).toEqual([
      ["S", 2],
      ["T", 1],
    ]);
    expect(rest).toEqual(bookWith(BOOK));
    expect(withRows([]).book).toEqual(bookWith(BOOK));
  });

  it.each([
    ["Price | -30% | Asset Class | Equity", { share: -0.3, positions: [3], place: { cell: "B2" } }],
    ["Price | -30 | |", { share: -0.3, positions: [1, 2, 3] }],
    ["Haircut | 5 points | Currency | EUR", { share: 0.05, positions: [2] }],
    ["Haircut | 50 bps | |", { share: 0.005 }],
    ["FX | +10% | | eur", { share: 0.1, currencies: ["EUR"] }],
    ["FX | -10% | Currency | USD", { share: -0.1, currencies: ["USD"] }],
    ["FX | 10% | |", { currencies: ["EUR"] }],
    ["Yield | 2.5% | |", { bps: 250 }],
    ["Yield | -100 | Currency | USD", { bps: -100, bonds: [{ position: 1, duration: 3.2 }] }],
    ["Exposure | 20% | |", { change: { share: 0.2 }, agreements: [0, 1] }],
    ["Exposure | 2m | Desk | Swaps", { change: { amount: 2000000, currency: "EUR" }, agreements: [1] }],
    ["Exposure | GBP 500 | |", { change: { amount: 500, currency: "GBP" } }],
    ["IM | 25% | |", { change: { share: 0.25 }, agreements: [1] }],
    ["Downgrade | 3 notches | Asset Class | Government", { notches: 3, positions: [1] }],
  ])("read %s", (row, shock) => {
    expect(shocksOf(row)).toMatchObject([{ kind: row.split(" ")[0], ...shock }]);
  });

  it("give the book the rate of a currency that only a shock names", () => {
    expect(withRows(["S | Exposure | GBP 500 | |"]).book.fx.GBP).toBe(1.5);
  });

  it("give a Yield shock each bond's duration, stated or worked out, and each DV01", () => {
    expect(shocksOf("Yield | 250 bps | |")).toMatchObject([
      {
        bonds: [
          { position: 1, duration: 3.2 },
          { position: 2, duration: expect.closeTo(1.772975, 5) },
        ],
        exposures: [{ agreement: 0, dv01: 1200 }],
      },
    ]);
  });

  it("move Exposure once, however many rows share the bonds", () => {
    const moves = (...rows) => shocksOf(...rows).map(({ exposures }) => exposures.length);
    expect(moves("Yield | 50 | Currency | EUR", "Yield | 100 | |")).toEqual([0, 1]);
    expect(moves("Yield | 100 | Currency | EUR", "Yield | 100 | Currency | USD")).toEqual([1, 0]);
  });

  const noCoupon = { Inventory: BOOK.Inventory.replace("| 10%", "|") };
  it.each(
    [
      [["Volatility | 5% | |"], "Scenarios!B2", /Shock "Volatility" is not understood/],
      [["Price | -0.3 | |"], "Scenarios!C2", /could mean -0.3% or -30%/],
      [["Price | -130% | |"], "Scenarios!C2", /more than a Price shock can be/],
      [["Price | | |"], "Scenarios!C2", /Size is blank/],
      [["Yield | 2.5 | |"], "Scenarios!C2", /could mean 2.5 bps or 250 bps/],
      [["Yield | 250% | |"], "Scenarios!C2", /could mean 250 bps or 25,000 bps/],
      [["Exposure | 20 | |"], "Scenarios!C2", /a percentage or an amount/],
      [["Exposure | 2m | |"], "Scenarios!C2", /in USD and EUR, so its currency is in doubt/],
      [["Exposure | JPY 2m | |"], "Scenarios!C2", /JPY, which has no rate/],
      [["Downgrade | -3 | Asset Class | Government"], "Scenarios!C2", /not a number of notches/],
      [["Price | -30% | Asset Class | Equities"], "Scenarios!E2", /No position has Asset Class "Equities"/],
      [["Price | -30% | Asset Class | Cash"], "Scenarios!E2", /no asset other than cash/],
      [["Price | -30% | Sector | Banks"], "Scenarios!D2", /not a column of Inventory/],
      [["Price | -30% | | Equity"], "Scenarios!E2", /needs a Group By/],
      [["IM | 5% | Agreement | CSA"], "Scenarios!E2", /no agreement with an IM/],
      [["IM | 5% | Sector | Banks"], "Scenarios!D2", /not a column of Requirements/],
      [["FX | 10% | | JPY"], "Scenarios!E2", /has Currency "JPY"/],
      [["Downgrade | 3 | |"], "Scenarios!B2", /no Own Rating with Rating Terms/],
      [["Yield | 100 | Currency | EUR", "Yield | 50 | Currency | USD"], "Scenarios!B3", /which of them moves Exposure/],
      [["Yield | 100 | |"], "Inventory!J4", /PAR is a bond with no Duration/, noCoupon],
      [
        ["Yield | 100 | |"],
        "Inventory!K3",
        /Coupon "FRN" is not a number/,
        { Inventory: BOOK.Inventory.replace("3.2", "") },
      ],
      [["Yield | 100 | |"], "Inventory!J3", /Duration "Long"/, { Inventory: BOOK.Inventory.replace("3.2", "Long") }],
    ].map(([rows, cell, message, tables = {}]) => [rows, cell, message, tables]),
  )("stop a stress test, and nothing else, for %j", (rows, cell, message, tables) => {
    const { book, warnings } = withRows([...rows.map((row) => `S | ${row}`), "Fine | Price | 5% | |"], tables);
    expect(book.stress.scenarios).toEqual([]);
    expect(book.stress.errors.map((error) => [`${error.sheet}!${error.cell}`, error.message])).toEqual([
      [cell, ...saying(message)],
    ]);
    expect(warnings).toEqual(saying(new RegExp(`^${cell} No stress test can run`)));
  });

  it("need no duration for a bond that no Yield shock reaches", () => {
    expect(withRows(["S | Yield | 100 | Currency | USD"], noCoupon).book.stress.errors).toEqual([]);
  });
});
