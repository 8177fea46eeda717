/** The pane's two speeds in a desk's morning, in Chromium on the production bundle. Needs `npm run build`. */
import type { Locator, Page } from "playwright-core";
import { button, chooseFiles, csvFiles, enterSettings, idle, openTab, press, section } from "../test/support/pane";
import { hasShared, sharedPath } from "../test/support/shared";
import { csvSheets, startSite } from "../test/support/site";
import { type Measurement, skipped } from "./measurement";

type Site = Awaited<ReturnType<typeof startSite>>;

const PUSH_BACKS = ["Never use this asset here", "Not today", "Keep this line as it is"];
const READING_MILLISECONDS = 1000;
const LINES_AN_AGREEMENT = 50;

const milliseconds = (time: number): string => `${Math.round(time)} ms`;

/** From a click to the first frame that shows `text`, by the page's own clock. */
function timeClick(target: Locator, text = ""): Promise<number> {
  return target.evaluate(async (element: HTMLElement, awaited) => {
    const started = performance.now();
    element.click();
    do await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    while (!document.body.textContent!.includes(awaited) && performance.now() - started < 60_000);
    return performance.now() - started;
  }, text);
}

/** The peer is the same book's first run, from its click to its first certified cost. */
async function timePushBacks(site: Site): Promise<Measurement[]> {
  const { page } = await site.openInExcel({ sheets: csvSheets(sharedPath("books", "desk")) });
  await enterSettings(page, { "Time limit": 10 });
  const started = performance.now();
  await button(page, "Optimize").click();
  await section(page, "Activity").locator("dd", { hasText: /\d/ }).first().waitFor();
  const firstRun = performance.now() - started;
  await idle(page);
  await openTab(page, "Tickets");

  const times: number[] = [];
  const movements = section(page, "Movements");
  for (const [group, answer] of PUSH_BACKS.entries()) {
    await movements
      .getByRole("button", { name: /\d tickets?$/ })
      .nth(group)
      .click();
    const pledge = movements
      .getByRole("listitem")
      .filter({ hasText: /^Pledge/ })
      .last();
    await pledge.getByRole("button").first().click();
    // A user reads the reason first, and the pane starts the search's worker meanwhile.
    await page.waitForTimeout(READING_MILLISECONDS);
    times.push(await timeClick(button(pledge, answer), "This is the first answer"));
    await idle(page);
  }
  await site.closePages();
  return [
    {
      name: "desk: from a push-back to a certified plan on show",
      measured: `${times.map(milliseconds).join(", ")}; a first run shows its first cost after ${milliseconds(firstRun)}`,
      target: { text: "each within 2 s", met: Math.max(...times) <= 2000 },
    },
  ];
}

/** Nothing is required, so each posted line is one recall. */
function bookOfRecalls(lines: number): Record<string, (string | number)[][]> {
  const names = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, n) => `${prefix}-${n}`);
  const [assets, agreements] = [names("BOND", LINES_AN_AGREEMENT), names("CSA", lines / LINES_AN_AGREEMENT)];
  return {
    Inventory: [
      ["Asset ID", "Asset Class", "Currency", "Maturity", "Quantity", "Price", "Funding bps"],
      ...assets.map((id) => [id, "Government", "USD", "2040-06-30", 1e9, 100, 20]),
    ],
    Haircuts: [
      ["Asset Class", "Haircut"],
      ["Government", "2%"],
    ],
    Requirements: [["Agreement", "Route", "Exposure"], ...agreements.map((name) => [name, "VM", 0])],
    Posted: [
      ["Agreement", "Side", "Asset ID", "Quantity"],
      ...agreements.flatMap((name) => assets.map((id) => [name, "VM", id, 1e6])),
    ],
  };
}

/** The slowest key of a search, from its input event to the next frame. */
async function timeTyping(page: Page, text: string): Promise<number> {
  await page.evaluate(`window.keyTimes = [];
    addEventListener("input", ({ timeStamp }) =>
      requestAnimationFrame(() => setTimeout(() => keyTimes.push(performance.now() - timeStamp))), true)`);
  await page.getByRole("searchbox").pressSequentially(text, { delay: 150 });
  await page.waitForFunction(`keyTimes.length === ${text.length}`);
  return page.evaluate("Math.max(...keyTimes)");
}

async function timeList(site: Site, lines: number): Promise<Record<"open" | "unfold" | "key", number>> {
  const { page } = await site.openInBrowser();
  await chooseFiles(page, "Open a book", csvFiles(bookOfRecalls(lines)));
  await press(page, "Optimize");
  await page.getByRole("figure").first().waitFor();
  const open = await timeClick(button(page, `Review ${lines.toLocaleString("en-US")} tickets`), "Movements");
  const unfold = await timeClick(button(page, /^CSA-0 /), "BOND-1");
  const key = await timeTyping(page, "recall bond-17");
  await site.closePages();
  return { open, unfold, key };
}

async function timeLists(site: Site): Promise<Measurement[]> {
  const [short, long] = [await timeList(site, 100), await timeList(site, 5000)];
  const names = { open: "opening the list", unfold: "unfolding a counterparty", key: "the slowest key of a search" };
  return (["open", "unfold", "key"] as const).map((step) => ({
    name: `5,000 movements: ${names[step]}`,
    measured: `${milliseconds(long[step])}; with 100 movements ${milliseconds(short[step])}`,
    target: { text: "under 200 ms", met: long[step] < 200 },
  }));
}

export async function run(): Promise<Measurement[]> {
  const site = await startSite();
  try {
    const lists = await timeLists(site);
    return hasShared
      ? [...(await timePushBacks(site)), ...lists]
      : [skipped("desk: push-back", "it needs ../shared"), ...lists];
  } finally {
    await site.stop();
  }
}
