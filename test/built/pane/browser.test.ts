import type { Page } from "playwright-core";
import { readBook } from "../../../src/reading/read-book";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../../src/report/new-book/sample-sheets";
import { useSite } from "../../support/browser";
import {
  button,
  checkWritten,
  chooseFiles,
  csvFiles,
  downloaded,
  fileOf,
  idle,
  openTab,
  press,
  section,
  swapBook,
  type TestFile,
  textOf,
  verdict,
} from "../../support/pane";

const site = useSite();

async function drop(page: Page, files: readonly TestFile[]) {
  await button(page, /^Open a(nother)? book/).waitFor();
  const dataTransfer = await page.evaluateHandle(
    (plain) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of plain) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    files.map(({ name, bytes }) => ({ name, bytes: [...bytes] })),
  );
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await page.getByText("Drop to open the book").waitFor();
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await idle(page);
}

const result = async (page: Page) =>
  workbookFromFiles([await downloaded(page, () => press(page, "Download the result"))]);

describe("outside Excel", () => {
  it("takes a dropped workbook, offers the result as a download, and asks nothing of any other site", async () => {
    const input = workbookFromFiles(csvFiles(swapBook()));
    const { page, requests, errors } = await site.openInBrowser();
    await drop(page, [{ name: "desk.xlsx", bytes: await writeXlsx(sampleSheets(input)) }]);
    await section(page, "desk.xlsx").waitFor();
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toMatch(/^Certified and optimal 700\.00 USD/);
    expect(checkWritten(input, await result(page))).toMatchObject({ valid: true, cost: { total: 700 } });
    expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(new URL(site.url).origin))).toEqual([]);
    expect(errors).toEqual([]);
  });

  it("takes a dropped folder of CSV files", async () => {
    const { page, errors } = await site.openInBrowser();
    await button(page, "Open a book").waitFor();
    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [`${process.cwd()}/samples/starter`], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const) {
      await devtools.send("Input.dispatchDragEvent", { type, x: 100, y: 200, data });
    }
    await button(page, "Optimize").waitFor();
    expect(errors).toEqual([]);
  });

  it("names a problem's file and cell, and takes the corrected files", async () => {
    const broken = swapBook();
    broken.Inventory[2][4] = "lots";
    const { page } = await site.openInBrowser();
    await chooseFiles(page, "Open a book", csvFiles(broken));
    expect(await textOf(section(page, "1 error to correct"))).toContain("Inventory · E3");
    await chooseFiles(page, "Open another book", csvFiles(swapBook()));
    await button(page, "Optimize").waitFor();
  });

  it("refuses a file that is no book, and keeps the book and result that it has", async () => {
    const { page } = await site.openInBrowser();
    await drop(page, csvFiles(swapBook()));
    await press(page, "Optimize");
    await openTab(page, "Book");
    await drop(page, [fileOf("statement.pdf", "%PDF-1.7")]);
    expect(await textOf(page.getByRole("alert"))).toContain("statement.pdf is not an .xlsx workbook");
    await openTab(page, "Result");
    await button(page, "Download the result").waitFor();
  });

  it("opens the sample, and offers the template as a download", async () => {
    const { page } = await site.openInBrowser();
    const template = await downloaded(page, () => press(page, "Download blank template"));
    expect(workbookFromFiles([template]).sheets.map(({ name }) => name)).toContain("Inventory");
    await press(page, "Open sample book");
    await button(page, "Optimize").waitFor();
  });

  it("applies a mapping, and offers its sheet to keep", async () => {
    const sheets = swapBook();
    sheets.Inventory[0][4] = "How much";
    const { page } = await site.openInBrowser();
    await drop(page, csvFiles(sheets));
    await button(page, "Map it").click();
    await page.getByLabel("Quantity", { exact: true }).selectOption({ label: "How much" });
    await press(page, "Save mapping");
    await button(page, "Optimize").waitFor();
    const kept = workbookFromFiles([await downloaded(page, () => button(page, "Download the sheet").click())]);
    const input = workbookFromFiles(csvFiles(sheets));
    expect(readBook({ ...input, sheets: [...input.sheets, ...kept.sheets] }).book?.positions[1].quantity).toBe(
      5_000_000,
    );
  });

  it("carries a policy of its own that lets no script reach another site", async () => {
    const { page } = await site.openInBrowser();
    const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    expect(policy!.split("; ")).toEqual(expect.arrayContaining(["default-src 'none'", "connect-src 'self'"]));
  });

  it("paints, and reads a book, before the solver and the charts are fetched", async () => {
    const { page, requests } = await site.openInBrowser();
    await drop(page, csvFiles(swapBook()));
    await button(page, "Optimize").waitFor();
    const heavy = () => ["highs.*wasm", "charts"].filter((part) => requests.some((url) => url.match(part)));
    expect(heavy()).toEqual([]);
    await press(page, "Optimize");
    await page.getByRole("figure", { name: "Cost by term" }).waitFor();
    expect(heavy()).toHaveLength(2);
  });
});
