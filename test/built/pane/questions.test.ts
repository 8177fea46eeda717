import { writeFileSync } from "node:fs";
import path from "node:path";
import { utils, write } from "@e965/xlsx";
import { useSite } from "../../support/browser";
import { crho, useFolders } from "../../support/command";
import { button, openTab, press, rowsOf, section, textOf, verdict } from "../../support/pane";

const site = useSite();
const newFolder = useFolders();

const grid = (text: string) => text.split("\n").map((line) => line.split("|").map((cell) => cell.trim() || null));

/**
 * Twelve traits: a fraction of par, tax lots, a pool factor, pence, cash with only a value, a rule at the foot of a
 * matrix, an unread maturity bound in words of its own, no Route, a received line, yesterday's line, two tables on a
 * sheet, and rates by pair.
 *
 * Worked by hand. NOTE: 3m × 0.98 = 2,940,000. POOL: 2m × 0.5 × 1.00 = 1,000,000. Shares: 100,000 × 2.50 = GBP 250,000,
 * or 312,500. Cash: 500,000. Posted today: 1m of NOTE × 0.98 × 98% = 960,400, and POOL, which the last rule bans.
 */
const MESSY = {
  Holdings:
    grid(`ISIN | Asset Class | Issuer | Ccy | Nominal | Price | Factor | Market Value | Maturity | Lot Size | Funding bps | Bought
    NOTE | Government | Treasury | USD | 2000000 | 0.98 | | | 2030-06-30 | 1000 | 10 | 2025-03-03
    NOTE | Government | Treasury | USD | 1000000 | 0.98 | | | 2030-06-30 | 1000 | 10 | 2026-01-12
    POOL | Agency | Lakeside Home Loan Trust | USD | 2000000 | 100 | 0.5 | | 2030-01-15 | 1000 | 5 |
    PLC | Equity | Example plc | GBX | 100000 | 250 | | | | 100 | 30 |
    | Cash | | USD | | | | 500000 | | | 60 |`),
  Haircuts: grid(`Issuer | Asset Class | Broad | Upper Tenor | Comment
    | Cash | 0% | | See paragraph 13
    | Government | 2% | 10 |
    | Agency | 4% | 30 |
    | Equity | 15% | |
    Lakeside Home Loan Trust | | Ineligible | |`),
  Calls: grid(`Agreement | Schedule | Exposure
    CSA-1 | Broad | 2000000

    Posted collateral
    Date | Agreement | Side | ISIN | Quantity | Way
    2026-12-17 | CSA-1 | VM | NOTE | 900000 | Posted
    2026-12-18 | CSA-1 | VM | NOTE | 1000000 | Posted
    2026-12-18 | CSA-1 | VM | POOL | 1000000 | Posted
    2026-12-18 | CSA-1 | VM | NOTE | 700000 | Received`),
  FX: grid("Pair | Mid\nGBP/USD | 1.25"),
  Settings: grid("Setting | Value\nValuation Date | 2026-12-18\nReporting Currency | USD"),
};

/** The stand-in's cells as Excel would save them. */
function save({ sheets }, file) {
  const workbook = utils.book_new();
  const cellOf = (cell) => (cell?.format ? { t: "n", v: cell.value, z: cell.format } : cell);
  for (const { name, rows } of sheets) {
    utils.book_append_sheet(workbook, utils.aoa_to_sheet(rows.map((row) => row.map(cellOf))), name);
  }
  writeFileSync(file, write(workbook, { type: "buffer" }));
}

it("takes a workbook with twelve traits to a verified result by clicks, and the command then asks nothing", async () => {
  const { page, excel, errors } = await site.openInExcel({ sheets: MESSY, viewport: { width: 320, height: 800 } });
  const file = path.join(newFolder(), "book.xlsx");
  const ownCells = () => Object.keys(MESSY).map((name) => excel.cells(name));
  const before = ownCells();

  const questions = await textOf(section(page, "4 questions to answer"));
  expect(questions).toMatch(/Holdings · F2 0.98 .* 0.98 per 100 19,600.00 USD Per unit 1,960,000.00 USD/);
  expect(await button(page, "Optimize").count()).toBe(0);
  save(excel.workbook(), file);
  const refused = crho(["check", file, "--json"]);
  expect([refused.status, refused.json.problems.filter(({ question }) => question).length]).toEqual([2, 4]);
  expect(refused.stderr).toContain("Posted,Way,Rows: Received,Leave out");

  // A wrong answer can be taken back.
  await press(page, /^Count them/);
  await button(page, "Map columns").click();
  await button(page, /^Forget Posted · Way/).click();
  await press(page, "Save mapping");

  for (const answer of [/^Per unit/, /^Read as Max Years/, /^Leave them out/, /^Only the latest day/]) {
    await press(page, answer);
  }
  expect(await rowsOf(page, "Market value by class and currency")).toEqual([
    ["Total", "4,752,500.00 USD"],
    ["Agency", "1,000,000.00 USD"],
    ["Cash", "500,000.00 USD"],
    ["Equity", "250,000.00 GBP"],
    ["Government", "2,940,000.00 USD"],
  ]);
  expect(await textOf(section(page, "What you hold"))).toContain("Not read on Holdings: Bought");
  save(excel.workbook(), file);

  await press(page, "Optimize");
  expect(await textOf(verdict(page))).toMatch(/^Certified/);
  await openTab(page, "Audit");
  await press(page, "Verify this workbook");
  expect(await textOf(section(page, "Verify"))).toContain("Verified.");
  expect([ownCells(), errors]).toEqual([before, []]);

  const { status, json } = crho(["optimize", file, "--json"]);
  expect([status, json.status]).toEqual([0, "certified"]);
  expect(json.accounts).toMatchObject([{ required: 2_000_000, held: 960_400 }]);
  const checked = crho(["check", file, "--json"]).json;
  expect(checked.totals).toContainEqual({
    assetClass: "Equity",
    currency: "GBP",
    positions: 1,
    localValue: 250_000,
    marketValue: 312_500,
  });
  expect(checked.unreadColumns).toContainEqual({ table: "Haircuts", sheet: "Haircuts", headers: ["Comment"] });
  expect(crho(["check", file]).stdout).toMatch(
    /Total +4 +4,752,500.00[^]*Columns that were not read\n +Holdings: Bought/,
  );
});
