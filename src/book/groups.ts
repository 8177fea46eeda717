import { nameKey } from "../tables/names";
import { oncePerText } from "../tables/once-per-text";
import { remember } from "./remember";
import type { Book } from "./types";

/** How a column of Inventory divides the positions. */
export interface Grouping {
  /** By position: an index into `names`, or −1 where it is in no group. */
  readonly groupOf: Int32Array;
  readonly names: readonly string[];
}

interface Selection {
  readonly groupBy: string;
  /** Blank: each value is a group. Otherwise one group of the values listed, with `;` between them. */
  readonly value: string;
  readonly assetClasses?: readonly string[];
}

function divide({ positions }: Book, { groupBy, value, assetClasses = [] }: Selection): Grouping {
  const listed = new Set([value, ...value.split(";")].map(nameKey).filter(Boolean));
  const classes = new Set(assetClasses.map(nameKey));
  const indexes = new Map<string, number>();
  const names: string[] = [];
  const keyOf = oncePerText(nameKey);
  const groupOf = new Int32Array(positions.length).map((_, p) => {
    const position = positions[p];
    const name = position.groups[groupBy] ?? "";
    const key = keyOf(name);
    if (!key || (value && !listed.has(key)) || (classes.size && !classes.has(keyOf(position.assetClass)))) return -1;
    if (value) names[0] ??= value.includes(";") ? value : name;
    else if (!indexes.has(key)) indexes.set(key, names.push(name) - 1);
    return indexes.get(key) ?? 0;
  });
  // A group that was asked for by name exists even with nothing in it, since a floor on it must then fail.
  return { groupOf, names: value && names.length === 0 ? [value] : names };
}

const known = new WeakMap<Book["positions"], Map<string, Grouping>>();

/** Equal selections share their arrays, because a book may repeat one limit for every agreement. */
export function groupingOf(book: Book, selection: Selection): Grouping {
  const ofBook = remember(known, book.positions, () => new Map<string, Grouping>());
  const key = JSON.stringify([selection.groupBy, selection.value, selection.assetClasses]);
  return remember(ofBook, key, () => divide(book, selection));
}
