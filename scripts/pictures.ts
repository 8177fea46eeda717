/**
 * Makes the pictures in docs/images, by following docs/tutorial.md in the built pane with the tutorial's own tables.
 * `npm run pictures`, or `npm run pictures -- dark FOLDER` to look at the dark theme without changing the docs.
 */
import { mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Locator, Page } from "playwright-core";
import { cellText } from "../src/tables/values/cells";
import { askWhyNot, button, movement, openTab, press, pushBack, section, tableOn, verdict } from "../test/support/pane";
import { startSite } from "../test/support/site";

const [theme = "light", folder = "docs/images"] = process.argv.slice(2);
const WIDTH = 320;
const MARGIN = 10;
/** Tall enough that no section is scrolled out of sight. */
const TALL = 2400;
const OVERVIEW_HEIGHT = 700;

/** The table under each of the tutorial's third-level headings. */
function tutorialSheets(): Record<string, string[][]> {
  const cellsOf = (line: string): string[] =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim());
  const parts = readFileSync("docs/tutorial.md", "utf8").split("\n### ").slice(1);
  const sheets = parts
    .map((part) => part.split("\n"))
    .map(([name, ...lines]) => [name, lines.filter((line) => line.startsWith("| ")).map(cellsOf)]);
  return {
    ...Object.fromEntries(sheets),
    Settings: [
      ["Setting", "Value"],
      ["Valuation Date", "2026-12-18"],
    ],
  };
}

async function settle(page: Page): Promise<void> {
  const dismiss = button(section(page, "Activity"), "Dismiss");
  if (await dismiss.count()) await dismiss.click();
  await page.mouse.move(0, 0);
}

/** From the top of `first`, or of the pane, to the foot of `last`. */
async function picture(page: Page, name: string, last: Locator, first?: Locator): Promise<void> {
  await settle(page);
  const foot = (await last.boundingBox())!;
  const y = first ? (await first.boundingBox())!.y - MARGIN : 0;
  const clip = { x: 0, y, width: WIDTH, height: foot.y + foot.height + MARGIN - y };
  await page.screenshot({ path: path.join(folder, `tutorial-${name}.png`), clip, animations: "disabled" });
}

async function screen(page: Page): Promise<string> {
  await settle(page);
  const clip = { x: 0, y: 0, width: WIDTH, height: OVERVIEW_HEIGHT };
  return (await page.screenshot({ clip, animations: "disabled" })).toString("base64");
}

async function sideBySide(page: Page, screens: readonly string[]): Promise<void> {
  const images = screens.map(
    (png) => `<img width=${WIDTH} style="border:1px solid #bbb" src="data:image/png;base64,${png}">`,
  );
  await page.setContent(`<div style="display:flex;gap:16px;width:max-content">${images.join("")}</div>`);
  await page.setViewportSize({ width: 2 * screens.length * WIDTH, height: TALL });
  await page.locator("div").screenshot({ path: path.join(folder, "task-pane.png") });
}

async function main(): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const site = await startSite();
  try {
    const look = { viewport: { width: WIDTH, height: TALL }, deviceScaleFactor: 1.5, theme: theme as "light" | "dark" };
    const { page, excel } = await site.openInExcel({ sheets: tutorialSheets(), ...look });
    page.setDefaultTimeout(30_000);
    await picture(page, "calls", section(page, "How much to move"));
    const screens = [await screen(page)];

    await press(page, "Optimize");
    await picture(page, "result", verdict(page));
    screens.push(await screen(page));

    await press(page, /^Review/);
    screens.push(await screen(page));
    await movement(page, "Recall CASH-USD").getByRole("button").click();
    await picture(page, "movements", movement(page, "Recall CASH-USD"), section(page, "Movements"));
    await pushBack(page, "Recall CASH-USD", "Not today");
    await picture(page, "override", section(page, "1 override in force"));
    await askWhyNot(page, "CSA-ALDER VM", "RAIL-2031");
    await picture(page, "why-not", section(page, "Why not?"), section(page, "Why not?"));

    await press(page, "Instruct and record");
    await press(page, "Add an Accounts sheet");
    const accounts = excel.cells("Accounts").slice(1);
    excel.paste(
      "Accounts",
      "D2",
      accounts.map((_, row) => ["OURS", null, `THEIRS-${row}`]),
    );
    await press(page, "Download instructions");
    await press(page, "Show the notices");
    await picture(page, "instruct", section(page, "3. Record what you sent"));
    await press(page, /^Record/);

    const [header, ...lines] = tableOn(excel.workbook(), "Allocation", "Agreement");
    const columns = ["Agreement", "Side", "Asset ID", "Quantity"].map((name) => header.map(cellText).indexOf(name));
    excel.deleteSheet("Posted");
    excel.addSheet(
      "Posted",
      [header, ...lines].map((row) => columns.map((c) => row[c])),
    );
    excel.type("Settings", "B2", "2026-12-22");
    await openTab(page, "Book");
    await button(page, "As Posted shows").click();
    await picture(page, "settled", section(page, /^Did these/));
    await sideBySide(await page.context().newPage(), screens);
  } finally {
    await site.stop();
  }
}

void main();
