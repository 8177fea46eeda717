import { readAllocation } from "../../src/reading/read-allocation";
import { marketValue, valueBook } from "../../src/book/valuation";
import { bookWith, CLEAN, read, saying } from "../support/typed-book";

const NOTHING_POSTED = { Posted: "Agreement | Side | Asset ID | Quantity\nCSA | VM | X | 0" };

describe("Inventory", () => {
  const holding = (cells) => {
    const row = {
      "Asset ID": "X",
      "Asset Class": "Government",
      Currency: "USD",
      Quantity: 3000,
      "Funding bps": 1,
      ...cells,
    };
    return { ...NOTHING_POSTED, Inventory: [Object.keys(row), Object.values(row)] };
  };
  const Maturity = "2030-01-01";

  it.each([
    [{ Price: "98.50", Maturity }, 2955],
    [{ Price: 98.5, Accrued: 1.1, Maturity }, 2988],
    [{ "Dirty Price": 99.6, Accrued: 1.1, Maturity }, 2988],
    [{ Price: 98.5, "Price Basis": "per 100" }, 2955],
    [{ Price: "98.5%" }, 2955],
    [{ Price: 98.5, "Price Basis": "Unit", Maturity }, 295_500],
    [{ Price: 12.5, "Asset Class": "Equity" }, 37_500],
    [{ "Market Value": 1000 }, 1000],
    [{ Price: 98.5, Accrued: 1, "Market Value": 2990, Maturity }, 2990],
    [{ "Asset Class": "cash" }, 3000],
    [{ "Asset Class": "Cash", Price: 100 }, 3000],
    [{ "Asset Class": "Cash", Price: 100, "Market Value": 3000 }, 3000],
    [{ Price: 98.5, Maturity, "Market Value (EUR)": 2700 }, 2955],
  ])("values 3,000 of %j at %d", (cells, value) => {
    const { book, warnings } = read({ ...holding(cells), Haircuts: "Haircut\n0%" });
    expect(warnings).toEqual([]);
    expect(marketValue(book, 0, 3000).toNumber()).toBe(value);
  });

  it.each([
    [{ Price: 98.5, Maturity, "Market Value": 2850 }, /does not agree with its Quantity and Price/],
    [{ Price: 1, Quantity: "(500)" }, /D2 X has a negative Quantity of -500/],
    [{ "Market Value (base)": 2955 }, /"Market Value \(base\)" was read as Market Value/],
    [{ "Market Value (€)": 2955 }, /in spite of its € sign/],
    [{ "Market Value": 5, Haircut: "4%" }, /"Haircut" was not read. Haircuts and eligibility come from/],
    [
      { "Market Value": 5, CUSIP: "3.45E+71" },
      /CUSIP "3.45E\+71" is an identifier that Excel has turned into a number/,
    ],
    [{ Price: 0, Maturity }, /Price of 0, so it covers nothing/],
    [{ "Market Value": "€2,955.00" }, /in spite of its € sign/],
    [{ "Market Value": 5, "Funding bps": "" }, /No asset has any cost/],
    [{ "Market Value": 5, "Asset Class": "Govt" }, /No rule in Haircuts is for the class "Govt"/],
  ])("warns of %j", (cells, pattern) => expect(read(holding(cells)).warnings[0]).toMatch(pattern));

  it.each([
    [{ Price: "" }, /F2 X has neither a Price nor a Market Value/],
    [{}, /A1 Inventory has neither a Price nor a Market Value column/],
    [{ Price: -1 }, /F2 Price "-1" is negative/],
    [{ Price: 98.5 }, /F2 The Price of 98.5 for X may be per 100 of face/],
    [{ Price: 0.985, Maturity }, /F2 .* may be a fraction of par/],
    [{ Price: 98.5, Maturity, "Market Value": 3221 }, /H2 .* does not agree with its Quantity and Price/],
    [{ Price: 98.5, Maturity, "Market Value": 20 }, /H2 .* does not agree with its Quantity and Price/],
    [{ "Asset Class": "Cash", Price: 1.09 }, /F2 X is Cash .* but it has a Price of 1.09/],
    [{ "Asset Class": "Cash", "Market Value": 3270 }, /F2 X is Cash .* Market Value of 3,270.00/],
    [{ Price: 1, "Lot Size": 0 }, /G2 Lot Size "0" must be above 0/],
    [{ Price: { error: "#N/A" } }, /F2 Price holds the error value #N\/A/],
    [{ Price: 98.5, Maturity, Accrued: 4500 }, /H2 Accrued of 4,500 for X is too large/],
    [{ "Market Value (EUR)": 2700 }, /F2 .* in EUR, but it is needed in USD/],
    [{ Price: 1, Currency: "EUR" }, /C2 There is no FX rate for EUR/],
  ])("refuses %j", (cells, pattern) => {
    expect(read({ ...holding(cells), Settings: `${CLEAN.Settings}\nReporting Currency | USD` }).errors).toEqual(
      saying(pattern),
    );
  });

  it("takes the lowest of several ratings, NR aside", () => {
    const cells = {
      "Market Value": 1,
      "S&P": "AA",
      "Moody's Rating": "A1",
      "Fitch LT Rating": "NR",
      "Rating Date": "2020-01-01",
    };
    expect(bookWith(holding(cells)).positions[0].rating).toBe(4);
  });

  it("names a duplicate, whatever its case", () => {
    expect(read({ Inventory: `${CLEAN.Inventory}\n cash | Cash | USD | 5` }).errors).toEqual(
      saying(/A4 CASH is a duplicate of the position in A2/),
    );
  });

  it("leaves out what matures on the valuation date, with its posted lines", () => {
    const { book, warnings } = read({
      Inventory: CLEAN.Inventory.replace("2030-06-30", "2026-12-18"),
      Posted: `${CLEAN.Posted}\nCSA | VM | BOND | 3000`,
    });
    expect([book.positions.length, book.posted.length]).toEqual([1, 1]);
    expect(warnings).toEqual(saying(/Inventory!F3 BOND matured on 2026-12-18/));
  });
});

describe("Haircuts", () => {
  const rules = (Haircuts, more = {}) =>
    bookWith({ Haircuts, ...more }).haircuts.map(({ schedule, assetClass, from, to, haircut }) => {
      const band =
        from || to
          ? `${from?.inclusive ? "[" : "("}${from?.years ?? ""},${to?.years ?? ""}${to?.inclusive ? "]" : ")"}`
          : "";
      return [schedule, assetClass, band, haircut].filter((part) => part !== "").join(" ");
    });

  it("reads Min Years and Max Years as (min, max]", () => {
    expect(
      rules("Asset Class | Min Years | Max Years | Haircut\nGovernment | 1 | 5 | 2%\nCash | | | Ineligible"),
    ).toEqual(["Government (1,5] 0.02", "Cash Ineligible"]);
  });

  it("reads a matrix of maturity bands, where a blank makes no rule", () => {
    const matrix =
      "Asset Class | <1y | 1-5 years | 5+ | No maturity | Comment\nGovernment | 0.5 | 2 | | | ok\nCash | | | | 0";
    expect(rules(matrix)).toEqual(["Government (,1) 0.005", "Government [1,5] 0.02", "Cash 0"]);
  });

  it("reads a matrix under a two-row header", () => {
    const matrix = "Asset Class | Residual maturity | \n | <1y | 1-5y\nGovernment | 1% | 2%";
    expect(rules(matrix)).toEqual(["Government (,1) 0.01", "Government [1,5] 0.02"]);
  });

  it("reads a matrix of schedules", () => {
    const matrix =
      "Asset Class | Maturity | Broad | Other | Comment\nGovernment | >1 ≤5 | 2% | ineligible | ok\nCash | | 0% | | ok";
    const Requirements = "Agreement | Route | Exposure | Schedule\nCSA | VM | 1 | broad";
    expect(rules(matrix, { Requirements })).toEqual([
      "Broad Government (1,5] 0.02",
      "Other Government (1,5] Ineligible",
      "Broad Cash 0",
    ]);
  });

  it("takes Schedule B and CSA EUR for schedules, not for a column with units", () => {
    const Requirements = "Agreement | Route | Exposure | Schedule\nCSA | VM | 1 | Schedule B";
    expect(rules("Asset Class | Schedule B | CSA EUR\nCash | 0% | 1%", { Requirements })).toEqual([
      "Schedule B Cash 0",
      "CSA EUR Cash 0.01",
    ]);
  });

  it("reads a matrix of valuation percentages only where its title says so", () => {
    const matrix = "Asset Class | <1y | 1-5y\nGovernment | 99.5% | 98%";
    expect(rules(`Valuation %\n${matrix}`)).toEqual(["Government (,1) 0.005", "Government [1,5] 0.02"]);
    expect(read({ Haircuts: matrix }).errors).toEqual(saying(/Most of these haircuts are 75% or more/));
  });

  it("makes a rule for each item of a list, and none for All", () => {
    expect(rules("Schedule | Asset Class | Haircut\nAll | Cash; Government | 1%")).toEqual([
      "Cash 0.01",
      "Government 0.01",
    ]);
  });

  it("warns that Ineligible with a Min Rating refuses the better ratings", () => {
    expect(read({ Haircuts: "Rating | Haircut\n | 2%\nBB+ | Ineligible" }).warnings).toEqual(
      saying(/A3 .*every better one ineligible/),
    );
  });

  it("warns where bands shut out an asset without a maturity", () => {
    const { warnings } = read({ Haircuts: "Asset Class | <1y | 1-5y\nCash | 0% | 0%\nGovernment | 1% | 2%" });
    expect(warnings).toEqual(saying(/Every rule for "Cash" has a band of maturity/));
  });

  it.each([
    ["Asset Class | Haircut\nCash | 0%\nGovernment | \nEquity | 15%", /B3 This rule has no haircut/],
    ["Min Rating | Haircut\nNR | Ineligible", /A2 Min Rating "NR" is no floor/],
    ["Asset Class | Margin\nCash | 0%", /no Haircut or Valuation % column/],
    ["Asset Class | Haircut | Valuation %\nCash | 2% | 97%", /C2 Haircut and Valuation % do not add up/],
    ["Min Years | Max Years | Haircut\n5 | 1 | 2%", /B2 Max Years \(1\) must be above Min Years \(5\)/],
    ["Maturity | Max Years | Haircut\n<1y | 1 | 2%", /maturity is given twice/],
    ["Asset Class | <1y | 5-Jan | 5+\nGovernment | 1% | 2% | 4%", /C1 The header "5-Jan" is not a band/],
  ])("refuses %j", (Haircuts, pattern) => expect(read({ Haircuts }).errors).toEqual(saying(pattern)));
});

describe("Posted", () => {
  const Inventory = `Asset ID | Asset Class | Currency | Custodian | Quantity | Funding bps
                     CASH | Cash | USD | North | 1 | 1
                     0123 | Cash | USD | north | 1 | 1
                     CASH | Cash | USD | South | 1 | 1`;
  const posting = (rows) =>
    read({ Inventory, Posted: `Agreement | Side | Asset ID | Custodian | Quantity | Market Value\n${rows}` });

  it("adds up repeated lines exactly, matching names in any case", () => {
    const { book, problems } = posting(
      "csa | vm | cash | SOUTH | 0.1 | 9\nCSA | Variation Margin | CASH | South | 0.2\nCSA | VM | 0123 | | 0",
    );
    expect(problems).toEqual([]);
    expect(book.posted).toEqual([{ agreement: 0, side: "VM", position: 2, quantity: 0.3 }]);
    expect(book.positions.map(({ custodian }) => custodian)).toEqual(["North", "North", "South"]);
  });

  it.each([
    ["CSB | VM | 0123 | | 1", /A2 Agreement "CSB" is not in Requirements/],
    ["CSA | VM | GOLD | | 1", /C2 Asset "GOLD" is not in Inventory/],
    ["CSA | VM | 123 | | 1", /C2 .* It has "0123": Excel drops leading zeros/],
    ["CSA | VM | CASH | | 1", /D2 CASH is held at North and South. Say which/],
    ["CSA | VM | 0123 | East | 1", /D2 Inventory has 0123 at North, not at "East"/],
    ["CSA | VM | 0123 | | -1", /E2 Quantity "-1" is negative/],
  ])("refuses %s", (row, pattern) => expect(posting(row).errors).toEqual(saying(pattern)));

  it("names an over-posted position", () => {
    expect(posting("CSA | VM | 0123 | | 1.5").warnings).toEqual(
      saying(/Inventory!A3 0123 at North is over-posted: 1.5 is posted, but its Quantity is 1/),
    );
  });

  it("warns where there is none", () => {
    const { book, warnings } = read({ Posted: null });
    expect(book.posted).toBeNull();
    expect(warnings).toEqual(saying(/no Posted table, so every requirement is delivered anew/));
  });
});

describe("the user's own allocation", () => {
  const valued = valueBook(bookWith());
  const expected = [new Map([[1, 2000]]), new Map()];

  it.each([
    [
      [
        ["Side", "Agreement", "Quantity", "ISIN"],
        ["VM", "CSA", 2000, "BOND"],
      ],
    ],
    [
      [
        ["CSA", "VM", "BOND", "2,000"],
        [null, null, null, null],
      ],
    ],
    [[["CSA", "VM", "BOND", "", 2000, "more"]]],
  ])("is read from %j", (cells) => expect(readAllocation(valued, cells).allocation).toEqual(expected));

  it("is refused with the cell's place in the range", () => {
    const { allocation, problems } = readAllocation(valued, [["CSA", "VM", "GOLD", 1]]);
    expect(allocation).toBeNull();
    expect(problems).toMatchObject([{ cell: "C1", message: expect.stringMatching(/"GOLD" is not in Inventory/) }]);
  });
});

describe("Limits", () => {
  const Inventory = `ISIN | Asset Class | Ccy | Quantity | Sector | Moody's | Funding bps
                     CASH | Cash | USD | 1000000 | - | | 1
                     MORE | Cash | USD | 1 | Banks | Aa3 | 1`;
  const limited = (rows) =>
    read({ Inventory, Limits: `Group By | Value | Agreement | Max % | Allowance | Max Amount\n${rows}` });

  it("groups by any column, under our name or the user's", () => {
    const { book } = limited("sector | | csa | 15 | 10m\nCcy | | | 40\nRating | Aa3 | | | | 0");
    expect(book.limits).toMatchObject([
      { groupBy: "Sector", agreement: 0, side: null, maxShare: 0.15, allowance: 1e7 },
      { groupBy: "Currency", agreement: null, maxShare: 0.4 },
      { groupBy: "Rating", value: "AA-", maxShare: null, maxAmount: 0 },
    ]);
    expect(book.positions.map(({ groups }) => groups)).toEqual([
      { Sector: "", Currency: "USD", Rating: "" },
      { Sector: "Banks", Currency: "USD", Rating: "AA-" },
    ]);
  });

  it("reads 0.15 under Max % as 15%", () => expect(limited("Sector | | | 0.15").book.limits[0].maxShare).toBe(0.15));

  it.each([
    ["Issuer | | | 15%", /A2 Group By "Issuer" is not a column of Inventory/],
    ["Sector | | CSB | 15%", /C2 Agreement "CSB" is not in Requirements/],
    ["Sector | Banks", /has no Max %, Max Amount or Soft %/],
    ["Sector | | | | 5 | 6", /E2 An Allowance goes with a Max %/],
    ["Sector | | | 15% | EUR 10m", /E2 There is no FX rate for EUR/],
    ["Sector | | | 1", /D2 Max % "1" could mean 1% or 100%/],
  ])("refuses %s", (row, pattern) => expect(limited(row).errors).toEqual(saying(pattern)));
});

describe("Settings and FX", () => {
  const settings = (rows) => ({ Settings: `${CLEAN.Settings}\n${rows}` });
  const inEuros = { Inventory: CLEAN.Inventory.replaceAll("USD", "EUR") };

  it("has the defaults of the model", () => {
    expect(bookWith().settings).toEqual({
      ...{
        valuationDate: "2026-12-18",
        reportingCurrency: "USD",
        maxTickets: null,
        costBasis: "Market Value",
        horizonDays: 30,
      },
      ...{ ticketCost: 25, batchCost: 50, substitutionCost: 100, reviewCost: 250 },
      ...{ overshootVmBps: 50, overshootImBps: 100, concentrationBps: 25 },
      weights: {
        funding: 1,
        liquidity: 1,
        segregation: 1,
        movement: 1,
        substitution: 1,
        overshoot: 1,
        concentration: 1,
        governance: 1,
      },
    });
  });

  it("reads each by its own kind", () => {
    const book = bookWith(
      settings(
        "ticket_cost | $0\nMax Tickets | 12\nCost Basis | collateral value\nOvershoot IM bps | 0.75%\nFunding Weight | 2,5",
      ),
    );
    expect(book.settings).toMatchObject({
      ticketCost: 0,
      maxTickets: 12,
      costBasis: "Collateral Value",
      overshootImBps: 75,
      weights: { funding: 2.5 },
    });
  });

  it("applies Date Order and Decimal Mark to every table, Settings too", () => {
    const book = bookWith({
      Settings: "Setting | Value\nValuation Date | 01/02/2026\nDate Order | Day first\nDecimal Mark | ,",
      Inventory: CLEAN.Inventory.replace("2030-06-30", "03/04/2030").replace("3000 ", "3.000"),
    });
    expect([book.settings.valuationDate, book.positions[1].maturity, book.positions[1].quantity]).toEqual([
      "2026-02-01",
      "2030-04-03",
      3000,
    ]);
  });

  it("takes no setting for a footer", () => {
    const book = bookWith({
      Settings: "Setting | Value | Note\n\nAs of | 2026-12-01\n\nCost Basis | Collateral Value | As the paper has it",
    });
    expect(book.settings).toMatchObject({ valuationDate: "2026-12-01", costBasis: "Collateral Value" });
  });

  it("takes today, with a warning, where no date is set", () => {
    const { book, warnings } = read({ Settings: null }, { today: "2027-01-04" });
    expect(book.settings.valuationDate).toBe("2027-01-04");
    expect(warnings).toEqual(saying(/No Valuation Date is set/));
  });

  it("warns of a setting that it does not know", () => {
    expect(read(settings("Tiket Cost | 5")).warnings).toEqual(
      saying(/A3 "Tiket Cost" is not a setting.*If it is Ticket Cost/),
    );
  });

  it("reports in the book's only currency, and otherwise in dollars", () => {
    expect(bookWith(inEuros)).toMatchObject({
      settings: { reportingCurrency: "EUR" },
      agreements: [{ currency: "EUR" }],
      fx: { EUR: 1 },
    });
    const mixed = { Inventory: CLEAN.Inventory.replace("USD", "EUR"), FX: "Ccy | Rate\neur | 1.09\nGBP | 1.27" };
    expect(bookWith(mixed).fx).toEqual({ EUR: 1.09, USD: 1 });
  });

  it.each([
    [settings("Ticket Cost | EUR 30"), /B3 "Ticket Cost" gives "EUR 30" in EUR, but it is needed in USD/],
    [settings("Batch Cost (GBP) | 30"), /B3 .* in GBP, but it is needed in USD/],
    [settings("Ticket Cost | -1"), /B3 Ticket Cost "-1" is negative/],
    [settings("Liquidity Weight | -1"), /B3 Liquidity Weight "-1" is negative/],
    [settings("Ticket Cost | 1\nticket cost | 2"), /B4 ticket cost has another value in B3/],
    [
      {
        Settings: [
          ["Setting", "Value"],
          ["Valuation Date", "2026-12-18"],
          ["Ticket Cost", { error: "#REF!" }],
        ],
      },
      /B3 .*#REF!/,
    ],
    [{ FX: "Currency | Rate\nEUR | 0" }, /B2 Rate "0" must be above 0/],
    [{ FX: "Currency | Rate\nEUR | 1.1\nEUR | 1.2" }, /B3 EUR has another rate in B2/],
    [{ FX: "Currency | Rate\nUSD | 0.92" }, /USD is the reporting currency, so its rate must be 1/],
    [{ FX: "Currency | Rate\nJPY | 160" }, /upside down[^]*1 JPY = 0.00625 USD/],
  ])("refuses %j", (tables, pattern) => expect(read(tables).errors).toEqual(saying(pattern)));
});

it("warns of names that differ only in punctuation", () => {
  const { warnings } = read({ Haircuts: "Schedule | Asset Class | Haircut\nCSA | Cash | 0%\nCSA. | Government | 2%" });
  expect(warnings).toEqual(saying(/Haircuts!C3 The schedule "CSA." is not the same as "CSA"/));
});

it("asks about a table's sheet that is empty", () =>
  expect(read({ Limits: [] }).errors).toEqual(saying(/"Limits" is empty/)));

it("gives every table's problems at once", () => {
  const { book, errors } = read({
    Inventory: CLEAN.Inventory.replace("98.5", "dear"),
    Haircuts: CLEAN.Haircuts.replace("2%", "200%"),
    Requirements: CLEAN.Requirements.replace("500000", ""),
    Posted: `${CLEAN.Posted}\nCSA | VM | BOND | 1\nCSA | VM | GOLD | 1`,
  });
  expect(book).toBeNull();
  expect(errors).toEqual(saying(/^Inventory!E3/, /^Haircuts!B3/, /^Requirements!C2/, /^Posted!C4/));
});
