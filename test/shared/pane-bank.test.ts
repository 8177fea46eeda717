import { csvSheets, useSite } from "../support/browser";
import { amountOf, checkWritten, enterSettings, openTab, press, section, textOf, verdict } from "../support/pane";
import { sharedPath } from "../support/shared";

const site = useSite();

const PUBLISHED_BOUND = 5_109_143.52;

describe("the bank book in the pane", () => {
  it("is solved in the browser's workers, written within Excel's payload limit, and verified", async () => {
    const { page, excel, errors } = await site.openInExcel({ sheets: csvSheets(sharedPath("books", "bank")) });
    page.setDefaultTimeout(600_000);
    const workers: string[] = [];
    page.on("worker", (worker) => workers.push(worker.url()));
    await enterSettings(page, { "Time limit": 30, Workers: 2 });
    expect(await textOf(section(page, "Your book"))).toMatch(/Positions 5,000 .*Accounts 326/);
    await section(page, "179 calls to meet").waitFor();
    await press(page, "Optimize");

    const shown = await textOf(verdict(page));
    expect(shown).toMatch(/^Certified/);
    expect(shown).not.toMatch(/unexpectedly|stopped early/);
    expect(workers.filter((url) => !url.includes("crho-"))).toHaveLength(2);
    const written = checkWritten(excel.workbook());
    expect(written.breaches).toEqual([]);
    expect(written.cost.total).toBeGreaterThan(PUBLISHED_BOUND);
    expect(Math.abs(amountOf(/[\d,]+\.\d\d/.exec(shown)![0]) - written.cost.total)).toBeLessThan(0.0051);

    await openTab(page, "Audit");
    await press(page, "Verify this workbook");
    expect(await textOf(section(page, "Verify"))).toContain("Verified.");
    expect(errors).toEqual([]);
  }, 900_000);
});
