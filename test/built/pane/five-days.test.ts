import Papa from "papaparse";
import { useSite } from "../../support/browser";
import {
  button,
  dock,
  downloaded,
  figure,
  openTab,
  press,
  pushBack,
  rowsOf,
  section,
  tableOn,
  textOf,
  unzipped,
  verdict,
} from "../../support/pane";

const site = useSite();

const HAIRCUT = 0.2;
const LOT = 10_000;

/**
 * The desk's own systems and its custodian, kept apart from CRHO. The custodian knows only the instruction files that
 * it is given, and Posted is what it has settled.
 */
function newDesk() {
  const desk = {
    date: "2026-12-14",
    prices: { "BOND-A": 100, "BOND-B": 100 },
    sold: 0,
    exposures: { ALDER: 4_000_000, BIRCH: 8_000_000 },
    agreedCalls: {} as Record<string, number>,
    posted: [{ agreement: "ALDER", asset: "CASH", quantity: 1_000_000 }],
    inFlight: [] as { agreement: string; asset: string; quantity: number; due: string; reference: string }[],
    references: [] as string[],

    receive(files: Record<string, string>) {
      const csv = Object.entries(files).filter(([name]) => name.endsWith(".csv"));
      const rows = csv.flatMap(([, text]) => Papa.parse<Record<string, string>>(text.trim(), { header: true }).data);
      for (const row of rows) {
        const quantity = Number(row.Quantity) * (row.Direction === "Deliver" ? 1 : -1);
        const [agreement, asset, due, reference] = [row.Agreement, row["Asset ID"], row["Settle Date"], row.Reference];
        desk.inFlight.push({ agreement, asset, quantity, due, reference });
        desk.references.push(reference);
      }
      return rows.length;
    },
    /** Moves on to that date, and gives the transfers that were due before it. `failing` is not settled. */
    wake(date: string, failing?: string) {
      const due = desk.inFlight.filter((each) => each.due < date);
      desk.posted.push(...due.filter(({ reference }) => reference !== failing));
      Object.assign(desk, { date, inFlight: desk.inFlight.filter((each) => each.due >= date) });
      return due;
    },
    held: (lines, agreement, asset) =>
      lines.reduce((sum, line) => sum + (line.agreement === agreement && line.asset === asset ? line.quantity : 0), 0),
    /** Once all that is on its way has settled. */
    holding: (agreement, asset) => desk.held([...desk.posted, ...desk.inFlight], agreement, asset),
    cover: (agreement) =>
      Object.entries(desk.prices).reduce(
        (sum, [bond, price]) => sum + desk.holding(agreement, bond) * (price / 100) * (1 - HAIRCUT),
        desk.holding(agreement, "CASH"),
      ),

    sheets: () => ({
      Inventory: [
        "Asset ID|Asset Class|Currency|Maturity|Custodian|Quantity|Unavailable|Price|Lot Size|Funding bps|Settlement Days".split(
          "|",
        ),
        ["CASH", "Cash", "USD", null, "North", 50_000_000, null, null, LOT, 60, 0],
        ["BOND-A", "Government", "USD", "2030-06-30", "North", 8e6, desk.sold, desk.prices["BOND-A"], LOT, 10, 1],
        ["BOND-B", "Government", "USD", "2031-06-30", "South", 30e6, null, desk.prices["BOND-B"], LOT, 20, 1],
      ],
      Haircuts: [
        ["Asset Class", "Haircut"],
        ["Cash", "0%"],
        ["Government", `${100 * HAIRCUT}%`],
      ],
      Requirements: [
        ["Agreement", "Route", "Exposure", "VM Call", "MTA", "Delivery Days"],
        ...Object.entries(desk.exposures).map(([name, sum]) => [
          name,
          "VM",
          sum,
          desk.agreedCalls[name] ?? null,
          5e4,
          2,
        ]),
      ],
      Posted: [
        ["Agreement", "Side", "Asset ID", "Quantity"],
        ...["ALDER", "BIRCH"]
          .flatMap((name) =>
            ["CASH", "BOND-A", "BOND-B"].map((id) => [name, "VM", id, desk.held(desk.posted, name, id)]),
          )
          .filter((row) => row[3] !== 0),
      ],
      Accounts: [
        ["Agreement", "Our Account", "Their Account"],
        ["ALDER", "OURS", "ALDER-1"],
        ["BIRCH", "OURS", "BIRCH-1"],
      ],
      Settings: [
        ["Setting", "Value"],
        ["Valuation Date", desk.date],
      ],
    }),
  };
  return desk;
}

// It does the work of about six other tests.
jest.setTimeout(600_000);

it("plays five days on one workbook, and meets each call once", async () => {
  const desk = newDesk();
  const { page, excel, errors } = await site.openInExcel({ sheets: desk.sheets() });
  const own = Object.keys(desk.sheets());
  const ownSheets = () => structuredClone(own.map(excel.sheet));
  let asLeft = ownSheets();
  const questions = section(page, /^Did (this|these)/);

  /** The user pastes in the morning's figures. */
  async function paste() {
    expect(ownSheets()).toEqual(asLeft);
    for (const [name, rows] of Object.entries(desk.sheets())) {
      excel.deleteSheet(name);
      excel.addSheet(name, rows);
    }
    asLeft = ownSheets();
    await openTab(page, "Book");
    await page
      .getByText(`Valued on ${Number(desk.date.slice(-2))} Dec`)
      .or(questions)
      .waitFor();
  }
  async function answerAsPostedShows(due: unknown[]) {
    if (!due.length) return;
    await section(
      page,
      due.length === 1 ? "Did this transfer settle?" : `Did these ${due.length} transfers settle?`,
    ).waitFor();
    await button(questions, due.length === 1 ? "Settled" : "As Posted shows").click();
    await press(page, /^Save \d+ answers?$/);
    expect(await textOf(dock(page))).toMatch(/Saved \d+ answers?\.$/);
  }
  async function optimize() {
    await press(page, "Optimize");
    expect(await textOf(verdict(page))).toMatch(/^Certified/);
    await openTab(page, "Tickets");
  }
  /** Ends with each account covered once: at its target, and less than a lot above it. */
  async function send(targets: Record<string, number> = desk.exposures) {
    await press(page, "Instruct and record");
    const count = desk.receive(unzipped(await downloaded(page, () => press(page, "Download instructions"))));
    await press(page, `Record ${count} ticket${count === 1 ? "" : "s"}`);
    for (const [name, target] of Object.entries(targets)) {
      expect(desk.cover(name)).toBeGreaterThan(target - 0.005);
      expect(desk.cover(name)).toBeLessThan(target + LOT);
    }
    await openTab(page, "Book");
    await section(page, "No call to meet").waitFor();
  }
  const calls = async () => (await rowsOf(page, "Calls to meet")).map(([account, amount]) => [account, amount]);
  const money = (amount: number) => amount.toLocaleString("en-US", { minimumFractionDigits: 2 });

  // Monday. Recording twice adds nothing, and a second run asks for nothing.
  expect(await rowsOf(page, "Calls to meet")).toEqual([
    ["BIRCH VM", "8,000,000.00", "16 Dec"],
    ["ALDER VM", "3,000,000.00", "16 Dec"],
  ]);
  await optimize();
  await send();
  expect(await excel.formula("SHORTFALL", "BIRCH", "VM")).toBe(0);
  const recorded = excel.cells("CRHO Pending");
  await openTab(page, "Tickets");
  await press(page, /^Record \d/);
  expect(await textOf(dock(page))).toContain("Nothing was added");
  expect(excel.cells("CRHO Pending")).toEqual(recorded);
  await openTab(page, "Book");
  await press(page, "Optimize");
  expect(await figure(verdict(page), "Tickets").innerText()).toBe("0");

  // Tuesday. Prices fall while Monday's bonds are on their way, and only the fall is called for.
  let due = desk.wake("2026-12-15");
  desk.prices = { "BOND-A": 95, "BOND-B": 96 };
  await paste();
  await answerAsPostedShows(due);
  expect((await calls()).sort()).toEqual(
    Object.entries(desk.exposures).map(([name, exposure]) => [`${name} VM`, money(exposure - desk.cover(name))]),
  );
  await optimize();
  await send();

  // Wednesday. A pledge has failed, and Posted shows that "All settled" would be wrong.
  const failing = desk.inFlight.find(
    ({ asset, quantity, due }) => asset === "BOND-B" && quantity > 1e6 && due < "2026-12-16",
  )!;
  due = desk.wake("2026-12-16", failing.reference);
  await paste();
  await button(questions, "All settled").click();
  expect(await textOf(questions)).toContain("Posted does not bear out 1 answer.");
  await answerAsPostedShows(due);
  const failed = tableOn(excel.workbook(), "CRHO Pending", "Agreement").filter((row) => row.includes("Failed"));
  expect(failed).toEqual([expect.arrayContaining([failing.reference])]);
  expect(await calls()).toEqual([
    [`${failing.agreement} VM`, money(desk.exposures[failing.agreement] - desk.cover(failing.agreement))],
  ]);
  await optimize();
  await send();

  // Thursday. Half of a posted bond is sold, and only 500,000 of a call of about 2m is agreed.
  due = desk.wake("2026-12-17");
  const bondA = () => desk.holding("ALDER", "BOND-A") + desk.holding("BIRCH", "BOND-A");
  expect(bondA()).toBeGreaterThan(7_000_000);
  Object.assign(desk, { sold: 4_000_000, agreedCalls: { ALDER: 500_000 } });
  desk.exposures.ALDER = 6_000_000;
  const agreed = desk.cover("ALDER") + 500_000;
  await paste();
  await answerAsPostedShows(due);
  expect(await calls()).toEqual([["ALDER VM", "500,000.00"]]);
  expect(await rowsOf(page, "Disputed amounts")).toEqual([["ALDER VM", `${money(6_000_000 - agreed)} USD`]]);
  const birch = desk.cover("BIRCH");
  await optimize();
  await send({ ALDER: agreed, BIRCH: birch });
  expect(bondA()).toBeLessThanOrEqual(4_000_000);

  // Friday. The rest of the call is agreed, and the user will not have it met with the bond that the plan chose.
  due = desk.wake("2026-12-18");
  desk.agreedCalls = {};
  await paste();
  await answerAsPostedShows(due);
  await optimize();
  const before = desk.holding("ALDER", "BOND-B");
  await pushBack(page, /^Pledge BOND-B .*ALDER/, "Not today");
  expect(await textOf(verdict(page))).toMatch(/The overrides cost (about )?[\d,.]+ USD/);
  await send({ ALDER: 6_000_000, BIRCH: desk.cover("BIRCH") });
  expect(desk.holding("ALDER", "BOND-B")).toBe(before);

  expect(new Set(desk.references).size).toBe(desk.references.length);
  expect(ownSheets()).toEqual(asLeft);
  const shown = excel.sheetNames().filter((name) => excel.sheet(name).visibility === "Visible");
  expect(shown).toHaveLength(own.length + 2 + 5 * 3);

  await openTab(page, "Audit");
  const runs = section(page, "Runs in this workbook");
  await runs.getByRole("group").nth(4).waitFor();
  expect(await runs.getByRole("group").count()).toBe(5);
  for (const day of [14, 15, 16, 17, 18]) {
    const run = runs.getByRole("group", { name: `Result 2026-12-${day}` });
    expect(await textOf(run)).toContain("recorded");
    await press(page, "Verify", run);
    expect(await textOf(section(page, "Verify"))).toMatch(new RegExp(`(?=.*Verified\\.).*2026-12-${day}`));
  }
  expect(errors).toEqual([]);
});
