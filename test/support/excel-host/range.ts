import type { Area } from "../../../src/tables/workbook";
import {
  enter,
  fail,
  formatAt,
  invalidArgument,
  mapArea,
  overlap,
  type StandInSheet,
  type Stored,
  valueAt,
} from "./grid";
import type { HostState } from "./state";

const VALUE_TYPES: Record<string, string> = { string: "String", number: "Double", boolean: "Boolean", object: "Error" };

/** An object whose only properties are these, each of which tells `onSet` when it is set. */
export function settable(names: string[], onSet: (property: string, value: never) => void): object {
  const entries = names.map((name) => [name, { set: (value: never) => onSet(name, value) }]);
  return Object.defineProperties({}, Object.fromEntries(entries));
}

function checkValidation(property: string, value: { list?: { source: string }; title?: string; message?: string }) {
  const texts: [string | undefined, number][] = [
    [value.list?.source, 255],
    [value.title, 32],
    [value.message, property === "Prompt" ? 255 : 225],
  ];
  if (texts.some(([text = "", limit]) => text.length > limit)) invalidArgument();
}

export interface StandInRange {
  readonly area: Area;
}

export function rangeOf(
  state: HostState,
  sheet: StandInSheet,
  area: Area,
  address: string | null = null,
): StandInRange {
  const { row, column, rowCount, columnCount } = area;
  const inside = row >= 0 && column >= 0 && row + rowCount <= 1_048_576 && column + columnCount <= 16_384;
  if (!inside || rowCount < 1 || columnCount < 1) invalidArgument();

  function checkSize(rows: number, columns: number): void {
    if (rows === rowCount && columns === columnCount) return;
    fail("InvalidArgument", "The number of rows or columns in the input array doesn't match the size of the range.");
  }
  // Past five million cells Excel answers null, and no error.
  const read = <T>(at: (r: number, c: number) => T) => (rowCount * columnCount > 5e6 ? null : mapArea(area, at));
  function write<T>(given: T[][], put: (r: number, c: number, value: T) => void): void {
    const single = given.length === 1 && given[0].length === 1;
    if (!single) given.forEach((cells) => checkSize(given.length, cells.length));
    mapArea(area, (r, c) => {
      const value = single ? given[0][0] : given[r - row][c - column];
      if (value !== null) put(r, c, value);
    });
  }
  const style = (part: string, names: string[]) =>
    settable(names, (name, value) => {
      if (name === "ColumnWidth") mapArea({ ...area, rowCount: 1 }, (_, c) => (sheet.widths[c] = value));
      else sheet.styles.push({ area, property: part + name, value });
      state.raise("FormatChanged", sheet);
    });

  const range = {
    area,
    RowIndex: row,
    ColumnIndex: column,
    RowCount: rowCount,
    ColumnCount: columnCount,
    get Values() {
      return read((r, c) => {
        const value = valueAt(sheet, r, c) ?? "";
        return typeof value === "object" ? value.error : value;
      });
    },
    set Values(values) {
      write<Stored>(values ?? invalidArgument(), (r, c, value) => enter(sheet, r, c, value, state.dateSystem));
      state.raise("DataChanged", sheet);
    },
    get ValueTypes() {
      return read((r, c) => (valueAt(sheet, r, c) === null ? "Empty" : VALUE_TYPES[typeof valueAt(sheet, r, c)]));
    },
    get NumberFormat() {
      return read((r, c) => formatAt(sheet, r, c));
    },
    set NumberFormat(formats) {
      write<string>(formats ?? invalidArgument(), (r, c, format) => ((sheet.formats[r] ??= [])[c] = format));
      state.raise("FormatChanged", sheet);
    },
    get Format() {
      return Object.assign(
        style("", ["ColumnWidth", "WrapText", "HorizontalAlignment", "VerticalAlignment", "IndentLevel"]),
        {
          AutofitRows() {},
          Font: style("Font.", ["Bold", "Italic", "Size", "Color"]),
          Fill: style("Fill.", ["Color"]),
        },
      );
    },
    get DataValidation() {
      return settable(["Rule", "Prompt", "ErrorAlert"], (property, value) => {
        checkValidation(property, value);
        sheet.validations.push({ area, property, value });
      });
    },
    set Hyperlink({ documentReference, textToDisplay }: Record<string, string>) {
      sheet.links.push({ area, reference: documentReference });
      enter(sheet, row, column, textToDisplay ?? documentReference, state.dateSystem);
    },
    GetRow: (index: number) => rangeOf(state, sheet, { ...area, row: row + index, rowCount: 1 }),
    GetBoundingRect: ({ area: last }: StandInRange) =>
      rangeOf(state, sheet, { ...area, rowCount: last.row + last.rowCount - row }),
    GetMergedAreasOrNullObject() {
      const found = sheet.merges.filter((merge) => overlap({ ...merge, rowCount: 1, columnCount: 1 }, area));
      if (found.length > 512) fail("GeneralException", "There was an internal error while processing the request.");
      const items = found.map((merge) => rangeOf(state, sheet, merge));
      return found.length ? { AreaCount: found.length, Areas: { items }, _KeepReference() {} } : null;
    },
    Select() {
      if (state.selection?.sheet !== sheet)
        fail("InvalidOperation", "Only a range of the active sheet can be selected.");
      state.selection = { sheet, address };
    },
    _ValidateArraySize: checkSize,
    _KeepReference() {},
  };
  return range;
}
