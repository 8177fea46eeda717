import { bookWith, read, saying } from "../support/typed-book";

const CRIF_HEADER = [
  "TradeID",
  "PortfolioID",
  "ProductClass",
  "RiskType",
  "AmountCurrency",
  "Amount",
  "EndDate",
  "IMModel",
  "PostRegulations",
  "Qualifier",
];
let trades = 0;

/** The two rows of a trade on the Grid. The book's date is 2026-12-18. */
function trade(
  productClass,
  notional,
  pv,
  { end = "2027-12-18", currency = "USD", model = "Schedule", regulations = "" } = {},
) {
  const id = `T${++trades}`;
  return [
    ["Notional", notional],
    ["PV", pv],
  ].map(([type, amount]) => [id, "CSA", productClass, type, currency, amount, end, model, regulations]);
}

const sensitivity = (type, qualifier, amount) => ["S", "CSA", "RatesFX", type, "USD", amount, "", "", "", qualifier];
const crif = (...rows) => ({ CRIF: [CRIF_HEADER, ...rows.flat()] });
const simm = (rows) => ({
  SIMM: `Portfolio | ProductClass | RiskClass | SimmSide | Regulation | InitialMargin | Currency\n${rows}`,
});
const agreement = (route, more = "") => ({
  Requirements: `Agreement | Route | Exposure | Currency | Source | IM Threshold | IM\nCSA | ${route} | 1 | ${more}`,
});
const requirement = (...tables) => bookWith(Object.assign({}, ...tables)).agreements[0].requirement;
const errorsOf = (...tables) => read(Object.assign({}, ...tables)).errors;
const grid = (...rows) => requirement(agreement("Grid"), crif(...rows)).required.IM;
const EUR = { FX: "Currency | Rate\nEUR | 1.25" };

describe("the Grid", () => {
  it.each([
    ["Rates", "2028-12-17", 10],
    ["Rates", "2028-12-18", 20],
    ["Rates", "2031-12-17", 20],
    ["Rates", "2031-12-18", 40],
    ["Credit", "2027-01-01", 20],
    ["Credit", "2028-12-18", 50],
    ["Credit", "2031-12-18", 100],
    ["FX", "", 60],
    ["Equity", "2040-01-01", 150],
    ["Commodity", "", 150],
    ["Weather", "", 150],
  ])("charges 1,000 of %s ending %s %d", (productClass, end, margin) =>
    expect(grid(trade(productClass, -1000, 0, { end }))).toBe(margin),
  );

  it.each([
    // Gross margin is 120. We owe 80 and are owed 20, so NGR is 60 / 80.
    [-80, 20, 102],
    [-20, 80, 48],
    [-20, -80, 120],
    [20, 80, 120],
  ])("nets PVs of %d and %d to %d on our Post side", (first, second, margin) => {
    expect(grid(trade("FX", 1000, first), trade("FX", 1000, second))).toBe(margin);
  });

  it("takes the worst regulation", () => {
    const rows = [
      trade("FX", 1000, 0, { regulations: "CFTC,ESA" }),
      trade("FX", 500, 0, { regulations: "ESA" }),
      trade("FX", 200, 0, { regulations: "CFTC" }),
    ];
    expect(requirement(agreement("Grid"), crif(...rows))).toMatchObject({ required: { IM: 90 }, source: "Grid (ESA)" });
  });

  it("converts trades into the agreement's currency, and then takes off its threshold", () => {
    const rows = crif(trade("FX", 1000, 0, { currency: "EUR" }), trade("FX", 1250, 0));
    expect(requirement(agreement("Grid", "USD"), rows, EUR).required.IM).toBe(150);
    expect(requirement(agreement("Grid", "EUR | | 20"), rows, EUR).required.IM).toBe(100);
  });

  it("has a hash that ignores order and formatting, but not amounts", () => {
    const [first, second] = [trade("FX", 1000, 5), trade("Rates", 2000, -5)];
    const hashOf = (...rows) => requirement(agreement("Grid"), crif(...rows)).hashes.crif;
    const withAmount = (amount) => [first[0].with(5, amount), first[1]];
    expect(hashOf(second, withAmount("1,000.00"))).toBe(hashOf(first, second));
    expect(hashOf(withAmount(1001), second)).not.toBe(hashOf(first, second));
  });

  it.each([
    [trade("Rates", 1, 0, { end: "" }), /has no End Date/],
    [trade("RatesFX", 1, 0), /needs a Product Class that the Grid has a rate for/],
    [trade("FX", 1, 0).slice(0, 1), /has 1 Notional and 0 PV rows/],
    [trade("FX", 1, "#N/A"), /Amount holds the error value/],
    [trade("FX", 1, ""), /This row has no amount/],
    [trade("FX", 1, 0, { currency: "CHF" }), /no FX rate for CHF/],
    [trade("FX", 1, 0, { end: "2020-01-01" }), /Every trade of CSA ended before the Valuation Date/],
  ])("refuses %j", (rows, pattern) => expect(errorsOf(agreement("Grid"), crif(rows))).toEqual(saying(pattern)));
});

describe("a SIMM result", () => {
  const result = simm(`CSA | RatesFX | InterestRate | Post | CFTC | 70 | USD
                       CSA | RatesFX | FX | Post | CFTC | 50 | USD
                       CSA | RatesFX | All | Post | CFTC | 100 | USD
                       CSA | All | FX | Post | CFTC | 50 | USD
                       CSA | All | All | Post | CFTC | 100 | USD
                       CSA | All | All | Post | ESA | 90 | USD
                       CSA | All | All | Call | ESA | 500 | USD
                       All | All | All | Post | CFTC | 900 | USD`);

  it("gives our Post side's total under the worst regulation, with its finest parts", () => {
    expect(requirement(agreement("SIMM"), result)).toMatchObject({
      required: { IM: 100 },
      source: "SIMM result (CFTC)",
      hashes: { simm: expect.stringMatching(/^[0-9a-f]{64}$/) },
      attribution: [
        { label: "SIMM / RatesFX / InterestRate", amount: 70 },
        { label: "SIMM / RatesFX / FX", amount: 50 },
      ],
    });
  });

  it("converts it", () => expect(requirement(agreement("SIMM", "EUR"), result, EUR).required.IM).toBe(80));
  it("gives way to a stated IM", () => expect(requirement(agreement("SIMM", "| | | 7"), result).required.IM).toBe(7));

  it("adds product classes where there is no grand total", () => {
    expect(
      requirement(agreement("SIMM"), simm("CSA | RatesFX | All | Post | | 100\nCSA | Credit | All | Post | | 30"))
        .required.IM,
    ).toBe(130);
  });

  it("takes the book's day from a result of several, and warns of one that is stale", () => {
    const dated = (rows) =>
      read({
        ...agreement("SIMM"),
        SIMM: `Portfolio | Side | Date | Initial Margin\nCSA | Post | 2026-12-17 | 5${rows}`,
      });
    expect(dated("\nCSA | Post | 2026-12-18 | 6").book.agreements[0].requirement.required.IM).toBe(6);
    expect(dated("").warnings).toEqual(saying(/is as of 2026-12-17, but the book's Valuation Date is 2026-12-18/));
  });

  it.each([
    ["CSA | RatesFX | FX | Post | | 50\nCSA | RatesFX | InterestRate | Post | | 70", /has no total/],
    ["CSA | All | All | Call | | 50", /has only the Call side/],
    ["CSA | All | All | Post | | 50\nCSA | All | All | Post | | 60", /two different totals/],
    ["CSA | All | All | Post | | -50", /is negative/],
    ["Other | All | All | Post | | 50", /no SIMM table has portfolio "CSA"/],
  ])("refuses %j", (rows, pattern) => expect(errorsOf(agreement("SIMM"), simm(rows))).toEqual(saying(pattern)));

  it.each(["SIMM", "Grid"])("is added to the Grid for the trades on each model, on the %s route", (route) => {
    const rows = crif(trade("FX", 1000, 0), trade("FX", 9000, 0, { model: "SIMM" }), [
      sensitivity("Risk_FX", "EUR", 1),
    ]);
    expect(requirement(agreement(route), rows, result)).toMatchObject({
      required: { IM: 160 },
      source: "SIMM result (CFTC) + Grid",
    });
  });
});

describe("the demo proxy", () => {
  const rows = crif([
    sensitivity("Risk_IRCurve", "USD", 5),
    sensitivity("Risk_IRCurve", "USD", -2),
    sensitivity("Risk_IRCurve", "EUR", 4),
    sensitivity("Risk_FX", "EUR", -10),
  ]);

  it("is used only where Source asks for it", () => {
    expect(errorsOf(agreement("SIMM"), rows)).toEqual(saying(/CRHO does not calculate SIMM/));
  });

  it("is labelled as not official", () => {
    const { book, warnings } = read({ ...agreement("SIMM", "| demo proxy"), ...rows });
    // 50 × √(3² + 4²) + 8 × 10
    expect(book.agreements[0].requirement).toMatchObject({
      required: { IM: 330 },
      standing: "proxy",
      source: "Demo proxy",
    });
    expect(warnings).toEqual(saying(/The IM of CSA is a demo proxy, not official SIMM/));
  });
});
