/** A sheet that CRHO writes and then reads, as rows that can be changed and written again with whatever the user has added. */
import { cellAddress, columnLetter } from "../tables/address";
import type { OutputColumn, OutputSheet, OutputValue } from "../tables/layout";
import type { Problem } from "../tables/problem";
import { cellNumber, cellText, formatKind, isEmpty } from "../tables/values/cells";
import { dateFromSerial } from "../tables/values/dates";
import { wordKey } from "../tables/values/text-types";
import type { Cell, Sheet, Workbook } from "../tables/workbook";
import { csvText } from "./csv-text";

export interface OwnSheetSpec {
  readonly name: string;
  readonly columns: readonly OutputColumn[];
  /** The headers by which its header row is known. */
  readonly needed: readonly string[];
}

export const ownSheetIn = ({ sheets }: Workbook, name: string): Sheet | undefined =>
  sheets.find((sheet) => wordKey(sheet.name) === wordKey(name));

export interface OwnRows {
  /** Ours, and then the user's. */
  readonly columns: readonly OutputColumn[];
  /** By the row's number on the sheet, as Excel shows it. */
  readonly rows: ReadonlyMap<number, readonly OutputValue[]>;
}

function valueOf(cell: Cell, { dateSystem }: Workbook): OutputValue {
  const number = cellNumber(cell);
  if (number === null) return cellText(cell) || null;
  return (formatKind(cell) === "date" && dateFromSerial(number, dateSystem)) || number;
}

/** The sheet's rows in our order of columns. An error where its header cannot be found, since its rows would be lost. */
export function ownRowsOf(workbook: Workbook, { name, columns: ours, needed }: OwnSheetSpec): OwnRows | Problem {
  const sheet = ownSheetIn(workbook, name);
  if (!sheet || sheet.rows.every((row) => row.every(isEmpty))) return { columns: ours, rows: new Map() };
  const fault = (text: string): Problem => ({
    severity: "error",
    table: name,
    sheet: sheet.name,
    cell: cellAddress(sheet.origin.row, sheet.origin.column),
    message: `${sheet.name} ${text}`,
  });
  if (sheet.partial) return fault("is too long to be read whole. Delete its old rows.");
  const keysIn = (row: readonly Cell[]): string[] => row.map((cell) => wordKey(cellText(cell)));
  const headerRow = sheet.rows.findIndex((row) => needed.every((header) => keysIn(row).includes(wordKey(header))));
  if (headerRow < 0) return fault(`has lost its header. Put back ${ours.map(({ header }) => header).join(", ")}.`);

  const [keys, body] = [keysIn(sheet.rows[headerRow]), sheet.rows.slice(headerRow + 1)];
  const sources = ours.map(({ header }) => keys.indexOf(wordKey(header)));
  const width = body.reduce((most, row) => Math.max(most, row.length), keys.length);
  const added = Array.from({ length: width }, (_, c) => c).filter(
    (c) => !sources.includes(c) && (keys[c] || body.some((row) => !isEmpty(row[c]))),
  );
  const theirs = added.map((c): OutputColumn => {
    const [header, isFirst] = [cellText(sheet.rows[headerRow][c]), keys[c] && keys.indexOf(keys[c]) === c];
    const hasDates = body.some((row) => formatKind(row[c] ?? null) === "date");
    // The headers of an Excel table must all differ.
    return {
      header: isFirst ? header : `${header || "Column"} ${columnLetter(c)}`,
      format: hasDates ? "date" : "text",
    };
  });
  const rows = body.flatMap((row, r): [number, OutputValue[]][] => {
    const values = [...sources, ...added].map((c) => valueOf(row[c] ?? null, workbook));
    return row.every(isEmpty) ? [] : [[sheet.origin.row + headerRow + r + 2, values]];
  });
  return { columns: [...ours, ...theirs], rows: new Map(rows) };
}

/** `1.234` could be read as a thousand and more, and `1.2340` cannot. */
const unmistakable = (value: OutputValue): OutputValue =>
  typeof value === "number" && /^\d{1,3}\.\d{3}$/.test(String(value)) ? `${value}0` : value;

/** The sheet as a CSV file, with its header in the first row. */
export function ownSheetCsv({ tables: [{ columns, rows }] }: OutputSheet): string {
  return csvText([columns.map(({ header }) => header), ...rows.map((row) => row.map(unmistakable))]);
}
