import * as XLSX from "@e965/xlsx";
import ExcelJS from "exceljs";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { readdirSync } from "node:fs";
import { generateBook } from "../../bench/generate";
import { generateWorkbook } from "../../bench/generate-workbook";
import samples from "../../samples/index.json";
import series from "../../samples/replay/index.json";
import { checkAllocation } from "../../src/rules/check";
import { readBook } from "../../src/reading/read-book";
import { valueBook } from "../../src/book/valuation";
import { workbookFromFiles } from "../../src/hosts/files/read-bytes";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { writeXlsx } from "../../src/hosts/files/write-xlsx";
import { sampleSheets } from "../../src/report/new-book/sample-sheets";
import { templateSheets } from "../../src/report/new-book/template";
import { bookIn, sampleBook, samplePath, solve } from "../support/results";

const withoutPlaces = (book) => JSON.parse(JSON.stringify(book, (key, value) => (key === "place" ? undefined : value)));
const today = (book) => checkAllocation(valueBook(book), valueBook(book).today);
const partOf = (bytes, name) => strFromU8(unzipSync(bytes)[name]);

describe("the .xlsx writer, as another library reads it", () => {
  const texts = ["=1+1", "+44", "-x", "@SUM(A1)", "037833100", "34540E71", "a_x0041_b", "<&>"];
  const columns = [
    { header: "ID", format: "text" },
    { header: "Amount", format: "money" },
    { header: "Date", format: "date" },
  ];
  const table = { title: "Lines", columns, rows: texts.map((text) => [text, 1234567.891, "2026-12-18"]) };
  const sheet = { name: "One", kind: "result", notes: ["A note."], tables: [table] };

  test("text stays text, and numbers and dates get their formats", async () => {
    const cells = XLSX.read(await writeXlsx([sheet])).Sheets.One;
    expect(cells.A1.v).toBe("CRHO · One");
    texts.forEach((text, r) => expect(cells[`A${6 + r}`]).toMatchObject({ t: "s", v: text }));
    expect(Object.values(cells).filter((cell) => cell.f)).toEqual([]);
    expect([cells.B6.w, cells.C6.v, cells.C6.w]).toEqual(["1,234,567.89", 46374, "2026-12-18"]);
  });

  test("each table is an Excel table with a name of its own, under a frozen header", async () => {
    const bytes = await writeXlsx([sheet, { ...sheet, name: "Two", tables: [{ ...table, rows: [] }] }]);
    expect(partOf(bytes, "xl/tables/table1.xml")).toMatch(/name="CRHO_Lines".* ref="A5:C13"/);
    expect(partOf(bytes, "xl/tables/table2.xml")).toMatch(/name="CRHO_Lines_2".* ref="A5:C6"/);
    expect(partOf(bytes, "xl/worksheets/sheet1.xml")).toMatch(/<pane ySplit="5"[^>]*state="frozen"/);
  });

  test("any text is read back as it was written", async () => {
    const awkward = [
      "_x0041_",
      "_x0041",
      "_",
      "x005F_",
      "\r",
      "\n",
      " ",
      "\x1a",
      "\0",
      "\ud800",
      "\uffff",
      "𠮷",
      "&amp;",
      "]]>",
    ];
    const text = fc.string({ unit: fc.constantFrom(...awkward), minLength: 1 });
    const rows = fc.sample(text, { seed: 1, numRuns: 500 }).map((value) => [value]);
    const bytes = await writeXlsx([{ ...sheet, tables: [{ ...table, columns: [columns[0]], rows }] }]);
    expect(workbookFromFiles([{ name: "a.xlsx", bytes }]).sheets[0].rows.slice(5)).toEqual(rows);
  });

  test("a sheet may be hidden, and the workbook opens on one that is not", async () => {
    const opened = async (...hidden) => {
      const bytes = await writeXlsx(hidden.map((each, s) => ({ ...sheet, name: `S${s}`, hidden: each })));
      const { worksheets, views } = await new ExcelJS.Workbook().xlsx.load(bytes);
      return [...worksheets.map(({ state }) => state), views[0].activeTab];
    };
    expect(await opened(true, false, true)).toEqual(["hidden", "visible", "hidden", 1]);
    expect(await opened(true, true)).toEqual(["visible", "hidden", 0]);
  });

  test("every line of a note, and a cell of text, may link to another sheet", async () => {
    const notes = ["Plain.", "word ".repeat(30), "Plain too."];
    const links = [{ note: 1 }, { table: 0, row: 1, column: 0 }, { table: 0, row: 1, column: 1 }].map((from) => ({
      from,
      to: "Al's",
    }));
    const cells = XLSX.read(
      await writeXlsx([
        { ...sheet, notes, links },
        { ...sheet, name: "Al's" },
      ]),
    ).Sheets.One;
    const linked = Object.entries(cells).filter(([, cell]) => cell.l);
    expect(linked.map(([address, { l }]) => [address, l.Target])).toEqual(
      ["A3", "A4", "A10"].map((address) => [address, "#'Al''s'!A1"]),
    );
    expect([cells.A10.v, cells.B10.v]).toEqual(["+44", 1234567.891]);
  });

  test.each(["a/b", "x".repeat(32), "'quoted'", "ONE"])(
    "a sheet named %s is refused, as Excel would refuse the file",
    (name) => expect(writeXlsx([sheet, { ...sheet, name }])).rejects.toThrow(/cannot be named/),
  );

  test("the template has header help and drop-down lists that Excel accepts", async () => {
    const sheets = templateSheets();
    const index = sheets.findIndex(({ name }) => name === "Requirements");
    const xml = partOf(await writeXlsx(sheets), `xl/worksheets/sheet${index + 1}.xml`);
    expect(xml).toMatch(/<dataValidation [^>]*promptTitle="Agreement"/);
    expect(xml).toMatch(/<dataValidation type="list"[^>]*><formula1>&quot;VM,SIMM,Grid/);
  });
});

describe.each(samples)("the sample $name", ({ name, files }) => {
  test("is listed with its files, reads without a warning, and is the same book as a workbook", async () => {
    expect(files.toSorted()).toEqual(readdirSync(samplePath(name)).sort());
    const workbook = workbookFromPath(samplePath(name));
    const { book, problems } = readBook(workbook);
    expect(problems.filter(({ severity }) => severity !== "info")).toEqual([]);
    const bytes = await writeXlsx(sampleSheets(workbook));
    expect(withoutPlaces(bookIn(workbookFromFiles([{ name: "a.xlsx", bytes }])))).toEqual(withoutPlaces(book));
  });

  test("can be certified", async () => {
    expect((await solve(sampleBook(name), { gap: 0.5, frontierPoints: 0 })).status).toBe("certified");
  });
});

test("the starter, and the desk on each day of the series, keep every rule", () => {
  for (const name of ["starter", ...series.days.map((day) => `replay/${day}`)])
    expect(today(sampleBook(name)).breaches).toEqual([]);
  for (const day of series.days) expect(readdirSync(samplePath("replay", day)).sort()).toEqual(series.files);
});

test.each([{}, { posted: false }, { scarce: true, cashInCents: true }, { largeLots: true, tightLimits: true }])(
  "a generated book follows its seed, and is the same as tables (%j)",
  (knobs) => {
    const recipe = { seed: 3, positions: 60, agreements: 6, ...knobs };
    expect(generateBook(recipe)).toEqual(generateBook(recipe));
    expect(generateBook(recipe)).not.toEqual(generateBook({ ...recipe, seed: 4 }));
    const [read, made] = [today(bookIn(generateWorkbook(recipe))), today(generateBook(recipe))];
    expect([read.cost, read.shortfall, read.breaches.length]).toEqual([
      made.cost,
      made.shortfall,
      made.breaches.length,
    ]);
  },
);
