/** A sheet's geometry as the XML of a worksheet and its tables. Excel insists on the order of the elements. */
import { HEADER_STYLE, INPUT_ROWS, TABLE_STYLE, TEXT_STYLES } from "../../../report/geometry";
import type { PlacedTable, SheetGeometry } from "../../../report/geometry";
import { cellAddress } from "../../../tables/address";
import type { OutputSheet, OutputValue } from "../../../tables/layout";
import { LINK_COLOR, placeLinks, sheetReference } from "../../sheet-links";
import type { CellStyle, StyleList } from "./write-styles";
import { countedList, element, escapeText, RELATIONSHIP_NAMESPACE, SPREADSHEET_NAMESPACE } from "./xml";

/** The lists that a workbook's sheets have in common. */
export interface SharedLists {
  readonly styles: StyleList;
  readonly stringIndex: (text: string) => number;
}

const LINE_HEIGHT = 15;
// Excel refuses a file that goes past these.
const TALLEST_ROW = 409;
const LONGEST = { prompt: 255, promptTitle: 32, list: 255 };

const rangeOf = (row: number, column: number, lastRow: number, lastColumn: number): string =>
  `${cellAddress(row, column)}:${cellAddress(lastRow, lastColumn)}`;

/** `name` and `id` are unique in the workbook. */
export function tableXml({ table, headerRow, values }: PlacedTable, name: string, id: number): string {
  const ref = rangeOf(headerRow, 0, headerRow + values.length, table.columns.length - 1);
  return element("table", { xmlns: SPREADSHEET_NAMESPACE, id, name, displayName: name, ref, totalsRowShown: false }, [
    // Rows that each hold another kind of figure are not for sorting or filtering.
    table.rowFormats ? "" : element("autoFilter", { ref }),
    countedList(
      "tableColumns",
      table.columns.map(({ header }, c) => element("tableColumn", { id: c + 1, name: header })),
    ),
    element("tableStyleInfo", { name: TABLE_STYLE, showRowStripes: true }),
  ]);
}

/** Help for each header, and drop-down lists. A list offers and does not insist: the reader takes other spellings. */
function validations({ table, headerRow, values }: PlacedTable): string[] {
  return table.columns.flatMap(({ header, help, choices = [] }, c) => {
    const prompt = help && {
      showInputMessage: true,
      promptTitle: header.slice(0, LONGEST.promptTitle),
      prompt: help.slice(0, LONGEST.prompt),
    };
    const found = prompt ? [element("dataValidation", { ...prompt, sqref: cellAddress(headerRow, c) })] : [];
    const list = choices.join(",");
    if (!list || list.length > LONGEST.list) return found;
    const sqref = rangeOf(headerRow + 1, c, headerRow + Math.max(values.length, INPUT_ROWS), c);
    const source = element("formula1", {}, escapeText(`"${list.replaceAll('"', '""')}"`));
    return [...found, element("dataValidation", { type: "list", allowBlank: true, ...prompt, sqref }, source)];
  });
}

/** A string is stored as a string, so nothing that a user typed can become a formula or a number. */
function cellXml(address: string, value: OutputValue, style: number, { stringIndex }: SharedLists): string {
  if (value === null) return `<c r="${address}" s="${style}"/>`;
  if (typeof value === "number") return `<c r="${address}" s="${style}"><v>${value}</v></c>`;
  return `<c r="${address}" s="${style}" t="s"><v>${stringIndex(value)}</v></c>`;
}

const asLink = (style: CellStyle): CellStyle => ({
  ...style,
  font: { ...style.font, color: LINK_COLOR, underline: true },
});

function* tableRows(placed: PlacedTable, linked: ReadonlySet<string>, lists: SharedLists): Generator<string> {
  const { table, headerRow, columns, values, numberFormats, lines } = placed;
  const headers = columns.map(({ align, indent }, c) => {
    const font = { bold: true, color: HEADER_STYLE.color };
    const style = lists.styles.indexOf({ font, fill: HEADER_STYLE.fill, alignment: { horizontal: align, indent } });
    return cellXml(cellAddress(headerRow, c), table.columns[c].header, style, lists);
  });
  yield element("row", { r: headerRow + 1 }, headers);

  // Finding a style takes longer than writing a cell, so each column remembers its own.
  const known = columns.map(() => new Map<string, number>());
  function styleAt(address: string, c: number, numberFormat: string): number {
    const { align, indent, wrap } = columns[c];
    const style = { numberFormat, alignment: { horizontal: align, indent, vertical: "top", wrapText: wrap } } as const;
    if (linked.has(address)) return lists.styles.indexOf(asLink(style));
    if (!known[c].has(numberFormat)) known[c].set(numberFormat, lists.styles.indexOf(style));
    return known[c].get(numberFormat)!;
  }
  for (const [r, row] of values.entries()) {
    const cells = row.map((value, c) => {
      const address = cellAddress(headerRow + 1 + r, c);
      return cellXml(address, value, styleAt(address, c, numberFormats[r][c]), lists);
    });
    // Not every program fits a row to its text on opening.
    const height = lines[r] > 1 && { ht: Math.min(lines[r] * LINE_HEIGHT, TALLEST_ROW), customHeight: true };
    yield element("row", { r: headerRow + 2 + r, ...height }, cells);
  }
}

function* rows({ texts, tables }: SheetGeometry, linked: ReadonlySet<string>, lists: SharedLists): Generator<string> {
  const blocks = [...texts, ...tables.map((table) => ({ row: table.headerRow, table }))].sort((a, b) => a.row - b.row);
  for (const block of blocks) {
    if ("table" in block) yield* tableRows(block.table, linked, lists);
    else {
      const [address, style] = [cellAddress(block.row, 0), { font: TEXT_STYLES[block.style] }];
      const index = lists.styles.indexOf(linked.has(address) ? asLink(style) : style);
      yield element("row", { r: block.row + 1 }, cellXml(address, block.text, index, lists));
    }
  }
}

/** The worksheet a row at a time. Its tables are `rId1`, `rId2` and so on. */
export function* worksheetXml(sheet: OutputSheet, geometry: SheetGeometry, lists: SharedLists): Generator<string> {
  const { texts, tables, widths, frozenRows } = geometry;
  const isInput = sheet.kind === "input";
  const links = placeLinks(sheet, geometry).map((link) => ({ ...link, ref: cellAddress(link.row, link.column) }));
  const lastRow = Math.max(texts.at(-1)?.row ?? 0, ...tables.map(({ headerRow, values }) => headerRow + values.length));
  const pane = {
    ySplit: frozenRows,
    topLeftCell: cellAddress(frozenRows, 0),
    activePane: "bottomLeft",
    state: "frozen",
  };
  const view = element("sheetView", { showGridLines: isInput, workbookViewId: 0 }, element("pane", pane));
  const columns = widths.map((width, c) => {
    // What is typed under an input table keeps its column's format, and so an identifier its leading zeros.
    const style = isInput ? lists.styles.indexOf({ numberFormat: tables[0].columns[c]?.numberFormat }) : undefined;
    return element("col", { min: c + 1, max: c + 1, width, style, customWidth: true });
  });

  yield `<worksheet xmlns="${SPREADSHEET_NAMESPACE}" xmlns:r="${RELATIONSHIP_NAMESPACE}">`;
  yield element("sheetPr", {}, element("pageSetUpPr", { fitToPage: true }));
  yield element("dimension", { ref: rangeOf(0, 0, lastRow, Math.max(widths.length - 1, 0)) });
  yield element("sheetViews", {}, view);
  yield element("sheetFormatPr", { defaultRowHeight: LINE_HEIGHT });
  if (columns.length) yield element("cols", {}, columns);
  yield "<sheetData>";
  yield* rows(geometry, new Set(links.map(({ ref }) => ref)), lists);
  yield "</sheetData>";
  yield countedList("dataValidations", tables.flatMap(validations));
  const hyperlinks = links.map(({ ref, sheet }) =>
    element("hyperlink", { ref, location: sheetReference(sheet, "A1") }),
  );
  if (hyperlinks.length) yield element("hyperlinks", {}, hyperlinks);
  yield element("pageMargins", { left: 0.7, right: 0.7, top: 0.75, bottom: 0.75, header: 0.3, footer: 0.3 });
  yield element("pageSetup", { fitToHeight: 0, orientation: "landscape" });
  yield countedList(
    "tableParts",
    tables.map((_, t) => element("tablePart", { "r:id": `rId${t + 1}` })),
  );
  yield "</worksheet>";
}
