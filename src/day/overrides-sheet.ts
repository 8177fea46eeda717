/** `CRHO Overrides`: where the user's push-back on movements is kept, beside any Overrides table of their own. */
import { type Override, OVERRIDE_RULES } from "../book/desk-tables";
import { OVERRIDES_SHEET } from "../reading/own-inputs";
import type { OutputColumn, OutputSheet, OutputValue } from "../tables/layout";
import type { Problem } from "../tables/problem";
import type { Workbook } from "../tables/workbook";
import { ownRowsOf } from "./own-sheet";

/** A row as the sheet states it, so that it can be listed and taken back while the book has errors. */
export interface OverrideRow {
  readonly agreement: string;
  readonly side: string;
  readonly assetId: string;
  readonly custodian: string;
  readonly rule: string;
  readonly quantity: string;
  readonly reason: string;
  /** The last day on which it applies. Blank: until it is taken back. */
  readonly validTo: string;
}

export type OverrideChange = { readonly add: OverrideRow } | { readonly remove: OverrideRow };

export type PushBack = "keep" | "never" | "not-today";

const COLUMNS: Readonly<Record<keyof OverrideRow, OutputColumn>> = {
  agreement: { header: "Agreement", format: "text" },
  side: { header: "Side", format: "text" },
  assetId: { header: "Asset ID", format: "text" },
  custodian: { header: "Custodian", format: "text" },
  rule: { header: "Rule", format: "text", choices: OVERRIDE_RULES },
  quantity: { header: "Quantity", format: "quantity" },
  reason: { header: "Reason", format: "text" },
  validTo: { header: "Valid To", format: "date" },
};
const KEYS = Object.keys(COLUMNS) as (keyof OverrideRow)[];
const LAYOUT = { name: OVERRIDES_SHEET, columns: Object.values(COLUMNS), needed: ["Asset ID", "Rule"] };

const NOTES = [
  "Your push-back on movements. Every run obeys these rows. Take one back in the task pane, or delete its row.",
  "A row with a Valid To date lapses after that day.",
];

const rowOf = (cells: readonly OutputValue[]): OverrideRow =>
  Object.fromEntries(KEYS.map((key, c) => [key, String(cells[c] ?? "")])) as Record<keyof OverrideRow, string>;

const isSame = (a: OverrideRow, b: OverrideRow): boolean => KEYS.every((key) => a[key] === b[key]);

const hasLapsed = ({ validTo }: OverrideRow, valuationDate?: string): boolean =>
  valuationDate !== undefined && /^\d{4}-\d\d-\d\d$/.test(validTo) && validTo < valuationDate;

/** `Never` leaves the custodian blank, since the same asset from another custodian is no answer to it. */
export function overrideFor(
  pushBack: PushBack,
  { agreement, side, assetId, custodian }: Pick<OverrideRow, "agreement" | "side" | "assetId" | "custodian">,
  valuationDate: string,
): OverrideRow {
  const row = (rule: Override["rule"], reason: string): OverrideRow => ({
    ...{ agreement, side, assetId, custodian },
    ...{ rule, quantity: "", reason, validTo: "" },
  });
  return {
    keep: row("Keep", "Keep this line"),
    never: { ...row("Never", "Never use this asset here"), custodian: "" },
    "not-today": { ...row("Keep", "Not today"), validTo: valuationDate },
  }[pushBack];
}

/** Those in force. Without a valuation date, as for a book with errors, that is all of them. */
export function overrideRowsIn(workbook: Workbook, valuationDate?: string): OverrideRow[] {
  const own = ownRowsOf(workbook, LAYOUT);
  if ("severity" in own) return [];
  return [...own.rows.values()].map(rowOf).filter((row) => !hasLapsed(row, valuationDate));
}

/** The whole sheet after the change. Rows that have lapsed are dropped, and columns that the user added stay. */
export function overridesSheet(
  workbook: Workbook,
  change: OverrideChange,
  valuationDate?: string,
): OutputSheet | Problem {
  const own = ownRowsOf(workbook, LAYOUT);
  if ("severity" in own) return own;
  const rows = [...own.rows.values()].filter(
    (cells) => !hasLapsed(rowOf(cells), valuationDate) && !("remove" in change && isSame(rowOf(cells), change.remove)),
  );
  if ("add" in change && !rows.some((cells) => isSame(rowOf(cells), change.add)))
    rows.push(own.columns.map((_, c) => change.add[KEYS[c]] || null));
  return {
    name: OVERRIDES_SHEET,
    kind: "result",
    notes: NOTES,
    tables: [{ title: "Overrides", columns: own.columns, rows }],
  };
}
