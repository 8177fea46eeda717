/** 10,000 different formulas in Chromium, on the production bundle and office.js. Needs `npm run build`. */
import type { Page } from "playwright-core";
import { sharedPath } from "../test/support/shared";
import { csvSheets, startSite } from "../test/support/site";
import type { Measurement } from "./measurement";

type Site = Awaited<ReturnType<typeof startSite>>;
type Sheets = Record<string, string[][]>;
type Formula = [name: string, ...values: unknown[]];

/** In the page's milliseconds. */
interface Clock {
  firstCall: number;
  lastResult: number;
  longestTask: number;
}

const CELLS = 10_000;
const ASSET_FORMULAS = ["HAIRCUT", "VALUE", "ELIGIBLE", "WHY"];
const ACCOUNT_FORMULAS = ["COVERAGE", "REQUIREMENT", "CALL", "SHORTFALL"];

/** The last one is a euro amount in dollars, so it changes with the rate. */
function formulasOn({ Inventory, Requirements }: Sheets): Formula[] {
  const [, ...agreements] = Requirements;
  const formulas: Formula[] = [["COVERAGE"], ["COST"], ["CHECK"]];
  for (const [name] of agreements) {
    formulas.push(["CHEAPEST", name, "VM", 10]);
    for (const side of ["VM", "IM"]) formulas.push(...ACCOUNT_FORMULAS.map((id): Formula => [id, name, side]));
  }
  for (let i = 0; formulas.length < CELLS - 1; i++) {
    const [asset] = Inventory[1 + (Math.floor(i / agreements.length) % (Inventory.length - 1))];
    formulas.push([ASSET_FORMULAS[i % 4], asset, agreements[i % agreements.length][0], "VM"]);
  }
  return [...formulas, ["VALUE", "CASH-EUR", agreements[0][0], "VM", 1]];
}

/** Times the functions from the inside, which leaves out office.js's own pause before it sends results. */
const CLOCK_SCRIPT = `{
  window.clock = { firstCall: 0, lastResult: 0, longestTask: 0 };
  for (const [id, real] of Object.entries(CustomFunctions._association.mappings)) {
    CustomFunctions._association.mappings[id] = (...values) => {
      clock.firstCall ||= performance.now();
      const invocation = values.at(-1);
      const { setResult } = invocation;
      invocation.setResult = (result) => { setResult(result); clock.lastResult = performance.now(); };
      return real(...values);
    };
  }
  CustomFunctions.associate("REFRESH_MAPPINGS", () => 0);
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) clock.longestTask = Math.max(clock.longestTask, duration);
  }).observe({ type: "longtask" });
}`;

const clockOf = (page: Page): Promise<Clock> => page.evaluate("clock");
const milliseconds = (time: number): string => `${Math.round(time)} ms`;

/** From the first call to the last result, and from an edit of the euro's rate to the last changed result. */
async function timeBook(site: Site, book: string) {
  const sheets = csvSheets(sharedPath("books", book));
  const { page, excel } = await site.openInExcel({ sheets });
  await excel.formula("REQUIREMENT", sheets.Requirements[1][0], "VM", "USD");
  await page.evaluate(CLOCK_SCRIPT);

  const formulas = formulasOn(sheets);
  const cells = formulas.map((formula) => excel.watch(...formula));
  await Promise.all(cells.map((cell) => cell.next()));
  const entered = await clockOf(page);

  const editedAt = await page.evaluate<number>("performance.now()");
  excel.type("FX", `B${sheets.FX.findIndex(([currency]) => currency === "EUR") + 1}`, 1.2);
  await cells.at(-1)!.next();
  const { lastResult, longestTask } = await clockOf(page);

  // The peer: the same calls, answered at once with a constant.
  await page.evaluate(`for (const id of Object.keys(CustomFunctions._association.mappings)) {
    CustomFunctions._association.mappings[id] = (...values) => values.at(-1).setResult([[0]]);
  }`);
  await page.evaluate(CLOCK_SCRIPT);
  await Promise.all(formulas.map((formula) => excel.watch(...formula).next()));
  const idle = await clockOf(page);
  await site.closePages();
  const span = (clock: Clock): number => clock.lastResult - clock.firstCall;
  return { entered: span(entered), idle: span(idle), edited: lastResult - editedAt, longestTask };
}

export async function run(): Promise<Measurement[]> {
  const site = await startSite();
  try {
    const measurements: Measurement[] = [];
    for (const book of ["desk", "bank"]) {
      const { entered, idle, edited, longestTask } = await timeBook(site, book);
      const target = (time: number) => (book === "desk" ? { text: "under 1 s", met: time < 1000 } : undefined);
      measurements.push(
        {
          name: `${book}: 10,000 formulas, entered`,
          measured: `${milliseconds(entered)}; office.js with functions that do nothing ${milliseconds(idle)}`,
          target: target(entered),
        },
        {
          name: `${book}: 10,000 formulas, after an edit of a rate`,
          measured: `${milliseconds(edited)}, reading the book again included`,
          target: target(edited),
        },
        {
          name: `${book}: longest task on the runtime's thread`,
          measured: longestTask ? milliseconds(longestTask) : "under 50 ms",
          target: { text: "under 1 s; Excel restarts an add-in at 5 s", met: longestTask < 1000 },
        },
      );
    }
    return measurements;
  } finally {
    await site.stop();
  }
}
