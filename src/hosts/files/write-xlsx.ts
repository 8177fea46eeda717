import ExcelJS from "exceljs";
import { HEADER_STYLE, INPUT_ROWS, layOut, type PlacedTable, TABLE_STYLE, TEXT_STYLES } from "../../report/geometry";
import { cellAddress } from "../../tables/address";
import type { OutputSheet, OutputValue } from "../../tables/layout";

const FONT = { name: "Calibri", size: 11 };
const colour = (rgb: string): Partial<ExcelJS.Color> => ({ argb: `FF${rgb}` });
const LINE_HEIGHT = 15;
// Excel refuses a file that goes past these.
const TALLEST_ROW = 409;
const LONGEST_PROMPT = 255;
const LONGEST_PROMPT_TITLE = 32;

/** The format reads `_x0041_` as "A", so text that looks like that has its underscore escaped. */
const escaped = (value: OutputValue): OutputValue =>
  typeof value === "string" ? value.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_") : value;

/** exceljs has this, and its types leave it out. One rule for a range is far smaller than one for each cell. */
type Validated = ExcelJS.Worksheet & { dataValidations: { add(range: string, rule: object): void } };

function addGuidance(worksheet: ExcelJS.Worksheet, { table, headerRow, values }: PlacedTable): void {
  table.columns.forEach(({ header, help, choices }, c) => {
    if (!help && !choices) return;
    const { dataValidations } = worksheet as Validated;
    const prompt = help && {
      showInputMessage: true,
      promptTitle: header.slice(0, LONGEST_PROMPT_TITLE),
      prompt: help.slice(0, LONGEST_PROMPT),
    };
    if (prompt) dataValidations.add(cellAddress(headerRow, c), { type: "any", ...prompt });
    const body = `${cellAddress(headerRow + 1, c)}:${cellAddress(headerRow + Math.max(values.length, INPUT_ROWS), c)}`;
    // The list offers and does not insist: the reader takes other spellings too.
    if (choices)
      dataValidations.add(body, { type: "list", allowBlank: true, formulae: [`"${choices.join(",")}"`], ...prompt });
  });
}

function addTable(worksheet: ExcelJS.Worksheet, placed: PlacedTable, name: string): void {
  const { table, headerRow, columns, values, numberFormats } = placed;
  worksheet.addTable({
    name,
    ref: cellAddress(headerRow, 0),
    style: { theme: TABLE_STYLE, showRowStripes: true },
    columns: table.columns.map(({ header }) => ({ name: header, filterButton: !table.rowFormats })),
    rows: values.map((row) => row.map(escaped)),
  });
  columns.forEach(({ align, indent, wrap }, c) => {
    worksheet.getCell(headerRow + 1, c + 1).style = {
      font: { ...FONT, bold: true, color: colour(HEADER_STYLE.color) },
      fill: { type: "pattern", pattern: "solid", fgColor: colour(HEADER_STYLE.fill) },
      alignment: { horizontal: align, indent },
    };
    // Cells that share a style object are written several times faster.
    const styles = new Map<string, Partial<ExcelJS.Style>>();
    numberFormats.forEach((formats, r) => {
      const numFmt = formats[c];
      if (!styles.has(numFmt))
        styles.set(numFmt, { numFmt, alignment: { horizontal: align, indent, vertical: "top", wrapText: wrap } });
      worksheet.getCell(headerRow + 2 + r, c + 1).style = styles.get(numFmt)!;
    });
  });
  // Not every program fits a row to its text on opening.
  placed.lines.forEach((lines, r) => {
    if (lines > 1) worksheet.getRow(headerRow + 2 + r).height = Math.min(lines * LINE_HEIGHT, TALLEST_ROW);
  });
  addGuidance(worksheet, placed);
}

/** A string is stored as a string, so nothing that a user typed can become a formula or a number. */
export async function writeXlsx(sheets: readonly OutputSheet[]): Promise<Uint8Array> {
  const workbook = new ExcelJS.Workbook();
  workbook.creator = workbook.lastModifiedBy = "CRHO";
  const tableNames = new Set<string>();
  const unique = (name: string, copy = 1): string => {
    const candidate = copy > 1 ? `${name}_${copy}` : name;
    if (tableNames.has(candidate.toLowerCase())) return unique(name, copy + 1);
    tableNames.add(candidate.toLowerCase());
    return candidate;
  };
  for (const sheet of sheets) {
    const { texts, tables, widths, frozenRows } = layOut(sheet);
    const isInput = sheet.kind === "input";
    const worksheet = workbook.addWorksheet(sheet.name, {
      views: [{ state: "frozen", ySplit: frozenRows, showGridLines: isInput }],
      pageSetup: {
        orientation: "landscape",
        fitToPage: true,
        fitToHeight: 0,
        printTitlesRow: `${frozenRows}:${frozenRows}`,
      },
    });
    // What is typed under an input table keeps its column's format, and so an identifier its leading zeros.
    worksheet.columns = widths.map((width, c) => ({
      width,
      style: isInput ? { numFmt: tables[0].columns[c]?.numberFormat } : {},
    }));
    for (const { row, text, style } of texts) {
      const { bold, size, color } = TEXT_STYLES[style];
      const cell = worksheet.getCell(row + 1, 1);
      cell.value = escaped(text);
      cell.style = { font: { ...FONT, bold, size, color: colour(color) } };
    }
    for (const table of tables) addTable(worksheet, table, unique(table.name));
  }
  return new Uint8Array(await workbook.xlsx.writeBuffer());
}
