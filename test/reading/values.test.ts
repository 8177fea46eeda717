import { answering, questionsOf, tableOf } from "../support/questions";
import { CLEAN, read, saying } from "../support/typed-book";

const BOND = {
  "Asset ID": "X",
  "Asset Class": "Sov",
  Currency: "USD",
  Quantity: 2000,
  Price: 95,
  Maturity: "2033-06-30",
};
const SHARE = { "Asset ID": "X", "Asset Class": "Equity", Currency: "GBP", Quantity: 2000, Price: 450 };
const without = (record, ...keys) => Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
const UNDATED = without(BOND, "Maturity");
const UNPRICED = without(SHARE, "Price");

const holding = (...records) => ({
  Inventory: tableOf(...records),
  Posted: null,
  FX: "Currency | Rate\nGBP | 1.3\nZAR | 0.05\nILS | 0.3\nJPY | 0.008\nEUR | 1.1",
  Settings: `${CLEAN.Settings}\nReporting Currency | USD`,
});
const worthOf = ({ positions: [{ quantity, price }] }) => (quantity * price.amount) / price.per;

describe("what a holding is worth in its own currency", () => {
  it.each([
    // The basis
    [{ ...UNDATED, "Asset Class": "Covered bond" }, [], 1900],
    [{ ...UNDATED, "Asset Class": "Agency", Coupon: 4.5 }, [], 1900],
    [{ ...without(UNDATED, "Quantity"), "Asset Class": "Govt", Nominal: 2000 }, [], 1900],
    [{ ...without(UNDATED, "Quantity"), Nominal: 2000 }, ["95 per 100"], 1900],
    [{ ...UNDATED, "Asset Class": "Anleihe", Quantity: 3_000_000 }, ["95 per 100"], 2_850_000],
    [{ ...UNDATED, "Asset Class": "Corporate bond ETF", Quantity: 3_000_000 }, [], 285_000_000],
    [{ ...UNDATED, "Asset Class": "Aktie" }, [], 190_000],
    [{ ...BOND, "Asset Class": "Term fund" }, ["Per unit"], 190_000],
    [{ ...BOND, Price: 1.02 }, ["Per unit"], 2040],
    [{ ...BOND, Price: 950 }, ["950 per 1000"], 1900],
    [{ ...BOND, Price: 4, Maturity: "2027-03-18" }, ["A discount rate of 4%"], 1980],
    [{ ...BOND, Price: 4, Maturity: "2056-03-18" }, ["4 per 100"], 80],
    [{ ...BOND, Price: 12, Maturity: "2071-03-18" }, [], 240],
    [{ ...BOND, Price: 4, "Price Basis": "Per 100" }, [], 80],
    [{ ...BOND, "Quoted As": "per unit" }, ["Read as Price Basis"], 190_000],
    [{ ...BOND, "Quoted As": "% of par", "Day Count Basis": "ACT/360" }, [], 1900],
    // Accrued interest
    [{ ...BOND, Accrued: 21 }, ["The whole position"], 1921],
    [{ ...BOND, "Accr Int": 1.5 }, ["Read as Accrued"], 1930],
    [{ ...BOND, "Price incl. accrued": 96 }, [], 1920],
    [{ ...without(BOND, "Price"), PX_CLEAN: 95, PX_DIRTY: 96, Accrued: 1 }, [], 1920],
    [{ ...without(BOND, "Price"), "Bid Price": 95, "Mid Price": 96 }, ["Bid Price"], 1900],
    // Market Value
    [{ ...BOND, "Market Value": 190_000 }, ["Quantity × Price"], 1900],
    [{ ...BOND, "Market Value": 19 }, ["Quantity × Price"], 1900],
    [{ ...BOND, "Market Value": 760 }, ["Market Value"], 760],
    [{ ...BOND, "Market Value": 760, Factor: 0.4 }, [], 760],
    [{ ...BOND, Price: 0.95, "Market Value": 1900 }, [], 1900],
    [{ ...UNDATED, "Market Value": 1900 }, [], 1900],
    [{ ...BOND, Accrued: 21, "Market Value": 1921 }, [], 1921],
    [{ ...without(BOND, "Price"), "Market Value": 190_000 }, ["Divided by 100"], 1900],
    [{ ...UNPRICED, "Market Value (base)": 1300 }, ["Reporting currency"], 1000],
    // Factors
    [{ ...BOND, poolFactor: 0.5 }, [], 950],
    [{ ...BOND, "Inflation Factor": 1.2, Accrued: 1 }, [], 2304],
    [{ ...BOND, "Outstanding Principal": 500, Factor: 0.25 }, [], 475],
    [{ ...BOND, Factor: 0.5, "Original Face": 4000 }, [], 1900],
    [{ ...BOND, Factor: 50 }, ["A percentage of it"], 950],
    [{ ...BOND, Factor: 0 }, ["Paid off"], 0],
    [{ ...BOND, Factor: "Momentum" }, [], 1900],
    [{ ...BOND, Tilgungsstand: 0.5 }, ["Multiplies the price"], 950],
    [{ ...BOND, Restnominal: 500 }, ["The current face"], 475],
    [{ ...BOND, "Unpaid Balance": 500 }, ["The current face"], 475],
    [{ ...without(BOND, "Price"), "Dirty Price": 114, "Index Ratio": 1.2 }, ["In the price"], 2280],
    [{ ...BOND, "Price Multiplier": 0.01, Coupon: 1.5, "Mod Duration": 0.8, YTM: 0.04, "Weight (%)": 0.3 }, [], 1900],
    [{ ...SHARE, "Contract Size": 10 }, ["Multiplies the price"], 9_000_000],
    // Minor units
    [{ ...SHARE, Currency: "ZAc" }, [], 9000],
    [{ ...SHARE, Currency: "ILA" }, [], 9000],
    [{ ...SHARE, Currency: "gbx", "Market Value": 9000 }, [], 9000],
    [{ ...SHARE, Currency: "GBX", "Market Value": 900_000 }, [], 9000],
    [{ ...UNPRICED, Currency: "GBX", "Market Value": 900_000 }, ["Hundredths"], 9000],
    [{ ...UNPRICED, "Price (GBp)": 450 }, [], 9000],
    [{ ...UNPRICED, "Price (p)": 450 }, [], 9000],
    [{ ...UNPRICED, "Last Price in pence": 450 }, [], 9000],
    [{ ...UNPRICED, Currency: "ZAR", "Price, cents": 450 }, [], 9000],
    [{ ...UNPRICED, "Price (GBP)": 450 }, [], 900_000],
    [{ ...SHARE, Price: "450p" }, [], 9000],
    [{ ...SHARE, "Quote Ccy": "GBp" }, [], 9000],
    [{ ...SHARE, "Holding Valuation": 9000 }, ["Read as Market Value"], 9000],
    [{ ...SHARE, Currency: "USD", "Market Value": 9000 }, ["Market Value"], 9000],
    [{ ...BOND, Currency: "GBX" }, [], 1900],
    // Cash
    [{ ...SHARE, "Asset Class": "Cash", Price: 1.3 }, [], 2000],
    [{ ...UNPRICED, "Asset Class": "Cash", "Market Value": 2600 }, [], 2000],
    [{ ...BOND, "Asset Class": "Cash", Price: 100 }, ["It is cash"], 2000],
    [{ ...SHARE, "Asset Class": "Cash", "Product Kind": "Equity" }, ["Take the class from Product Kind"], 900_000],
    [{ ...SHARE, "Asset ID": "", "Asset Class": "Cash", Quantity: "", Price: "", "Market Value": 70 }, [], 70],
    // A second currency
    [{ ...SHARE, Currency: "USD", Price: 4, "Local Currency": "JPY" }, ["The asset's own currency"], 1_000_000],
    [{ ...SHARE, "Fund Base Ccy": "USD", Country: "IN", "Share Class": "B" }, [], 900_000],
  ])("%j, answered with %j, is %d", (record, answers, worth) => {
    expect(worthOf(answering(holding(record), ...answers))).toBeCloseTo(worth, 6);
  });

  it("shows the cell and what each reading makes of it, once for the column", () => {
    const reading = read(holding({ ...BOND, Price: 0.95 }, { ...BOND, "Asset ID": "Y", Price: 1.01 }));
    expect(reading.problems[0]).toMatchObject({ severity: "error", sheet: "Inventory", cell: "E2" });
    expect(questionsOf(reading)).toMatchObject([
      { content: "0.95", answers: [{ outcome: "19.00 USD" }, { outcome: "1,900.00 USD" }] },
    ]);
  });

  it("does not apply an answer about odd prices to ordinary ones", () => {
    const { positions } = answering(holding({ ...BOND, Price: 0.95 }, { ...BOND, "Asset ID": "Y" }), "Per unit");
    expect(positions.map(({ price }) => price.per)).toEqual([1, 100]);
  });
});

describe("a further rating", () => {
  it.each([
    [{ moodysLongTerm: "Baa2" }, [], 8],
    [{ RTG_SP_LT: "BBB" }, [], 8],
    [{ Bonität: "BBB" }, ["A credit rating"], 8],
    [{ Bonität: "AAA" }, [], 2],
    [{ "ESG Rating": "BBB", "Prior Rating": "BB", Tranche: "B" }, [], 2],
  ])("%j beside AA, answered with %j, gives notch %d", (cells, answers, notch) => {
    const tables = { ...holding({ ...BOND, Rating: "AA", ...cells }), Haircuts: "Min Rating | Haircut\nA | 2%" };
    expect(answering(tables, ...answers).positions[0].rating).toBe(notch);
  });
});

describe("ordinary holdings", () => {
  const lots = (...changes) => holding(...changes.map((change) => ({ ...BOND, Bought: "2026-01-05", ...change })));

  it.each([
    [[{}, { Quantity: 500, Bought: "2026-02-02" }], [], 2500],
    [[{}, { Quantity: -500 }], [], 1500],
    [[{}, {}], ["Listed twice"], 2000],
    [[{}, {}], ["Separate lots"], 4000],
    [[{ Quantity: -500 }], [], 0],
  ])("adds up the lots %j", (changes, answers, quantity) => {
    expect(answering(lots(...changes), ...answers).positions).toMatchObject([{ quantity }]);
  });

  it("refuses lots at different prices", () => {
    expect(read(lots({}, { Price: 90 })).errors).toEqual(saying(/A3 X is a duplicate .* another price/));
  });

  it.each(['"X"', "'X'", "'X", '="X"'])("drops the guard around %s", (id) => {
    expect(answering(holding({ ...BOND, "Asset ID": id })).positions[0].assetId).toBe("X");
  });

  it("takes the book's only currency, and asks where it has several", () => {
    const tables = holding(without(BOND, "Currency"));
    const Settings = `${CLEAN.Settings}\nReporting Currency | CHF`;
    expect(answering({ ...tables, FX: null, Settings }).positions[0].currency).toBe("CHF");
    expect(answering(tables, "EUR").positions[0].currency).toBe("EUR");
  });
});

describe("a rate for yen, in dollars", () => {
  it.each([
    ["Instrument | Mid\nUSD/JPY | 125\nEUR/USD | 1.1", []],
    ["Ccy Pair | Rate\nEURJPY Curncy | 150\nEURUSD Curncy | 1.2", []],
    ["Currency | Rate\n100 JPY | 0.8", []],
    ["Currency | Einheit | Rate\nJPY | 100 | 0.8", []],
    ["Currency | Rate (per 100)\nJPY | 0.8", []],
    ["Currency | Rate\nJPY | 0.8", ["For 100 JPY"]],
    ["Currency | Units per USD\nJPY | 125", []],
    ["Currency | Rate (per EUR)\nJPY | 150\nUSD | 1.2", []],
    ["From | To | Rate\nUSD | JPY | 125", []],
    ["From Currency | To Currency | Rate\nJPY | USD | 0.008", []],
    ["Base Currency | Quote Currency | Rate\nUSD | JPY | 125", []],
    ["Currency | Base Currency | Rate\nJPY | USD | 0.008", []],
    ["Anchor | Currency | Rate\nEUR | JPY | 150\nEUR | USD | 1.2", []],
    ["Currency | Rate\nEUR | 1\nUSD | 1.2\nJPY | 150", []],
    ["Currency | Rate\nJPY | 125\nCHF | 0.99", ["JPY for 1 USD"]],
    ["Currency | Rate\nGBP | 1.3\nJPY | 125", ["JPY for 1 USD"]],
    ["Day | Currency | Rate\n2026-12-17 | JPY | 0.007\n2026-12-18 | JPY | 0.008", ["Only the latest day"]],
  ])("is 0.008 by %j, answered with %j", (FX, answers) => {
    expect(answering({ ...holding({ ...SHARE, Currency: "JPY" }), FX }, ...answers).fx.JPY).toBeCloseTo(0.008, 12);
  });

  it("is asked about where a rate near 1 could go either way", () => {
    const FX = "Base | Currency | Rate\nUSD | CHF | 0.98";
    expect(answering({ ...holding({ ...SHARE, Currency: "CHF" }), FX }, "CHF for 1 USD").fx.CHF).toBeCloseTo(1 / 0.98);
  });
});
