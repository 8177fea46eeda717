import type { Area } from "../../../src/tables/workbook";

/** What a cell holds. An error that came from text taken for a formula keeps that text. */
export type Stored = string | number | boolean | { error: string; formula?: string } | null;

export interface StandInChart {
  type: string;
  title: string;
  series: { name: string; values?: Area; categories?: Area }[];
  position?: [Area, Area];
}

export interface StandInSheet {
  id: string;
  name: string;
  visibility: string;
  /** Both are sparse, by row and then column. */
  values: Stored[][];
  formats: string[][];
  merges: Area[];
  tables: { id: string; name: string; area: Area; style?: string }[];
  charts: StandInChart[];
  /** In points, by column. */
  widths: number[];
  frozenRows: number;
  styles: { area: Area; property: string; value: unknown }[];
  validations: { area: Area; property: string; value: unknown }[];
  links: { area: Area; reference: string }[];
  properties: Map<string, string>;
}

export function fail(code: string, message: string): never {
  throw Object.assign(new Error(message), { code });
}

export const invalidArgument = (): never =>
  fail("InvalidArgument", "The argument is invalid or missing or has an incorrect format.");

export function areaOf(address: string): Area {
  const [first, last = first] = address.split(":").map((cell) => {
    const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(cell) ?? invalidArgument();
    return { row: Number(digits) - 1, column: [...letters].reduce((n, c) => n * 26 + c.charCodeAt(0) - 64, 0) - 1 };
  });
  return { ...first, rowCount: last.row - first.row + 1, columnCount: last.column - first.column + 1 };
}

export const overlap = (a: Area, b: Area): boolean =>
  a.row < b.row + b.rowCount &&
  b.row < a.row + a.rowCount &&
  a.column < b.column + b.columnCount &&
  b.column < a.column + a.columnCount;

export function mapArea<T>(area: Area, at: (row: number, column: number) => T): T[][] {
  return Array.from({ length: area.rowCount }, (_, r) =>
    Array.from({ length: area.columnCount }, (_, c) => at(area.row + r, area.column + c)),
  );
}

export const valueAt = (sheet: StandInSheet, row: number, column: number): Stored =>
  sheet.values[row]?.[column] ?? null;

export const formatAt = (sheet: StandInSheet, row: number, column: number): string =>
  sheet.formats[row]?.[column] ?? "General";

/** The smallest rectangle around every value or, as Excel does unless told not to, every format too. */
export function usedArea(sheet: StandInSheet, valuesOnly: boolean): Area | null {
  let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
  for (const layer of (valuesOnly ? [sheet.values] : [sheet.values, sheet.formats]) as Stored[][][]) {
    layer.forEach((cells, row) =>
      cells.forEach((cell, column) => {
        if (cell === null) return;
        [top, bottom] = [Math.min(top, row), Math.max(bottom, row)];
        [left, right] = [Math.min(left, column), Math.max(right, column)];
      }),
    );
  }
  return bottom < 0 ? null : { row: top, column: left, rowCount: bottom - top + 1, columnCount: right - left + 1 };
}

export function serialOf(year: number, month: number, day: number, dateSystem: number): number {
  return Date.UTC(year, month - 1, day) / 86_400_000 + (dateSystem === 1904 ? 24_107 : 25_569);
}

const NUMBER = /^[+-]?(\d{1,3}(,\d{3})+|\d+)?(\.\d+)?(e[+-]?\d+)?$/i;

function parseNumber(text: string): number | null {
  const number = NUMBER.test(text) && /\d/.test(text) ? Number(text.replaceAll(",", "")) : NaN;
  return Number.isFinite(number) ? Number(number.toPrecision(15)) : null;
}

/** What Excel makes of text in a cell that is not formatted as text, and the format that it then gives the cell. */
function interpret(text: string, dateSystem: number): [Stored, string?] {
  const trimmed = text.trim();
  const number = parseNumber(trimmed);
  if (number !== null) return [number, /e/i.test(trimmed) ? "0.00E+00" : undefined];
  const percent = trimmed.endsWith("%") ? parseNumber(trimmed.slice(0, -1)) : null;
  if (percent !== null) return [Number(`${percent}e-2`), "0.00%"];
  const date = /^(\d{4})-(\d\d)-(\d\d)$/.exec(trimmed);
  if (date) return [serialOf(Number(date[1]), Number(date[2]), Number(date[3]), dateSystem), "m/d/yyyy"];
  const dayOfYear = /^(1[0-2]|[1-9])[-/](\d\d?)$/.exec(trimmed);
  if (dayOfYear) return [serialOf(2026, Number(dayOfYear[1]), Number(dayOfYear[2]), dateSystem), "d-mmm"];
  if (/^(true|false)$/i.test(trimmed)) return [/true/i.test(trimmed)];
  if (/^#(N\/A|VALUE!|REF!|DIV\/0!|NAME\?|NUM!)$/.test(trimmed)) return [{ error: trimmed }];
  if (/^[=+-]./.test(text)) return [{ error: "#NAME?", formula: text }];
  return [text || null];
}

/** Puts a value in a cell as typing it would. */
export function enter(sheet: StandInSheet, row: number, column: number, input: Stored, dateSystem: number): void {
  let value = input;
  if (typeof input === "string") {
    if (input.length > 32_767) invalidArgument();
    const current = formatAt(sheet, row, column);
    if (input.startsWith("'")) value = input.slice(1);
    else if (current !== "@") {
      const [interpreted, format] = interpret(input, dateSystem);
      value = interpreted;
      if (format && current === "General") (sheet.formats[row] ??= [])[column] = format;
    }
  } else if (typeof input === "number" && formatAt(sheet, row, column) === "@") value = String(input);
  (sheet.values[row] ??= [])[column] = value;
}
