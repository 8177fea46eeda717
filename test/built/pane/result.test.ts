import { QUANTUM_OPTIONS } from "../../../src/qaoa/options";
import { csvSheets, useSite } from "../../support/browser";
import {
  amountOf,
  button,
  checkWritten,
  chooseFiles,
  csvFiles,
  enterSettings,
  figure,
  idle,
  KEEP_RUNS,
  press,
  rowsOf,
  section,
  swapBook,
  textOf,
  verdict,
} from "../../support/pane";

const site = useSite();

describe("a result that is not certified", () => {
  it("says who is short, by how much and why", async () => {
    const sheets = swapBook();
    // All that we hold is worth 10m + 80% of 5m.
    sheets.Requirements[1][2] = 15_000_000;
    const { page, excel } = await site.openInExcel({ sheets });
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toMatch(/^Shortfall .*1,000,000\.00 USD/);
    expect(await textOf(section(page, "Who is short, and why"))).toMatch(
      /CSA-1 VM 1,000,000\.00 USD .*(inventory|eligible)/,
    );
    expect(await textOf(page.getByRole("main"))).not.toMatch(/certified/i);
    expect(checkWritten(excel.workbook()).shortfall).toBe(1_000_000);
  });

  it("offers the plan that meets every call where the limit on tickets is the cause", async () => {
    const sheets = swapBook();
    sheets.Posted[1][3] = 3_000_000;
    const { page, excel } = await site.openInExcel({ sheets });
    await enterSettings(page, { "Max tickets": 0, ...KEEP_RUNS });
    await press(page, "Optimize");
    expect(await textOf(section(page, "Who is short, and why"))).toMatch(/1,000,000\.00 USD .*[Tt]ickets/);
    await press(page, /^Pick: 1 ticket, over the limit/);
    expect(await textOf(verdict(page))).toMatch(/^Certified .*more than the Max Tickets of 0/);
    expect(await section(page, "Who is short, and why").count()).toBe(0);
    expect(checkWritten(excel.workbook(), undefined, "Allocation (2)")).toMatchObject({ valid: true, tickets: 1 });
    await press(page, "Back to the run's own result");
    expect(await textOf(verdict(page))).toMatch(/^Shortfall/);
  });

  it("shows a reserve that the calls leave no room for, and what is left free", async () => {
    // Without the bond, 4m of the 10m of cash stays posted.
    const Reserves = [
      ["Reserve", "Min Amount", "Group By", "Value"],
      ["Cash buffer", 7_000_000, "Asset Class", "Cash"],
    ];
    const sheets = swapBook();
    sheets.Haircuts[2][1] = "Ineligible";
    const { page } = await site.openInBrowser();
    await chooseFiles(page, "Open a book", csvFiles({ ...sheets, Reserves }));
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toMatch(/^Reserve not met This allocation .*Cash buffer/);
    expect((await rowsOf(page, "Reserve Cash buffer")).map(([, amount]) => amountOf(amount))).toEqual([
      7e6, 6e6, 6e6, 1e6,
    ]);
    expect((await rowsOf(page, "Left free"))[0]).toEqual(["Total", "11,000,000", "11,000,000"]);
  });

  it("recommends nothing where the rules conflict, and names them", async () => {
    const sheets = swapBook();
    sheets.Haircuts[1][1] = "Ineligible";
    const { page } = await site.openInExcel({ sheets });
    await enterSettings(page, { "Max tickets": 0 });
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toMatch(/^No allocation to recommend .*[Tt]ickets/);
    expect(await textOf(page.getByRole("main"))).not.toMatch(/certified|saving/i);
  });
});

describe("other plans", () => {
  async function optimizeStarter() {
    const opened = await site.openInExcel({ sheets: csvSheets("samples/starter") });
    await enterSettings(opened.page, { "Time limit": 600, ...KEEP_RUNS });
    await press(opened.page, "Optimize");
    return { ...opened, best: checkWritten(opened.excel.workbook()) };
  }

  it("writes the plan of a point that is clicked on the chart of cost against tickets", async () => {
    const { page, excel, best } = await optimizeStarter();
    const [[fewest, extra]] = await rowsOf(page, "Plans by tickets");
    await page.getByRole("figure", { name: "Extra cost against tickets" }).getByRole("option").first().click();
    await idle(page);
    const picked = checkWritten(excel.workbook(), undefined, "Allocation (2)");
    expect(picked.breaches).toEqual([]);
    expect(picked.tickets).toBe(parseInt(fewest));
    expect(picked.tickets).toBeLessThan(best.tickets);
    expect(picked.cost.total - best.cost.total).toBeCloseTo(amountOf(extra), 1);
    expect(await figure(verdict(page), "Tickets").innerText()).toBe(String(picked.tickets));
  });

  it("writes an alternative that is picked, and goes back to sheets that are there already", async () => {
    const { page, excel, best } = await optimizeStarter();
    const [, extra] = (await rowsOf(page, "Alternatives")).at(-1)!;
    await button(page.getByRole("table", { name: "Alternatives" }), /^Pick:/)
      .last()
      .click();
    await idle(page);
    const picked = checkWritten(excel.workbook(), undefined, "Allocation (2)");
    expect(picked.breaches).toEqual([]);
    expect(picked.cost.total - best.cost.total).toBeCloseTo(amountOf(extra), 1);
    expect(excel.cells("Allocation (2)")).not.toEqual(excel.cells("Allocation"));

    const sheets = excel.sheetNames();
    await press(page, /^Pick:/, page.getByRole("row", { name: /Recommended/ }));
    expect(excel.sheetNames()).toEqual(sheets);
  });
});

describe("settings", () => {
  it("folds every quantum setting away, and passes them to the run", async () => {
    const { page, excel } = await site.openInExcel({ sheets: swapBook() });
    await button(page, "Optimize").waitFor();
    expect(await page.getByRole("textbox").count()).toBe(2);
    await enterSettings(page, { Mixer: "cardinality", Shots: 777 });
    for (const { label } of QUANTUM_OPTIONS) expect(await page.getByLabel(label, { exact: true }).count()).toBe(1);
    await button(page, "Quantum settings 2 changed").waitFor();
    await press(page, "Optimize");
    const recorded = excel.cells("Audit").map((row) => row.join(" "));
    expect(recorded).toEqual(
      expect.arrayContaining([expect.stringMatching(/^Shots 777/), expect.stringMatching(/^Mixer cardinality/)]),
    );
  });

  it.each([
    [{ "Time limit": "soon" }, /Time limit must be a number.*soon/],
    [{ "Max tickets": "2.5" }, /Max tickets must be a whole number/],
    [{ "Neighbourhood size (N)": 38, "Slack bits": 2 }, /42 qubits.*at most 40/],
  ])("refuses %j at once", async (settings, message) => {
    const { page, excel } = await site.openInExcel({ sheets: swapBook() });
    await enterSettings(page, settings);
    await press(page, "Optimize");
    expect(await textOf(section(page, "Activity"))).toMatch(message);
    expect(excel.sheetNames()).toEqual(Object.keys(swapBook()));
  });
});
