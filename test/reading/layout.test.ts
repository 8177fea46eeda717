import { MAPPING_SHEET, mappingSheet } from "../../src/reading/mapping-sheet";
import { OWN_SHEET_MARK } from "../../src/tables/workbook";
import { bookWith, CLEAN, content, read, saying, sheetOf } from "../support/typed-book";

const clean = content(bookWith());
const sameAsClean = (tables, options?) => expect(content(bookWith(tables, options))).toEqual(clean);
const rowsOf = (table) => sheetOf("", CLEAN[table]).rows;
const area = (row, column, rowCount, columnCount) => ({ row, column, rowCount, columnCount });
const found = (reading, name) => reading.understanding.tables.find(({ table }) => table === name).found;

it("has nothing to say about a clean book", () => expect(read().problems).toEqual([]));

describe("finding tables", () => {
  it.each([
    ["Inventory", "Holdings"],
    ["Inventory", "POSITIONS"],
    ["Inventory", "holdings_2026-12-18"],
    ["Requirements", "Margin Calls"],
    ["Requirements", "Agreements"],
    ["Haircuts", "Eligibility"],
    ["Posted", "Pledged"],
  ])("finds %s under the name %s", (table, name) => sameAsClean({ [table]: null, [name]: CLEAN[table] }));

  it("finds every table by its columns alone, and says so", () => {
    const tables = Object.fromEntries(
      Object.entries(CLEAN).flatMap(([name, text], n) => [
        [name, null],
        [`Sheet${n}`, text],
      ]),
    );
    sameAsClean(tables);
    expect(read(tables).warnings).toContainEqual(
      expect.stringMatching(/"Sheet3" was read as Posted, because of its columns/),
    );
  });

  it("goes by the columns where a synonym misleads", () => sameAsClean({ Posted: null, Positions: CLEAN.Posted }));

  it("reads Excel tables side by side, and gives cells as the sheet numbers them", () => {
    const rows = rowsOf("Inventory").map((row, n) => [...row, null, ...rowsOf("Haircuts")[n]]);
    const tables = [
      { name: "Table1", area: area(4, 1, 3, 7) },
      { name: "tblHaircuts", area: area(4, 9, 3, 2) },
    ];
    const book = {
      Inventory: null,
      Haircuts: null,
      Data: sheetOf("", rows, { origin: { row: 4, column: 1 }, tables }),
    };
    sameAsClean(book);
    expect(bookWith(book).haircuts[1].place).toEqual({ table: "Haircuts", sheet: "Data", cell: "K7" });
  });

  it("reads rows and columns that were typed against an Excel table's edge", () => {
    sameAsClean({
      Inventory: sheetOf("", CLEAN.Inventory, { tables: [{ name: "Inventory", area: area(0, 0, 2, 6) }] }),
    });
  });

  it("points out figures further below an Excel table", () => {
    const rows = [...rowsOf("Inventory"), [], ["MORE", "Cash", "USD", 5]];
    const { warnings } = read({ Inventory: sheetOf("", rows, { tables: [{ name: "T", area: area(0, 0, 3, 7) }] }) });
    expect(warnings).toEqual(saying(/Inventory!A5 Row 5 lies outside the Excel table "T"/));
  });

  describe("a second table on a plain sheet", () => {
    const LIMITS = [
      ["Agreement", "Side", "Group By", "Max %"],
      ["CSA", "VM", "Asset Class", "90%"],
    ];
    const beside = (left, right, down = 0) => left.map((row, n) => [...row, null, ...(right[n - down] ?? [])]);
    const refusal = (cell, table) =>
      expect.stringMatching(`${cell} This looks like the header of ${table}, but .* Excel table`);

    it.each([
      ["to the right", { Haircuts: beside(rowsOf("Haircuts"), LIMITS) }, "F2"],
      ["to the right and lower", { Inventory: beside(rowsOf("Inventory"), LIMITS, 1) }, "K3"],
      ["to the left", { Requirements: beside(LIMITS, rowsOf("Requirements")) }, "C2"],
      ["below, with a title", { Inventory: [...rowsOf("Inventory"), [], ["Limits"], ...LIMITS] }, "C7"],
      ["above", { Inventory: [...LIMITS, [], ...rowsOf("Inventory")] }, "C2"],
    ])("is read where it stands %s", (_, tables, cell) => {
      const book = bookWith(tables);
      expect(content(book)).toEqual(content(bookWith({ Limits: LIMITS })));
      expect(book.limits[0].place.cell).toBe(cell);
    });

    it("may be one that the book needs", () => {
      sameAsClean({ Haircuts: null, Inventory: beside(rowsOf("Inventory"), rowsOf("Haircuts")) });
    });

    it("is a warning where the book has that table elsewhere, and nothing where the mapping rules it out", () => {
      const Inventory = beside(rowsOf("Inventory"), LIMITS);
      expect(read({ Inventory, Limits: LIMITS })).toMatchObject({ errors: [], warnings: [refusal("I1", "Limits")] });
      sameAsClean({ Inventory }, { mapping: { Limits: { source: null } } });
    });

    it("is not seen in one table with an empty column in it", () => {
      const Requirements = "Route | Exposure | | Agreement | MTA\nVM | 500000 | | CSA | 0";
      expect(read({ Requirements }).problems).toEqual([]);
    });
  });

  it("never chooses between two sheets that look alike", () => {
    const { errors } = read({ Inventory: null, Holdings: CLEAN.Inventory, Positions: CLEAN.Inventory });
    expect(errors).toEqual(saying(/"Holdings" and "Positions" could each be the Inventory table/));
  });

  it.each(["Inventory", "Requirements", "Haircuts"])("prefers %s to an old copy, and says so", (table) => {
    const tables = { [`${table} (2)`]: CLEAN[table].replace(/\d+(%?)$/, "7$1") };
    sameAsClean(tables);
    expect(read(tables).warnings).toEqual(saying(/also looks like \w+, but was not read/));
  });

  it("leaves CRHO's own sheets, and the tables on them, alone", () => {
    const rows = [[`${OWN_SHEET_MARK}Allocation`], ...rowsOf("Posted")];
    const own = sheetOf("", rows, { tables: [{ name: "Posted", area: area(1, 0, 2, 4) }] });
    expect(bookWith({ Posted: null, Allocation: own }).posted).toBeNull();
  });

  it("names sheets that it did not read", () => {
    expect(read({ Notes: "Ring the custodian" }).notes).toEqual(saying(/Not read as any table: "Notes"/));
  });

  it("warns of a sheet that is named like a table but could not be read as one", () => {
    expect(read({ "Limits 2026": "Grp | Max %\nIssuer | 2%" }).warnings).toEqual(
      saying(/"Limits 2026" is named like Limits but lacks its columns/),
    );
  });

  it("names a missing table, and nothing that follows from it", () => {
    expect(read({ Inventory: null }).errors).toEqual(saying(/The book has no Inventory table/));
  });

  it("refuses a table on a sheet too large to fetch, and ignores any other such sheet", () => {
    const partial = { rowCount: 1_048_576, columnCount: 7 };
    expect(read({ Inventory: sheetOf("", CLEAN.Inventory, { partial }) }).errors).toEqual(
      saying(/too large to read.*1,048,576 rows/),
    );
    sameAsClean({ Dump: sheetOf("", "a|b\n1|2", { partial }) });
  });
});

describe("rows that are not data", () => {
  const [header, cash, bond] = rowsOf("Inventory");

  it("skips titles, empty rows, totals and a footer, and says which", () => {
    const footer = ["This statement is confidential", " for internal use only", " and is not advice."];
    const Inventory = [
      ["Custody statement"],
      ["Currency", "USD"],
      [],
      header,
      cash,
      [],
      header,
      bond,
      ["Total", "", "", "1003000"],
      [],
      footer,
    ];
    sameAsClean({ Inventory });
    const reading = read({ Inventory });
    expect(reading.notes).toEqual([
      "Inventory!A1 Skipped in Inventory: rows 1 and 2 (above the header); row 6 (empty); row 7 (the header again); row 9 (a total); row 11 (a footer).",
    ]);
    expect(found(reading, "Inventory")).toMatchObject({ range: "A4:G8", headerRow: 4, rowCount: 2 });
  });

  it.each([
    [["Grand Total:", "", "USD", 1003000]],
    [["", "Government total", "", 3000]],
    [["", "", "", 1003000]],
    [["Generated on", "2026-12-18"]],
    [["(2 rows)"]],
    [["-----", "-----"]],
  ])("skips the last row %j", (row) => sameAsClean({ Inventory: [header, cash, bond, row] }));

  it("applies a row of units under the header", () => {
    const units = ["", "", "", "000s", "$", "", "%"];
    sameAsClean({
      Inventory: [header, units, ["CASH", "Cash", "USD", 1000, "", "", 0.5], bond.with(3, 3).with(6, 0.2)],
    });
  });

  it("warns of a heading between rows", () => {
    const { book, warnings } = read({ Inventory: [header, cash, ["Bonds"], bond] });
    expect(content(book)).toEqual(clean);
    expect(warnings).toEqual(saying(/Inventory!A3 Row 3 was skipped as a heading or note: "Bonds"/));
  });

  it.each([
    [["NOTE1", "Government", "USD", "", "99"], /D4 Quantity is blank/],
    [["Note 2031", "Government", "USD", "lots", "99"], /D4 Quantity "lots" is not a number/],
    [["", "", "", 5], /A4 Asset ID is blank/],
    [["US912828XYZ1"], /B4 Asset Class is blank/],
  ])("checks the unfinished last row %j rather than skip it", (row, pattern) => {
    expect(read({ Inventory: [header, cash, bond, row] }).errors).toContainEqual(expect.stringMatching(pattern));
  });

  it("keeps an agreement and an asset that are called Total", () => {
    const book = bookWith({
      Inventory: [header, cash, ["TOTAL", "Government", "USD", 1, 99, "2030-01-01"]],
      Requirements: `${CLEAN.Requirements}\nTotal | VM | 7\nTotal | | 500007`,
    });
    expect(book.positions.map(({ assetId }) => assetId)).toEqual(["CASH", "TOTAL"]);
    expect(book.agreements.map(({ requirement }) => requirement.required.VM)).toEqual([500000, 7]);
  });

  it("fills merged text down, but not a merged amount", () => {
    const Haircuts = (merge) =>
      sheetOf(
        "",
        [
          ["Schedule", "Asset Class", "Haircut"],
          ["CSA", "Cash", 2],
          [null, "Government", merge.column ? null : 4],
        ],
        { merges: [merge] },
      );
    expect(bookWith({ Haircuts: Haircuts(area(1, 0, 2, 1)) }).haircuts.map(({ schedule }) => schedule)).toEqual([
      "CSA",
      "CSA",
    ]);
    expect(read({ Haircuts: Haircuts(area(1, 2, 2, 1)) }).errors).toEqual(saying(/Haircuts!C3 Haircut is merged/));
  });
});

describe("headers", () => {
  const inventory = (header) => [header.split("|"), ...rowsOf("Inventory").slice(1)];

  it.each([
    "asset_id| ASSET  CLASS |ccy|Par Value|Clean Price|MaturityDate|Funding (bps)",
    "ISIN|Security Type|Ccy|Nominal|Px|Maturity (yyyy-mm-dd)|Funding Cost bp",
    "CUSIP|Asset\nClass|Currency*|Face|Price (clean)|Maturity:|FundingBps",
    "Asset ID|Asset Class|Currency|Shares|Price|Maturity|Funding bps",
  ])("understands %j", (header) => sameAsClean({ Inventory: inventory(header) }));

  it("understands the usual names in Requirements and Haircuts", () => {
    const { agreements, haircuts } = bookWith({
      Requirements: "CSA | Cpty | Route | Exposure (USD m) | Minimum Transfer Amount\nCSA | Alder | VM | 1.5 | 250k",
      Haircuts: "Collateral Type | Valuation Percentage\nCash | 100\nGovernment | 97.9",
    });
    expect(agreements[0]).toMatchObject({
      counterparty: "Alder",
      mta: { VM: 250_000 },
      requirement: { required: { VM: 1_500_000 } },
    });
    expect(haircuts.map(({ haircut }) => haircut)).toEqual([0, 0.021]);
  });

  it("uses the ISIN beside a CUSIP, says so, and lets other tables use either", () => {
    const { book, notes } = read({
      Inventory: `CUSIP | ISIN | Asset Class | Currency | Quantity
                  037833100 | US0378331005 | Cash | USD | 900000
                  912828XY1 | | Cash | USD | 5`,
      Posted: "Agreement | Side | CUSIP | Quantity\nCSA | VM | 037833100 | 7",
    });
    expect(book.positions.map(({ assetId }) => assetId)).toEqual(["US0378331005", "912828XY1"]);
    expect(book.posted).toEqual([{ agreement: 0, side: "VM", position: 0, quantity: 7 }]);
    expect(notes).toEqual(saying(/Asset ID was taken from "ISIN", and from "CUSIP" only where that is blank/));
  });

  const twoQuantities = (headers, first, second) => ({
    Inventory: `Asset ID | Asset Class | Currency | ${headers}\nCASH | Cash | USD | ${first}\nMORE | Cash | USD | ${second}`,
  });

  it.each(["Nominal | Par Value", "Quantity | Quantity"])("refuses to guess between %s", (headers) => {
    expect(read(twoQuantities(headers, "1 | 1", "2 | 3")).errors).toEqual(
      saying(/could each be Quantity, and they differ in row 3/),
    );
  });

  it("joins Face and Shares where each row has one", () => {
    expect(bookWith(twoQuantities("Face | Shares", "1 |", "| 3")).positions.map(({ quantity }) => quantity)).toEqual([
      1, 3,
    ]);
  });

  it("prefers our own name, and says so", () => {
    const { book, warnings } = read(twoQuantities("Nominal | Quantity", "1 | 500000", "2 | 3"));
    expect(book.positions[1].quantity).toBe(3);
    expect(warnings).toContainEqual(expect.stringMatching(/Quantity was taken from "Quantity", not from "Nominal"/));
  });

  it("asks about a header that looks like a slip", () => {
    const { errors } = read({ Requirements: "Agreement | Route | Exposure | VM Treshold\nCSA | VM | 5 | 1" });
    expect(errors).toEqual(
      saying(/Requirements!D2 The column "VM Treshold" was not read, and it looks like VM Threshold/),
    );
  });

  it("names a missing column, and the bad cells of the others too", () => {
    const { errors } = read({ Inventory: "Asset ID | Asset Class | Currency | Quantty\nCASH | Cash | dollars | 1" });
    expect(errors).toEqual(
      saying(/D1 Inventory has no Quantity column. If "Quantty" is meant/, /C2 Currency "dollars"/),
    );
  });
});

describe("a mapping", () => {
  const German = {
    Inventory: null,
    Depot: [
      ["Bestand"],
      ["WKN", "Art", "Währung", "Menge", "Kurs", "Ende", "Funding bps"],
      ...rowsOf("Inventory").slice(1),
    ],
  };
  const headers = {
    "Asset ID": "WKN",
    "Asset Class": "Art",
    Currency: "Währung",
    Quantity: "Menge",
    Price: "Kurs",
    Maturity: "Ende",
  };
  const columns = Object.fromEntries(Object.entries(headers).map(([name, header]) => [name, { header }]));
  const mapping = {
    Inventory: { source: "Depot", headerRow: 2, columns },
    Limits: { source: null },
    Haircuts: { columns: { Haircut: { scale: "percent" }, Side: { header: null } } },
  };
  const stored = (rows) => [[`${OWN_SHEET_MARK}Mapping`], [], ["Table", "Column", "Property", "Value"], ...rows];

  it("offers a sheet's headers once its table is chosen", () => {
    const reading = read(German, { mapping: { Inventory: { source: "Depot" } } });
    expect(reading.book).toBeNull();
    expect(found(reading, "Inventory")).toMatchObject({ foundBy: "mapping", headerRow: 2, headers: German.Depot[1] });
  });

  it("reads what detection cannot", () => sameAsClean(German, { mapping }));

  it("comes back from its sheet unchanged", () => {
    const reading = read({ ...German, [MAPPING_SHEET]: stored(mappingSheet(mapping).tables[0].rows) });
    expect(reading.understanding.mapping).toEqual(mapping);
    expect(content(reading.book)).toEqual(clean);
  });

  it("reads format 1 as it was first stored", () => {
    const rows = [
      ["", "", "Format", 1],
      ["Posted", "", "Source", "(none)"],
      ["Haircuts", "Haircut", "Scale", "percent"],
    ];
    const book = bookWith({ [MAPPING_SHEET]: stored(rows), Haircuts: "Asset Class | Haircut\nCash | 0.5" });
    expect([book.posted, book.haircuts[0].haircut]).toEqual([null, 0.005]);
  });

  it.each([
    [["", "", "Format", "3"], /format 3, from a later version/],
    [["Inventory", "Colour", "Header", "x"], /A4 This row of the mapping is not understood/],
    [["Inventory", "", "Source", "Gone"], /takes Inventory from "Gone", which is missing/],
    [["Inventory", "Price", "Header", "Kurs"], /takes Price from "Kurs", but "Inventory" has no such header/],
  ])("refuses the stored row %j", (row, pattern) =>
    expect(read({ [MAPPING_SHEET]: stored([row]) }).errors).toEqual(saying(pattern)),
  );
});

describe("size", () => {
  it("refuses more than 100,000 rows", () => {
    const [header, line] = rowsOf("Posted");
    expect(read({ Posted: [header, ...Array(100_001).fill(line)] }).errors).toEqual(
      saying(/100,001 rows, and the limit is 100,000/),
    );
  });

  it("takes 2,000 agreements and refuses more", () => {
    const agreements = (count) => [
      ...rowsOf("Requirements"),
      ...Array.from({ length: count - 1 }, (_, n) => [`A${n}`, "VM", 1]),
    ];
    expect(bookWith({ Requirements: agreements(2000) }).agreements).toHaveLength(2000);
    expect(read({ Requirements: agreements(2001) }).errors).toEqual(saying(/2,001 agreements, and the limit is 2,000/));
  });

  it("does not let one bad column bury the other problems", () => {
    const [header] = rowsOf("Posted");
    const { errors } = read({
      Posted: [header, ...Array(150).fill(["CSA", "VM", "CASH", "x"]), ["CSA", "XM", "CASH", 1]],
    });
    expect(errors).toHaveLength(102);
    expect(errors).toEqual(expect.arrayContaining(saying(/B152 Side "XM"/, /D102 This column has 50 more errors/)));
  });
});
