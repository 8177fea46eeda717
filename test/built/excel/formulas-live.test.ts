import { useSite } from "../../support/browser";
import { FORMULA_BOOK } from "../../support/formula-book";

const site = useSite();

test("a formula follows typing, recalculation and a deleted sheet, and is left alone by what does not change it", async () => {
  const { excel } = await site.openInExcel({ sheets: FORMULA_BOOK });
  const [call, other] = [excel.watch("CALL", "ALDER", "VM"), excel.watch("REQUIREMENT", "BIRCH")];
  expect([await call.next(), await other.next()]).toEqual([260_000, 750_000]);
  excel.type("Requirements", "E2", 3_000_001);
  expect(await call.next()).toBe(1_010_000);
  excel.recalculate("Posted", "E2", 2_500_000);
  expect(await call.next()).toBe(510_000);
  excel.deleteSheet("Posted");
  expect(await call.next()).toBe(3_010_000);
  expect(other.history).toEqual([750_000]);
});

test("an error in the book names its cell in every formula, until it is mended", async () => {
  const { excel } = await site.openInExcel({ sheets: FORMULA_BOOK });
  const value = excel.watch("VALUE", "UST-28", "ALDER", "IM", 1000, null, "North");
  expect(await value.next()).toBe(965.3);
  excel.type("Inventory", "H3", "#N/A");
  expect(await value.next()).toEqual({ error: "#N/A", message: expect.stringMatching(/^Inventory!H3: .*#N\/A/) });
  excel.type("Inventory", "H3", 100);
  expect(await value.next()).toBe(980);
});

test("a workbook with no book says what is missing, and its formulas start once there is one", async () => {
  const { excel } = await site.openInExcel();
  const call = excel.watch("CALL", "ALDER", "VM");
  expect(await call.next()).toEqual({ error: "#N/A", message: expect.stringMatching(/Inventory/) });
  expect(await excel.formula("TERMCOUNT", 4, 2)).toBe(10);
  for (const [name, rows] of Object.entries(FORMULA_BOOK)) excel.addSheet(name, rows);
  expect(await call.next()).toBe(260_000);
});

test("formulas inside the book and spills beside it settle, and are not taken for its tables", async () => {
  const { excel } = await site.openInExcel({ sheets: { ...FORMULA_BOOK, Watch: [], Cheapest: [], Breaches: [] } });
  excel.type("Requirements", "K1", "Call Today");
  const cells = [
    excel.enterFormula("Requirements", "K2", "CALL", "ALDER", "VM"),
    excel.enterFormula("Watch", "A1", "COVERAGE"),
    excel.enterFormula("Watch", "A10", "COST"),
    excel.enterFormula("Cheapest", "A1", "CHEAPEST", "ALDER", "VM"),
    excel.enterFormula("Breaches", "A1", "CHECK"),
  ];
  await Promise.all(cells.map((cell) => cell.next()));
  // The read that sees this edit also sees every spill.
  const sentinel = excel.watch("HAIRCUT", "ALDER-29", "BIRCH");
  expect(await sentinel.next()).toBe(0.16);
  excel.type("Haircuts", "B4", "9%");
  expect(await sentinel.next()).toBe(0.17);
  expect(cells.map(({ history }) => history.length)).toEqual([1, 1, 1, 1, 1]);
  expect(excel.cells("Requirements")[1][10]).toBe(260_000);
});

test("cells with the same formula are each answered, and a deleted one no longer", async () => {
  const { excel } = await site.openInExcel({ sheets: FORMULA_BOOK });
  const first = excel.watch("CALL", "ALDER", "VM");
  await first.next();
  const second = excel.watch("CALL", "ALDER", "VM");
  expect(await second.next()).toBe(260_000);
  first.remove();
  excel.type("Requirements", "E2", 2_500_000);
  expect(await second.next()).toBe(500_000);
  expect(first.history).toEqual([260_000]);
});

test("where Excel cannot be read, a formula drops its old figure, and recovers by itself", async () => {
  const { excel } = await site.openInExcel({ sheets: FORMULA_BOOK });
  const call = excel.watch("CALL", "ALDER", "VM");
  await call.next();
  excel.failOn({ action: "load ValueTypes", times: Infinity });
  excel.type("Requirements", "E2", 2_500_000);
  expect(await call.next()).toEqual({ error: "#N/A", message: expect.stringMatching(/could not read the workbook/) });
  excel.clearFaults();
  expect(await call.next()).toBe(500_000);
});

test("a worker that cannot be fetched is an error in the cell, and the next formula tries again", async () => {
  let refused = true;
  const prepare = (page) =>
    page.context().route(/crho-formulas/, (route) => (refused ? route.abort() : route.fallback()));
  const { excel } = await site.openInExcel({ sheets: FORMULA_BOOK, prepare });
  const call = excel.watch("CALL", "ALDER", "VM");
  expect(await call.next()).toEqual({ error: "#N/A", message: expect.stringMatching(/could not start/) });
  refused = false;
  expect(await excel.formula("CALL", "BIRCH")).toBe(-475_000);
  expect(await call.next()).toBe(260_000);
});
