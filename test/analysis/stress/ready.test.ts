import { readyScenarios } from "../../../src/analysis/stress/ready";
import { workbookFromFiles } from "../../../src/hosts/files/read-bytes";
import { writeXlsx } from "../../../src/hosts/files/write-xlsx";
import { readBook } from "../../../src/reading/read-book";
import { readyScenariosSheet } from "../../../src/report/stress-sheets";
import { sizeOf } from "../../../src/report/stress-wording";
import { CLEAN, saying, sheetOf } from "../../support/typed-book";
import { TABLES } from "./books";

const workbookOf = (tables) => ({
  sheets: Object.entries(tables).map(([name, text]) => sheetOf(name, text)),
  dateSystem: 1900,
});

/** The ready scenarios as the book reads them once their sheet has been through a file. */
async function inserted(tables) {
  const workbook = workbookOf(tables);
  const ready = readyScenarios(workbook, readBook(workbook).book);
  const { sheets } = workbookFromFiles([{ name: "a.xlsx", bytes: await writeXlsx([readyScenariosSheet(ready)]) }]);
  const { stress } = readBook({ ...workbook, sheets: [...workbook.sheets, ...sheets] }).book;
  expect(stress.errors).toEqual([]);
  return {
    ...ready,
    sizes: stress.scenarios.map(({ name, shocks: [shock] }) => `${name}: ${shock.kind} ${sizeOf(shock)}`),
  };
}

it("a book that can take them all gets nine", async () => {
  const { sizes, leftOut } = await inserted({
    ...TABLES,
    Inventory: `${TABLES.Inventory}\nPLC | Listed Equities | USD | 10 | 7 | Unit | | | | 5`,
    Settings: `${TABLES.Settings}\nOwn Rating | A`,
    "Rating Terms": "Agreement | Min Rating | VM Threshold\nA | A- | 200\nA | | 0",
  });
  expect(leftOut).toEqual([]);
  expect(sizes).toEqual([
    "Yields +100 bps: Yield +100 bps",
    "Yields -100 bps: Yield -100 bps",
    "Yields +250 bps: Yield +250 bps",
    "Equities -30%: Price -30%",
    "USD +10%: FX +10%",
    "USD -10%: FX -10%",
    "Haircuts +5 points: Haircut +5 points",
    "Own rating down 3 notches: Downgrade 3 notches",
    "Assets down 3 notches: Downgrade 3 notches",
  ]);
});

it("a plain book gets those that it can take, and the reason for each other", async () => {
  const { sizes, leftOut } = await inserted(CLEAN);
  expect(sizes).toEqual(["Haircuts +5 points: Haircut +5 points"]);
  expect(leftOut).toEqual(
    saying(
      /"Yields \+250 bps"\. BOND is a bond with no Duration/,
      /equities/,
      /one currency/,
      /Own Rating/,
      /has a rating/,
    ),
  );
});

it("they go on a sheet of their own beside an empty Scenarios", async () => {
  const { sheet, sizes } = await inserted({ ...TABLES, Scenarios: "Scenario | Shock | Size" });
  expect([sheet, sizes.length]).toEqual(["Stress Scenarios", 7]);
});
