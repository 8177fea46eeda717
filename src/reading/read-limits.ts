import { cellError, cellText, isBlank, quoted } from "../tables/values/cells";
import { type Header, headerKey, matchHeader } from "../tables/finding/headers";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { type Row, type Table, withValues } from "../tables/records";
import { placeIn } from "../tables/finding/sources";
import { meansAny } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import type { Limit } from "../book/types";
import { INVENTORY } from "./columns/inventory";
import type { LIMITS } from "./columns/optional";
import { checkCurrencyMark } from "./currency-marks";
import { knownNames, type KnownNames } from "./known-names";
import { ratingLabel, ratingOf } from "../book/ratings";
import type { Inventory } from "./read-inventory";
import type { References } from "./read-posted";
import { checkConditions, columnOfNames, type ConditionContext } from "./unread/conditions";

type LimitRow = Row<typeof LIMITS.columns>;
type Key = keyof typeof INVENTORY.columns;

/** An Inventory column that a limit groups by. */
interface GroupColumn {
  readonly name: string;
  /** The user's header, where it is none of our columns. */
  readonly header?: string;
  /** By position. */
  readonly texts: readonly string[];
  readonly values: KnownNames;
}

function ownTexts(key: Key, { positions, rows }: Inventory): string[] {
  return positions.map((position, p) => {
    if (key === "rating") return position.rating === null ? "" : ratingLabel(position.rating);
    if (key === "assetId" || key === "assetClass" || key === "issuer" || key === "custodian") return position[key];
    return String(rows[p].values[key] ?? "");
  });
}

function groupColumnOf(said: string, inventory: Inventory, log: ProblemLog): GroupColumn | null {
  const { located, used } = inventory.table;
  const header = located.headers.find(({ label }) => headerKey(label) === headerKey(said));
  const readAs = header && [...used].find(([, matches]) => matches.some(({ index }) => index === header.index))?.[0];
  const key = (header ? readAs : matchHeader(INVENTORY.columns, said)?.key) as Key | undefined;
  if (key && used.has(key)) {
    const texts = ownTexts(key, inventory);
    return { name: INVENTORY.columns[key].name, texts, values: knownNames(texts) };
  }
  if (!header) return null;
  const texts = inventory.rows.map(({ cells, index }) => {
    const cell = cells[header.index] ?? null;
    if (cellError(cell)) {
      log.error(
        placeIn(INVENTORY.name, located.source, index, header.index),
        `${header.label} holds the error value ${cellError(cell)}, and a limit groups by it. Correct the formula, or enter the value itself.`,
      );
    }
    return isBlank(cell) ? "" : cellText(cell);
  });
  return { name: header.label, header: header.label, texts, values: knownNames(texts) };
}

/** The limit's Value as the column spells it: a Moody's rating on our scale, a CUSIP as its ISIN. */
function valueOf(row: LimitRow, column: GroupColumn, { assets }: References, log: ProblemLog): string {
  const { value } = row.values;
  if (!value || column.values.has(value)) return value;
  if (meansAny(value)) return "";
  const notch = column.name === INVENTORY.columns.rating.name ? ratingOf(value) : null;
  if (typeof notch === "number") return ratingLabel(notch);
  const listing = column.name === INVENTORY.columns.assetId.name ? assets?.find(value)[0] : undefined;
  if (listing) return listing.assetId;
  if (value.split(/[;,]/).some((part) => part.trim() && column.values.has(part))) {
    log.error(
      row.place("value"),
      `Value ${quoted(value)} is a list, but a limit takes one value. Give each its own row, or group them in a new Inventory column.`,
    );
  } else log.info(row.place("value"), `No position has ${column.name} ${quoted(value)}, so this limit has no effect.`);
  return value;
}

function checkCaps(row: LimitRow, log: ProblemLog): void {
  if (!(["maxShare", "maxAmount", "softShare"] as const).some((key) => row.states(key))) {
    log.error(row.place("maxShare"), "This limit has no Max %, Max Amount or Soft %. Enter one, or delete the row.");
  } else if (row.states("allowance") && !row.states("maxShare")) {
    log.error(
      row.place("allowance"),
      "An Allowance goes with a Max %: the cap is the greater of the two. Enter Max %, or use Max Amount.",
    );
  }
}

interface LimitReferences extends References {
  readonly inventory: Inventory | null;
  readonly classes: KnownNames;
  /** The currency of each agreement. */
  readonly amountsIn: readonly string[];
}

const CONDITIONS = ["agreement", "side", "groupBy", "value", "assetClasses"];

/** A table's rows, with its unread columns judged. One that names agreements is read as Agreement. */
export function limitRowsOf(
  found: Table<typeof LIMITS.columns>,
  agreements: KnownNames,
  context: ConditionContext,
  log: ProblemLog,
): { rows: LimitRow[]; alsoRead: Header[] } {
  const names = found.used.has("agreement") ? undefined : columnOfNames(found, agreements);
  const rows = found.rows.map((row, n) => (names ? withValues(row, { agreement: names.texts[n] }) : row));
  const alsoRead = names ? [names] : [];
  checkConditions({ table: { ...found, rows }, alsoRead, conditions: CONDITIONS }, context, log);
  return { rows, alsoRead };
}

export function readLimits(
  rows: readonly LimitRow[],
  references: LimitReferences,
  log: ProblemLog,
): { limits: Limit[]; columns: GroupColumn[] } {
  const { inventory, classes, amountsIn } = references;
  const everyCurrency = [...new Set(amountsIn)];
  const columns = new Map<string, GroupColumn | null>();
  const limits = rows.flatMap((row): Limit[] => {
    const { groupBy, agreement: name, side, maxShare, allowance, maxAmount, softShare } = row.values;
    checkCaps(row, log);
    const agreement = references.agreements?.get(nameKey(name));
    if (name && references.agreements && agreement === undefined && !meansAny(name)) {
      log.error(
        row.place("agreement"),
        `Agreement "${name}" is not in Requirements. Correct the name, or leave it blank for each agreement.`,
      );
    }
    for (const currency of typeof agreement === "number" ? [amountsIn[agreement]] : name ? [] : everyCurrency) {
      for (const key of ["allowance", "maxAmount"] as const) checkCurrencyMark(row, key, currency, log);
    }
    if (groupBy === null || !inventory) return [];
    if (!columns.has(groupBy)) columns.set(groupBy, groupColumnOf(groupBy, inventory, log));
    const column = columns.get(groupBy);
    if (!column) {
      const headers = listOf(
        inventory.table.located.headers.map(({ label }) => label),
        12,
      );
      log.error(
        row.place("groupBy"),
        `Group By ${quoted(groupBy)} is not a column of Inventory, which has ${headers}. Name one of them, or add the column.`,
      );
      return [];
    }
    const assetClasses = classes.resolve(row.values.assetClasses);
    if (assetClasses.length > 0 && !assetClasses.some(classes.has)) {
      log.info(
        row.place("assetClasses"),
        `No position is of the class ${listOf(assetClasses.map(quoted))}, so this limit has no effect.`,
      );
    }
    const value = valueOf(row, column, references, log);
    return [
      {
        groupBy: column.name,
        value,
        assetClasses,
        agreement: agreement ?? null,
        side,
        maxShare,
        allowance,
        maxAmount,
        softShare,
        place: row.place("groupBy"),
      },
    ];
  });
  return { limits, columns: [...columns.values()].filter((column) => column !== null) };
}
