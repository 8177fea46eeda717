import { cellAddress } from "../address";
import { cellNumber, cellText, formatKind, isEmpty } from "../values/cells";
import { nameKey } from "../names";
import type { Place } from "../problem";
import { type Area, type Cell, OWN_SHEET_MARK, type Sheet, type Workbook } from "../workbook";

/** A block of cells that could hold a table: an Excel table, or a sheet less the Excel tables on it. */
export interface Source extends Pick<
  Sheet,
  "origin" | "rows" | "hidden" | "delimiter" | "encodingGuessed" | "partial"
> {
  /** Unique in the workbook. */
  readonly name: string;
  readonly sheet: string;
  readonly kind: "sheet" | "table";
  /** The names that may say what it is. An Excel table also goes by its sheet's name. */
  readonly labels: readonly string[];
  /** A row of figures under an Excel table, apart from it. Counted from the table's first row. */
  readonly strayRow?: number;
}

/** Stands in for the further cells of a merged number, which could be meant for each of them or for all together. */
export const MERGED = "merged with another cell";

export function isOwnSheet({ origin, rows }: Sheet): boolean {
  return origin.row === 0 && origin.column === 0 && cellText(rows[0]?.[0]).startsWith(OWN_SHEET_MARK);
}

/** `row` and `column` count from the source's first cell. */
export function placeIn(table: string, source: Source, row: number, column: number): Place {
  return { table, sheet: source.sheet, cell: cellAddress(source.origin.row + row, source.origin.column + column) };
}

/** Calls `visit` for each cell of the area that lies within the sheet's rows. */
function eachCell(sheet: Sheet, area: Area, visit: (row: number, column: number) => void): void {
  const [top, left] = [area.row - sheet.origin.row, area.column - sheet.origin.column];
  const width = Math.min(left + area.columnCount, Math.max(sheet.rows[top]?.length ?? 0, left + 64));
  for (let row = Math.max(0, top); row < Math.min(top + area.rowCount, sheet.rows.length); row++) {
    for (let column = Math.max(0, left); column < width; column++) visit(row, column);
  }
}

/** Merged text counts for every row that it spans, and a merged percentage for every cell. */
function withMergesFilled(sheet: Sheet): Sheet {
  if (!sheet.merges?.length) return sheet;
  const rows = sheet.rows.map((row) => [...row]);
  for (const area of sheet.merges) {
    const [top, left] = [area.row - sheet.origin.row, area.column - sheet.origin.column];
    const value = rows[top]?.[left] ?? null;
    const isShare = formatKind(value) === "percent" || /^[\d.,]+ ?%$|eligible$/i.test(cellText(value));
    const isAmount = !isShare && cellNumber(value) !== null && formatKind(value) !== "date";
    eachCell(sheet, area, (row, column) => {
      if (row === top && column === left) return;
      if (isAmount) rows[row][column] = { error: MERGED };
      else if (isShare || column === left) rows[row][column] = value;
    });
  }
  return { ...sheet, rows };
}

const overlaps = (a: Area, b: Area): boolean =>
  a.row < b.row + b.rowCount &&
  b.row < a.row + a.rowCount &&
  a.column < b.column + b.columnCount &&
  b.column < a.column + a.columnCount;

function cellsIn({ rows, origin }: Sheet, area: Area): Cell[][] {
  const [top, left] = [area.row - origin.row, area.column - origin.column];
  const within = <T>(list: readonly T[], start: number, count: number): T[] =>
    list.slice(Math.max(0, start), Math.max(0, start + count));
  return within(rows, top, area.rowCount).map((row) => within(row, left, area.columnCount));
}

/** Excel grows a table over what is typed against its edge, but other programs leave that outside, so we grow it. */
function withTablesGrown(sheet: Sheet): Sheet {
  const areas = (sheet.tables ?? []).map(({ area }) => area);
  const grow = (area: Area): Area => {
    const isOpen = (edge: Area): boolean =>
      !areas.some((other) => overlaps(other, edge)) && cellsIn(sheet, edge).some((row) => !row.every(isEmpty));
    let { rowCount, columnCount } = area;
    while (isOpen({ row: area.row, column: area.column + columnCount, rowCount: 1, columnCount: 1 })) columnCount++;
    while (isOpen({ row: area.row + rowCount, column: area.column, rowCount: 1, columnCount })) rowCount++;
    return { ...area, rowCount, columnCount };
  };
  return { ...sheet, tables: sheet.tables?.map(({ name, area }) => ({ name, area: grow(area) })) };
}

/** `rest` is the sheet without its tables. */
function tableSource(sheet: Sheet, rest: Source, name: string, area: Area): Source {
  const end = area.row + area.rowCount;
  const below = cellsIn({ ...sheet, rows: rest.rows }, { ...area, row: end, rowCount: Infinity });
  const next = below.findIndex((row) => row.filter((cell) => !isEmpty(cell)).length > 2);
  return {
    name,
    sheet: sheet.name,
    kind: "table",
    labels: [name, sheet.name],
    hidden: sheet.hidden,
    partial: end - sheet.origin.row >= sheet.rows.length ? sheet.partial : undefined,
    origin: { row: Math.max(area.row, sheet.origin.row), column: Math.max(area.column, sheet.origin.column) },
    rows: cellsIn(sheet, area),
    strayRow: below[next]?.some((cell) => cellNumber(cell) !== null) ? area.rowCount + next : undefined,
  };
}

/** The whole sheet, with any Excel tables on it. */
export const sheetAsSource = (sheet: Sheet): Source => ({
  ...sheet,
  sheet: sheet.name,
  kind: "sheet",
  labels: [sheet.name],
});

function sheetSource(sheet: Sheet): Source {
  const [source, { tables = [] }] = [sheetAsSource(sheet), sheet];
  if (tables.length === 0) return source;
  const rows = sheet.rows.map((row) => [...row]);
  for (const { area } of tables) eachCell(sheet, area, (row, column) => (rows[row][column] = null));
  return { ...source, rows };
}

/** Everything in the workbook that has content and is the user's. */
export function sourcesOf(workbook: Workbook): Source[] {
  const sheets = workbook.sheets
    .filter((sheet) => !isOwnSheet(sheet))
    .map(withMergesFilled)
    .map(withTablesGrown);
  const rests = sheets.map(sheetSource);
  const tables = sheets.flatMap((sheet, n) =>
    (sheet.tables ?? []).map(({ name, area }) => tableSource(sheet, rests[n], name, area)),
  );
  const tableNames = new Set(tables.map(({ name }) => nameKey(name)));
  const plain = rests.map((rest) =>
    tableNames.has(nameKey(rest.name)) ? { ...rest, name: `${rest.name} (sheet)` } : rest,
  );
  return [...tables, ...plain].filter(({ rows }) => rows.some((row) => !row.every(isEmpty)));
}
