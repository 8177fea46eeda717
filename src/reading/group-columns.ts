/** The columns of Inventory by which limits, reserves, haircut rules and scenarios pick out positions. */
import { ratingLabel, ratingOf } from "../book/ratings";
import { headerKey, matchHeader } from "../tables/finding/headers";
import { placeIn } from "../tables/finding/sources";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import type { Columns, ColumnSpec } from "../tables/spec";
import { cellError, cellText, isBlank, quoted } from "../tables/values/cells";
import { listOf } from "../tables/wording";
import type { AssetIndex } from "./asset-index";
import { INVENTORY } from "./columns/inventory";
import { knownNames, type KnownNames } from "./known-names";
import type { Inventory } from "./read-inventory";

type Key = keyof typeof INVENTORY.columns;

export interface GroupColumn {
  readonly name: string;
  /** The user's header, where it is none of the columns that are always read. */
  readonly header?: string;
  /** It is one of our columns of numbers or dates. */
  readonly isFigure?: boolean;
  /** By position. Empty where Inventory lacks the column. */
  readonly texts: readonly string[];
  readonly values: KnownNames;
  /** The items of a list as this column spells them: a Moody's rating on our scale, a CUSIP as its ISIN. */
  readonly spell: (items: readonly string[]) => string[];
}

export interface GroupColumns {
  /** The column that a header names. */
  readonly find: (said: string) => GroupColumn | null;
  /** Notes that the book's positions must keep their texts in this column. */
  readonly use: (column: GroupColumn) => GroupColumn;
  /** Finds and uses the column that a Group By cell names. Null where it names none, which is reported. */
  readonly groupedBy: (said: string, place: Place) => GroupColumn | null;
  readonly inUse: () => GroupColumn[];
}

function ownTexts(key: Key, { positions, rows }: Inventory): string[] {
  return positions.map((position, p) => {
    if (key === "rating") return position.rating === null ? "" : ratingLabel(position.rating);
    if (key === "assetId" || key === "assetClass" || key === "issuer" || key === "custodian" || key === "currency")
      return position[key];
    return String(rows[p].values[key] ?? "");
  });
}

function textsOf(said: string, inventory: Inventory, log: ProblemLog): Omit<GroupColumn, "values" | "spell"> | null {
  const { located, used } = inventory.table;
  const exact = located.headers.find(({ label }) => headerKey(label) === headerKey(said));
  const readAs = exact && [...used].find(([, matches]) => matches.some(({ index }) => index === exact.index))?.[0];
  const key = (exact ? readAs : matchHeader(INVENTORY.columns, said)?.key) as Key | undefined;
  const column: ColumnSpec | undefined = key && INVENTORY.columns[key];
  const ours: Columns = INVENTORY.columns;
  const isFigure = (ours[key ?? matchHeader(ours, said)?.key ?? ""]?.type.format ?? "text") !== "text";
  if (key && column && (used.has(key) || column.required))
    return { name: column.name, texts: ownTexts(key, inventory), isFigure };
  const header = exact ?? (key && located.matches.get(key)?.[0]);
  if (!header) return null;
  const texts = inventory.rows.map(({ cells, index }) => {
    const cell = cells[header.index] ?? null;
    if (cellError(cell)) {
      log.error(
        placeIn(INVENTORY.name, located.source, index, header.index),
        `${header.label} holds the error value ${cellError(cell)}, and positions are grouped by it. Correct the formula, or enter the value itself.`,
      );
    }
    return isBlank(cell) ? "" : cellText(cell);
  });
  return { name: header.label, header: header.label, texts, isFigure };
}

function speller(name: string, values: KnownNames, assets: AssetIndex): GroupColumn["spell"] {
  const { rating, assetId, hqlaLevel } = INVENTORY.columns;
  const spellOne = (item: string): string => {
    if (values.has(item)) return item;
    if (name === assetId.name) return assets.find(item)[0]?.assetId ?? item;
    if (name === hqlaLevel.name) return item.replace(/^l(?:evel)? ?/i, "");
    const notch = name === rating.name ? ratingOf(item) : null;
    return typeof notch === "number" ? ratingLabel(notch) : item;
  };
  return (items) => [...new Set(values.resolve(items).map(spellOne))];
}

/** Stands for a column that Inventory lacks. */
export function blankColumn(name: string): GroupColumn {
  const values = knownNames([]);
  return { name, texts: [], values, spell: values.resolve };
}

/** The items of a cell that may hold a list. A value of the column is one item, whatever it holds. */
export const itemsOf = (text: string, { values }: Pick<GroupColumn, "values">): string[] =>
  values.has(text) && text ? [text] : text.split(/ ?; ?/).filter(Boolean);

export function groupColumnsOf(inventory: Inventory, assets: AssetIndex, log: ProblemLog): GroupColumns {
  const known = new Map<string, GroupColumn | null>();
  const find = (said: string): GroupColumn | null => {
    if (!known.has(said)) {
      const found = textsOf(said, inventory, log);
      const values = knownNames(found?.texts ?? []);
      known.set(said, found && { ...found, values, spell: speller(found.name, values, assets) });
    }
    return known.get(said)!;
  };
  const used = new Map<string, GroupColumn>();
  const use = (column: GroupColumn): GroupColumn => (used.set(column.name, column), column);
  return {
    find,
    use,
    groupedBy(said, place) {
      const column = find(said);
      if (column) return use(column);
      const headers = listOf(
        inventory.table.located.headers.map(({ label }) => label),
        12,
      );
      log.error(
        place,
        `Group By ${quoted(said)} is not a column of Inventory, which has ${headers}. Name one of them, or add the column.`,
      );
      return null;
    },
    inUse: () => [...used.values()],
  };
}
