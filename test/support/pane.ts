/** Drives the task pane as a user would: by roles and the words on show. */
import { readFile } from "node:fs/promises";
import { strFromU8, unzipSync } from "fflate";
import type { Locator, Page } from "playwright-core";
import { checkAllocation } from "../../src/rules/check";
import { readAllocation } from "../../src/reading/read-allocation";
import { readBook } from "../../src/reading/read-book";
import { valueBook } from "../../src/book/valuation";
import { cellText } from "../../src/tables/values/cells";
import type { Workbook } from "../../src/tables/workbook";

type Scope = Page | Locator;

export const button = (scope: Scope, name: string | RegExp) => scope.getByRole("button", { name, exact: true });
export const section = (page: Page, name: string | RegExp) => page.getByRole("region", { name, exact: true });
export const dock = (page: Page) => section(page, "Activity");
export const verdict = (page: Page) => section(page, /^(Certified|Shortfall$|Reserve not met|No allocation)/);
export const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
export const textOf = async (locator: Locator) => (await locator.innerText()).replace(/\s+/g, " ");
export const amountOf = (text: string) => Number(text.replaceAll(",", ""));

export const idle = (page: Page) => dock(page).getByRole("progressbar").waitFor({ state: "detached" });

/** Presses a button, and waits for the work that it starts to end. */
export async function press(page: Page, name: string | RegExp, scope: Scope = page) {
  await button(scope, name).click();
  await idle(page);
}

export async function choose(page: Page, menu: string, item: string | RegExp) {
  await button(page, menu).click();
  await page.getByRole("menuitem", { name: item }).click();
  await idle(page);
}

/** Types settings by their labels, opening every fold of settings first. */
export async function enterSettings(page: Page, settings: Record<string, string | number>) {
  const closed = page.getByRole("button", { name: /^\w+ settings/, expanded: false });
  await page
    .getByRole("button", { name: /^\w+ settings/ })
    .first()
    .waitFor();
  while (await closed.count()) await closed.first().click();
  for (const [label, value] of Object.entries(settings)) {
    const field = page.getByLabel(label, { exact: true });
    const isList = await field.evaluate((element) => element instanceof HTMLSelectElement);
    await (isList ? field.selectOption(String(value)) : field.fill(String(value)));
  }
}

/** For a test that compares one run's sheets with the next one's. */
export const KEEP_RUNS = { "The last run's sheets": "Keep" };

/** A movement's row on the Tickets tab, by the start of its words, such as "Pledge BOND". */
export const movement = (page: Page, start: string | RegExp) =>
  section(page, "Movements")
    .getByRole("listitem")
    .filter({ hasText: typeof start === "string" ? new RegExp(`^${start} `) : start })
    .first();

/** Opens a movement, and presses one of its three answers without waiting for the search. */
export async function startPushBack(page: Page, start: string | RegExp, answer: string) {
  const closed = movement(page, start).getByRole("button", { expanded: false });
  await movement(page, start).waitFor();
  if (await closed.count()) await closed.click();
  await button(movement(page, start), answer).click();
}

export const pushBack = (page: Page, start: string | RegExp, answer: string) =>
  startPushBack(page, start, answer).then(() => idle(page));

export async function askWhyNot(page: Page, account: string, asset: string) {
  for (const [name, value] of Object.entries({ Account: account, Asset: asset })) {
    await page.getByRole("combobox", { name }).fill(value);
    await page.getByRole("option", { name: value, exact: true }).click();
  }
  return textOf(section(page, "Why not?").getByRole("status"));
}

/** The text of each file in a zip, by its name. */
export const unzipped = ({ bytes }: TestFile) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, content]) => [name, strFromU8(content)]));

export async function rowsOf(page: Page, table: string): Promise<string[][]> {
  const found = page.getByRole("table", { name: table, exact: true });
  await found.waitFor();
  return found.evaluate(({ tBodies }: HTMLTableElement) =>
    [...tBodies[0].rows].map(({ cells }) => [...cells].map((cell) => cell.innerText)),
  );
}

export const figure = (scope: Locator, label: string) =>
  scope.locator("dt", { hasText: label }).locator("xpath=following-sibling::dd");

export async function downloaded(page: Page, cause: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), cause()]);
  return { name: download.suggestedFilename(), bytes: new Uint8Array(await readFile(await download.path())) };
}

export interface TestFile {
  name: string;
  bytes: Uint8Array;
}

export async function chooseFiles(
  page: Page,
  name: string,
  files: readonly TestFile[] | string,
  whileChoosing?: () => Promise<void>,
) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
  const asPayload = ({ name, bytes }: TestFile) => ({
    name,
    mimeType: "application/octet-stream",
    buffer: Buffer.from(bytes),
  });
  await whileChoosing?.();
  await chooser.setFiles(typeof files === "string" ? files : files.map(asPayload));
  await idle(page);
}

export const fileOf = (name: string, text: string): TestFile => ({ name, bytes: new TextEncoder().encode(text) });

/** The rows of a result sheet from its header on. */
export function tableOn({ sheets }: Workbook, sheet: string, firstHeader: string) {
  const { rows } = sheets.find(({ name }) => name === sheet)!;
  const header = rows.findIndex((row) => cellText(row[0]) === firstHeader);
  if (header < 0) throw new Error(`${sheet} has no header ${firstHeader}.`);
  const end = rows.findIndex((row, index) => index > header && !cellText(row[0] ?? null));
  return rows.slice(header, end < 0 ? undefined : end);
}

/** Reads the written Allocation back, and judges it by the exact check against the book's own sheets. */
export function checkWritten(input: Workbook, output = input, sheet = "Allocation") {
  const valued = valueBook(readBook(input).book!);
  const { allocation, problems } = readAllocation(valued, tableOn(output, sheet, "Agreement"));
  if (!allocation) throw new Error(problems.map(({ message }) => message).join("\n"));
  return checkAllocation(valued, allocation);
}

/**
 * One VM call of 4m, met today with cash at 60 bps: 4m × 0.6% × 30/360 = 2,000.
 * The best plan swaps it for 5m of the bond at 12 bps, worth 4m after its haircut:
 * 500 of carry + 2 tickets × 25 + a batch at 50 + a substitution at 100 = 700.
 */
export function swapBook(): Record<string, (string | number | null)[][]> {
  return {
    Inventory: [
      ["Asset ID", "Asset Class", "Currency", "Maturity", "Quantity", "Price", "Lot Size", "Funding bps"],
      ["CASH", "Cash", "USD", null, 10_000_000, null, 10_000, 60],
      ["BOND", "Government", "USD", "2030-06-30", 5_000_000, 100, 100_000, 12],
    ],
    Haircuts: [
      ["Asset Class", "Haircut"],
      ["Cash", "0%"],
      ["Government", "20%"],
    ],
    Requirements: [
      ["Agreement", "Route", "Exposure"],
      ["CSA-1", "VM", 4_000_000],
    ],
    Posted: [
      ["Agreement", "Side", "Asset ID", "Quantity"],
      ["CSA-1", "VM", "CASH", 4_000_000],
    ],
    Settings: [
      ["Setting", "Value"],
      ["Valuation Date", "2026-12-18"],
    ],
  };
}

/**
 * `swapBook` with a call of 1m, 6.25m of the bond, and accounts to settle in. Worked by hand:
 * - Everything: all of the bond for all of the cash. 625 of carry + 2 tickets × 25 + 50 + 100 = 825.
 * - The cash stays, and 1.25m of the bond meets the call: 2,000 + 125 + 25 + 50 = 2,200.
 * - No bond, so 1m more of cash: 2,500 + 25 + 50 = 2,575.
 */
export function morningBook(): ReturnType<typeof swapBook> {
  const sheets = swapBook();
  sheets.Inventory[2][4] = 6_250_000;
  sheets.Inventory[2][6] = 10_000;
  sheets.Requirements[1][2] = 5_000_000;
  return {
    ...sheets,
    Accounts: [
      ["Our Account", "Their Account"],
      ["OURS-1", "THEIRS-1"],
    ],
  };
}

export const csvFiles = (sheets: ReturnType<typeof swapBook>) =>
  Object.entries(sheets).map(([name, rows]) => fileOf(`${name}.csv`, rows.map((row) => row.join(",")).join("\n")));
