/** `CRHO Pending` as rows that can be changed and written again, with whatever the user has added to it. */
import { type ListedTransfer, TRANSFER_STATUSES } from "../../book/desk-tables";
import { PENDING_SHEET } from "../../reading/own-inputs";
import { cellAddress, columnLetter } from "../../tables/address";
import type { OutputColumn, OutputSheet, OutputValue } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import { cellNumber, cellText, formatKind, isEmpty } from "../../tables/values/cells";
import { dateFromSerial } from "../../tables/values/dates";
import { wordKey } from "../../tables/values/text-types";
import type { Cell, Sheet, Workbook } from "../../tables/workbook";

export type TransferStatus = ListedTransfer["status"];

/** What a row of the sheet states. */
export type RecordedTransfer = Pick<
  ListedTransfer,
  | "agreement"
  | "side"
  | "assetId"
  | "custodian"
  | "quantity"
  | "instructed"
  | "settleDate"
  | "status"
  | "reference"
  | "postedBefore"
>;

/** What recording a plan, or answering for transfers, comes to. */
export interface PendingUpdate {
  /** The whole sheet, to replace the present one. Null where nothing changes, or a problem is an error. */
  readonly sheet: OutputSheet | null;
  /** How many transfers were added or changed. */
  readonly changed: number;
  readonly problems: readonly Problem[];
}

/** A spreadsheet keeps 15 digits of a number, so a longer one goes in as text. */
const exactly = (value: number | null): OutputValue =>
  value === null || Number(value.toPrecision(15)) === value ? value : String(value);

const COLUMNS: readonly (OutputColumn & { readonly of: (transfer: RecordedTransfer) => OutputValue })[] = [
  { header: "Agreement", format: "text", of: ({ agreement }) => agreement },
  { header: "Side", format: "text", of: ({ side }) => side },
  { header: "Asset ID", format: "text", of: ({ assetId }) => assetId },
  { header: "Custodian", format: "text", of: ({ custodian }) => custodian },
  { header: "Action", format: "text", of: ({ quantity }) => (quantity < 0 ? "Recall" : "Pledge") },
  { header: "Quantity", format: "quantity", of: ({ quantity }) => exactly(Math.abs(quantity)) },
  { header: "Instructed", format: "date", of: ({ instructed }) => instructed },
  { header: "Settle Date", format: "date", of: ({ settleDate }) => settleDate },
  { header: "Status", format: "text", choices: TRANSFER_STATUSES, of: ({ status }) => status },
  { header: "Reference", format: "text", of: ({ reference }) => reference },
  { header: "Posted Before", format: "quantity", of: ({ postedBefore }) => exactly(postedBefore) },
];
const OUR_HEADERS = COLUMNS.map(({ header }) => wordKey(header));
const NEEDED_HEADERS = ["Agreement", "Asset ID", "Quantity", "Status"];

const NOTES = [
  "Transfers that were instructed. A run takes those whose Status is Pending as done, and does not ask for them again.",
  "When one settles, update Posted and set its Status to Settled. If it does not, set Failed or Cancelled.",
];

export const pendingSheetIn = ({ sheets }: Workbook): Sheet | undefined =>
  sheets.find(({ name }) => wordKey(name) === wordKey(PENDING_SHEET));

export interface PendingRows {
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
export function pendingRowsOf(workbook: Workbook): PendingRows | Problem {
  const ours = COLUMNS.map(({ header, format, choices }) => ({ header, format, choices }));
  const sheet = pendingSheetIn(workbook);
  if (!sheet || sheet.rows.every((row) => row.every(isEmpty))) return { columns: ours, rows: new Map() };
  const fault = (text: string): Problem => ({
    severity: "error",
    table: PENDING_SHEET,
    sheet: sheet.name,
    cell: cellAddress(sheet.origin.row, sheet.origin.column),
    message: `${sheet.name} ${text}`,
  });
  if (sheet.partial) return fault("is too long to be read whole. Delete its old Settled rows.");
  const keysIn = (row: readonly Cell[]): string[] => row.map((cell) => wordKey(cellText(cell)));
  const headerRow = sheet.rows.findIndex((row) =>
    NEEDED_HEADERS.every((header) => keysIn(row).includes(wordKey(header))),
  );
  if (headerRow < 0) return fault(`has lost its header. Put back ${COLUMNS.map(({ header }) => header).join(", ")}.`);

  const [keys, body] = [keysIn(sheet.rows[headerRow]), sheet.rows.slice(headerRow + 1)];
  const sources = OUR_HEADERS.map((key) => keys.indexOf(key));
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

/**
 * The sheet with each of `listed` written over its row, and `added` at the foot. Rows are written as the reader
 * understood them, so that a file that Excel saved with local dates and numbers does not end up with two styles.
 */
export function pendingSheet(
  { columns, rows }: PendingRows,
  listed: readonly ListedTransfer[],
  added: readonly RecordedTransfer[],
): OutputSheet {
  const cellsOf = (transfer: RecordedTransfer, present: readonly OutputValue[] = []): OutputValue[] =>
    columns.map((_, c) => COLUMNS[c]?.of(transfer) ?? present[c] ?? null);
  const byRow = new Map(
    listed
      .filter(({ recorded }) => recorded)
      .map((transfer) => [Number(transfer.place.cell?.replace(/\D/g, "")), transfer]),
  );
  const kept = [...rows].map(([number, cells]) => (byRow.has(number) ? cellsOf(byRow.get(number)!, cells) : cells));
  return {
    name: PENDING_SHEET,
    kind: "result",
    notes: NOTES,
    tables: [{ title: "Pending", columns, rows: [...kept, ...added.map((transfer) => cellsOf(transfer))] }],
  };
}
