import ExcelJS from "exceljs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { workbookFromXlsx } from "../../src/hosts/files/read-xlsx";
import { putSheet } from "../../src/hosts/files/xlsx/put-sheet";

const NAME = "CRHO Pending";
const sheetWith = (rows) =>
  ({
    name: NAME,
    kind: "result",
    notes: ["A note."],
    tables: [
      {
        title: "Pending",
        columns: [
          { header: "Asset ID", format: "text" },
          { header: "Quantity", format: "quantity" },
          { header: "Settle Date", format: "date" },
        ],
        rows,
      },
    ],
  }) as const;
const ROWS = [
  ["=1+1 <&> $& _x0041_", 1234.5, "2026-12-18"],
  ["007", 2, "2026-12-21"],
];

/** Another program writes the user's workbook, and reads it afterwards. */
async function usersBook(change?) {
  const book = new ExcelJS.Workbook();
  const sheet = book.addWorksheet("Inventory");
  sheet.addTable({ name: "CRHO_Pending", ref: "A1", columns: [{ name: "Quantity" }], rows: [[5]] });
  sheet.getCell("C1").value = { formula: "A2*2", result: 10 };
  sheet.getCell("C1").style = { numFmt: '0.000" units"', font: { italic: true, color: { argb: "FFFF0000" } } };
  sheet.getCell("C2").note = "Mine";
  change?.(book);
  return new Uint8Array(await book.xlsx.writeBuffer());
}
const opened = (bytes) => new ExcelJS.Workbook().xlsx.load(Buffer.from(bytes) as never);
const partsOf = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([name, part]) => [name, strFromU8(part)]));
const rezipped = (parts) =>
  zipSync(Object.fromEntries(Object.entries<string>(parts).map(([name, text]) => [name, strToU8(text)])));
const put = (bytes, rows = ROWS) => putSheet("book.xlsx", bytes, sheetWith(rows));

test("only the lists of parts, sheets and styles change, and the user's cells keep their formulas and looks", async () => {
  const before = await usersBook();
  const after = put(before);
  const [old, now] = [before, after].map(partsOf);
  const changed = Object.keys(old).filter((name) => old[name] !== now[name]);
  expect(changed.sort()).toEqual([
    "[Content_Types].xml",
    "xl/_rels/workbook.xml.rels",
    "xl/styles.xml",
    "xl/workbook.xml",
  ]);

  const [original, book] = [await opened(before), await opened(after)];
  const [was, is] = [original, book].map((each) => each.getWorksheet("Inventory").getCell("C1"));
  expect([is.value, is.style]).toEqual([{ formula: "A2*2", result: 10 }, was.style]);
  const ours = book.getWorksheet(NAME);
  expect(["A7", "B7", "C7"].map((cell) => [ours.getCell(cell).value, ours.getCell(cell).numFmt])).toEqual([
    ["007", "@"],
    [2, "#,##0.0"],
    [new Date("2026-12-21"), "yyyy-mm-dd"],
  ]);
  expect(ours.getCell("A5").style).toMatchObject({ font: { bold: true }, fill: { fgColor: { argb: "FF1F3864" } } });
  expect(workbookFromXlsx("book.xlsx", after).sheets[1]).toMatchObject({
    tables: [{ name: "CRHO_Pending_2" }],
    rows: { 5: { 0: ROWS[0][0] } },
  });
});

test("a second time replaces the sheet, keeps its table's name, and adds nothing else", async () => {
  const first = put(await usersBook(), ROWS.slice(0, 1));
  const [old, now] = [first, put(first)].map(partsOf);
  expect(Object.keys(now).filter((name) => old[name] !== now[name])).toEqual([
    "xl/worksheets/sheet2.xml",
    "xl/tables/table2.xml",
  ]);
  expect(now["xl/tables/table2.xml"]).toContain('displayName="CRHO_Pending_2" ref="A5:C7"');
});

test("dates follow a workbook that counts from 1904", async () => {
  const after = put(await usersBook((book) => (book.properties.date1904 = true)));
  expect(workbookFromXlsx("book.xlsx", after).sheets[1].rows[5][2]).toMatchObject({ value: 46_374 - 1462 });
});

test("parts whose elements have a prefix get ours with the same", async () => {
  const parts = partsOf(await usersBook());
  for (const name of ["xl/workbook.xml", "xl/styles.xml"])
    parts[name] = parts[name].replace(/<(\/?)(?=\w+[\s/>])/g, "<$1x:").replace("xmlns=", "xmlns:x=");
  const after = put(rezipped(parts));
  for (const name of ["xl/workbook.xml", "xl/styles.xml"]) expect(partsOf(after)[name]).not.toMatch(/<\w+[\s/>]/);
  expect(workbookFromXlsx("book.xlsx", after).sheets[1].rows[5][2]).toEqual({ value: 46_374, format: "yyyy-mm-dd" });
});

test.each([
  ["a formula", (cell) => (cell.value = { formula: "1+1", result: 2 })],
  ["a comment", (cell) => Object.assign(cell, { value: 1, note: "Chased" })],
])("%s on our sheet would be lost, so nothing is written", async (_, add) => {
  const before = await usersBook((book) => add(book.addWorksheet(NAME).getCell("M7")));
  expect(() => put(before)).toThrow(/formulas, comments or objects on CRHO Pending/);
});

test("a signed workbook is left alone", async () => {
  const signed = rezipped({ ...partsOf(await usersBook()), "_xmlsignatures/sig1.xml": "<Signature/>" });
  expect(() => put(signed)).toThrow(/digitally signed/);
});
