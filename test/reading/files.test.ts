import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import ExcelJS from "exceljs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { mappingSheet } from "../../src/reading/mapping-sheet";
import { readBook } from "../../src/reading/read-book";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { FileError } from "../../src/hosts/files/read-error";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { bookWith, CLEAN, content, saying, sheetOf, withMessages } from "../support/typed-book";

const clean = content(bookWith());
const readFiles = (files) => withMessages(readBook(workbookFromFiles(files)));
const csvOf = (table) =>
  sheetOf("", CLEAN[table])
    .rows.map((row) => row.join(","))
    .join("\n");

function refusal(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(FileError);
    return error.message;
  }
}

describe("CSV files", () => {
  const withFiles = (replaced) =>
    Object.entries({
      ...Object.fromEntries(Object.keys(CLEAN).map((table) => [table, csvOf(table)])),
      ...replaced,
    }).map(([table, data]) => ({
      name: `${table}.csv`,
      bytes: Buffer.from(data),
    }));
  const inventory = (data) => readFiles(withFiles({ Inventory: data }));
  const text = csvOf("Inventory");
  const utf16 = (data) => Buffer.from(data, "utf16le");

  it.each([
    ["a byte-order mark and CRLF", `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`],
    ["old Mac line ends", text.replaceAll("\n", "\r")],
    ["UTF-16 with tabs", utf16(`\ufeff${text.replaceAll(",", "\t")}`)],
    ["UTF-16, big end first", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 without its mark", utf16(text)],
    ["semicolons and decimal commas", text.replaceAll(",", ";").replace("98.5", "98,5").replace("3000", "3.000")],
    ["a declared delimiter", `sep=|\n${text.replaceAll(",", "|")}`],
    ["a title with commas over semicolons", `Holdings, North, December\n\n${text.replaceAll(",", ";")}`],
    ["quoted thousands", text.replace("3000", '"3,000"')],
    ["spaces before quotes", text.replace("3000", '"3,000"').replaceAll(/,(?!000")/g, ", ")],
    ["a delimiter at the end of each row of data", text.replaceAll(/0$/gm, "0,")],
    ["formulas that keep text", text.replace("BOND", '="BOND"')],
  ])("reads %s", (_, data) => {
    const { book, errors, warnings } = inventory(data);
    expect([...errors, ...warnings]).toEqual([]);
    expect(content(book)).toEqual(clean);
  });

  it("reads Windows-1252, even below rows in UTF-8", () => {
    const rows = [
      Buffer.from(`${text}\nSociété,Cash,USD,1,,,\n`),
      Buffer.from("Cr\xe9dit \x96 \x80,Cash,USD,1,,,", "latin1"),
    ];
    const { book, warnings } = inventory(Buffer.concat(rows));
    expect(book.positions.slice(2).map(({ assetId }) => assetId)).toEqual(["Société", "Crédit – €"]);
    expect(warnings).toEqual([]);
  });

  it("warns of text in another code page", () => {
    expect(inventory(Buffer.from(`${text}\n\xcf\xf3\xe2\xee,Cash,USD,1,,,`, "latin1")).warnings).toEqual(
      saying(/A4 "Inventory" is not in UTF-8/),
    );
  });

  it("asks about 3.000 among semicolons, unless another file settles it", () => {
    const ambiguous = text.replaceAll(",", ";").replace("98.5", "98").replace("3000", "3.000");
    expect(inventory(ambiguous).errors).toEqual(saying(/D3 Quantity "3.000" could be 3 or 3000/));
    const { book } = readFiles(
      withFiles({ Inventory: ambiguous, Haircuts: "Asset Class;Haircut\nCash;0%\nGovernment;0,5%" }),
    );
    expect(book.positions[1].quantity).toBe(3000);
  });

  it("refuses a row that an unquoted comma has moved along", () => {
    const posted = (row) => readFiles(withFiles({ Posted: `Agreement,Side,Asset ID,Quantity\n${row}` }));
    expect(posted("CSA,VM,CASH,400,000").errors).toEqual(
      saying(/Posted!E2 This row has 5 fields and the header has 4/),
    );
    expect(posted("CSA,VM,CASH,1,000,000").errors).toHaveLength(1);
    expect(posted("CSA,VM,CASH,400000,0,400000.00,2%").book.posted).toEqual(clean.posted);
  });

  it("warns of a file that stops in the middle of a row", () => {
    expect(inventory(`${text}\nMORE,Cash,USD,25`).warnings).toEqual(saying(/only 4 of the header's 7 fields/));
  });

  it("keeps only the start of a file with far too many rows, and refuses it if the book needs it", () => {
    const long = (header, row) => `${header}\n${`${row}\n`.repeat(130_000)}"never parsed`;
    expect(inventory(long(text.split("\n")[0], "A,Cash,USD,1,,,")).errors).toEqual(
      saying(/"Inventory" is too large to read: it spans 130,002 rows/),
    );
    expect(content(readFiles(withFiles({ Ticks: long("Second,Tick", "1,2") })).book)).toEqual(clean);
  });

  it("does not count empty rows towards that limit", () => {
    const [{ rows, partial }] = workbookFromFiles([
      { name: "A.csv", bytes: Buffer.from(`a,b\n${",\n".repeat(130_000)}1,2`) },
    ]).sheets;
    expect([rows.at(-1), partial]).toEqual([["1", "2"], undefined]);
  });

  it("names an unclosed quote", () => {
    expect(refusal(() => inventory(text.replace("CASH", '"CASH')))).toMatch(
      /Inventory.csv has a quotation mark in row 2/,
    );
  });
});

describe(".xlsx files", () => {
  async function xlsx(change?) {
    const workbook = new ExcelJS.Workbook();
    for (const [name, table] of Object.entries(CLEAN)) workbook.addWorksheet(name).addRows(sheetOf(name, table).rows);
    change?.(workbook);
    return new Uint8Array(await workbook.xlsx.writeBuffer());
  }
  const readXlsx = (bytes) => readFiles([{ name: "Book.xlsx", bytes }]);
  const setting = (address, value, numFmt?) => (workbook) =>
    Object.assign(workbook.getWorksheet("Inventory").getCell(address), { value }, numFmt && { numFmt });
  const rewritten = (bytes, part, edit) =>
    zipSync({ ...unzipSync(bytes), [part]: strToU8(edit(strFromU8(unzipSync(bytes)[part]))) });

  it.each([
    ["a date", setting("F3", new Date("2030-06-30"))],
    ["a formula's result", setting("D3", { formula: "1000*3", result: 3000 })],
    ["rich text", setting("A3", { richText: [{ text: "BO", font: { bold: true } }, { text: "ND" }] })],
    ["a percentage", setting("G3", 0.002, "0.00%")],
    ["a formatted cell far away", setting("XFD1048576", null, "0.00")],
    ["a note far below", setting("A50000", "End of report")],
    ["a hidden row", (workbook) => (workbook.getWorksheet("Inventory").getRow(3).hidden = true)],
    ["a hidden sheet", (workbook) => (workbook.getWorksheet("Inventory").state = "hidden")],
    [
      "the 1904 system",
      (workbook) =>
        setting("F3", 47664 - 1462, "yyyy-mm-dd")(Object.assign(workbook, { properties: { date1904: true } })),
    ],
  ])("reads %s", async (_, change) => expect(content(readXlsx(await xlsx(change)).book)).toEqual(clean));

  it("reads an Excel table by its name, without its totals row", async () => {
    const bytes = await xlsx((workbook) => {
      const [header, ...rows] = sheetOf("", CLEAN.Posted).rows;
      workbook.removeWorksheet("Posted");
      workbook
        .addWorksheet("Today")
        .addTable({ name: "Pledged", ref: "C5", totalsRow: true, columns: header.map((name) => ({ name })), rows });
    });
    const { book, understanding } = readXlsx(bytes);
    expect(book.posted).toEqual(clean.posted);
    expect(understanding.tables.find(({ table }) => table === "Posted").found).toMatchObject({
      source: "Pledged",
      sheet: "Today",
      range: "C5:F6",
    });
  });

  it.each([
    [{ error: "#DIV/0!" }, /Inventory!G3 Funding bps holds the error value #DIV\/0!/],
    [{ formula: "NA()", result: { error: "#N/A" } }, /G3 Funding bps holds the error value #N\/A/],
    [{ formula: "10*2" }, /G3 Funding bps is a formula that was saved without its result/],
  ])("names the cell %j", async (value, pattern) =>
    expect(readXlsx(await xlsx(setting("G3", value))).errors).toEqual(saying(pattern)),
  );

  it.each([
    ['<c r="G3"><f>10*2</f><v></v></c>', /saved without its result/],
    ['<c r="G3" t="str"><f>10*2</f></c>', /saved without its result/],
    ['<c r="G3" t="e"><f>A1:A9</f><v>#SPILL!</v></c>', /holds the error value/],
  ])("names the cell %s", async (cell, pattern) => {
    const bytes = rewritten(await xlsx(), "xl/worksheets/sheet1.xml", (xml) => xml.replace(/<c r="G3".*?<\/c>/, cell));
    expect(readXlsx(bytes).errors).toEqual(saying(pattern));
  });

  it("tells a formula's result of 0 from the 0 that stands in for one", async () => {
    const zero = rewritten(await xlsx(), "xl/worksheets/sheet1.xml", (xml) =>
      xml.replace(/<c r="G3".*?<\/c>/, '<c r="G3"><f>A9</f><v>0</v></c>'),
    );
    expect(readXlsx(zero).book.positions[1].fundingBps).toBe(0);
    const pending = rewritten(zero, "xl/workbook.xml", (xml) => xml.replace("<calcPr", '<calcPr fullCalcOnLoad="1"'));
    expect(readXlsx(pending).errors).toEqual(saying(/G3 Funding bps is a formula that was saved without its result/));
  });

  it("warns of a file in manual calculation", async () => {
    const manual = rewritten(await xlsx(), "xl/workbook.xml", (xml) =>
      xml.replace("<calcPr", '<calcPr calcMode="manual"'),
    );
    expect(readXlsx(manual).warnings).toEqual(saying(/manual calculation/));
  });

  it("takes a formula that gives no text as blank", async () => {
    const bytes = rewritten(await xlsx(), "xl/worksheets/sheet1.xml", (xml) =>
      xml.replace(/<c r="G3".*?<\/c>/, '<c r="G3" t="str"><f>""</f><v></v></c>'),
    );
    expect(readXlsx(bytes).book.positions[1].fundingBps).toBe(0);
  });

  it("reads every row, whatever extent the file declares", async () => {
    const bytes = rewritten(await xlsx(), "xl/worksheets/sheet1.xml", (xml) =>
      xml.replace(/<dimension ref="[^"]*"/, '<dimension ref="A1"'),
    );
    expect(content(readXlsx(bytes).book)).toEqual(clean);
  });

  it("finds the mapping that was saved with the workbook", async () => {
    const mapping = { Posted: { source: null }, Inventory: { headerRow: 1, columns: { Price: { header: "Price" } } } };
    const bytes = await writeXlsx([mappingSheet(mapping)]);
    expect(readXlsx(bytes).understanding.mapping).toEqual(mapping);
  });

  it("refuses more than 100 MB unpacked, however small the file", async () => {
    const bytes = zipSync(
      { ...unzipSync(await xlsx()), "xl/worksheets/sheet9.xml": new Uint8Array(100 * 1024 * 1024) },
      { level: 1 },
    );
    expect(refusal(() => readXlsx(bytes))).toMatch(/over the limit of 100 MB unpacked/);
  });

  it("says what else a file is", async () => {
    const whole = await xlsx();
    const causes = [
      [new Uint8Array(), /is empty/],
      [whole.subarray(0, whole.length / 2), /damaged or incomplete/],
      [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1), /old .xls format, or is encrypted/],
      [zipSync({ "xl/workbook.bin": new Uint8Array(4) }), /is an .xlsb workbook/],
      [zipSync({ "content.xml": new Uint8Array(4) }), /is an OpenDocument file/],
      [strToU8("<html></html>"), /is not an .xlsx workbook or a CSV file/],
    ];
    for (const [bytes, pattern] of causes) expect(refusal(() => readXlsx(bytes))).toMatch(pattern);
    expect(refusal(() => readFiles([{ name: "Inventory.csv", bytes: whole }]))).toMatch(
      /an Excel workbook under another name/,
    );
    expect(refusal(() => readFiles([{ name: "~$Book.xlsx", bytes: whole }]))).toMatch(/is a lock file/);
    expect(refusal(() => readFiles(["a.xlsx", "b.xlsx"].map((name) => ({ name, bytes: whole }))))).toMatch(
      /are not one book/,
    );
  });
});

describe("a path", () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(path.join(tmpdir(), "crho-"))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it("gives a folder's tables, whatever else lies beside them", () => {
    for (const table of Object.keys(CLEAN))
      writeFileSync(path.join(folder, `${table.toLowerCase()}.CSV`), csvOf(table));
    for (const name of ["._Inventory.csv", "~$Inventory.csv", "result.xlsx"])
      writeFileSync(path.join(folder, name), Uint8Array.of(0, 5, 0, 22));
    writeFileSync(path.join(folder, "README.txt"), '"Draft: ask before use');
    mkdirSync(path.join(folder, "old.csv"));
    expect(content(readBook(workbookFromPath(folder)).book)).toEqual(clean);
  });

  it("says what is wrong with it", () => {
    expect(refusal(() => workbookFromPath(path.join(folder, "gone.xlsx")))).toMatch(/gone.xlsx does not exist/);
    writeFileSync(path.join(folder, "Book.xlsx"), "");
    expect(refusal(() => workbookFromPath(folder))).toMatch(
      /holds no CSV files. To read a workbook, name it: .*Book.xlsx/,
    );
  });
});
