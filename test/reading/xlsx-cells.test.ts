/** Files as programs other than Excel save them, spelt out as XML. */
import { strToU8, zipSync } from "fflate";
import { workbookFromXlsx } from "../../src/hosts/files/read-xlsx";
import { UNCALCULATED } from "../../src/tables/workbook";

const NONE = { error: UNCALCULATED };
const ON_LOAD = '<calcPr fullCalcOnLoad="1"/>';

function partsOf(rows, { settings = "", strings = "", styles = "", afterRows = "" } = {}) {
  const related = (type, target) => `<Relationship Id="${type}" Type="http://x/${type}" Target="${target}"/>`;
  const data = [rows].flat().map((cells) => (cells.startsWith("<row") ? cells : `<row>${cells}</row>`));
  return {
    "xl/workbook.xml": `<workbook><sheets><sheet name="A &amp; B" r:id="worksheet"/></sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${related("worksheet", "/xl/Sheet.xml")}${related("sharedStrings", "s.xml")}${related("styles", "styles.xml")}</Relationships>`,
    "xl/Sheet.xml": `<worksheet><sheetData>${data.join("\n")}</sheetData>${afterRows}</worksheet>`,
    "xl/s.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet>${styles}</styleSheet>`,
  };
}
const open = (parts, change = (name, xml) => [name, strToU8(xml)]) =>
  workbookFromXlsx(
    "Book.xlsx",
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => change(name, xml)))),
  );
const read = (rows, more?) => open(partsOf(rows, more));
const rowsOf = (rows, more?) => read(rows, more).sheets[0].rows;

describe("text", () => {
  it.each([
    ["Cr&#233;dit", "Crédit"],
    ["Cr&#xE9;dit é", "Crédit é"],
    ["&#134071;&#x20BB7;𠮷", "𠮷𠮷𠮷"],
    ["A&amp;amp;B &amp;#233; &amp;lt;", "A&amp;B &#233; &lt;"],
    ["a_x000D_b _x005F_x0041_", "a\rb _x0041_"],
    ["<![CDATA[<&amp;>]]>", "<&amp;>"],
    ["raw \x1a \uffff", "raw \x1a \uffff"],
    ["007", "007"],
  ])("stored as %j is %j, whether shared, inline or a formula's result", (stored, text) => {
    const cells = `<c t="s"><v>0</v></c><c t="inlineStr"><is><t>${stored}</t></is></c><c t="str"><f>X1</f><v>${stored}</v></c>`;
    expect(rowsOf(cells, { strings: `<si><t>${stored}</t></si>` })).toEqual([[text, text, text]]);
  });

  it("joins formatted runs, without their reading aids or the space between elements", () => {
    const runs = "\n <r><rPr><b/></rPr><t>東</t></r>\n <r><t>京</t></r><rPh><t>トウキョウ</t></rPh>";
    const cells = `<c t="s"><v>1</v></c><c t="inlineStr"><is>${runs}</is></c>`;
    expect(rowsOf(cells, { strings: `<si/><si>${runs}</si>` })).toEqual([["東京", "東京"]]);
  });
});

describe("a formula", () => {
  it.each([
    ["<c><f>X1</f></c>", NONE],
    ["<c><f>X1</f><v/></c>", NONE],
    ['<c t="str"><f>X1</f></c>', NONE],
    ['<c t="s"><f>X1</f></c>', NONE],
    ['<c t="b"><f>X1</f><v></v></c>', NONE],
    ['<c t="e"><f>X1</f></c>', NONE],
    ['<c t="inlineStr"><f>X1</f></c>', NONE],
    ['<c><f t="shared" si="0"/></c>', NONE],
    ['<c t="str"><f>X1</f><v/></c>', null],
    ["<c><f>X1</f><v>0</v></c>", 0],
    ["<c><f/></c>", null],
  ])("stored as %s gives %j", (cell, value) => expect(rowsOf(`${cell}<c><v>1</v></c>`)).toEqual([[value, 1]]));

  const placeholders = '<c><f>X1</f><v>0</v></c><c t="b"><f>X2</f><v>0</v></c><c t="str"><f>X3</f><v/></c>';

  it.each([{ settings: ON_LOAD }, { afterRows: '<sheetCalcPr fullCalcOnLoad="true"/>' }])(
    "has no result where the file awaits calculation and holds nothing but placeholders (%j)",
    (more) => expect(rowsOf(placeholders, more)).toEqual([[NONE, NONE, NONE]]),
  );

  it("keeps its 0 where another formula has a result, and the workbook is marked as in doubt", () => {
    const blanks = '<c t="str"><f t="shared" si="0">IF(X1,"",1)</f><v/></c><c t="str"><f t="shared" si="0"/><v/></c>';
    const { sheets, stale } = read(`${placeholders}${blanks}<c><f>X4</f><v>0.02</v></c>`, { settings: ON_LOAD });
    expect([sheets[0].rows, stale]).toEqual([[[0, false, NONE, null, null, 0.02]], "calculating"]);
  });

  it("that is a constant needs no calculating", () => {
    const { sheets, stale } = read('<c t="str"><f>""</f><v/></c><c><f>0%</f><v>0</v></c>', { settings: ON_LOAD });
    expect([sheets[0].rows, stale]).toEqual([[[null, 0]], undefined]);
  });

  const array = (range, result = "") => `<c><f t="array" ref="${range}">X1:Z2</f>${result}</c>`;
  const ZERO = "<c><v>0</v></c>";

  it.each([
    ["no result", [array("A1:A2"), ZERO, ZERO], "", [[NONE], [NONE], [0]]],
    ["placeholders", [array("A1:B1", "<v>0</v>") + ZERO + ZERO], ON_LOAD, [[NONE, NONE, 0]]],
    [
      "its first result alone",
      [array("A1:C2", "<v>5</v>")],
      "",
      [
        [5, NONE, NONE],
        [NONE, NONE, NONE],
      ],
    ],
    ["every result", [array("A1:A2", "<v>5</v>"), ZERO], "", [[5], [0]]],
  ])("that fills a range, saved with %s", (_, rows, settings, cells) =>
    expect(rowsOf(rows, { settings })).toEqual(cells),
  );

  it("that fills the whole sheet is refused", () => {
    expect(() => read(array("A1:XFD1048576"))).toThrow(/array formulas over too many cells/);
  });
});

it.each([
  ['<calcPr calcMode="manual"/>', "", "manual"],
  ['<calcPr calcCompleted="0"/>', "", "calculating"],
  ['<calcPr calcMode="autoNoTable"/>', ' t="dataTable" ref="A1"', "manual"],
  ['<calcPr calcMode="autoNoTable"/>', "", undefined],
  [ON_LOAD, "", undefined],
])("a workbook with %s and <f%s> is stale: %s", (settings, kind, stale) => {
  expect(read(`<c><f${kind}>X1</f><v>1</v></c>`, { settings }).stale).toBe(stale);
});

describe("a value", () => {
  it("takes its number format from the cell styles alone", () => {
    const styles =
      '<numFmts><numFmt numFmtId="164" formatCode="0.0&quot;%&quot;"/></numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><mc:AlternateContent><mc:Choice><xf numFmtId="1"/></mc:Choice>' +
      '<mc:Fallback><xf numFmtId="10"/></mc:Fallback></mc:AlternateContent><xf numFmtId="31"/></cellXfs>' +
      '<dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs>';
    const cells = [0, 1, 2, 3].map((style) => `<c s="${style}"><v>2</v></c>`).join("");
    const formatted = ['0.0"%"', "0.00%", "m/d/yy"].map((format) => ({ value: 2, format }));
    expect(rowsOf(cells, { styles })).toEqual([[2, ...formatted]]);
  });

  it.each([
    ["", 46_374.5],
    ['<workbookPr date1904="true"/>', 44_912.5],
  ])("stored as an ISO date under %j is day %d", (settings, value) => {
    expect(rowsOf('<c t="d"><v>2026-12-18T12:00:00Z</v></c>', { settings })).toEqual([
      [{ value, format: "yyyy-mm-dd" }],
    ]);
  });

  it("that is not the number it claims to be stays text, and an error keeps its name", () => {
    const cells = '<c><v>1,5</v></c><c><v>NaN</v></c><c><v> 1.5E+3 </v></c><c t="e"><v>#SPILL!</v></c>';
    expect(rowsOf(cells)).toEqual([["1,5", "NaN", 1500, { error: "#SPILL!" }]]);
  });

  it("without an address follows the one before it", () => {
    const rows = ['<row r="2"><c r="B2"><v>1</v></c><c/><c><v>2</v></c></row>', "<c><v>3</v></c>"];
    expect(rowsOf(rows)).toEqual([[], [null, 1, null, 2], [3]]);
  });
});

describe("the archive", () => {
  const parts = partsOf('<c t="s"><v>0</v></c>', { strings: "<si><t>é</t></si>" });

  it.each([
    ["prefixed elements", (name, xml) => [name, strToU8(xml.replace(/<(\/?)/g, "<$1x:"))]],
    ["UTF-16", (name, xml) => [name, Buffer.from(`\ufeff${xml}`, "utf16le")]],
    ["a line before the declaration", (name, xml) => [name, strToU8(`\ufeff\n<?xml version="1.0"?>${xml}`)]],
    ["backslashes and capitals in its names", (name, xml) => [name.replaceAll("/", "\\").toUpperCase(), strToU8(xml)]],
  ])("may have %s", (_, change) =>
    expect(open(parts, change).sheets).toMatchObject([{ name: "A & B", rows: [["é"]] }]),
  );

  it.each([
    ["a sheet cut short", { "xl/Sheet.xml": parts["xl/Sheet.xml"].replace("</sheetData></worksheet>", "") }],
    ["a missing string", { "xl/s.xml": "<sst/>" }],
    ["a missing sheet", { "xl/_rels/workbook.xml.rels": "<Relationships/>" }],
    ["a cell outside the sheet", partsOf('<c r="A9999999999"><v>1</v></c>')],
  ])("is refused with %s", (_, damage) => expect(() => open({ ...parts, ...damage })).toThrow(/Book.xlsx is damaged/));
});
