/** A sheet's geometry as calls to Excel. */
import { HEADER_STYLE, INPUT_ROWS, TABLE_STYLE, TEXT_STYLES } from "../../report/geometry";
import type { PlacedTable, PlacedText, SheetGeometry } from "../../report/geometry";
import type { OutputColumn, OutputSheet, OutputValue } from "../../tables/layout";
import { type PlacedLink, sheetReference } from "../sheet-links";
import type { Step } from "./steps";

type Part = Omit<Step, "sheetId">;

const BYTES_A_CALL = 250;
const BYTES_A_BLOCK = 20_000;
/** The longest texts that data validation takes. */
const LONGEST = { title: 32, message: 255, list: 255 };

const calls = (count: number, queue: Part["queue"]): Part => ({ bytes: count * BYTES_A_CALL, queue });

/** Excel takes a leading apostrophe for a sign that text follows, and drops it. */
const literal = (value: OutputValue): OutputValue =>
  typeof value === "string" && value.startsWith("'") ? `'${value}` : value;

/** The format goes first: in a cell formatted as text, `=1+1` and `007` stay as they are. */
function put(range: Excel.Range, formats: readonly (readonly string[])[], values: PlacedTable["values"]): void {
  range.numberFormat = formats as string[][];
  range.values = values.map((row) => row.map(literal));
}

function textPart({ row, text, style }: PlacedText): Part {
  const { bold, size, color } = TEXT_STYLES[style];
  return calls(10, (sheet) => {
    const cell = sheet.getRangeByIndexes(row, 0, 1, 1);
    put(cell, [["@"]], [[text]]);
    Object.assign(cell.format.font, { bold, size, color: `#${color}` });
  });
}

function cellParts({ headerRow, table, values, numberFormats }: PlacedTable): Part[] {
  const headers = table.columns.map(({ header }) => header);
  const [rows, formats] = [
    [headers, ...values],
    [headers.map(() => "@"), ...numberFormats],
  ];
  const parts: Part[] = [];
  for (let end = 0; end < rows.length;) {
    const start = end;
    let bytes = 6 * BYTES_A_CALL;
    while (end < rows.length && bytes < BYTES_A_BLOCK) bytes += JSON.stringify([rows[end], formats[end++]]).length;
    const [blockFormats, block] = [formats.slice(start, end), rows.slice(start, end)];
    parts.push({
      bytes,
      queue: (sheet) =>
        put(sheet.getRangeByIndexes(headerRow + start, 0, block.length, headers.length), blockFormats, block),
    });
  }
  return parts;
}

function addHelp({ dataValidation }: Excel.Range, { header, help }: OutputColumn): void {
  if (!help) return;
  const message = help.length > LONGEST.message ? `${help.slice(0, LONGEST.message - 1)}…` : help;
  dataValidation.prompt = { showPrompt: true, title: header.slice(0, LONGEST.title), message };
}

function addChoices({ dataValidation }: Excel.Range, { choices = [] }: OutputColumn): void {
  const source = choices.join(",");
  if (!source || source.length > LONGEST.list) return;
  dataValidation.rule = { list: { inCellDropDown: true, source } };
  // The reader knows synonyms that the list does not, and names what it cannot read.
  dataValidation.errorAlert = { showAlert: false, style: "Information", title: "", message: "" };
}

/** `reach` rows below the header are made ready, which on an input sheet is more than are filled. */
function columnParts({ headerRow, table, columns, values }: PlacedTable, reach: number): Part[] {
  return columns.map(({ numberFormat, align, indent, wrap }, c) =>
    calls(16, (sheet) => {
      const header = sheet.getRangeByIndexes(headerRow, c, 1, 1);
      const body = sheet.getRangeByIndexes(headerRow + 1, c, reach, 1);
      for (const { format } of [header, body]) {
        format.horizontalAlignment = align === "left" ? "Left" : "Right";
        if (indent) format.indentLevel = indent;
      }
      if (wrap) body.format.wrapText = true;
      addHelp(header, table.columns[c]);
      addChoices(body, table.columns[c]);
      if (reach === values.length) return;
      body.numberFormat = [[numberFormat]];
      addHelp(body, table.columns[c]);
    }),
  );
}

function tablePart({ headerRow, columns, values }: PlacedTable, name: string): Part {
  return calls(18, (sheet) => {
    const range = sheet.getRangeByIndexes(headerRow, 0, values.length + 1, columns.length);
    range.format.verticalAlignment = "Top";
    Object.assign(sheet.tables.add(range, true), { name, style: TABLE_STYLE });
    const { format } = range.getRow(0);
    format.wrapText = true;
    format.fill.color = `#${HEADER_STYLE.fill}`;
    Object.assign(format.font, { bold: true, color: `#${HEADER_STYLE.color}` });
  });
}

/** Excel gives the cell the look of a link. Without `textToDisplay` it would show the link's address. */
export function addLink(worksheet: Excel.Worksheet, { row, column, text, sheet }: PlacedLink): void {
  const hyperlink = { documentReference: sheetReference(sheet, "A1"), textToDisplay: text };
  worksheet.getRangeByIndexes(row, column, 1, 1).hyperlink = hyperlink;
}

/** Everything but the charts and the links. `uniqueName` makes a table's name one that the workbook does not have. */
export function sheetParts(
  kind: OutputSheet["kind"],
  { texts, tables, widths, frozenRows }: SheetGeometry,
  uniqueName: (name: string) => string,
): Part[] {
  const reachOf = (table: PlacedTable): number =>
    kind === "input" && table === tables.at(-1) ? table.values.length + INPUT_ROWS : table.values.length;
  return [
    ...tables.flatMap((table) => columnParts(table, reachOf(table))),
    ...texts.map(textPart),
    ...tables.flatMap((table) => [...cellParts(table), tablePart(table, uniqueName(table.name))]),
    // After the tables, since adding one widens its columns. A character is 7 pixels, and a pixel 0.75 points.
    ...widths.map((width, c) =>
      calls(4, (sheet) => void (sheet.getRangeByIndexes(0, c, 1, 1).format.columnWidth = (7 * width + 5) * 0.75)),
    ),
    // Wrapped rows were fitted to the narrow columns that they were written in.
    ...tables.map(({ headerRow, columns, values }) =>
      calls(4, (sheet) =>
        sheet.getRangeByIndexes(headerRow, 0, values.length + 1, columns.length).format.autofitRows(),
      ),
    ),
    calls(4, (sheet) => {
      sheet.freezePanes.freezeRows(frozenRows);
      if (kind === "result") sheet.showGridlines = false;
    }),
  ];
}
