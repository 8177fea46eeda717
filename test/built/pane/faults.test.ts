import type { Page } from "playwright-core";
import { generateWorkbook } from "../../../bench/generate-workbook";
import { cellAddress } from "../../../src/tables/address";
import { useSite } from "../../support/browser";
import {
  amountOf,
  button,
  checkWritten,
  dock,
  enterSettings,
  figure,
  idle,
  press,
  rowsOf,
  swapBook,
  textOf,
  verdict,
} from "../../support/pane";

const site = useSite();

describe("a write that cannot be made", () => {
  async function expectKeptAndWrittenAgain({ page, excel }, message: RegExp, mend: () => void) {
    const own = excel.sheetNames();
    await press(page, "Optimize");
    expect(await textOf(page.getByRole("alert"))).toMatch(message);
    expect(await textOf(verdict(page))).toContain("700.00 USD");
    expect(excel.sheetNames()).toEqual(own);
    mend();
    await press(page, "Write again");
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(checkWritten(excel.workbook()).cost.total).toBeCloseTo(700, 6);
  }

  it("leaves no partial sheets when it fails halfway, and can be made again", async () => {
    const opened = await site.openInExcel({ sheets: swapBook() });
    opened.excel.failOn({ action: "Values", after: 20, times: Infinity });
    await expectKeptAndWrittenAgain(opened, /not written/, opened.excel.clearFaults);
  });

  it("says how to unprotect a protected workbook", async () => {
    const opened = await site.openInExcel({ sheets: swapBook() });
    opened.excel.set({ protected: true });
    await expectKeptAndWrittenAgain(opened, /Protect Workbook/, () => opened.excel.set({ protected: false }));
  });

  it("waits for a cell that is being edited, and solves the book with what was typed", async () => {
    const { page, excel } = await site.openInExcel({ sheets: swapBook() });
    await button(page, "Optimize").waitFor();
    excel.set({ editing: true });
    await button(page, "Optimize").click();
    await dock(page).getByText("Press Enter or Esc").waitFor();
    excel.type("Inventory", "H3", 24);
    excel.set({ editing: false });
    await idle(page);
    // The bond's carry doubles from 500 to 1,000.
    expect(checkWritten(excel.workbook()).cost.total).toBeCloseTo(1200, 6);
  });

  it("writes a result larger than the payload limit in parts", async () => {
    const { page, excel } = await site.openInExcel({ sheets: sheetsOf({ seed: 3, positions: 600, agreements: 4 }) });
    const payloadLimit = 60_000;
    excel.set({ payloadLimit });
    await enterSettings(page, { Gap: 1, Neighbourhoods: 0, "Frontier points": 0 });
    await press(page, "Optimize");
    expect(JSON.stringify(excel.cells("Audit Inputs")).length).toBeGreaterThan(payloadLimit);
    expect(checkWritten(excel.workbook()).breaches).toEqual([]);
  });
});

function sheetsOf(recipe) {
  return Object.fromEntries(generateWorkbook(recipe).sheets.map(({ name, rows }) => [name, rows]));
}

/** Starts a run that would go on for hours, and waits until it shows a certified cost. */
async function startLongRun() {
  const opened = await site.openInExcel({ sheets: sheetsOf({ seed: 1, positions: 120, agreements: 10 }) });
  const { page } = opened;
  await enterSettings(page, { "Time limit": 86_400, Gap: 0, Workers: 1, Neighbourhoods: 1000, Shots: 1_000_000 });
  const [worker] = await Promise.all([page.waitForEvent("worker"), button(page, "Optimize").click()]);
  const shown = figure(dock(page), "Best cost").filter({ hasText: /\d/ });
  return { ...opened, worker, costSeen: amountOf(await shown.innerText()) };
}

async function expectBestKept({ page, excel, costSeen }, says: string) {
  await idle(page);
  const text = await textOf(verdict(page));
  expect(text).toMatch(/^Certified/);
  expect(text).toContain(says);
  const written = checkWritten(excel.workbook());
  expect(written.breaches).toEqual([]);
  expect(written.cost.total).toBeLessThan(costSeen + 0.01);
}

const stop = (page: Page) => button(page, "Stop and keep the best").click();

describe("a run that does not reach its end", () => {
  it("shows its stage and bound, and keeps the best on Stop", async () => {
    const run = await startLongRun();
    const bound = amountOf(await figure(dock(run.page), "Lower bound").filter({ hasText: /\d/ }).innerText());
    expect(await textOf(dock(run.page))).toMatch(/Optimizing .*(HiGHS|Pricing|QAOA|tickets)/);
    await stop(run.page);
    await expectBestKept(run, "You stopped the run");
    expect(bound).toBeLessThanOrEqual(checkWritten(run.excel.workbook()).cost.total);
  });

  it("ends a worker that does not answer Stop, and keeps the best", async () => {
    const run = await startLongRun();
    const hung = run.page.waitForEvent("console", (message) => message.text() === "hanging");
    run.worker.evaluate(`setTimeout(() => { console.log("hanging"); for (;;); })`).catch(() => {});
    await hung;
    await stop(run.page);
    await expectBestKept(run, "You stopped the run");
  });

  it.each([
    ["crashes", `setTimeout(() => { throw new Error("out of memory"); })`],
    ["dies without a word", "self.close()"],
  ])("keeps the best when its worker %s, and says so", async (_, script) => {
    const run = await startLongRun();
    run.worker.evaluate(script).catch(() => {});
    await expectBestKept(run, "stopped unexpectedly");
  });

  it("holds back a result whose book was edited meanwhile, and marks it if it is written anyway", async () => {
    const { page, excel } = await startLongRun();
    const [own, solved] = [excel.sheetNames(), excel.workbook()];
    // Excel does not report every change, so the pane must look for itself.
    excel.set({ silent: true });
    excel.type("Inventory", cellAddress(1, excel.cells("Inventory")[0].indexOf("Funding bps")), 999);
    await stop(page);
    await idle(page);
    expect(await textOf(verdict(page))).toContain("The book has changed");
    expect(excel.sheetNames()).toEqual(own);

    await press(page, "Write anyway");
    expect(checkWritten(solved, excel.workbook()).breaches).toEqual([]);
    expect(excel.cells("Summary").flat().join()).toContain("changed after this run began");
  });

  it("says that nothing was written when it is stopped before any result", async () => {
    const { page, excel } = await site.openInExcel({
      sheets: swapBook(),
      prepare: (page) => page.context().route("**/*.wasm", () => {}),
    });
    const own = excel.sheetNames();
    await button(page, "Optimize").click();
    await stop(page);
    await idle(page);
    expect(await textOf(dock(page))).toContain("Nothing was written");
    expect(excel.sheetNames()).toEqual(own);
  });
});

describe("a part that cannot be loaded", () => {
  it("reports a missing solver, and runs once it is there", async () => {
    const { page } = await site.openInExcel({
      sheets: swapBook(),
      prepare: (page) => page.context().route("**/*.wasm", (route) => route.abort()),
    });
    await press(page, "Optimize");
    expect(await textOf(page.getByRole("alert"))).toContain("Check the connection");
    await page.context().unroute("**/*.wasm");
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toContain("700.00 USD");
  });

  it("still gives the figures without the charts", async () => {
    const { page } = await site.openInExcel({
      sheets: swapBook(),
      prepare: (page) => page.route("**/charts*.js", (route) => route.abort()),
    });
    await press(page, "Optimize");
    await page.getByText("The chart could not be loaded").first().waitFor();
    expect((await rowsOf(page, "Saving"))[0][1]).toBe("1,500.00");
  });

  it("says so when office.js does not load", async () => {
    const { page } = await site.openInExcel({
      prepare: (page) => page.route("**/office.js", (route) => route.abort()),
    });
    expect(await textOf(page.getByRole("alert"))).toContain("could not be loaded from appsforoffice.microsoft.com");
  });

  it("says so when Excel is too old", async () => {
    const { page } = await site.openInExcel({ excelApi: "1.8" });
    expect(await textOf(page.getByRole("alert"))).toContain("Excel 2021");
  });
});
