import { marginAmounts } from "../../src/book/margin-inputs";
import { withEntry } from "../../src/reading/mapping-entries";
import { bookWith, content, read, saying } from "../support/typed-book";

const settings = (...rows) =>
  ["Setting | Value", "Valuation Date | 2026-12-18", "Reporting Currency | USD", ...rows].join("\n");
const FX = "Currency | Rate\nEUR | 1.25\nGBP | 1.5";

describe("elections", () => {
  const HEADER = "Agreement | Exposure | Delivery Rounding | Return Rounding | Full Return | Rating Rule";

  it("are kept where they differ from their defaults", () => {
    const [usual, unusual] = bookWith({
      Requirements: `${HEADER}\nCSA | 500000 | Up | Down | Yes | Lowest\nB | 1 | down | Nearest | No | Second best`,
    }).agreements;
    expect(usual).toEqual(bookWith().agreements[0]);
    expect(unusual).toMatchObject({
      deliveryRounding: "Down",
      returnRounding: "Nearest",
      fullReturn: false,
      ratingRule: "Second Best",
    });
  });

  it("bring every rating of an asset into the book, best first, only under a Rating Rule", () => {
    const Inventory = `Asset ID | Asset Class | Currency | Quantity | Price | Maturity   | S&P    | Moody's | Fitch
                       CASH     | Cash        | USD      | 1000000  |       |            |        |         |
                       A        | Government  | USD      | 1        | 99    | 2030-06-30 | A      | Aa1     | AA- /*-
                       B        | Government  | USD      | 1        | 99    | 2030-06-30 | AAA/A1 | NR      |
                       C        | Government  | USD      | 1        | 99    | 2030-06-30 | BBB    | WR      |`;
    const ratingsUnder = (rule) =>
      bookWith({ Inventory, Requirements: `Agreement | Exposure | Rating Rule\nCSA | 1 | ${rule}` }).positions.map(
        ({ ratings }) => ratings,
      );
    expect(ratingsUnder("Highest")).toEqual([undefined, [1, 3, 5], [0, 4], undefined]);
    expect(ratingsUnder("Lowest")).toEqual([undefined, undefined, undefined, undefined]);
  });
});

describe("amounts that name their currency", () => {
  it("are converted into the agreement's", () => {
    const { book, warnings } = read({
      FX,
      Settings: settings(),
      Requirements: `Agreement | Route  | Currency | Exposure | VM Threshold | IM   | IM Threshold | IA      | MTA (GBP) | IM MTA | Rounding
                     CSA       | Hybrid | EUR      | 1000000  | USD 500,000  | 9000 | £5,000       | USD 250 | 100       | 7      | EUR 10`,
    });
    // USD 500,000 is EUR 400,000. GBP 5,000 is EUR 6,000, and USD 250 is EUR 200.
    expect(book.agreements[0]).toMatchObject({
      requirement: { required: { VM: 600000, IM: 3200 } },
      mta: { VM: 120, IM: 7 },
      rounding: 10,
    });
    expect(warnings).toEqual([]);
  });

  it("need a rate", () => {
    expect(read({ Requirements: "Agreement | Exposure | MTA\nCSA | 1 | JPY 5m" }).errors).toEqual(
      saying(/^Requirements!C2 There is no FX rate for JPY/),
    );
  });

  it("do not agree between two tables by their figure alone", () => {
    const tables = {
      FX,
      Requirements: "Agreement | Exposure | MTA\nCSA | 1 | USD 5",
      Agreements: "Agreement | MTA\nCSA | EUR 5",
    };
    expect(read(tables).errors).toEqual(saying(/MTA for CSA has another value/));
  });
});

describe("Rating Terms", () => {
  const tables = (rating) => ({
    FX,
    Settings: settings(...(rating ? [`Own Rating | ${rating}`] : [])),
    Requirements: "Agreement | Exposure | VM Threshold | MTA\nCSA | 1000000 | 1 | 2",
    "Rating Terms": `Agreement | Min Rating | VM Threshold | MTA | IA
                     CSA       | BBB-       | EUR 200,000  |     |
                     CSA       |            | 0            | 0   | 30000
                     CSA       | Aa3        | Infinity     | 500 |`,
  });

  it.each([
    ["AAA", 0, 0, 500],
    ["AA-", 0, 0, 500],
    ["A+", 750000, 0, 2],
    ["Baa3", 750000, 0, 2],
    ["BB+", 1000000, 30000, 0],
    ["NR", 1000000, 30000, 0],
  ])("at %s require %d of VM and %d of IM, with an MTA of %d", (rating, VM, IM, mta) => {
    const [{ requirement, mta: mtas }] = bookWith(tables(rating)).agreements;
    expect([requirement.required, mtas]).toEqual([
      { VM, IM },
      { VM: mta, IM: mta },
    ]);
  });

  it("can be applied again from the book alone, after a shock to the rating, a rate or Exposure", () => {
    const Scenarios = "Scenario | Shock | Size\nCut | Downgrade | 3";
    const { stress, fx } = JSON.parse(JSON.stringify(bookWith({ ...tables("AA"), Scenarios })));
    const [inputs] = stress.margins;
    const vm = (...shocked) => marginAmounts(...shocked).required.VM;
    expect(vm(inputs, fx, stress.ownRating)).toBe(0);
    expect(vm(inputs, fx, stress.ownRating + 3)).toBe(750000);
    expect(vm(inputs, { ...fx, EUR: 1 }, stress.ownRating + 3)).toBe(800000);
    expect(vm({ ...inputs, figures: { ...inputs.figures, exposure: 300000 } }, fx, stress.ownRating + 3)).toBe(50000);
  });

  it("name what is missing or repeated", () => {
    const withRows = (rows, rating = "A") =>
      read({ ...tables(rating), "Rating Terms": `Agreement | Min Rating | MTA\n${rows}` });
    expect(read(tables(null)).errors).toEqual(saying(/^Rating Terms!B2 .* Add the setting Own Rating/));
    expect(withRows("XYZ | A | 1").errors).toEqual(saying(/^Rating Terms!A2 Agreement "XYZ"/));
    expect(withRows("CSA | A | 1\nCSA | A2 | 2").errors).toEqual(saying(/^Rating Terms!B3 .* 'Rating Terms'!B2 too/));
    expect(withRows("CSA | A | 1", "BB").warnings).toEqual(saying(/Own Rating BB meets no row/));
  });
});

describe("conditions in Haircuts", () => {
  const Inventory = `Asset ID | CUSIP     | Asset Class | Currency | Issuer | Quantity | Price | Maturity   | Funding bps | Country | Custodian | Notes | Issue Date
                     CASH     |           | Cash        | USD      |        | 1000000  |       |            | 50          |         | North     |       |
                     BOND     | 912828AB1 | Government  | USD      | Bund   | 3000     | 98.5  | 2030-06-30 | 20          | DE      | South     | old   | 15-May-98`;
  const Requirements = "Agreement | Counterparty | Exposure\nCSA | North Bank | 500000";
  const withRule = (header, row) => read({ Inventory, Requirements, Haircuts: `${header} | Haircut\n${row} | 2%` });
  const ruleOf = (header, row) => {
    const { book, errors } = withRule(header, row);
    expect(errors).toEqual([]);
    return book.haircuts[0];
  };

  it.each([
    ["Country", "DE; FR", "Country", ["DE", "FR"], false],
    ["Country", "JP", "Country", ["JP"], false],
    ["country", "not IT; ES", "Country", ["IT", "ES"], true],
    ["Country", "Not DE, FR", "Country", ["DE", "FR"], true],
    ["Country", "not IT; not ES", "Country", ["IT", "ES"], true],
    ["Country", "not DE/FR", "Country", ["DE", "FR"], true],
    ["Country", "FR or DE", "Country", ["FR", "DE"], false],
    ["Depot", "<> North", "Custodian", ["North"], true],
    ["Asset Class", "not Cash; Equity", "Asset Class", ["Cash", "Equity"], true],
    ["Currency", "except eur, gbp", "Currency", ["EUR", "GBP"], true],
    ["Issuer", "not Acme", "Issuer", ["Acme"], true],
    ["Asset ID", "not 912828AB1", "Asset ID", ["BOND"], true],
  ])("read %s of %s", (header, cell, column, values, not) => {
    const { book } = withRule(header, cell);
    expect(book.haircuts).toMatchObject([
      { assetClass: "", currency: "", issuer: "", assetId: "", conditions: [{ column, values, not }] },
    ]);
    expect(Object.keys(book.positions[1].groups)).toEqual([column]);
  });

  it("warn of an exception that is nearly a name of the book", () => {
    expect(withRule("Asset Class", "not Goverment").warnings).toEqual(
      saying(/^Haircuts!B2 .* "Goverment", but not "Government"/),
    );
  });

  it("keep each position's text in such a column", () => {
    expect(withRule("Country", "DE").book.positions.map(({ groups }) => groups)).toEqual([
      { Country: "" },
      { Country: "DE" },
    ]);
  });

  it.each([
    ["Country", "All"],
    ["Notes", "old"],
  ])("are none under %s of %s", (header, cell) => {
    expect(ruleOf(`Asset Class | ${header}`, `Government | ${cell}`)).not.toHaveProperty("conditions");
  });

  it.each(["Not Rated", "not rated", "Not Senior"])("take %s for a name, and not for everything else", (name) => {
    expect(ruleOf("Asset Class", name).assetClass).toBe(name);
  });

  it.each([
    ["Country", "DE; not FR", /"not" after its first item/],
    ["Currency", "USD not EUR", /"not" after a currency/],
    ["Quantity", ">1000", /was not read/],
    ["Valid From | Valid To", "2026-02-01 | 2026-01-31", /is before Valid From/],
    ["Min Original Years | Max Original Years", "10 | 5", /must be above Min Original Years/],
  ])("refuse %s of %s", (header, cell, message) => {
    expect(withRule(`Asset Class | ${header}`, `Government | ${cell}`).errors.join()).toMatch(message);
  });

  it("go by Counterparty where every agreement names one", () => {
    expect(ruleOf("Counterparty", "not North Bank").counterparty).toEqual({ values: ["North Bank"], not: true });
    expect(withRule("Counterparty", "Nort Bank").warnings[0]).toMatch(/No agreement has the Counterparty "Nort Bank"/);
    expect(read({ Haircuts: "Counterparty | Haircut\nCSA | 2%" }).errors).toEqual(
      saying(/not every agreement names one/),
    );
  });

  it("drop rules that are not valid today, whose schedule still exists", () => {
    const book = bookWith({
      Requirements: "Agreement | Exposure | Schedule\nCSA | 1 | Old",
      Haircuts: `Schedule | Valid From | Valid To   | Haircut
                 Old      | 1999-01-01 | 2026-12-17 | 1%
                          | 2026-12-18 | 2026-12-18 | 2%
                          | 2026-12-19 |            | 3%
                          |            | 9999-12-31 | 4%`,
    });
    expect(book.haircuts.map(({ haircut }) => haircut)).toEqual([0.02, 0.04]);
  });

  it("bring Issue Date into the book only for a band of original maturity", () => {
    const { book } = withRule("Min Original Years | Max Original Years", "1 | 10");
    expect(book.haircuts[0]).toMatchObject({
      originalFrom: { years: 1, inclusive: false },
      originalTo: { years: 10, inclusive: true },
    });
    expect(book.positions.map(({ issueDate }) => issueDate)).toEqual([undefined, "1998-05-15"]);
    expect(withRule("Country", "DE").book.positions[1]).not.toHaveProperty("issueDate");
  });

  describe("on a column that Inventory lacks", () => {
    it.each(["Country | DE", "Max Original Years | 10"])("match nothing, with a warning: %s", (condition) => {
      const [header, cell] = condition.split(" | ");
      const { errors, warnings } = read({
        Haircuts: `Asset Class | ${header} | Haircut\nCash | | 0%\nGovernment | ${cell} | 2%`,
      });
      expect([errors, warnings]).toEqual([[], saying(/^Haircuts!C3 No position has any (Country|Issue Date)/)]);
    });

    it.each(["Ineligible", "10%"])("are asked about where a general rule would undercut %s", (outcome) => {
      const tables = {
        Haircuts: `Asset Class | Country | Haircut\nCash | | 0%\nGovernment | | 2%\nGovernment | IT | ${outcome}`,
      };
      const { errors, problems } = read(tables);
      expect(errors).toEqual(saying(/^Haircuts!C4 This rule goes by Country, which no position has/));
      expect(read(tables, { mapping: withEntry({}, problems[0].question.answers[0].entry) }).errors).toEqual([]);
    });
  });

  it.each(["125%", "125", "1.25"])("take a Margin %% of %s as a value of 0.8", (cell) => {
    const book = bookWith({ Haircuts: `Asset Class | Haircut | Margin %\nCash | 0% |\nGovernment | | ${cell}` });
    expect(book.haircuts[1]).toMatchObject({ haircut: 0.2, margin: 1.25 });
  });

  it("need no Haircut column beside Margin %, and refuse a margin below 100%", () => {
    const withMargin = (cell) => read({ Haircuts: `Asset Class | Margin %\nCash | 100%\nGovernment | ${cell}` });
    expect(withMargin("102%").book.haircuts.map(({ haircut }) => haircut)).toEqual([0, expect.closeTo(1 / 51, 15)]);
    expect(withMargin("98%").errors).toEqual(saying(/^Haircuts!B3 Margin % "98%" is not a margin/));
  });
});

describe("Limits", () => {
  const Requirements =
    "Agreement | Counterparty | Currency | Exposure\nCSA | North Bank | USD | 500000\nB | South Bank | EUR | 1";
  const withLimit = (header, row) =>
    read({ FX, Settings: settings(), Requirements, Limits: `Group By | ${header}\nAsset Class | ${row}` });

  it.each([
    ["Value | Min % | Base", "Cash | 45% | Target", { value: "Cash", minShare: 0.45, base: "Target", maxShare: null }],
    ["Value | Max %", "Cash;Government | 50%", { value: "Cash; Government" }],
    ["Value | Max %", "Cash, Government | 50%", { value: "Cash; Government" }],
    [
      "Counterparty | Scope | Min Amount",
      "North Bank | Counterparty | 7",
      { counterparty: "North Bank", scope: "Counterparty", minAmount: 7 },
    ],
    ["Scope | Max Amount", "Book | EUR 100", { scope: "Book", maxAmount: 125 }],
    ["Agreement | Scope | Max Amount", "B | Agreement | USD 100", { agreement: 1, maxAmount: 80 }],
  ])("read %s of %s", (header, row, limit) => {
    const { book, errors } = withLimit(header, row);
    expect(errors).toEqual([]);
    expect(book.limits).toMatchObject([limit]);
  });

  it("leave out the defaults", () => {
    expect(content(withLimit("Max % | Scope | Base | Counterparty", "50% | Account | Held | All").book)).toEqual(
      content(withLimit("Max %", "50%").book),
    );
  });

  it.each([
    ["Min % | Max %", "60% | 50%", /^Limits!B2 Min % is above Max %/],
    ["Min Amount | Max Amount", "6 | 5", /^Limits!B2 Min Amount is above/],
    ["Counterparty | Max %", "West Bank | 50%", /^Limits!B2 No agreement .* "West Bank"/],
    ["Agreement | Counterparty | Max %", "B | North Bank | 50%", /^Limits!C2 B is not with "North Bank"/],
    ["Max Amount", "USD 5", /in USD, but it is needed in EUR/],
  ])("refuse %s of %s", (header, row, message) => {
    expect(withLimit(header, row).errors).toEqual(saying(message));
  });

  it("keep a floor on a group with nothing in it, and say so", () => {
    const { book, warnings } = withLimit("Value | Min %", "Csh | 45%");
    expect([book.limits.length, warnings]).toEqual([1, saying(/^Limits!B2 .* this floor cannot be met/)]);
  });
});

describe("sheets that an import wrote", () => {
  const imported = {
    "Agreements Imported": "Agreement | Route | MTA\nNEW | Abstain | 5",
    "Agreements Imported 2": "Agreement | MTA\nCSA | 7",
    "Haircuts Imported": "Schedule | Asset Class | Haircut | Source\nNEW | Cash | 1% | Rule 1",
    "Limits Imported 2": "Agreement | Group By | Max %\nNEW | Currency | 90%",
    "Rating Terms Imported": "Agreement | Min Rating | VM Threshold\nCSA | | 100000",
    "Import Notes": "File | Status | Term | Note\na.json | Left out | Interest | Not modelled.",
  };

  it("add to the book's own tables without a warning", () => {
    const { book, warnings, notes } = read(imported);
    expect([warnings, notes.filter((note) => /Not read/.test(note))]).toEqual([[], []]);
    expect(book.agreements.map(({ name, mta, requirement }) => [name, mta.VM, requirement.required.VM])).toEqual([
      ["CSA", 7, 400000],
      ["NEW", 5, null],
    ]);
    expect([book.haircuts.length, book.limits.length]).toEqual([3, 1]);
  });

  it("may not repeat an agreement", () => {
    expect(read({ ...imported, Agreements: "Agreement | Rounding\nCSA | 1" }).errors[0]).toMatch(
      /duplicate of the one in Agreements!A2/,
    );
  });
});
