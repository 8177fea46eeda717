import { layOut } from "../../report/geometry";
import type { OutputSheet } from "../../tables/layout";
import { sheetReference } from "../sheet-links";
import { tableNamer } from "../table-names";
import { createPackageWriter, type Part } from "./xlsx/write-package";
import { type SharedLists, tableXml, worksheetXml } from "./xlsx/write-sheet";
import { createStyleList } from "./xlsx/write-styles";
import { element, escapeText, RELATIONSHIP_NAMESPACE, SPREADSHEET_NAMESPACE } from "./xlsx/xml";

/** Excel refuses a whole file for one such name. */
function checkNames(sheets: readonly OutputSheet[]): void {
  const seen = new Set<string>();
  for (const { name } of sheets) {
    const isValid = /^(?!')[^/\\?*:[\]]{1,31}(?<!')$/.test(name) && !seen.has(name.toLowerCase());
    if (!isValid) throw new Error(`A sheet cannot be named "${name}": Excel forbids that name, or it is taken.`);
    seen.add(name.toLowerCase());
  }
}

function* sharedStringsXml(strings: Iterable<string>): Generator<string> {
  yield `<sst xmlns="${SPREADSHEET_NAMESPACE}">`;
  for (const text of strings) yield `<si><t xml:space="preserve">${escapeText(text)}</t></si>`;
  yield "</sst>";
}

/** `printedRows` gives, for each sheet, the row to repeat at the top of every printed page. */
function workbookXml(sheets: readonly OutputSheet[], printedRows: readonly number[]): string {
  // A workbook opens on a visible sheet, and must have one.
  const activeTab = Math.max(
    0,
    sheets.findIndex(({ hidden }) => !hidden),
  );
  const listed = sheets.map(({ name, hidden }, s) => {
    const state = hidden && s !== activeTab ? "hidden" : undefined;
    return element("sheet", { name, sheetId: s + 1, state, "r:id": `rId${s + 1}` });
  });
  const printTitles = printedRows.map((row, s) => {
    const reference = escapeText(sheetReference(sheets[s].name, `$${row}:$${row}`));
    return element("definedName", { name: "_xlnm.Print_Titles", localSheetId: s }, reference);
  });
  return element("workbook", { xmlns: SPREADSHEET_NAMESPACE, "xmlns:r": RELATIONSHIP_NAMESPACE }, [
    element("bookViews", {}, element("workbookView", { activeTab })),
    element("sheets", {}, listed),
    element("definedNames", {}, printTitles),
  ]);
}

/** The sheets as an .xlsx file, written a row at a time. */
export async function writeXlsx(sheets: readonly OutputSheet[]): Promise<Uint8Array> {
  checkNames(sheets);
  const xlsx = createPackageWriter();
  const strings = new Map<string, number>();
  const lists: SharedLists = {
    styles: createStyleList(),
    stringIndex: (text) => strings.get(text) ?? strings.set(text, strings.size).size - 1,
  };
  const uniqueName = tableNamer([]);
  const printedRows: number[] = [];
  let tableCount = 0;
  const worksheets = sheets.map((sheet, s): Part => {
    const geometry = layOut(sheet);
    printedRows.push(geometry.frozenRows);
    const tables = geometry.tables.map((table) => {
      const id = ++tableCount;
      return xlsx.add({ path: `xl/tables/table${id}.xml`, type: "table" }, tableXml(table, uniqueName(table.name), id));
    });
    const part = { path: `xl/worksheets/sheet${s + 1}.xml`, type: "worksheet" } as const;
    return xlsx.add(part, worksheetXml(sheet, geometry, lists), tables);
  });
  const children = [
    ...worksheets,
    xlsx.add({ path: "xl/styles.xml", type: "styles" }, lists.styles.toXml()),
    xlsx.add({ path: "xl/sharedStrings.xml", type: "sharedStrings" }, sharedStringsXml(strings.keys())),
  ];
  const workbook = { path: "xl/workbook.xml", type: "officeDocument" } as const;
  return xlsx.finish(xlsx.add(workbook, workbookXml(sheets, printedRows), children));
}
