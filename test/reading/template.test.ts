import ExcelJS from "exceljs";
import { readBook } from "../../src/reading/read-book";
import { valueBook } from "../../src/book/valuation";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { STANDARD_SCHEDULES } from "../../src/report/new-book/schedules";
import { templateSheets } from "../../src/report/new-book/template";
import { bookWith, CLEAN, content, read, saying, sheetOf, withMessages } from "../support/typed-book";

const open = (bytes) => workbookFromFiles([{ name: "Book.xlsx", bytes: new Uint8Array(bytes) }]);

describe("the template", () => {
  it("asks only for rows while it is blank", async () => {
    const { errors, understanding } = withMessages(readBook(open(await writeXlsx(templateSheets()))));
    expect(errors).toEqual(saying(/Requirements has no rows/, /Inventory has no rows/, /Haircuts has no rows/));
    expect(understanding.tables.flatMap(({ found }) => found?.unused ?? [])).toEqual(["Meaning"]);
  });

  it("has the optional tables and the rarer columns only in full", () => {
    const headers = (options) =>
      templateSheets(options).flatMap(({ name, tables }) =>
        tables[0].columns.map(({ header }) => `${name}: ${header}`),
      );
    const rare = [
      "Pending: Status",
      "Scenarios: Shock",
      "Inventory: Duration",
      "Requirements: VM Call",
      "Limits: Scope",
    ];
    expect(headers({ full: true })).toEqual(expect.arrayContaining(rare));
    expect(headers().filter((header) => rare.includes(header))).toEqual([]);
  });

  it.each([false, true])("gives the book that is typed into it, with the default settings (full: %s)", async (full) => {
    const workbook = await new ExcelJS.Workbook().xlsx.load(await writeXlsx(templateSheets({ full })));
    for (const [name, table] of Object.entries(CLEAN)) {
      const [[...header], ...rows] = sheetOf(name, table).rows;
      const sheet = workbook.getWorksheet(name);
      rows.forEach((row, r) =>
        row.forEach((value, c) => (sheet.getCell(r + 2, sheet.getRow(1).values.indexOf(header[c])).value = value)),
      );
    }
    const { book, warnings } = withMessages(readBook(open(await workbook.xlsx.writeBuffer())));
    expect(warnings).toEqual([]);
    expect(content(book)).toEqual(content(bookWith()));
  });

  it("keeps its help and its lists within the 255 characters that Excel allows", () => {
    const columns = templateSheets({ full: true }).flatMap(({ tables }) => tables[0].columns);
    expect(columns.find(({ header }) => header === "Route").choices).toContain("LegacyIA");
    expect(
      columns.filter(({ help = "", choices = [] }) => help.length > 255 || choices.join(",").length > 255),
    ).toEqual([]);
  });
});

describe("the ready schedules", () => {
  let ready;
  beforeAll(async () => {
    const { sheets } = open(await writeXlsx(STANDARD_SCHEDULES.flatMap((schedule) => schedule.sheets)));
    ready = Object.fromEntries(sheets.map((sheet) => [sheet.name, sheet]));
  });

  /** The haircuts, in percent, of one asset under each schedule. The book's date is 2026-12-18. */
  function haircutsOf(assetClass, rating, maturity) {
    const book = bookWith({
      ...ready,
      Haircuts: null,
      Posted: null,
      Inventory: `Asset ID | Asset Class | Issuer | Currency | Rating | Maturity | Quantity | Market Value\nX | ${assetClass} | I | USD | ${rating} | ${maturity} | 1 | 1`,
      Requirements: "Agreement | Route | Exposure | Schedule\nA | VM | 1 | US Standard\nB | VM | 1 | EU Standard",
    });
    const { accounts } = valueBook(book);
    return [accounts[0].quote(0), accounts[2].quote(0)].map((quote) => (quote.eligible ? quote.haircut * 100 : null));
  }

  // 12 CFR Part 45, Appendix B, and Regulation (EU) 2016/2251, Annex II.
  it.each([
    ["Cash", "", "", 0, 0],
    ["Government", "AAA", "2027-12-17", 0.5, 0.5],
    ["Government", "AAA", "2027-12-18", 2, 0.5],
    ["Government", "AA-", "2031-12-18", 2, 2],
    ["Government", "AA-", "2031-12-19", 4, 4],
    ["Government", "A+", "2027-06-30", null, 1],
    ["Government", "BBB-", "2030-06-30", null, 3],
    ["Government", "BBB-", "2040-06-30", null, 6],
    ["Corporate", "AA", "2027-06-30", 1, 1],
    ["Corporate", "AA", "2030-06-30", 4, 4],
    ["Agency", "AA", "2040-06-30", 8, 8],
    ["Corporate", "A", "2027-06-30", 1, 2],
    ["Corporate", "A", "2030-06-30", 4, 6],
    ["Corporate", "BBB-", "2040-06-30", 8, 12],
    ["Corporate", "BB+", "2030-06-30", null, null],
    ["Equity", "", "", 15, 15],
    ["Equity S&P 1500", "", "", 25, null],
    ["Gold", "", "", 15, 15],
  ])("give %s %s %s a haircut of %p in the US and %p in the EU", (assetClass, rating, maturity, us, eu) => {
    expect(haircutsOf(assetClass, rating, maturity)).toEqual([us, eu]);
  });

  it("do not pass a user's sheet of the same name unremarked", () => {
    expect(read({ "Haircuts EU": CLEAN.Haircuts }).warnings).toEqual(saying(/"Haircuts EU" has no Schedule column/));
  });

  it("add to the user's own haircuts and limits", () => {
    const { book, warnings } = read({
      ...ready,
      Inventory:
        "Asset ID | Asset Class | Issuer | Currency | Quantity | Funding bps\nCASH | Cash | | USD | 400000 | 1",
      Limits: "Group By | Max %\nCurrency | 100%",
    });
    expect(warnings).toEqual([]);
    expect(new Set(book.haircuts.map(({ schedule }) => schedule))).toEqual(new Set(["", "US Standard", "EU Standard"]));
    expect(book.limits).toMatchObject([
      { groupBy: "Currency" },
      { groupBy: "Issuer", side: "IM", maxShare: 0.15, allowance: 10_000_000 },
    ]);
  });
});
