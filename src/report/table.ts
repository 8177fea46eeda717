import type { Position } from "../book/types";
import type { Account, ValuedBook } from "../book/valuation";
import type { Side } from "../margin/requirement";
import type { ColumnFormat, OutputSheet, OutputTable, OutputValue } from "../tables/layout";
import { nameKey } from "../tables/names";

/** A column declared once: its header, its format, and its cell for each item. */
export type Column<T> = readonly [header: string, format: ColumnFormat, cell: (item: T) => OutputValue];

export function tableOf<T>(title: string, items: readonly T[], columns: readonly Column<T>[]): OutputTable {
  return {
    title,
    columns: columns.map(([header, format]) => ({ header, format })),
    rows: items.map((item) => columns.map(([, , cell]) => cell(item))),
  };
}

/** Columns for a feature that a book may not use. Those that would be empty throughout are left out. */
export const whereUsed = <T>(items: readonly T[], columns: readonly Column<T>[]): Column<T>[] =>
  columns.filter(([, , cell]) => items.some((item) => (cell(item) ?? "") !== ""));

/** A table turned on its side: a row for each measure, and a column for each item. */
export function sideBySide<T extends { readonly label: string }>(
  title: string,
  items: readonly T[],
  measures: readonly Column<T>[],
): OutputTable {
  return {
    title,
    columns: [
      { header: "Measure", format: "text" },
      ...items.map(({ label }) => ({ header: label, format: "money" as const })),
    ],
    rows: measures.map(([name, , cell]) => [name, ...items.map(cell)]),
    rowFormats: measures.map(([, format]) => format),
  };
}

/** Tables with no rows are left out, unless the sheet has no other. */
export function resultSheet(name: string, notes: readonly string[], tables: readonly OutputTable[]): OutputSheet {
  const filled = tables.filter((table) => table.rows.length > 0);
  return { name, kind: "result", notes, tables: filled.length || tables.length > 1 ? filled : tables };
}

export const yesNo = (flag: boolean): string => (flag ? "Yes" : "No");

/** All that a spreadsheet keeps of a number. */
export const toSheetPrecision = (value: number): number => Number(value.toPrecision(15));

/** A figure that must come back exactly. One with more digits than a spreadsheet keeps is written as text. */
export function exactly(value: number | null): OutputValue {
  return value === null || toSheetPrecision(value) === value ? value : String(value);
}

export function accountColumns<T>(accountOf: (item: T) => Account): Column<T>[] {
  return [
    ["Agreement", "text", (item) => accountOf(item).agreement.name],
    ["Side", "text", (item) => accountOf(item).side],
  ];
}

export function positionColumns<T>(positionOf: (item: T) => Position): Column<T>[] {
  return [
    ["Asset ID", "text", (item) => positionOf(item).assetId],
    ["Custodian", "text", (item) => positionOf(item).custodian],
  ];
}

/** What some accounts have in common. Each is blank where they differ. */
export interface Shared {
  readonly agreement: string;
  readonly side: Side | "";
  /** Only for several agreements with one counterparty, which nothing else would name. */
  readonly counterparty?: string;
}

export function sharedBy({ accounts }: ValuedBook, among: readonly number[]): Shared {
  const { agreement, side } = accounts[among[0]];
  const all = (test: (other: Account) => boolean): boolean => among.every((other) => test(accounts[other]));
  const sharedSide = all((other) => other.side === side) ? side : "";
  if (all((other) => other.agreement === agreement)) return { agreement: agreement.name, side: sharedSide };
  const { counterparty } = agreement;
  const isShared = counterparty && all((other) => nameKey(other.agreement.counterparty) === nameKey(counterparty));
  return { agreement: "", side: sharedSide, ...(isShared && { counterparty }) };
}
