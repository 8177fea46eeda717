import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { withEntry } from "../../src/reading/mapping-entries";
import { MAPPING_SHEET, mappingSheet } from "../../src/reading/mapping-sheet";
import { readBook } from "../../src/reading/read-book";
import { answering, questionsOf, vmAccountOf } from "../support/questions";
import { CLEAN, read, saying, sheetOf } from "../support/typed-book";

const HEADER = ["Table", "Column", "Property", "Value"];
const Posted = [
  ["Agreement", "Side", "Asset ID", "Quantity", 'Status, "live"'],
  ["CSA", "VM", "CASH", 400, "Settled"],
  ["CSA", "VM", "CASH", 30, "=Cancelled; late"],
];
/** The first row that the message offers, and the header that it gives for a new sheet. */
function linesOffered({ problems }) {
  const lines = problems[0].message.split("\n");
  return { row: lines.find((line) => line.startsWith("    ")).trim(), header: lines.at(-1).split(": ").at(-1) };
}

describe("a book that release 1.0.0 mapped", () => {
  const workbook = workbookFromPath("test/fixtures/mapping-1/book.xlsx");

  it("opens whole", () => {
    const { book, understanding } = readBook(workbook);
    // 1,000 at the clean price of 98, less 0.5%.
    expect(vmAccountOf(book).held).toBe(975.1);
    expect([book.limits, book.positions[0].issuer]).toEqual([[], ""]);
    expect(understanding.mapping.Inventory).toMatchObject({ source: "Depot", headerRow: 1 });
  });

  it("takes a row that is pasted into one cell under its own", () => {
    const posted = sheetOf(
      "Posted",
      Posted.map((row, n) => (n ? row.with(2, "B1") : row)),
    );
    const sheets = workbook.sheets.map((sheet) => (sheet.name === "Posted" ? posted : sheet));
    const { row } = linesOffered(readBook({ ...workbook, sheets }));
    const added = sheets.map((sheet) =>
      sheet.name === MAPPING_SHEET ? { ...sheet, rows: [...sheet.rows, [row]] } : sheet,
    );
    expect(readBook({ ...workbook, sheets: added }).book.posted).toMatchObject([{ quantity: 400 }]);
  });
});

it("a CSV file made from the message alone answers the question", () => {
  const { header, row } = linesOffered(read({ Posted }));
  const bytes = new TextEncoder().encode(`${header}\n${row}\n`);
  const [sheet] = workbookFromFiles([{ name: `${MAPPING_SHEET}.csv`, bytes }]).sheets;
  const { book, notes } = read({ Posted, [MAPPING_SHEET]: sheet });
  expect(book.posted).toMatchObject([{ quantity: 400 }]);
  expect(notes).toEqual(saying(/The mapping answers for Status.*Leave them out/));
});

it("is saved as format 2 only once it holds an answer, and comes back unchanged", () => {
  const plain = { Limits: { source: null } };
  const answered = withEntry(plain, questionsOf(read({ Posted }))[0].answers[0].entry);
  const rowsOf = (mapping) => mappingSheet(mapping).tables[0].rows;
  expect([rowsOf(plain)[0][3], rowsOf(answered)[0][3]]).toEqual(["1", "2"]);
  expect(read({ Posted, [MAPPING_SHEET]: [HEADER, ...rowsOf(answered)] }).understanding.mapping).toEqual(answered);
});

it("asks again where the saved answer is none of those offered", () => {
  const { table, column, property } = questionsOf(read({ Posted }))[0].answers[0].entry;
  expect(questionsOf(read({ Posted, [MAPPING_SHEET]: [HEADER, [table, column, property, "Leav out"]] }))).toHaveLength(
    1,
  );
});

it("settles a percentage and a date by their answers", () => {
  const tables = {
    Inventory: CLEAN.Inventory.replace("2030-06-30", "03/04/2030"),
    Haircuts: "Asset Class | Haircut\nCash | 0.5",
  };
  const book = answering(tables, "Day first", "Percent");
  expect([book.positions[1].maturity, book.haircuts[0].haircut]).toEqual(["2030-04-03", 0.005]);
});
