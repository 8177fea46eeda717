import axe from "axe-core";
import type { Page } from "playwright-core";
import { csvSheets, useSite } from "../../support/browser";
import {
  askWhyNot,
  button,
  checkWritten,
  enterSettings,
  idle,
  morningBook,
  movement,
  openTab,
  press,
  pushBack,
  swapBook,
  textOf,
  verdict,
} from "../../support/pane";

const site = useSite();
const viewport = { width: 320, height: 600 };

/** What axe finds serious, and whatever sticks out of a pane of this width. */
async function faultsOf(page: Page) {
  await page.getByRole("progressbar", { name: "Loading the chart" }).first().waitFor({ state: "detached" });
  // Colours are measured once they have stopped changing.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every((each) => each.playState !== "running" || each.effect!.getTiming().iterations === Infinity),
  );
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const tooWide = await page.evaluate(() =>
    [...document.querySelectorAll("html, header, main, section")]
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map((element) => `too wide: ${element.textContent!.slice(0, 40)}`),
  );
  return [...serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 300)}`)), ...tooWide];
}

const lightnessOf = (page: Page) =>
  page.locator("header").evaluate((header) => Number(/\d+/.exec(getComputedStyle(header).backgroundColor)![0]));

describe.each([
  ["light", {}, true],
  ["dark", { theme: "dark" }, false],
  ["high-contrast", { theme: "dark", forcedColors: "active", colorScheme: "dark" }, false],
] as const)("at 320 px in the %s theme", (_, look, isLight) => {
  it("has no serious fault from the welcome to a mapping", async () => {
    const { page, excel } = await site.openInExcel({ viewport, ...look });
    await button(page, "Other samples").waitFor();
    expect((await lightnessOf(page)) > 128).toBe(isLight);
    expect(await faultsOf(page)).toEqual([]);

    await press(page, "Insert sample book");
    await enterSettings(page, { Seed: "x" });
    await button(page, /^Inventory/).click();
    expect(await faultsOf(page)).toEqual([]);

    excel.type("Inventory", "H1", "A_header_with_no_spaces_that_goes_on_for_longer_than_the_pane_is_wide");
    await button(page, "Map it").waitFor();
    expect(await faultsOf(page)).toEqual([]);
    await button(page, "Map it").click();
    expect(await faultsOf(page)).toEqual([]);
  });

  it("has no serious fault in a result, an audit or a study", async () => {
    const { page, excel } = await site.openInExcel({ viewport, sheets: csvSheets("samples/starter"), ...look });
    await enterSettings(page, { Gap: 0.02, Neighbourhoods: 2 });
    excel.set({ editing: true });
    await button(page, "Optimize").click();
    await page.getByText("Press Enter or Esc").waitFor();
    expect(await faultsOf(page)).toEqual([]);
    excel.set({ editing: false });
    await idle(page);
    await button(page, "Cost figures").click();
    expect(await faultsOf(page)).toEqual([]);

    await openTab(page, "Audit");
    await press(page, "Verify this workbook");
    expect(await faultsOf(page)).toEqual([]);

    await openTab(page, "Study");
    await enterSettings(page, { Seeds: 1, "Neighbourhoods in a study": 1, "Angle evaluations": 5 });
    await press(page, "Run the study");
    await page.getByRole("table", { name: "Ablation" }).waitFor();
    expect(await faultsOf(page)).toEqual([]);
  });

  it("has no serious fault from the calls to the next morning's questions", async () => {
    const { page, excel } = await site.openInExcel({ viewport, sheets: morningBook(), ...look });
    await press(page, "Optimize");
    await openTab(page, "Tickets");
    await pushBack(page, "Pledge BOND", "Not today");
    await movement(page, "Pledge CASH").getByRole("button").click();
    await askWhyNot(page, "CSA-1 VM", "BOND");
    expect(await faultsOf(page)).toEqual([]);

    await press(page, "Instruct and record");
    for (const name of ["Download instructions", "Show the notices", "Record 1 ticket"]) await press(page, name);
    expect(await faultsOf(page)).toEqual([]);

    excel.type("Settings", "B2", "2026-12-21");
    await openTab(page, "Book");
    await button(page, "Settled").click();
    expect(await faultsOf(page)).toEqual([]);
  });

  it("has no serious fault in a shortfall that could not be written", async () => {
    const sheets = swapBook();
    sheets.Requirements[1][2] = 150_000_000_000;
    const { page, excel } = await site.openInExcel({ viewport, sheets, ...look });
    excel.set({ protected: true });
    await press(page, "Optimize");
    expect(await faultsOf(page)).toEqual([]);
  });
});

describe("by keyboard alone", () => {
  async function tabToAndPress(page: Page, name: string) {
    await button(page, name).waitFor();
    for (let presses = 0; presses < 30; presses++) {
      if (await button(page, name).evaluate((element) => element === document.activeElement)) {
        return page.keyboard.press("Enter");
      }
      await page.keyboard.press("Tab");
    }
    throw new Error(`Tab never reaches ${name}.`);
  }

  it("goes from the welcome to a written result, with the focus on it, and on to another tab", async () => {
    const { page, excel } = await site.openInExcel({ viewport });
    await tabToAndPress(page, "Insert sample book");
    await idle(page);
    await tabToAndPress(page, "Optimize");
    await idle(page);
    expect(await textOf(verdict(page))).toMatch(/^Certified/);
    expect(checkWritten(excel.workbook()).valid).toBe(true);
    await page.locator('[role="tabpanel"]:focus').waitFor();

    for (const key of ["Shift+Tab", "Home", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
    await tabToAndPress(page, "Verify this workbook");
    await page.getByText("Verified.").waitFor();
  });
});
