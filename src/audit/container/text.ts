/**
 * Names, numbers and hashes as release 1.0.0 treated them. The rest of CRHO has helpers like these, which are free to
 * improve. These are not, since a change would change what a stored file means.
 */
import { sha256 as digest } from "@noble/hashes/sha2";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils";

export const sha256 = (text: string): string => bytesToHex(digest(utf8ToBytes(text)));

/** The order of the rows does not matter. */
export const hashRows = (rows: readonly (readonly string[])[]): string =>
  sha256(
    rows
      .map((row) => JSON.stringify(row))
      .sort()
      .join("\n"),
  );

/** Names match across tables whatever their case or padding. */
export function nameKey(name: string): string {
  if (/^[!-~]*$/.test(name)) return name.toLowerCase();
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

const cents = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const plain = new Intl.NumberFormat("en-US", { maximumFractionDigits: 8 });

export const formatMoney = (amount: number): string => cents.format(Math.abs(amount) < 0.005 ? 0 : amount);
export const formatQuantity = (quantity: number): string => plain.format(quantity);
export const countOf = (count: number, noun: string): string =>
  `${plain.format(count)} ${noun}${count === 1 ? "" : "s"}`;

/** "a, b and c", cut short after five. */
export function listOf(items: readonly string[]): string {
  const named = items.length > 5 ? [...items.slice(0, 5), `${plain.format(items.length - 5)} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}` : named.join("");
}

/** Finds the items that have a key, in their order. */
export function lookupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): (key: K) => T[] {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return (key) => groups.get(key) ?? [];
}

/** What a row of the inputs adds to a hash: its cells that are not blank, whatever their order, case or spacing. */
export function contentOf(
  title: string,
  headers: readonly string[],
  row: readonly (string | number | null)[],
): string[] {
  const cells = headers.flatMap((header, c) => {
    const text = nameKey(String(row[c] ?? ""));
    return text ? [`${header}=${text.split("; ").sort().join("; ")}`] : [];
  });
  return [title, ...cells.sort()];
}
