import { bookWith, content, read, saying } from "../support/typed-book";

const settings = (...rows) => ["Setting | Value", "Valuation Date | 2026-12-18", ...rows].join("\n");

const TWO_DEPOTS = `Asset ID | CUSIP     | Asset Class | Currency | Quantity | Price | Maturity   | Funding bps | Custodian
                    CASH     |           | Cash        | USD      | 1000000  |       |            | 50          | North
                    BOND     | 912828AB1 | Government  | USD      | 3000     | 98.5  | 2030-06-30 | 20          | North
                    BOND     | 912828AB1 | Government  | USD      | 2000     | 98.5  | 2030-06-30 | 20          | South`;

describe("Overrides", () => {
  const HEADER = "Agreement | Side | Asset ID | Custodian | Rule | Quantity | Reason | Valid To";
  const withRows = (rows, sheet = "Overrides") =>
    read({ Inventory: TWO_DEPOTS, [sheet]: [HEADER, ...rows].join("\n") });

  it("are spelt as Inventory is, and lapse after Valid To", () => {
    const { book, errors, warnings } = withRows([
      "    | IM  | 912828AB1 |       | never    |     | On special |",
      "csa | VM  | bond      | south | At Least | 500 |            | 2026-12-18",
      "CSA | VM  | CASH      |       | Exactly  | 0   |            |",
      "All | All |           | north | No More  |     |            |",
      "CSA |     |           |       | Keep     |     |            | 2026-12-17",
    ]);
    expect([errors, warnings]).toEqual([[], []]);
    expect(content(book).overrides).toEqual([
      {
        agreement: null,
        side: "IM",
        assetId: "BOND",
        custodian: "",
        rule: "Never",
        quantity: null,
        reason: "On special",
      },
      { agreement: 0, side: "VM", assetId: "BOND", custodian: "South", rule: "At Least", quantity: 500, reason: "" },
      { agreement: 0, side: "VM", assetId: "CASH", custodian: "North", rule: "Exactly", quantity: 0, reason: "" },
      { agreement: null, side: null, assetId: "", custodian: "North", rule: "No More", quantity: null, reason: "" },
    ]);
  });

  it.each([
    ["XYZ | | | | Keep | | |", /^Overrides!A2 Agreement "XYZ"/],
    ["| | GONE | | Never | | |", /^Overrides!C2 Asset "GONE" is not in Inventory/],
    ["| | | West | Never | | |", /^Overrides!D2 Inventory has nothing at "West"/],
    ["| | CASH | South | Never | | |", /^Overrides!D2 Inventory has CASH at North/],
    ["| | CASH | | Nevr | | |", /^Overrides!E2 Rule "Nevr"/],
    ["| | CASH | | Keep | 5 | |", /^Overrides!F2 Keep takes no Quantity/],
    ["CSA | | CASH | | Exactly | | |", /^Overrides!B2 .* Fill in its Side and Quantity/],
    ["CSA | VM | BOND | | Exactly | 5 | |", /^Overrides!D2 BOND is held at North and South/],
  ])("name the cell at fault in %s", (row, message) => {
    expect(withRows([row]).errors).toEqual(saying(message));
  });

  it("on our own sheet add to the user's, and only warn once their asset is sold", () => {
    const { book, warnings } = read({
      Overrides: "Asset ID | Rule\nCASH | Keep",
      "CRHO Overrides": "CRHO · CRHO Overrides\n\nOverrides\nAsset ID | Rule\nSOLD | Never\nBOND | Never",
    });
    expect(book.overrides.map(({ assetId, place }) => `${assetId} ${place.sheet}!${place.cell}`)).toEqual([
      "CASH Overrides!B2",
      "BOND CRHO Overrides!B6",
    ]);
    expect(warnings).toEqual(saying(/^CRHO Overrides!A5 This override has no effect/));
  });

  it("are not widened by a column that is not read", () => {
    expect(read({ Overrides: "Asset Class | Rule\nGovernment | Never" }).errors).toEqual(
      saying(/^Overrides!A2 The column "Asset Class" was not read/),
    );
  });
});

describe("Accounts", () => {
  const HEADER = "Agreement | Custodian | Our Account | Their BIC";
  const withRows = (...rows) => read({ Inventory: TWO_DEPOTS, Accounts: [HEADER, ...rows].join("\n") });

  it("keep their details as written, right or wrong, with the cell of each", () => {
    const { book, warnings } = withRows("| | 000123 | not a BIC", "csa | south | DE00 | ");
    expect(warnings).toEqual([]);
    expect(book.settlementAccounts).toMatchObject([
      { agreement: null, side: null, custodian: "", ourAccount: "000123", theirBic: "not a BIC", ourBic: "" },
      {
        agreement: 0,
        custodian: "South",
        ourAccount: "DE00",
        theirBic: "",
        cells: { ourAccount: "C3", theirBic: "D3" },
      },
    ]);
  });

  it("may list an agreement that is not in the book, unless a misspelling would send a transfer to another account", () => {
    const { book, warnings } = withRows("| | 1 |", "CSA | | 2 |", "OLD | | 3 |");
    expect(book.settlementAccounts.map(({ ourAccount }) => ourAccount)).toEqual(["1", "2"]);
    expect(warnings).toEqual(saying(/^Accounts!A4 Agreement "OLD"/));
    expect(withRows("| | 1 |", "CAS | | 2 |").errors).toEqual(saying(/^Accounts!A3 Agreement "CAS"/));
    expect(withRows("| | 1 |", "| Soth | 2 |").errors).toEqual(saying(/^Accounts!B3 Custodian "Soth"/));
  });
});

it("reads Holidays from every sheet of them, once each and in order", () => {
  const book = bookWith({
    Holidays: "Date | Name\n2026-12-28 | Boxing Day\n2026-12-25 | Christmas",
    "Holidays 2027": "Date\n2027-01-01\n2026-12-25",
  });
  expect(book.holidays).toEqual(["2026-12-25", "2026-12-28", "2027-01-01"]);
});

describe("what is not free", () => {
  // 400,000 of the cash is posted.
  const withCash = (columns, ...lots) => ({
    Inventory: [
      `Asset ID | Asset Class | Currency | Funding bps | Quantity | ${columns}`,
      ...lots.map((lot) => `CASH | Cash | USD | 5 | ${lot}`),
    ].join("\n"),
  });
  const Pending = "Agreement | Side | Asset ID | Quantity\nCSA | VM | CASH | 50000\nCSA | VM | CASH | -7000";

  it.each([
    ["Unavailable", ["1000000 | 250000"], {}, 250000],
    ["Unavailable", ["1000000 | 1000000"], {}, 1000000],
    ["Unavailable", ["600000 | 100", "400000 | 23"], {}, 123],
    ["Available", ["1000000 | 350000"], {}, 250000],
    ["Available", ["1000000 | 350000"], { Pending }, 200000],
    ["Available", ["1000000 | 600000"], { Pending }, undefined],
    ["Available", ["1000000 | 0"], {}, 600000],
    ["Available", ["1000000 |"], {}, undefined],
    ["Available", ["600000 | 200000", "400000 | 300000"], {}, 100000],
    ["Unavailable | Available", ["1000000 | 250000 | 350000"], {}, 250000],
  ])("follows from %s %j", (columns, lots, tables, unavailable) => {
    const { book, warnings } = read({ ...withCash(columns, ...lots), ...tables });
    expect([book.positions[0].unavailable, warnings]).toEqual([unavailable, []]);
  });

  it("names figures that cannot all be true", () => {
    expect(read(withCash("Unavailable", "1000000 | 1000001")).errors).toEqual(
      saying(/^Inventory!F2 Unavailable of 1,000,001 is more/),
    );
    expect(read(withCash("Unavailable | Available", "1000000 | 400000 | 600000")).errors).toEqual(
      saying(/^Inventory!G2 .* does not agree/),
    );
    expect(read(withCash("Available", "1000000 | 700000")).warnings).toEqual(
      saying(/^Inventory!F2 .* more than the 600,000/),
    );
  });

  it.each([
    ["2", 2],
    ["T+1", 1],
    ["3 days", 3],
    ["Same day", undefined],
  ])("takes Settlement Days of %s", (cell, days) => {
    expect(bookWith(withCash("Settlement Days", `1000000 | ${cell}`)).positions[0].settlementDays).toBe(days);
  });
});

describe("agreed calls", () => {
  const summary = (Requirements, tables = {}) =>
    bookWith({ Requirements, ...tables }).agreements.map(({ call, requirement: { required } }) => [
      call,
      required.VM,
      required.IM,
    ]);

  it("need no Route and no Exposure", () => {
    expect(
      summary(`Agreement | VM Call | IM Call | Ticket No
               CSA       | 250000  |         | 7781
               B         |         | -40000  | 7790
               C         | 0       | 10      | 7793
               D         |         |         | 7794`),
    ).toEqual([
      [{ VM: 250000 }, null, null],
      [{ IM: -40000 }, null, null],
      [{ VM: 0, IM: 10 }, null, null],
      [undefined, null, null],
    ]);
  });

  it("stand in for the figures of their own side, beside any that are stated", () => {
    expect(
      summary(`Agreement | Route | Exposure | IM  | VM Call | IM Call
               CSA       | VM    | 500000   |     | 90000   |
               B         | VM    |          |     | 5       |
               C         | SIMM  | 70       |     |         | 6
               D         |       | 70       | 800 |         | 6`),
    ).toEqual([
      [{ VM: 90000 }, 500000, null],
      [{ VM: 5 }, null, null],
      [{ IM: 6 }, 70, null],
      [{ IM: 6 }, 70, 800],
    ]);
    expect(read({ Requirements: "Agreement | Route | Exposure | IM Call\nCSA | VM | | 5" }).errors).toEqual(
      saying(/Exposure is blank/),
    );
  });

  it("leave an agreement without one alone, in a book of calls with its terms apart", () => {
    const Agreements = "Agreement | Route | MTA | Delivery Days\nCSA | VM | 100 | T+1\nB | SIMM | 100 | 0";
    const tables = { Agreements, Requirements: "Agreement | VM Call | IM Call\nCSA | 7 |\nB | |" };
    expect(summary(tables.Requirements, tables)).toEqual([
      [{ VM: 7 }, null, null],
      [undefined, null, null],
    ]);
    expect(bookWith(tables).agreements.map(({ deliveryDays }) => deliveryDays)).toEqual([1, 0]);
  });

  it("are in the agreement's currency, and give way to Abstain", () => {
    expect(read({ Requirements: "Agreement | VM Call\nCSA | EUR 5" }).errors).toEqual(
      saying(/in EUR, but it is needed in USD/),
    );
    const { book, warnings } = read({ Requirements: "Agreement | Route | VM Call\nCSA | Abstain | 5" });
    expect([book.agreements[0].call, warnings[0]]).toEqual([undefined, ...saying(/The call for CSA was ignored/)]);
  });
});

it("reads the day's settings, and leaves out their defaults", () => {
  const stated = settings("Scope | calls only", "Reuse Recalls | No", "Excluded Issuers | Us plc; Us Finance");
  expect(bookWith({ Settings: stated }).settings).toMatchObject({
    scope: "Calls Only",
    reuseRecalls: false,
    excludedIssuers: ["Us plc", "Us Finance"],
  });
  expect(bookWith({ Settings: settings("Scope | Full", "Reuse Recalls | Yes") })).toEqual(bookWith());
});

it("warns that Excluded Issuers can do nothing in a book without issuers", () => {
  expect(read({ Settings: settings("Excluded Issuers | Us plc") }).warnings).toEqual(
    saying(/no position has an Issuer/),
  );
});
