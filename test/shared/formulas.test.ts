import { csvSheets, useSite } from "../support/browser";
import { sharedPath } from "../support/shared";

const site = useSite();

// The figures are those of books/README.md, which come from a separate implementation.
test.each([
  ["desk", 41, 2_443_903_229.28, 25, 728_246.21],
  ["bank", 326, 24_444_011_572.99, 179, 5_050_223.4],
])("the formulas give %s's reference figures through Excel", async (book, count, targets, short, cost) => {
  const { excel, errors } = await site.openInExcel({ sheets: csvSheets(sharedPath("books", book)) });
  const [[, ...accounts], total, actions] = await Promise.all([
    excel.formula("COVERAGE"),
    excel.formula("COST", null, "Total"),
    excel.formula("ACTIONS"),
  ]);
  expect([accounts.length, accounts.filter((row) => row[7] > 0).length, errors]).toEqual([count, short, []]);
  expect(accounts.reduce((sum, row) => sum + row[5], 0)).toBeCloseTo(targets, 2);
  expect(total).toBeCloseTo(cost, 2);
  expect(actions).toHaveLength(17);
});

test("spills that together are over Excel's payload limit all arrive", async () => {
  const sheets = csvSheets(sharedPath("books", "bank"));
  const { excel } = await site.openInExcel({ sheets });
  const names = sheets.Requirements.slice(1, 31).map(([name]) => name);
  const spills = await Promise.all(names.map((name) => excel.formula("CHEAPEST", name, "VM")));
  expect(JSON.stringify(spills).length).toBeGreaterThan(5_000_000);
});
