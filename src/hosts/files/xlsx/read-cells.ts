/** The cells of a worksheet part, and the strings that they share. */
import type { Area, Cell, Workbook } from "../../../tables/workbook";
import { type Attributes, isTrue, unescapeText, visitXml, type XmlVisitor } from "./xml";

/** What a workbook's sheets have in common. */
export interface CellContext {
  readonly strings: readonly string[];
  readonly numberFormats: readonly (string | undefined)[];
  readonly dateSystem: Workbook["dateSystem"];
}

export interface StoredFormula {
  /** The cells that it fills: one, or the range of an array formula or a data table. */
  readonly area: Area;
  readonly text: string;
  readonly isDataTable: boolean;
}

export interface StoredSheet {
  /** Sparse. A cell with no value is undefined, and one with empty text is "". */
  readonly cells: (Cell | undefined)[][];
  readonly formulas: readonly StoredFormula[];
  readonly merges: readonly Area[];
  /** The program that saved it asked Excel to calculate this sheet on opening. */
  readonly awaitsCalculation: boolean;
}

const [SHEET_ROWS, SHEET_COLUMNS] = [1_048_576, 16_384];
const DAY = 86_400_000;
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

/** The row and column of an address such as `B7` or `$B$7`, counted from 0. */
function positionOf(address: string): { row: number; column: number } {
  let [row, column] = [0, 0];
  // By character codes, since this runs for every cell.
  for (let at = 0; at < address.length; at++) {
    const code = address.charCodeAt(at);
    if (code >= 65) column = 26 * column + (code & 31);
    else if (code >= 48) row = 10 * row + code - 48;
  }
  return { row: row - 1, column: column - 1 };
}

/** A range such as `B7:D9`. One of whole rows or columns, such as `B:D`, reaches the sheet's edges. */
export function areaOf(range: string): Area {
  const [first, last = first] = range.split(":").map(positionOf);
  const [row, column] = [Math.max(first.row, 0), Math.max(first.column, 0)];
  return {
    row,
    column,
    rowCount: (last.row < 0 ? SHEET_ROWS : last.row + 1) - row,
    columnCount: (last.column < 0 ? SHEET_COLUMNS : last.column + 1) - column,
  };
}

/** Gathers a string that may come in formatted runs, less the reading aids (`rPh`) of Japanese text. */
function stringGatherer(): Required<XmlVisitor> & { take(): string } {
  let [whole, run, inRun, inReadingAid] = ["", "", false, false];
  return {
    open(name) {
      if (name === "t") inRun = !inReadingAid;
      else if (name === "rPh") inReadingAid = true;
    },
    text(text) {
      if (inRun) run += text;
    },
    close(name) {
      if (name === "t") [whole, run, inRun] = [whole + unescapeText(run), "", false];
      else if (name === "rPh") inReadingAid = false;
    },
    take() {
      const taken = whole;
      whole = "";
      return taken;
    },
  };
}

export function readSharedStrings(bytes: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  const gatherer = stringGatherer();
  const close = (name: string): void => (name === "si" ? void strings.push(gatherer.take()) : gatherer.close(name));
  if (bytes) visitXml(bytes, { ...gatherer, close });
  return strings;
}

/** A date stored as ISO text, as the serial number that Excel makes of it. */
function dateCell(text: string, format: string | undefined, { dateSystem }: CellContext): Cell {
  const [, day, time = "T00:00"] = /^(\d{4}-\d\d-\d\d)(T[\d:.]+)?/.exec(text) ?? [];
  const value = (Date.parse(`${day}${time}Z`) - DAY_ZERO[dateSystem]) / DAY;
  return Number.isNaN(value) ? text : { value, format: format ?? "yyyy-mm-dd" };
}

/** `stored` is the content of the cell's `<v>`. What does not fit the cell's type stays text, for the reader to name. */
function cellOf({ t: type, s: style = "0" }: Attributes, stored: string, context: CellContext): Cell | undefined {
  if (type === "str" || type === "inlineStr") return unescapeText(stored);
  const text = stored.trim();
  if (!text) return undefined;
  if (type === "s") {
    const shared = context.strings[Number(text)];
    if (shared === undefined) throw new RangeError(`There is no shared string ${text}.`);
    return shared;
  }
  if (type === "b") return isTrue(text.toLowerCase());
  if (type === "e") return { error: text };
  const format = context.numberFormats[Number(style)];
  if (type === "d") return dateCell(text, format, context);
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  return format === undefined ? value : { value, format };
}

/** Goes by the cells that exist, since the extent that a file declares is often wrong. */
export function readCells(bytes: Uint8Array, context: CellContext): StoredSheet {
  const cells: StoredSheet["cells"] = [];
  const formulas: StoredFormula[] = [];
  const merges: Area[] = [];
  /** A formula that was filled down has its text in the first cell alone. */
  const sharedFormulas = new Map<string | undefined, string>();
  const inlineString = stringGatherer();
  let awaitsCalculation = false;
  let [row, column] = [-1, -1];
  let cell: Attributes | undefined;
  let value: Cell | undefined;
  let formula: Attributes = {};
  /** The text so far of the `<v>` or `<f>` that is open. */
  let content: string | undefined;

  function openCell(attributes: Attributes): void {
    // A row or a cell without an address follows the one before it.
    if (attributes.r) ({ row, column } = positionOf(attributes.r));
    else column++;
    const onSheet = row >= 0 && row < SHEET_ROWS && column >= 0 && column < SHEET_COLUMNS;
    if (!onSheet) throw new RangeError("A cell lies outside the sheet.");
    cell = attributes;
    value = undefined;
  }

  function addFormula({ t: type, ref, si }: Attributes, text: string): void {
    if (type === "shared" && text) sharedFormulas.set(si, text);
    // An empty element is no formula, except in the further cells of one that is shared or fills a range.
    if (!text && (type === undefined || type === "normal")) return;
    const fillsRange = ref && (type === "array" || type === "dataTable");
    formulas.push({
      area: fillsRange ? areaOf(ref) : { row, column, rowCount: 1, columnCount: 1 },
      text: text || (sharedFormulas.get(si) ?? ""),
      isDataTable: type === "dataTable",
    });
  }

  visitXml(bytes, {
    open(name, attributes) {
      if (cell) {
        if (name === "f") formula = attributes;
        if (name === "v" || name === "f") content = "";
        else inlineString.open(name, attributes);
      } else if (name === "c") openCell(attributes);
      else if (name === "row") [row, column] = [attributes.r ? Number(attributes.r) - 1 : row + 1, -1];
      else if (name === "mergeCell" && attributes.ref) merges.push(areaOf(attributes.ref));
      else if (name === "sheetCalcPr") awaitsCalculation = isTrue(attributes.fullCalcOnLoad);
    },
    text(text) {
      if (content === undefined) inlineString.text(text);
      else content += text;
    },
    close(name) {
      if (!cell) return;
      if (name === "v") value = cellOf(cell, content ?? "", context);
      else if (name === "c") {
        if (value !== undefined) (cells[row] ??= [])[column] = value;
        cell = undefined;
      } else if (name === "f") addFormula(formula, content ?? "");
      else if (name === "is") value = inlineString.take();
      else inlineString.close(name);
      content = undefined;
    },
  });
  return { cells, formulas, merges, awaitsCalculation };
}
