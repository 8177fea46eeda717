import samples from "../../../samples/index.json";
import { readBook } from "../../../src/reading/read-book";
import { STANDARD_SCHEDULES } from "../../../src/report/new-book/schedules";
import { csvSheets, useSite } from "../../support/browser";
import {
  button,
  checkWritten,
  choose,
  dock,
  figure,
  openTab,
  press,
  rowsOf,
  section,
  swapBook,
  textOf,
  verdict,
} from "../../support/pane";

const site = useSite();

const withoutPlaces = (value) => JSON.parse(JSON.stringify(value, (key, each) => (key === "place" ? undefined : each)));

describe("the book as it was understood", () => {
  it("lists every error, selects a cell on a click, and follows the corrections", async () => {
    const sheets = swapBook();
    sheets.Inventory[2][4] = "lots";
    sheets.Requirements[1][1] = "Sideways";
    const { page, excel } = await site.openInExcel({ sheets });
    await section(page, "2 errors to correct").waitFor();
    expect(await button(page, "Optimize").count()).toBe(0);

    await button(page, /Inventory · E3/).click();
    while (!excel.selection()) await page.waitForTimeout(20);
    expect(excel.selection()).toEqual({ sheet: "Inventory", cell: "E3" });

    excel.type("Inventory", "E3", 5_000_000);
    await section(page, "1 error to correct").waitFor();
    excel.type("Requirements", "B2", "VM");
    await button(page, "Optimize").waitFor();
    expect(await figure(section(page, "Your book"), "Positions").innerText()).toBe("2");
  });

  it("writes nothing for an error that Excel did not report", async () => {
    const { page, excel } = await site.openInExcel({ sheets: swapBook() });
    await button(page, "Optimize").waitFor();
    const own = excel.sheetNames();
    excel.set({ silent: true });
    excel.type("Inventory", "F3", { error: "#N/A" });
    await press(page, "Optimize");
    await button(page, /Inventory · F3.*#N\/A/).waitFor();
    expect(excel.sheetNames()).toEqual(own);
  });

  it("says which rows were skipped and which header was read as what", async () => {
    const { Inventory, ...others } = swapBook();
    Inventory[0][0] = "ISIN";
    Inventory[0].push("Trader");
    const Holdings = [["Holdings report"], [], ...Inventory, ["Total", null, null, null, 15_000_000]];
    const { page } = await site.openInExcel({ sheets: { Holdings, ...others } });
    await button(page, /^Inventory 2 rows, \d skipped/).click();
    const text = await textOf(section(page, "How it was read"));
    expect(text).toContain("Row 6 skipped");
    expect(text).toContain("Not read: Trader");
    expect(await rowsOf(page, "Columns of Inventory")).toContainEqual(["ISIN", "Asset ID"]);
  });

  it("shows a few of thousands of errors, and more on request", async () => {
    const sheets = swapBook();
    for (let row = 0; row < 3000; row++) sheets.Inventory.push([`B${row}`, "Government", "USD", null, "lots", 100]);
    const { page } = await site.openInExcel({ sheets });
    const problems = section(page, /errors to correct/).getByRole("listitem");
    await problems.first().waitFor();
    expect(await problems.count()).toBe(8);
    await button(page, /^Show \d+ more/).click();
    expect(await problems.count()).toBeGreaterThan(8);
  });
});

describe("mapping", () => {
  function oddBook() {
    const { Inventory, ...others } = swapBook();
    Inventory[0] = ["Ref", "Kind", "Money", "Maturity", "How much", "Price", "Lot Size", "Funding bps"];
    return { Stuff: Inventory, ...others };
  }

  async function mapStuff(page) {
    await button(page, "Map it").click();
    await page.getByLabel("Where Inventory is").selectOption({ label: "Stuff" });
    const headers = { "Asset ID": "Ref", "Asset Class": "Kind", Currency: "Money", Quantity: "How much" };
    for (const [column, label] of Object.entries(headers)) {
      await page.getByLabel(column, { exact: true }).first().selectOption({ label });
    }
    await section(page, "The book reads without errors").waitFor();
  }

  it("maps a table that was not detected, and saves that where the command reads it too", async () => {
    const { page, excel } = await site.openInExcel({ sheets: oddBook() });
    await mapStuff(page);
    expect(readBook(excel.workbook()).book).toBeNull();
    await press(page, "Save mapping");
    expect(readBook(excel.workbook()).book?.positions.map(({ assetId }) => assetId)).toEqual(["CASH", "BOND"]);

    await page.reload();
    await press(page, "Optimize");
    expect(checkWritten(excel.workbook()).cost.total).toBeCloseTo(700, 6);
    await press(page, "Remove them");
    expect(excel.sheetNames()).toContain("CRHO Mapping");
  });

  it("keeps nothing on Cancel", async () => {
    const { page, excel } = await site.openInExcel({ sheets: oddBook() });
    await mapStuff(page);
    await button(page, "Cancel").click();
    await section(page, /to correct/).waitFor();
    expect(excel.sheetNames()).toEqual(Object.keys(oddBook()));
  });

  it("settles whether a bare number is a percentage or a fraction", async () => {
    const sheets = swapBook();
    sheets.Haircuts = [sheets.Haircuts[0], ["Cash", 0], ["Government", 0.5]];
    const { page, excel } = await site.openInExcel({ sheets });
    await button(page, "Map columns").click();
    await button(page, /^Haircuts/).click();
    await page.getByLabel("Numbers in Haircut").selectOption({ label: "2 means 2%" });
    await press(page, "Save mapping");
    expect(readBook(excel.workbook()).book?.haircuts[1].haircut).toBe(0.005);
  });
});

describe("sheets to start from", () => {
  it.each(samples.slice(1))("inserts the $title sample as the book that its files hold", async ({ name, title }) => {
    const { page, excel } = await site.openInExcel();
    await choose(page, "Other samples", new RegExp(`^${title}`));
    await button(page, "Optimize").waitFor();
    const sheets = Object.entries(csvSheets(`samples/${name}`)).map(([name, rows]) => ({
      name,
      rows,
      origin: { row: 0, column: 0 },
      textOnly: true,
    }));
    const expected = readBook({ sheets, dateSystem: 1900 }).book;
    expect(expected).not.toBeNull();
    expect(withoutPlaces(readBook(excel.workbook()).book)).toEqual(withoutPlaces(expected));
  });

  it("inserts a template with header help and drop-down lists", async () => {
    const { page, excel } = await site.openInExcel();
    await press(page, "Insert blank template");
    expect(excel.cells("Requirements")[0]).toEqual(expect.arrayContaining(["Agreement", "Route", "Exposure"]));
    const validations = JSON.stringify(excel.sheet("Requirements").validations);
    expect(validations).toContain("LegacyIA");
    expect(validations).toMatch(/prompt/i);
    await section(page, "How it was read").waitFor();
  });

  it("never puts a sample over a sheet of the same name", async () => {
    const { page, excel } = await site.openInExcel({ sheets: { Limits: [["My own notes"]] } });
    await press(page, "Insert sample book");
    expect(await textOf(dock(page))).toContain("Limits");
    expect(excel.sheetNames()).toEqual(["Limits"]);
    await press(page, "Open in a new workbook");
    expect(excel.openedWorkbooks()).toHaveLength(1);
  });

  it("opens a sample apart from a book, whatever its sheets are called", async () => {
    const { Inventory, Haircuts, Requirements } = swapBook();
    const sheets = { Holdings: Inventory, Eligibility: Haircuts, "Margin Calls": Requirements };
    const { page, excel } = await site.openInExcel({ sheets });
    await choose(page, "Samples and template", /^Starter/);
    expect(excel.sheetNames()).toEqual(Object.keys(sheets));
    expect(excel.openedWorkbooks()).toHaveLength(1);
  });

  it.each(STANDARD_SCHEDULES)("inserts $label beside the book's own rules", async ({ label, sheets }) => {
    const { page, excel } = await site.openInExcel({ sheets: csvSheets("samples/starter") });
    const rules = ({ haircuts, limits }) => haircuts.length + limits.length;
    const before = rules(readBook(excel.workbook()).book!);
    await choose(page, "Ready schedules", label);
    expect(excel.sheetNames()).toEqual(expect.arrayContaining(sheets.map(({ name }) => name)));
    expect(rules(readBook(excel.workbook()).book!)).toBeGreaterThan(before);
    expect(await textOf(section(page, "How it was read"))).toContain(sheets[0].name);
  });
});

describe("what must be said prominently", () => {
  it("says before and after a run that there is no Posted table", async () => {
    const sheets = swapBook();
    delete sheets.Posted;
    const { page } = await site.openInExcel({ sheets });
    expect(await textOf(section(page, "Your book"))).toContain("delivered anew");
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toContain("delivered anew");
  });

  it("labels a proxy figure wherever it appears", async () => {
    const sheets = swapBook();
    sheets.Requirements = [
      ["Agreement", "Route", "Exposure", "Source"],
      ["CSA-1", "SIMM", 4_000_000, "Demo proxy"],
    ];
    sheets.CRIF = [
      ["TradeID", "PortfolioID", "ProductClass", "RiskType", "Qualifier", "Amount", "AmountCurrency", "AmountUSD"],
      ["T1", "CSA-1", "RatesFX", "Risk_FX", "EUR", 50_000, "USD", 50_000],
    ];
    const { page } = await site.openInExcel({ sheets });
    await section(page, "1 call to meet").waitFor();
    expect((await rowsOf(page, "Calls to meet"))[0][0]).toMatch(/^CSA-1 IM.*not official SIMM/);
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toContain("not official SIMM");
    expect(await textOf(section(page, "Coverage"))).toMatch(/CSA-1 IM[^%]*not official SIMM/);
    await openTab(page, "Book");
    expect(await textOf(section(page, "Your book"))).toContain("not official SIMM");
  });
});
