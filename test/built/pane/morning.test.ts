import { generateWorkbook } from "../../../bench/generate-workbook";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../../src/report/new-book/sample-sheets";
import { cellText } from "../../../src/tables/values/cells";
import { useSite } from "../../support/browser";
import {
  askWhyNot,
  button,
  checkWritten,
  chooseFiles,
  csvFiles,
  dock,
  downloaded,
  enterSettings,
  figure,
  morningBook,
  movement,
  openTab,
  press,
  pushBack,
  rowsOf,
  section,
  startPushBack,
  tableOn,
  textOf,
  unzipped,
  verdict,
} from "../../support/pane";

const site = useSite();

async function atTickets(sheets = morningBook(), options = {}) {
  const opened = await site.openInExcel({ sheets, ...options });
  await press(opened.page, "Optimize");
  await openTab(opened.page, "Tickets");
  return opened;
}

const costOn = (page) => figure(verdict(page), "Cost over").innerText();
const overridesOn = (excel) =>
  tableOn(excel.workbook(), "CRHO Overrides", "Agreement")
    .slice(1)
    .map((row) => row.slice(0, 5).map(cellText));
const visible = (excel) => excel.sheetNames().filter((name) => excel.sheet(name).visibility === "Visible");

describe("effort", () => {
  it("says what the next tickets buy, meets only the calls when asked to, and keeps that with the workbook", async () => {
    const { page, excel } = await site.openInExcel({ sheets: morningBook() });
    await button(page, "Optimize").waitFor();
    expect(await textOf(page.getByRole("main"))).not.toMatch(/QAOA|quantum/i);
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toContain("1 ticket meets the calls; 1 more saves 1,375.00 USD over 30 days.");
    expect(await textOf(section(page, "Other plans"))).toMatch(/1 ticket Gap 0\.00% \+1,375\.00 .*No plan has fewer/);
    expect(await textOf(section(page, "Which stage found what"))).toContain("CR-HO-QAOA found nothing cheaper");

    await openTab(page, "Book");
    const saves = excel.callCount("Add");
    await page.getByRole("radio", { name: "Calls and returns only" }).check();
    while (excel.callCount("Add") === saves) await page.waitForTimeout(50);
    await page.reload();
    await press(page, "Optimize");
    expect(checkWritten(excel.workbook())).toMatchObject({ tickets: 1, cost: { total: 2200 } });
  });
});

describe("pushing back", () => {
  it("says what an override costs, keeps it on a sheet, and takes it back", async () => {
    const { page, excel, errors } = await atTickets();
    await page.getByRole("searchbox").fill("recall cash");
    expect(await textOf(section(page, "Movements"))).toMatch(/1 of 2 movements CSA-1 1 ticket Recall CASH 4,000,000/);
    await pushBack(page, "Recall CASH", "Keep this line as it is");
    expect(await costOn(page)).toBe("2,200.00 USD");
    expect(await textOf(verdict(page))).toContain("The overrides cost 1,375.00 USD over 30 days, with 1 ticket fewer.");

    await page.getByRole("searchbox").fill("");
    expect(await textOf(movement(page, "Pledge BOND"))).toMatch(/1,250,000 .*Changed/);
    await press(page, /^Take back: CASH stays/);
    await pushBack(page, "Pledge BOND", "Never use this asset here");
    expect(await textOf(verdict(page))).toContain("The overrides cost 1,750.00 USD");
    expect(overridesOn(excel)).toEqual([["CSA-1", "VM", "BOND", "", "Never"]]);
    expect(checkWritten(excel.workbook())).toMatchObject({ valid: true, cost: { total: 2575 } });
    expect(await askWhyNot(page, "CSA-1 VM", "BOND")).toMatch(/override.*CRHO Overrides/);

    // The override outlasts the run, and can be priced with no earlier plan to go by.
    await openTab(page, "Book");
    await press(page, "Optimize");
    await openTab(page, "Tickets");
    await press(page, "What do all the overrides cost?");
    expect(await textOf(verdict(page))).toContain("The overrides cost 1,750.00 USD");
    await press(page, /^Take back: BOND is never/);
    expect([await costOn(page), overridesOn(excel), errors]).toEqual(["825.00 USD", [], []]);
  });

  it("lets Not today lapse the next day, also in a workbook that counts from 1904", async () => {
    const { page, excel } = await atTickets(morningBook(), { dateSystem: 1904 });
    await pushBack(page, "Pledge BOND", "Not today");
    expect(checkWritten(excel.workbook()).cost.total).toBe(2575);
    excel.type("Settings", "B2", "2026-12-21");
    await button(page, "Optimize again").waitFor();
    await press(page, "Optimize again");
    expect(checkWritten(excel.workbook()).cost.total).toBe(825);
  });

  it("writes nothing for an override that contradicts the user's own, and names both cells", async () => {
    const Overrides = [
      ["Asset ID", "Rule"],
      ["CASH", "Never"],
    ];
    const { page, excel } = await atTickets({ ...morningBook(), Overrides });
    const before = excel.workbook();
    await pushBack(page, "Recall CASH", "Keep this line as it is");
    expect(await textOf(dock(page))).toMatch(
      /not saved.*"Keep" at .*CRHO Overrides.*E\d+ contradicts .*"Never" at .*B2/,
    );
    expect([excel.workbook(), await costOn(page)]).toEqual([before, "825.00 USD"]);
  });

  it("asks before it saves an override that leaves a call open, and then names it as the cause", async () => {
    const sheets = morningBook();
    sheets.Inventory[1][4] = 4_000_000;
    const { page, excel } = await atTickets(sheets);
    const before = excel.workbook();
    await pushBack(page, "Pledge BOND", "Never use this asset here");
    expect(await textOf(dock(page))).toMatch(/not saved\. With it, CSA-1 VM is short by 1,000,000\.00 USD/);
    expect([excel.workbook(), await costOn(page)]).toEqual([before, "825.00 USD"]);

    await press(page, "Save it anyway");
    await openTab(page, "Result");
    expect(await textOf(section(page, "Who is short, and why"))).toMatch(/override "Never" at .*CRHO Overrides/);
  });

  it("takes the next push-back while one is being improved, and keeps to the tickets of a picked plan", async () => {
    const { sheets } = generateWorkbook({ seed: 1, positions: 60, agreements: 4 });
    const { page } = await site.openInBrowser();
    await chooseFiles(page, "Open a book", [
      { name: "a.xlsx", bytes: await writeXlsx(sampleSheets({ sheets, dateSystem: 1900 })) },
    ]);
    await enterSettings(page, { Gap: 0.05, Neighbourhoods: 0, "Frontier points": 2, Workers: 1 });
    await press(page, "Optimize");
    const plans = (await rowsOf(page, "Plans by tickets")).map(([name]) => parseInt(name));
    await press(
      page,
      new RegExp(`^Pick: ${plans.at(-2)} tickets`),
      page.getByRole("table", { name: "Plans by tickets" }),
    );
    await openTab(page, "Book");
    await enterSettings(page, { Gap: 0, "Time limit": 86_400 });
    await openTab(page, "Tickets");

    await startPushBack(page, "Pledge", "Not today");
    await page.getByText("This is the first answer").waitFor();
    await startPushBack(page, "Pledge", "Never use this asset here");
    await section(page, "1 override in force").waitFor();
    await page.getByText("This is the first answer").waitFor();
    await press(page, "Stop and keep the best");
    await section(page, "2 overrides in force").waitFor();
    expect(await textOf(verdict(page))).toMatch(/^Certified/);
    expect(Number(await figure(verdict(page), "Tickets").innerText())).toBeLessThanOrEqual(plans.at(-2));
  });

  it("goes back to the earlier plan where the override cannot be saved", async () => {
    const { page, excel } = await atTickets();
    excel.set({ protected: true });
    await pushBack(page, "Pledge BOND", "Not today");
    expect(await textOf(dock(page))).toContain("Protect Workbook");
    expect(await costOn(page)).toBe("825.00 USD");
  });
});

describe("instructing", () => {
  it("takes accounts that are added after the run, and names each cell that is missing", async () => {
    const sheets = morningBook();
    delete sheets.Accounts;
    const { page, excel } = await atTickets(sheets, { permissions: ["clipboard-read", "clipboard-write"] });
    await press(page, "Instruct and record");
    await press(page, "Add an Accounts sheet");
    await press(page, "Download instructions");
    const step = section(page, "1. Instruct the custodians");
    expect(await textOf(step)).toMatch(
      /No custodian .* accepted .*No file was made.*Accounts · D2 Our Account is blank/,
    );

    excel.paste("Accounts", "D2", [["007", null, "=THEIRS"]]);
    const files = unzipped(await downloaded(page, () => press(page, "Download instructions")));
    expect(Object.values(files)[0]).toMatch(/Pledge,Deliver,2026-12-18,2026-12-18,BOND,6250000,.*,007,.*'=THEIRS/);
    await page.getByRole("radio", { name: "ISO 20022 messages" }).check();
    await press(page, "Download instructions");
    expect(await textOf(step)).toMatch(/No file was made.*"BOND" is not an ISIN/);

    await press(page, "Show the notices");
    await button(page, "Copy the notice").click();
    await dock(page).getByText("on the clipboard").waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
      "Please return USD 4,000,000.00 in cash",
    );
    expect(await textOf(page.getByRole("main"))).not.toMatch(/QAOA|quantum|book has changed/i);

    await openTab(page, "Book");
    await press(page, "Optimize");
    expect(await textOf(dock(page))).toContain("the last plan, and have not recorded it");

    // The sheets remember that for a pane that has been closed, and the tickets are recorded from them.
    await page.reload();
    await press(page, "Optimize");
    expect(await textOf(dock(page))).toContain("Result 2026-12-18, 2 tickets, and have not recorded it");
    await press(page, "Record them");
    const recorded = tableOn(excel.workbook(), "CRHO Pending", "Agreement").slice(1);
    expect(recorded.map((row) => Object.values(files)[0].includes(cellText(row[9])))).toEqual([true, true]);
    await section(page, "No call to meet").waitFor();
  });

  it("makes no file for a plan that Posted has overtaken, and records it only when told to", async () => {
    const { page, excel } = await atTickets();
    excel.type("Posted", "D2", 5_000_000);
    await press(page, "Instruct and record");
    await press(page, "Download instructions");
    expect(await textOf(page.getByRole("main"))).toMatch(/No file was made.*started from 4,000,000 .* has 5,000,000/);
    await press(page, "Record 2 tickets");
    expect(excel.sheetNames()).not.toContain("CRHO Pending");
    await press(page, "Record anyway");
    expect(tableOn(excel.workbook(), "CRHO Pending", "Agreement")).toHaveLength(3);
  });
});

describe("a tidy workbook", () => {
  it("shows three sheets of a run, and replaces it unless it is renamed or the write fails", async () => {
    const { page, excel } = await site.openInExcel({ sheets: morningBook() });
    const own = excel.sheetNames();
    const again = () => openTab(page, "Book").then(() => press(page, "Optimize"));
    await press(page, "Optimize");
    const first = excel.sheetNames();
    expect(visible(excel)).toEqual([...own, "Summary", "Movements", "Allocation"]);
    await button(page, "Go to a sheet").click();
    await button(page, "Coverage").click();
    while (excel.selection()?.sheet !== "Coverage") await page.waitForTimeout(20);

    excel.type("Inventory", "H3", 24);
    excel.failOn({ action: "Visibility" });
    await again();
    expect(await textOf(page.getByRole("alert"))).toContain("Nothing was changed");
    expect(excel.sheetNames()).toEqual(first);
    await press(page, "Write again");
    expect([excel.sheetNames(), checkWritten(excel.workbook()).cost.total]).toEqual([first, 1450]);

    excel.sheet("Movements").name = "Sent";
    await again();
    expect(visible(excel).slice(own.length)).toEqual([
      "Summary",
      "Sent",
      "Allocation",
      "Summary (2)",
      "Movements (2)",
      "Allocation (2)",
    ]);
  });
});

describe("outside Excel", () => {
  it("gives back the user's workbook with the override and the record in it, which then asks for nothing", async () => {
    const input = workbookFromFiles(csvFiles(morningBook()));
    const original = { name: "desk.xlsx", bytes: await writeXlsx(sampleSheets(input)) };
    const { page, errors } = await site.openInBrowser();
    await chooseFiles(page, "Open a book", [original]);
    await press(page, "Optimize");
    await press(page, "Review 2 tickets");
    await pushBack(page, "Pledge BOND", "Never use this asset here");
    await button(page, "Download to keep").waitFor();
    await press(page, "Instruct and record");
    const kept = await downloaded(page, () => press(page, "Record 1 ticket"));
    expect([kept.name, await button(page, "Download to keep").count()]).toEqual(["desk.xlsx", 0]);
    const { sheets } = workbookFromFiles([kept]);
    expect(sheets.slice(0, -2)).toEqual(workbookFromFiles([original]).sheets);

    await page.reload();
    await chooseFiles(page, "Open a book", [kept]);
    await section(page, "1 override in force").waitFor();
    await press(page, "Optimize");
    expect([await figure(verdict(page), "Tickets").innerText(), errors]).toEqual(["0", []]);
  });

  it("keeps the record of a book of CSV files in one more, and asks about it the next morning", async () => {
    const sheets = morningBook();
    const { page } = await site.openInBrowser();
    await chooseFiles(page, "Open a book", csvFiles(sheets));
    await press(page, "Optimize");
    await press(page, "Review 2 tickets");
    await press(page, "Instruct and record");
    const pending = await downloaded(page, () => press(page, "Record 2 tickets"));

    sheets.Settings[1][1] = "2026-12-21";
    await openTab(page, "Book");
    await chooseFiles(page, "Open another book", [...csvFiles(sheets), pending]);
    await button(page, "All settled").click();
    await press(page, "Save 2 answers");
    expect(await textOf(dock(page))).toMatch(/is Settled, but Posted has not moved by it/);
    const answered = await downloaded(page, () => press(page, "Download to keep"));
    expect([answered.name, new TextDecoder().decode(answered.bytes).match(/Settled/g)]).toEqual([
      "CRHO Pending.csv",
      ["Settled", "Settled"],
    ]);
  });
});
