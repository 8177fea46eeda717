/** The columns of `CRHO Pending`, and the sheet that a list of transfers makes. */
import { type ListedTransfer, TRANSFER_STATUSES } from "../../book/desk-tables";
import { PENDING_SHEET } from "../../reading/own-inputs";
import type { OutputColumn, OutputSheet, OutputValue } from "../../tables/layout";
import type { Problem } from "../../tables/problem";
import type { Workbook } from "../../tables/workbook";
import { type OwnRows, ownRowsOf } from "../own-sheet";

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

const NOTES = [
  "Transfers that were instructed. A run takes those whose Status is Pending as done, and does not ask for them again.",
  "When one settles, update Posted and set its Status to Settled. If it does not, set Failed or Cancelled.",
];

export const pendingRowsOf = (workbook: Workbook): OwnRows | Problem =>
  ownRowsOf(workbook, {
    name: PENDING_SHEET,
    columns: COLUMNS.map(({ header, format, choices }) => ({ header, format, choices })),
    needed: ["Agreement", "Asset ID", "Quantity", "Status"],
  });

/** A number, or text that reads the same in every country. `800.000` does not. */
const isUnmistakable = (cell: OutputValue): boolean =>
  typeof cell !== "string" || /^(?:\d{4}-\d\d-\d\d|\d+(?:\.\d\d?|\.\d{4,})?)$/.test(cell);

/**
 * A row with the transfer's Status. A date or a number in a local style is written as the reader understood it,
 * so that a CSV file that Excel has saved does not end up with two styles.
 */
function updated(cells: readonly OutputValue[], transfer: RecordedTransfer): OutputValue[] {
  return cells.map((cell, c) => {
    if (c >= COLUMNS.length) return cell;
    const { header, format, of } = COLUMNS[c];
    const isKept = format === "text" ? header !== "Status" && header !== "Action" : isUnmistakable(cell);
    return isKept ? cell : (of(transfer) ?? cell);
  });
}

/** The sheet with the Status of each of `listed` in its row, and `added` at the foot. */
export function pendingSheet(
  { columns, rows }: OwnRows,
  listed: readonly ListedTransfer[],
  added: readonly RecordedTransfer[],
): OutputSheet {
  const rowNumberOf = ({ place }: ListedTransfer): number => Number(place.cell?.replace(/\D/g, ""));
  const byRow = new Map(listed.filter(({ recorded }) => recorded).map((transfer) => [rowNumberOf(transfer), transfer]));
  const kept = [...rows].map(([number, cells]) => (byRow.has(number) ? updated(cells, byRow.get(number)!) : cells));
  const further = added.map((transfer) => columns.map((_, c) => COLUMNS[c]?.of(transfer) ?? null));
  return {
    name: PENDING_SHEET,
    kind: "result",
    notes: NOTES,
    tables: [{ title: "Pending", columns, rows: [...kept, ...further] }],
  };
}
