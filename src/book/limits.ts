import { nameKey } from "../tables/names";
import { formatMoney, formatPercent } from "../tables/wording";
import type { Book, Limit } from "./types";

/** How one row of Limits divides the inventory. */
export interface Grouping {
  /** Index into the book's limits. */
  readonly index: number;
  readonly limit: Limit;
  /** By position; −1 where it is in no group. */
  readonly groupOf: Int32Array;
  readonly names: readonly string[];
}

/** Limits that divide the inventory alike share their arrays: a book may repeat one for every agreement. */
export function groupingsOf(book: Book): Grouping[] {
  const known = new Map<string, Pick<Grouping, "groupOf" | "names">>();
  return book.limits.map((limit, index) => {
    const key = JSON.stringify([limit.groupBy, limit.value, limit.assetClasses]);
    if (!known.has(key)) known.set(key, divide(book, limit));
    return { index, limit, ...known.get(key)! };
  });
}

function divide(book: Book, limit: Limit): Pick<Grouping, "groupOf" | "names"> {
  const only = nameKey(limit.value);
  const classes = new Set(limit.assetClasses.map(nameKey));
  const indexes = new Map<string, number>();
  const names: string[] = [];
  const groupOf = Int32Array.from(book.positions, (position) => {
    const name = position.groups[limit.groupBy] ?? "";
    const key = nameKey(name);
    if (!key || (only && key !== only) || (classes.size && !classes.has(nameKey(position.assetClass)))) return -1;
    if (!indexes.has(key)) indexes.set(key, names.push(name) - 1);
    return indexes.get(key)!;
  });
  return { groupOf, names };
}

/** For example `Issuer "Acme" at most 15%`. Without a group, the limit as a whole. */
export function describeLimit(limit: Limit, group = limit.value): string {
  const allowance = limit.allowance === null ? "" : ` or ${formatMoney(limit.allowance)}, whichever is greater`;
  const caps = [
    limit.maxShare !== null && `at most ${formatPercent(limit.maxShare)}${allowance}`,
    limit.maxAmount !== null && `at most ${formatMoney(limit.maxAmount)}`,
    limit.softShare !== null && `soft ${formatPercent(limit.softShare)}`,
  ];
  return `${group ? `${limit.groupBy} "${group}"` : `each ${limit.groupBy}`} ${caps.filter(Boolean).join(", ")}`;
}
