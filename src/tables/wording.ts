import type { Place } from "./problem";

const cents = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const plain = new Intl.NumberFormat("en-US", { maximumFractionDigits: 8 });
const percent = new Intl.NumberFormat("en-US", { style: "percent", maximumFractionDigits: 3 });

/** Figures inside sentences, the same on every machine. */
export const formatMoney = (amount: number): string => cents.format(Math.abs(amount) < 0.005 ? 0 : amount);
export const formatQuantity = (quantity: number): string => plain.format(quantity);
export const formatPercent = (fraction: number): string => percent.format(fraction);

export function countOf(count: number, noun: string): string {
  return `${plain.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b and c", cut short after `most` items. */
export function listOf(items: readonly string[], most = 5): string {
  const named = items.length > most ? [...items.slice(0, most), `${plain.format(items.length - most)} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}` : named.join("");
}

/** A cell on another sheet than the one that a message is about: `Pending!D4`. */
export function cellOf({ table, sheet = table, cell }: Place): string {
  return `${/^\w+$/.test(sheet) ? sheet : `'${sheet}'`}!${cell}`;
}
