import type { Page } from "playwright-core";
import { FIGURES, TARGETS, THREE_AGREEMENTS } from "../../cdm/three-agreements";
import { csvSheets, useSite } from "../../support/browser";
import {
  button,
  chooseFiles,
  csvFiles,
  downloaded,
  enterSettings,
  fileOf,
  idle,
  openTab,
  press,
  section,
  tableOn,
  textOf,
  verdict,
} from "../../support/pane";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { readBook } from "../../../src/reading/read-book";
import { valueBook } from "../../../src/book/valuation";

const site = useSite();
const { Inventory, FX, Settings } = csvSheets("samples/starter");
const DESK = { Inventory, FX, Settings };

async function drop(page: Page, files) {
  const plain = files.map(({ name, bytes }) => ({ name, text: new TextDecoder().decode(bytes) }));
  const dataTransfer = await page.evaluateHandle((each) => {
    const transfer = new DataTransfer();
    for (const { name, text } of each) transfer.items.add(new File([text], name));
    return transfer;
  }, plain);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

async function answerAll(page: Page) {
  await section(page, "3 questions to answer").waitFor();
  for (const [name, [figure, amount]] of Object.entries(FIGURES)) {
    const file = section(page, `${name}.json`);
    await file.getByRole("radio", { name: "Alder Bank (PARTY_1)" }).click();
    await file.getByLabel(`Today's ${figure}`).fill(amount.toLocaleString("en-US"));
    await idle(page);
  }
}

it("in Excel, shows the notes of dropped files before it adds their sheets, which run to a verified result", async () => {
  const { page, excel, errors } = await site.openInExcel({ sheets: DESK });
  await button(page, "Import CDM agreements").waitFor();
  const before = Object.keys(DESK).map(excel.cells);
  await drop(page, [fileOf("package.json", '{"name": "crho"}')]);
  await page.getByText(/package.json is not a legal agreement/).waitFor();

  await drop(page, THREE_AGREEMENTS);
  await answerAll(page);
  expect(await textOf(section(page, "Variation.json"))).toMatch(/Import Notes.*Left out.*No transfers on Fridays/);
  expect(excel.sheetNames()).toEqual(Object.keys(DESK));

  await press(page, "Add the sheets");
  expect(excel.sheetNames()).toEqual([...Object.keys(DESK), "Import Notes", "Agreements", "Haircuts", "Limits"]);
  expect(Object.keys(DESK).map(excel.cells)).toEqual(before);
  const called = valueBook(readBook(excel.workbook()).book).accounts.filter(({ target }) => target > 0);
  expect(Object.fromEntries(called.map(({ agreement, target }) => [agreement.name, target]))).toEqual(TARGETS);

  await enterSettings(page, { "Time limit": 2 });
  await press(page, "Optimize");
  expect(await textOf(verdict(page))).toMatch(/^Certified/);
  await openTab(page, "Audit");
  await press(page, "Verify this workbook");
  expect(await textOf(section(page, "Verify"))).toContain("Verified.");
  expect(errors).toEqual([]);
});

it("takes the chosen files although the button has gone meanwhile", async () => {
  const { page, excel } = await site.openInExcel();
  await chooseFiles(page, "Import CDM agreements", THREE_AGREEMENTS, async () => {
    // A co-author adds a table while the dialog is open, so the welcome gives way to the book.
    excel.addSheet("Inventory", Inventory);
    await button(page, "Insert sample book").waitFor({ state: "detached" });
  });
  await section(page, "3 questions to answer").waitFor();
  expect(await textOf(section(page, "Variation.json"))).toContain("Alder Bank");
});

it("in a browser, joins chosen files to the open book, and offers their sheets as a download", async () => {
  const { page, errors } = await site.openInBrowser();
  await chooseFiles(page, "Open a book", csvFiles(DESK));
  await chooseFiles(page, "Import CDM agreements", THREE_AGREEMENTS);
  await answerAll(page);
  await press(page, "Add the sheets");
  const file = await downloaded(page, () => button(page, "Download the sheets").click());
  expect(tableOn(workbookFromFiles([file]), "Agreements", "Agreement").map(([name]) => name)).toEqual([
    "Agreement",
    ...Object.keys(TARGETS),
  ]);
  // It is offered only for a book without errors.
  await button(page, "Optimize").waitFor();
  expect(errors).toEqual([]);
});
