import { readdirSync } from "node:fs";
import type { Page } from "playwright-core";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { workbookFromPath } from "../../../src/hosts/files/read-path";
import { writeXlsx } from "../../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../../src/report/new-book/sample-sheets";
import { verifyPack, verifyWorkbook } from "../../../src/audit/verify";
import { cellAddress } from "../../../src/tables/address";
import { useSite } from "../../support/browser";
import {
  button,
  choose,
  chooseFiles,
  csvFiles,
  downloaded,
  enterSettings,
  fileOf,
  KEEP_RUNS,
  openTab,
  press,
  rowsOf,
  section,
  swapBook,
  textOf,
} from "../../support/pane";
import { inlineSolvers } from "../../support/solvers";

const site = useSite();

async function optimized() {
  const opened = await site.openInExcel({ sheets: swapBook() });
  await press(opened.page, "Optimize");
  await openTab(opened.page, "Audit");
  return opened;
}

const exported = (page: Page, format: RegExp) => downloaded(page, () => choose(page, "Export audit", format));
const verification = (page: Page) => textOf(section(page, "Verify"));

describe("Export audit and Verify", () => {
  it("exports a workbook that verifies with nothing else, and can open it in Excel", async () => {
    const { page, excel } = await optimized();
    const file = await exported(page, /Workbook/);
    expect(file.name).toBe("CRHO Audit 2026-12-18.xlsx");
    expect(await verifyWorkbook(workbookFromFiles([file]), inlineSolvers)).toMatchObject({
      status: "certified",
      objective: { total: 700 },
    });
    await press(page, "Open it in Excel");
    expect(excel.openedWorkbooks()).toHaveLength(1);

    await chooseFiles(page, "Verify a file", [file]);
    expect(await verification(page)).toMatch(/Verified\..*700\.00 USD.*What this does not prove.*signature/);
  });

  it("exports a JSON pack, and names a figure that was changed in it", async () => {
    const { page } = await optimized();
    const text = new TextDecoder().decode((await exported(page, /JSON/)).bytes);
    expect((await verifyPack(text, inlineSolvers)).status).toBe("certified");
    await chooseFiles(page, "Verify a file", [fileOf("changed.json", text.replace("5000000", "5100000"))]);
    expect(await verification(page)).toMatch(/Not verified.*5,?100,?000/);
  });

  it("verifies a run's sheets, and goes to a cell that was changed on them", async () => {
    const { page, excel } = await optimized();
    await openTab(page, "Book");
    await enterSettings(page, KEEP_RUNS);
    await press(page, "Optimize");
    await openTab(page, "Audit");
    await press(page, "Verify this workbook");
    expect(await verification(page)).toContain("Verified.");

    const cells = excel.cells("Allocation (2)");
    const row = cells.findIndex((each) => each.includes("BOND"));
    excel.type("Allocation (2)", cellAddress(row, cells[row].indexOf(5_000_000)), 4_900_000);
    await press(page, "Verify this workbook");
    expect(await verification(page)).toContain("Not verified");
    await button(section(page, "Verify"), /Allocation \(2\) ·/)
      .first()
      .click();
    while (excel.selection()?.sheet !== "Allocation (2)") await page.waitForTimeout(20);

    await press(page, "Verify", section(page, "Runs in this workbook").getByRole("group").last());
    expect(await verification(page)).toContain("Verified.");
  });

  it("verifies a run whose names a sheet cannot hold as they are", async () => {
    const sheets = swapBook();
    sheets.Inventory[1][0] = sheets.Posted[1][2] = "ID _x000D_ \ud83d\x1a";
    sheets.Inventory[2][0] = "ID _x000D_ \ud83d\x1b";
    sheets.Requirements[1][0] = sheets.Posted[1][0] = "A".repeat(32_767);
    const { page } = await site.openInExcel({ sheets });
    await press(page, "Optimize");
    await openTab(page, "Audit");
    await press(page, "Verify this workbook");
    expect(await verification(page)).toMatch(/Verified\..*700\.00 USD/);
  });

  it("refuses a file that is no audit", async () => {
    const { page } = await site.openInBrowser();
    await openTab(page, "Audit");
    await chooseFiles(page, "Verify a file", [fileOf("notes.json", "[1, 2")]);
    expect(await textOf(section(page, "Verify").getByRole("alert"))).toMatch(/not .*(JSON|audit)/);
  });
});

describe("replay", () => {
  async function openReplay() {
    const { page } = await site.openInBrowser();
    await openTab(page, "Book");
    await press(page, "Open sample book");
    await enterSettings(page, { Gap: 0.05, Neighbourhoods: 1 });
    await openTab(page, "Audit");
    return page;
  }

  it("replays the sample series, labelled as synthetic, with a chart and a download", async () => {
    const page = await openReplay();
    await press(page, "Replay the sample");
    expect(await textOf(section(page, "What the replay found"))).toContain("synthetic");
    expect((await rowsOf(page, "Replay totals")).at(-1)).toEqual([
      "CR-HO-QAOA",
      expect.any(String),
      expect.any(String),
      "Yes",
    ]);
    await page.getByRole("figure", { name: "Objective by day" }).waitFor();
    const file = await downloaded(page, () => press(page, "Download the replay"));
    expect(workbookFromFiles([file]).sheets.map(({ name }) => name)).toContain("Replay");
  });

  it("takes a folder with a subfolder for each day", async () => {
    const page = await openReplay();
    await chooseFiles(page, "Choose a folder", "samples/replay");
    await button(page, "Objective by day").click();
    const days = readdirSync("samples/replay").filter((name) => /^\d/.test(name));
    expect(await rowsOf(page, "Objective by day")).toHaveLength(days.length);
  });

  it("takes a workbook for each day, and starts each from its own allocation of the day before", async () => {
    const dayFile = async (date: string) => {
      const sheets = swapBook();
      sheets.Settings[1][1] = date;
      return { name: `${date}.xlsx`, bytes: await writeXlsx(sampleSheets(workbookFromFiles(csvFiles(sheets)))) };
    };
    const page = await openReplay();
    await chooseFiles(page, "Choose workbooks", [await dayFile("2026-12-18"), await dayFile("2026-12-17")]);
    await button(page, "Objective by day").click();
    // The swap is paid for on the first day only.
    expect((await rowsOf(page, "Objective by day")).map((row) => [row[0], row[1], row.at(-1)])).toEqual([
      ["17 Dec 2026", "2,000.00", "700.00"],
      ["18 Dec 2026", "2,000.00", "500.00"],
    ]);
  });

  it("says what is wrong with a series", async () => {
    const page = await openReplay();
    const bytes = await writeXlsx(sampleSheets(workbookFromPath("samples/starter")));
    await chooseFiles(page, "Choose workbooks", [
      { name: "a.xlsx", bytes },
      { name: "b.xlsx", bytes },
    ]);
    expect(await textOf(section(page, "What the replay found"))).toContain("a.xlsx and b.xlsx are both dated");
  });
});
