/** The conditions of a haircut rule that are lists: of classes, issuers, counterparties, or any column of Inventory. */
import type { HaircutRule, ListCondition } from "../book/types";
import type { Header } from "../tables/finding/headers";
import type { Place } from "../tables/problem";
import type { ProblemLog } from "../tables/problem-log";
import { quoted } from "../tables/values/cells";
import { looksNumeric } from "../tables/values/number-types";
import { LIST, meansAny, NEGATION } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import { type AssetIndex, LOST_ZEROS } from "./asset-index";
import { HAIRCUTS } from "./columns/haircuts";
import { blankColumn, type GroupColumn, type GroupColumns } from "./group-columns";
import type { HaircutRow, HaircutTable } from "./haircut-outcomes";
import type { KnownNames } from "./known-names";
import { type UnreadColumn, unreadColumns } from "./unread/columns";
import { isProse, isRemark } from "./unread/conditions";
import { isStatusColumn } from "./unread/scope-words";

export interface ListContext {
  /** Both are null where Inventory could not be read. */
  readonly columns: GroupColumns | null;
  readonly assets: AssetIndex | null;
  /** Null where the agreements could not be read. */
  readonly counterparties: KnownNames | null;
}

/** A column of Haircuts that has the name of one of Inventory. */
export interface ConditionColumn {
  readonly header: UnreadColumn;
  readonly column: GroupColumn;
  /** By row. */
  readonly lists: readonly (readonly string[] | null | undefined)[];
}

const OWN_LISTS = ["assetClass", "currency", "issuer", "assetId"] as const;

export interface RowConditions {
  /** Each item makes a rule of its own. Empty: anything. */
  readonly lists: Readonly<Record<(typeof OWN_LISTS)[number], readonly string[]>>;
  readonly further: Pick<HaircutRule, "conditions" | "counterparty">;
}

/** Agreements so often go by these that they are conditions even where Inventory lacks them. */
const USUAL_CONDITIONS = /^(?:country|index)$/;
const COMPARISON = /^[<>≤≥]=? ?[\d.]|^[\d.]+ ?(?:\+|- ?[\d.]+)$/;
/** "Not Rated" is a name, and does not mean everything but "Rated". */
const NAME_WITH_NOT =
  /^not (?:rated|listed|classified|applicable|available|eligible|known|specified|investment grade)$/i;

function isCondition(header: UnreadColumn, column: GroupColumn): boolean {
  const items = header.distinct.flatMap((text) => text.replace(NEGATION, "").split(/ ?; ?/));
  if (items.some((item) => COMPARISON.test(item) && !column.values.has(item))) return false;
  return column.spell(items).some(column.values.has) || !(isProse(header) || items.some(looksNumeric));
}

/** Any that is in doubt is left unread here, and so is asked about. */
export function conditionColumns(
  table: HaircutTable,
  taken: readonly Header[],
  { columns }: ListContext,
  log: ProblemLog,
): ConditionColumn[] {
  if (!columns) return [];
  return unreadColumns(table, taken).flatMap((header): ConditionColumn[] => {
    if (isRemark(header) || isStatusColumn(header) || header.holdsDates()) return [];
    if ([...table.located.matches.values()].flat().some(({ index }) => index === header.index)) return [];
    const column = columns.find(header.label) ?? (USUAL_CONDITIONS.test(header.words) && blankColumn(header.label));
    if (!column || column.isFigure || !isCondition(header, column)) return [];
    log.info(
      { ...header.placeAt(0), cell: undefined },
      `${quoted(header.label)} was read as a condition on Inventory's ${column.name}.`,
    );
    return [{ header, column, lists: header.read(LIST, log) }];
  });
}

/** "IT/ES" and "IT or ES" as two items, where the book has one of them. Taken as one name, they would ban nothing. */
function splitLoosely(items: readonly string[], known: KnownNames): string[] {
  return items.flatMap((item) => {
    const parts = item.split(/ ?[/|,] ?| (?:or|and|nor|&) /i).filter(Boolean);
    return !known.has(item) && parts.some(known.has) ? parts : item;
  });
}

/** A list, or `not` and a list. Null where it is no condition. */
function conditionOf(
  items: readonly string[],
  { values: known, spell }: Pick<GroupColumn, "values" | "spell">,
  place: Place,
  log: ProblemLog,
): ListCondition | null {
  const bare = (item: string): string => item.replace(NEGATION, "");
  const isNegation = (item: string): boolean => NEGATION.test(item) && !known.has(item) && !NAME_WITH_NOT.test(item);
  let not = items.length > 0 && isNegation(items[0]);
  // With a capital, "Not" may as well start a name, unless the book knows what follows it.
  if (not && /^\p{Lu}/u.test(items[0]) && !spell(items.map(bare)).some(known.has)) {
    log.warning(
      place,
      `${quoted(items[0])} was read as a name, which nothing in the book has. For everything but a list, write ${quoted(`not ${bare(items[0])}`)}.`,
    );
    not = false;
  } else if (!not && items.some((item) => isNegation(item) && /^\P{Lu}/u.test(item))) {
    log.error(place, 'This list has "not" after its first item. Write "not" first, or list only what is meant.');
  }
  const values = spell(
    not
      ? splitLoosely(
          items.map((item) => (isNegation(item) ? bare(item) : item)),
          known,
        )
      : items,
  );
  if (not && values.length === 0)
    log.error(place, `${quoted(items[0])} matches nothing. Delete the rule, or correct it.`);
  return values.length > 0 ? { values, not } : null;
}

/** The identifiers as Inventory has them, where the rule goes by others. */
function spellAssetIds(assets: AssetIndex, place: Place, log: ProblemLog): Pick<GroupColumn, "values" | "spell"> {
  const has = (id: string): boolean => assets.find(id).length > 0;
  const spellOne = (id: string): string[] => {
    if (has(id)) return [...new Set(assets.find(id).map(({ assetId }) => assetId))];
    const alike = assets.withOtherZeros(id);
    if (alike) log.error(place, `Asset "${id}" is not in Inventory, which has "${alike}". ${LOST_ZEROS}`);
    return meansAny(id) ? [] : [id];
  };
  const spell = (ids: readonly string[] | null): string[] => (ids ?? []).flatMap(spellOne);
  return { values: { has, resolve: spell }, spell };
}

function counterpartyOf(row: HaircutRow, known: KnownNames | null, log: ProblemLog): ListCondition | null {
  if (!row.values.counterparty || !known) return null;
  const place = row.place("counterparty");
  const condition = conditionOf(row.values.counterparty, { values: known, spell: known.resolve }, place, log);
  const unknown = condition?.values.filter((name) => !known.has(name)) ?? [];
  if (condition && known.has("")) {
    log.error(
      place,
      "This rule goes by Counterparty, but not every agreement names one. Fill in that column of Requirements. If this column names agreements, call it Agreement.",
    );
  } else if (unknown.length > 0) {
    log.warning(place, `No agreement has the Counterparty ${listOf(unknown.map(quoted))}. Check the spelling.`);
  }
  return condition;
}

/** `index` is the row's among those of its table. */
export function conditionsOf(
  row: HaircutRow,
  index: number,
  onInventory: readonly ConditionColumn[],
  { columns, assets, counterparties }: ListContext,
  log: ProblemLog,
): RowConditions {
  const conditions: NonNullable<HaircutRule["conditions"]>[number][] = [];
  const listUnder = (key: (typeof OWN_LISTS)[number]): readonly string[] => {
    const [stated, place] = [row.values[key], row.place(key)];
    if (stated === null || !columns || !assets) return [];
    const { name } = HAIRCUTS.columns[key];
    const column = columns.find(name) ?? blankColumn(name);
    const condition =
      typeof stated === "string"
        ? conditionOf(stated.split(/ ?; ?/).filter(Boolean), spellAssetIds(assets, place, log), place, log)
        : conditionOf(stated, column, place, log);
    if (!condition?.not) return condition?.values ?? [];
    conditions.push({ column: columns.use(column).name, ...condition });
    return [];
  };
  const [assetClass, currency, issuer, assetId] = OWN_LISTS.map(listUnder);
  for (const { header, column, lists } of onInventory) {
    const items = lists[index] ?? [];
    const split = NEGATION.test(items[0] ?? "") ? items : splitLoosely(items, column.values);
    const condition = conditionOf(split, column, header.placeAt(index), log);
    if (condition) conditions.push({ column: columns!.use(column).name, ...condition });
  }
  const counterparty = counterpartyOf(row, counterparties, log);
  return {
    lists: { assetClass, currency, issuer, assetId },
    further: { ...(conditions.length > 0 && { conditions }), ...(counterparty && { counterparty }) },
  };
}
