import { csvSheets, useSite } from "../../support/browser";
import {
  amountOf,
  button,
  checkWritten,
  enterSettings,
  figure,
  KEEP_RUNS,
  openTab,
  press,
  rowsOf,
  section,
  swapBook,
  tableOn,
  textOf,
  verdict,
} from "../../support/pane";

const site = useSite();

describe("the main job in Excel", () => {
  it("takes two clicks from an empty workbook to a certified allocation on new sheets", async () => {
    const { page, excel, requests, errors } = await site.openInExcel();
    await press(page, "Insert sample book");
    const inputs = Object.keys(csvSheets("samples/starter"));
    const before = inputs.map(excel.cells);
    await press(page, "Optimize");

    expect(await textOf(verdict(page))).toMatch(/^Certified/);
    expect(excel.sheetNames()).toEqual(
      expect.arrayContaining(["Summary", "Movements", "Allocation", "Coverage", "Hamiltonian", "Audit"]),
    );
    expect(inputs.map(excel.cells)).toEqual(before);

    const written = checkWritten(excel.workbook());
    expect(written.breaches).toEqual([]);
    const shown = amountOf(/[\d,]+\.\d\d/.exec(await textOf(verdict(page)))![0]);
    expect(Math.abs(shown - written.cost.total)).toBeLessThan(0.0051);
    expect(amountOf(await figure(verdict(page), "Tickets").innerText())).toBe(written.tickets);

    const allocation = tableOn(excel.workbook(), "Allocation", "Agreement").map((row) =>
      row.map((cell) => (cell !== null && typeof cell === "object" && "value" in cell ? cell.value : cell)),
    );
    expect(await excel.formula("COVERAGE", "CSA-ALDER", "IM", allocation)).toBeGreaterThanOrEqual(1);

    await page.getByRole("figure", { name: "Cost by term" }).waitFor();
    const elsewhere = requests.filter((url) => !url.startsWith(site.url));
    expect(elsewhere.filter((url) => !url.startsWith("https://appsforoffice.microsoft.com/lib/1/hosted/"))).toEqual([]);
    expect(errors).toEqual([]);
  });

  it("shows the saving that a hand calculation gives, in three parts", async () => {
    const { page, excel } = await site.openInExcel({ sheets: swapBook() });
    await press(page, "Optimize");

    expect(await textOf(verdict(page))).toMatch(/^Certified and optimal 700\.00 USD/);
    expect(await figure(verdict(page), "Less than today").innerText()).toBe("1,300.00");
    expect((await rowsOf(page, "Saving")).map(([name, today]) => [name, today])).toEqual([
      ["Carry", "1,500.00"],
      ["One-off costs", "-200.00"],
      ["Notional penalties", "0.00"],
      ["Total", "1,300.00"],
      ["Share of cost", "65.0%"],
      ["Carry for a year", "18,000.00"],
    ]);
    expect((await rowsOf(page, "Stages")).at(-1)).toEqual(["Recommended plan", "700.00"]);
    await button(page, "Cost figures").click();
    expect((await rowsOf(page, "Cost by term")).find(([name]) => name === "Funding")).toEqual([
      "Funding",
      "2,000.00",
      expect.any(String),
      "500.00",
    ]);
    expect(checkWritten(excel.workbook()).cost.total).toBeCloseTo(700, 6);
  });

  it("gives no percentage against an allocation that leaves a call open", async () => {
    const sheets = swapBook();
    sheets.Posted[1][3] = 3_000_000;
    const { page } = await site.openInExcel({ sheets });
    await section(page, "1 call to meet").waitFor();
    expect(await rowsOf(page, "Calls to meet")).toEqual([["CSA-1 VM", "1,000,000.00"]]);
    await press(page, "Optimize");

    expect((await rowsOf(page, "Saving")).map((row) => row[1]).join()).not.toContain("%");
    expect(await textOf(section(page, "Saving"))).toContain("no percentage");
    expect(await textOf(section(page, "Coverage"))).toContain("CSA-1 VM 75.0% → 100.0%");
  });

  it("can keep an earlier run's sheets, never reads them as input, and removes a run in one step", async () => {
    const { page, excel } = await site.openInExcel({ sheets: swapBook() });
    const own = excel.sheetNames();
    await enterSettings(page, KEEP_RUNS);
    await press(page, "Optimize");
    const afterFirst = excel.sheetNames();
    await openTab(page, "Book");
    await enterSettings(page, { "Max tickets": 0 });
    await press(page, "Optimize");

    expect(checkWritten(excel.workbook()).tickets).toBe(2);
    expect(checkWritten(excel.workbook(), undefined, "Allocation (2)").cost.total).toBeCloseTo(2000, 6);
    await button(page, "Show the Movements sheet").click();
    while (excel.selection()?.sheet !== "Movements (2)") await page.waitForTimeout(20);

    await press(page, "Remove them");
    expect(excel.sheetNames()).toEqual(afterFirst);
    await button(page, "Write the result").waitFor();

    await openTab(page, "Audit");
    await button(page, "Remove").click();
    await press(page, /^Remove \d+ sheets$/);
    expect(excel.sheetNames()).toEqual(own);
  });

  it("keeps text that looks like a formula or markup as text, on the page and in the sheets", async () => {
    const name = "=1+1<img src=x>";
    const sheets = swapBook();
    sheets.Requirements[1][0] = sheets.Posted[1][0] = `'${name}`;
    sheets.Inventory[2][0] = "'007";
    const { page, excel } = await site.openInExcel({ sheets });
    await press(page, "Optimize");

    expect(await textOf(section(page, "Coverage"))).toContain(`${name} VM`);
    expect(await page.locator("main img").count()).toBe(0);
    expect(tableOn(excel.workbook(), "Allocation", "Agreement")[1].slice(0, 3)).toEqual([name, "VM", "007"]);
  });
});
