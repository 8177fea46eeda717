import { csvSheets, useSite } from "../../support/browser";
import {
  button,
  dock,
  enterSettings,
  figure,
  openTab,
  press,
  rowsOf,
  section,
  tableOn,
  textOf,
} from "../../support/pane";

const site = useSite();

test("the pension fund goes from ready scenarios to its headroom in basis points, its sheets and a scenario's plan", async () => {
  const sheets = csvSheets("samples/pension-fund");
  delete sheets.Scenarios;
  const { page, excel, errors } = await site.openInExcel({ sheets, viewport: { width: 320, height: 700 } });
  await openTab(page, "Stress");
  await press(page, "Add ready scenarios");
  expect(await textOf(dock(page))).toMatch(/Added the sheet Scenarios.*The book has one currency/);

  excel.type("Scenarios", "C2", "2.5");
  await button(page, /Scenarios · C2.*could mean 2.5 bps or 250 bps/).waitFor();
  excel.type("Scenarios", "C2", "100 bps");
  await press(page, "Run 6 scenarios");

  // test/analysis/stress/headroom.test.ts works these out by hand.
  expect((await rowsOf(page, "Scenarios"))[2]).toEqual(["Yields +250 bps", "240.9M", "0", "+335 bps"]);
  const detail = section(page, "Yields +250 bps");
  expect([await textOf(figure(detail, "Headroom")), await textOf(figure(detail, "Must be cash"))]).toEqual([
    "+335 bps",
    "37,500,000.00",
  ]);
  await detail.getByRole("figure").getByText("Headroom: +335 bps").waitFor();
  expect(await excel.formula("STRESS", "Yields +250 bps", "CLEARED-SWAPS")).toBe(37_500_000);

  await press(page, "Write the stress test");
  expect(tableOn(excel.workbook(), "Stress", "Scenario")[3]).toContain("+335 bps");

  await openTab(page, "Book");
  await enterSettings(page, { Gap: 0.5, "Frontier points": 0 });
  await openTab(page, "Stress");
  await press(page, "Write its plan");
  const movements = excel.workbook().sheets.find(({ name }) => name === "Movements");
  expect(movements.rows.flat().join(" ")).toMatch(/for the scenario "Yields \+250 bps"/);
  await openTab(page, "Tickets");
  await section(page, "No result yet").waitFor();
  expect(errors).toEqual([]);
});
