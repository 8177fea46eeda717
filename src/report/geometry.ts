/** Where everything on a sheet goes and how it looks, worked out once for the Excel writer and the .xlsx writer. */
import type { ColumnFormat, OutputChart, OutputSheet, OutputTable, OutputValue } from "../tables/layout";
import { OWN_SHEET_MARK, type Workbook } from "../tables/workbook";

/** A note that starts with either of these stands out. */
export const WARNING_MARK = "Warning: ";
const CERTIFIED_MARK = "Certified";

/** Colours are RGB in hex. */
export const TEXT_STYLES = {
  title: { bold: true, size: 15, color: "1F3864" },
  heading: { bold: true, size: 12, color: "1F3864" },
  note: { bold: false, size: 11, color: "404040" },
  certified: { bold: true, size: 11, color: "1E6B34" },
  warning: { bold: true, size: 11, color: "B3261E" },
} as const;
export const HEADER_STYLE = { color: "FFFFFF", fill: "1F3864" } as const;
export const TABLE_STYLE = "TableStyleLight1";
/** How far below its header an input table's formats and drop-down lists reach, at least. */
export const INPUT_ROWS = 1000;

/** One line of prose in column A, which runs on over the empty cells beside it. Rows and columns count from 0. */
export interface PlacedText {
  readonly row: number;
  readonly text: string;
  readonly style: keyof typeof TEXT_STYLES;
}

export interface PlacedColumn {
  /** Of the column's numbers, and of its empty cells on an input sheet. */
  readonly numberFormat: string;
  /** For the header and the cells alike. */
  readonly align: "left" | "right";
  /** Keeps a figure clear of the text to its right, and a header clear of its filter button. */
  readonly indent: number;
  readonly wrap: boolean;
}

/** Starts in column A. */
export interface PlacedTable {
  readonly table: OutputTable;
  /** A valid name for an Excel table. The writer makes it unique in the workbook. */
  readonly name: string;
  readonly headerRow: number;
  readonly columns: readonly PlacedColumn[];
  /** At least one row, as Excel asks. Dates are serial numbers, and a blank is null, never "". */
  readonly values: readonly (readonly OutputValue[])[];
  /** For each of `values`. A string's is "@". */
  readonly numberFormats: readonly (readonly string[])[];
  /** For each of `values`, the lines of text that it needs. */
  readonly lines: readonly number[];
}

export interface PlacedChart {
  readonly chart: OutputChart;
  /** Index into the sheet's tables. */
  readonly table: number;
  readonly row: number;
  readonly column: number;
  readonly rowCount: number;
  readonly columnCount: number;
}

export interface SheetGeometry {
  readonly texts: readonly PlacedText[];
  readonly tables: readonly PlacedTable[];
  readonly charts: readonly PlacedChart[];
  /** By column, in characters. */
  readonly widths: readonly number[];
  readonly frozenRows: number;
}

const NOTE_WIDTH = 120;
const WIDTH = { least: 9, most: 80, line: 74, filterButton: 5 };
const CHART = { rowCount: 17, columnCount: 8 };
// More than this would leave a laptop's screen little room to scroll in.
const MOST_FROZEN_ROWS = 10;
const DAY = 86_400_000;
const SERIAL_OF_1970 = { 1900: 25_569, 1904: 24_107 };

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

const isFigure = (format: ColumnFormat): boolean => format !== "text" && format !== "date";

function linesIn(value: OutputValue): number {
  return typeof value === "string" && value.length > WIDTH.line ? wrapped(value, WIDTH.line).length : 1;
}

/** The fewest decimals, up to `most`, that show every number as it is. */
function decimalsOf(numbers: readonly number[], most: number): number {
  let decimals = 0;
  for (const value of numbers) while (decimals < most && Number(value.toFixed(decimals)) !== value) decimals++;
  return decimals;
}

function numberFormatOf(format: ColumnFormat, values: readonly OutputValue[], kind: OutputSheet["kind"]): string {
  const numbers = values.filter((value) => typeof value === "number");
  const fixed = (decimals: number): string => (decimals ? `#,##0.${"0".repeat(decimals)}` : "#,##0");
  switch (format) {
    case "text":
      return numbers.length ? "General" : "@";
    case "date":
      return "yyyy-mm-dd";
    case "money":
      return fixed(2);
    case "integer":
      return fixed(0);
    case "percent":
      return numbers.some((value) => value !== 0 && Math.abs(value) < 0.001) ? "0.0000%" : "0.00%";
    case "quantity":
      return fixed(decimalsOf(numbers, 8));
    case "number":
      // What a user types later must not be shown rounded.
      return kind === "input" ? "General" : fixed(decimalsOf(numbers, numbers.some((n) => Math.abs(n) >= 1) ? 4 : 6));
  }
}

function placeTable(
  sheet: OutputSheet,
  table: OutputTable,
  headerRow: number,
  dateSystem: Workbook["dateSystem"],
): PlacedTable {
  const rows = table.rows.length ? table.rows : [[]];
  const values = rows.map((row) =>
    table.columns.map(({ format }, c): OutputValue => {
      const value = row[c] ?? null;
      if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
      const isDate = format === "date" && value !== null && /^\d{4}-\d\d-\d\d$/.test(value) && value >= "1904";
      return isDate ? Date.parse(value) / DAY + SERIAL_OF_1970[dateSystem] : value || null;
    }),
  );
  const columns = table.columns.map(({ format }, c): PlacedColumn => {
    const cells = values.map((row) => row[c]);
    const followsFigure = c > 0 && isFigure(table.columns[c - 1].format);
    return {
      numberFormat: numberFormatOf(format, cells, sheet.kind),
      align: isFigure(format) ? "right" : "left",
      indent: isFigure(format) ? 2 : Number(followsFigure),
      wrap: cells.some((cell) => linesIn(cell) > 1),
    };
  });
  const numberFormats = values.map((row, r) => {
    const ofRow = table.rowFormats?.[r] && numberFormatOf(table.rowFormats[r], row, sheet.kind);
    return row.map((value, c) => (typeof value === "string" ? "@" : (ofRow ?? columns[c].numberFormat)));
  });
  const words = sheet.kind === "input" ? sheet.name : `CRHO ${table.title}`;
  const name = words.replace(/[^A-Za-z0-9]+/g, "_").replace(/_$/, "");
  return {
    table,
    name: name.slice(0, 60),
    headerRow,
    columns,
    values,
    numberFormats,
    lines: values.map((row) => Math.max(...row.map(linesIn))),
  };
}

function shownLength(value: OutputValue, numberFormat: string): number {
  if (typeof value !== "number") return value?.length ?? 0;
  if (numberFormat === "General") return Math.min(String(value).length, 12);
  if (numberFormat.startsWith("y")) return numberFormat.length;
  const digits = Math.abs(numberFormat.endsWith("%") ? value * 100 : value).toFixed(0).length;
  return digits + Math.floor(digits / 3) + 3 + (numberFormat.split(".")[1]?.length ?? 0);
}

function widthsOf(tables: readonly PlacedTable[]): number[] {
  const widths: number[] = [];
  for (const { table, values, numberFormats } of tables) {
    table.columns.forEach(({ header, format }, c) => {
      const longest = values.reduce((most, row, r) => Math.max(most, shownLength(row[c], numberFormats[r][c])), 0);
      const forHeader = Math.ceil(header.length * 1.1) + WIDTH.filterButton;
      const toTypeIn = table.rows.length === 0 && format !== "integer" ? 2 * WIDTH.least : 0;
      const forCells = Math.min(Math.ceil(longest * 1.08) + 2, WIDTH.most);
      widths[c] = Math.max(widths[c] ?? WIDTH.least, forHeader, toTypeIn, forCells);
    });
  }
  return widths;
}

/**
 * A result sheet is its title, its notes, and then each table under a heading, with one empty row between them:
 * verification reads it back by that shape. An input sheet has its header in row 1, and its notes at the foot.
 */
export function layOut(sheet: OutputSheet, dateSystem: Workbook["dateSystem"] = 1900): SheetGeometry {
  const isResult = sheet.kind === "result";
  const texts: PlacedText[] = [];
  let row = 0;
  const say = (text: string, style: PlacedText["style"]): number => texts.push({ row: row++, text, style });
  const sayNotes = (): void => {
    for (const note of sheet.notes) {
      const style = note.startsWith(WARNING_MARK) ? "warning" : note.startsWith(CERTIFIED_MARK) ? "certified" : "note";
      for (const line of wrapped(note, NOTE_WIDTH)) say(line, style);
    }
  };

  if (isResult) {
    say(OWN_SHEET_MARK + sheet.name, "title");
    sayNotes();
    row++;
  }
  const tables = sheet.tables.map((table, index) => {
    if (isResult || index > 0) say(table.title, "heading");
    const placed = placeTable(sheet, table, row, dateSystem);
    row += placed.values.length + 2;
    return placed;
  });
  if (!isResult) sayNotes();

  const widths = widthsOf(tables);
  let nextChartRow = 0;
  const charts = tables.flatMap(({ table, headerRow }, index) =>
    (table.rows.length ? (table.charts ?? []) : []).map((chart): PlacedChart => {
      const top = Math.max(nextChartRow, headerRow);
      nextChartRow = top + CHART.rowCount + 1;
      return { chart, table: index, row: top, column: widths.length + 1, ...CHART };
    }),
  );
  // With several tables, one frozen header would sit over another table's rows.
  const freezesHeader = tables.length === 1 && tables[0].headerRow < MOST_FROZEN_ROWS;
  return { texts, tables, charts, widths, frozenRows: freezesHeader ? tables[0].headerRow + 1 : 1 };
}
