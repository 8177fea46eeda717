import type { Cell, Sheet, Workbook } from "../../tables/workbook";
import { FileError } from "./read-error";
import { markUncalculated } from "./xlsx/formula-results";
import { readNumberFormats } from "./xlsx/number-formats";
import { openPackage, type Package } from "./xlsx/open-package";
import { areaOf, readCells, readSharedStrings, type StoredSheet } from "./xlsx/read-cells";
import { type Attributes, elementsOf, isFalse, isTrue, unescapeText } from "./xlsx/xml";

const NO_CELLS: readonly Cell[] = [];
/** Counted with the cells to their left, which a row holds too. */
const MOST_ARRAY_CELLS = 50_000_000;

/** Fills the gaps with blanks, and drops the blanks at the end of each row and the empty rows at the foot. */
function rowsOf({ cells }: StoredSheet): Sheet["rows"] {
  const rows = Array.from(cells, (row) => {
    if (!row) return NO_CELLS;
    for (let c = 0; c < row.length; c++) if (row[c] === undefined || row[c] === "") row[c] = null;
    while (row.at(-1) === null) row.pop();
    return row as Cell[];
  });
  while (rows.at(-1)?.length === 0) rows.pop();
  return rows;
}

/** The Excel tables on a sheet. A table's totals row is part of its range. */
function tablesOn({ read, relationshipsOf }: Package, sheetPart: string): Sheet["tables"] {
  return relationshipsOf(sheetPart).flatMap(({ type, part }) => {
    const table = type === "table" ? elementsOf(read(part))[0]?.attributes : undefined;
    // A table without a header row is only formatting: its header, if any, is on the sheet above it.
    return table?.ref && table.headerRowCount !== "0"
      ? [{ name: table.displayName ?? table.name ?? "", area: areaOf(table.ref) }]
      : [];
  });
}

function isManual({ calcMode }: Attributes, sheets: readonly StoredSheet[]): boolean {
  if (calcMode !== "autoNoTable") return calcMode === "manual";
  return sheets.some(({ formulas }) => formulas.some(({ isDataTable }) => isDataTable));
}

/** A few bytes can declare an array formula that fills a whole sheet, each cell of which would have to be marked. */
function checkArrayFormulas(file: string, sheets: readonly StoredSheet[]): void {
  const ranges = sheets.flatMap(({ formulas }) => formulas.filter(({ area }) => area.rowCount > 1));
  const cells = ranges.reduce((sum, { area }) => sum + area.rowCount * (area.column + area.columnCount), 0);
  if (cells <= MOST_ARRAY_CELLS) return;
  throw new FileError(file, "has array formulas over too many cells to read. Shorten them, or paste their values.");
}

function readWorkbook(file: string, xlsx: Package): Workbook {
  const elements = elementsOf(xlsx.read(xlsx.workbookPart));
  const settingsIn = (name: string): Attributes =>
    elements.find((element) => element.name === name && element.parent === "workbook")?.attributes ?? {};
  const relationships = xlsx.relationshipsOf(xlsx.workbookPart);
  const readPart = (type: string): Uint8Array | undefined =>
    xlsx.read(relationships.find((each) => each.type === type)?.part ?? `xl/${type.toLowerCase()}.xml`);
  const context = {
    dateSystem: isTrue(settingsIn("workbookPr").date1904) ? 1904 : 1900,
    strings: readSharedStrings(readPart("sharedStrings")),
    numberFormats: readNumberFormats(readPart("styles")),
  } as const;

  const listed = elements.filter(({ parent }) => parent === "sheets");
  if (!listed.length) throw new RangeError("The workbook lists no sheet.");
  const found = listed.flatMap(({ attributes }) => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    // Old macro modules are listed as sheets, and have no part.
    if (id === "") return [];
    const part = relationships.find((each) => each.id === id)?.part;
    const bytes = xlsx.read(part);
    if (!part || !bytes) throw new RangeError("A sheet is missing from the archive.");
    return [{ attributes, part, stored: readCells(bytes, context) }];
  });

  const calculation = settingsIn("calcPr");
  const storedSheets = found.map(({ stored }) => stored);
  checkArrayFormulas(file, storedSheets);
  const unfinished =
    markUncalculated(storedSheets, isTrue(calculation.fullCalcOnLoad)) || isFalse(calculation.calcCompleted);
  const stale = isManual(calculation, storedSheets) ? "manual" : unfinished ? "calculating" : undefined;
  const sheets = found.map(({ attributes: { name = "", state = "visible" }, part, stored }): Sheet => ({
    name: unescapeText(name),
    origin: { row: 0, column: 0 },
    rows: rowsOf(stored),
    tables: tablesOn(xlsx, part),
    merges: stored.merges,
    hidden: state !== "visible",
  }));
  return { sheets, dateSystem: context.dateSystem, ...(stale && { stale }) };
}

/** The values of an .xlsx or .xlsm file. No formula is calculated and no macro is run. */
export function workbookFromXlsx(file: string, bytes: Uint8Array): Workbook {
  try {
    return readWorkbook(file, openPackage(file, bytes));
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError(file, "is damaged or incomplete. Open it in Excel and save it again as .xlsx.");
  }
}
