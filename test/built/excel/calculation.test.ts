import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../../src/report/new-book/sample-sheets";
import { useSite } from "../../support/browser";
import { button, chooseFiles, csvFiles, dock, openTab, press, swapBook, textOf, verdict } from "../../support/pane";

const site = useSite();
const OLD_VALUES = /may rest on old values/;

test("in manual calculation a run waits for the user's choice each time, and a formula still answers", async () => {
  const { excel, page } = await site.openInExcel({ sheets: swapBook() });
  // The bond's funding is a formula that has yet to go from 12 to 6 bps, which halves the 500 of carry.
  excel.set({ calculationMode: "Manual", onCalculate: () => excel.recalculate("Inventory", "H3", 6) });
  expect(await excel.formula("REQUIREMENT", "CSA-1", "VM")).toBe(4_000_000);
  await press(page, "Optimize");
  expect(await textOf(dock(page))).toMatch(/manual calculation/);
  expect([excel.sheetNames(), excel.callCount("Calculate")]).toEqual([Object.keys(swapBook()), 0]);

  await press(page, "Use the values shown");
  expect(await textOf(verdict(page))).toMatch(/\b700/);
  expect([excel.cells("Summary").join(" "), excel.callCount("Calculate")]).toEqual([
    expect.stringMatching(OLD_VALUES),
    0,
  ]);

  await openTab(page, "Book");
  await press(page, "Optimize");
  await press(page, "Calculate and continue");
  expect(await textOf(verdict(page))).toMatch(/\b450/);
  expect(excel.cells("Summary").join(" ")).not.toMatch(OLD_VALUES);
});

test("a file that was saved in manual calculation is not run unasked", async () => {
  const parts = unzipSync(await writeXlsx(sampleSheets(workbookFromFiles(csvFiles(swapBook())))));
  const manual = strFromU8(parts["xl/workbook.xml"]).replace("</workbook>", '<calcPr calcMode="manual"/>$&');
  const { page } = await site.openInBrowser();
  await chooseFiles(page, "Open a book", [
    { name: "Book.xlsx", bytes: zipSync({ ...parts, "xl/workbook.xml": strToU8(manual) }) },
  ]);
  await press(page, "Optimize");
  expect(await textOf(dock(page))).toMatch(/manual calculation.*press F9/);
  expect(await button(page, "Calculate and continue").count()).toBe(0);
  await press(page, "Use the values shown");
  expect(await textOf(verdict(page))).toMatch(OLD_VALUES);
});
