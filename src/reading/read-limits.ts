import type { Agreement, Limit } from "../book/types";
import type { Header } from "../tables/finding/headers";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { type Row, type Table, withValues } from "../tables/records";
import { quoted } from "../tables/values/cells";
import { meansAny } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import { BOUNDS, LIMITS } from "./columns/optional";
import { checkCurrencyMark, statedAmount } from "./currency-marks";
import { type GroupColumn, type GroupColumns, itemsOf } from "./group-columns";
import type { KnownNames } from "./known-names";
import type { Rates } from "./read-fx";
import { agreementOrEach, type References } from "./references";
import { checkConditions, columnOfNames, type ConditionContext } from "./unread/conditions";

type LimitRow = Row<typeof LIMITS.columns>;

interface LimitContext extends References {
  /** Null where Inventory could not be read. */
  readonly columns: GroupColumns | null;
  readonly classes: KnownNames;
  /** Those without errors, as in the book. */
  readonly read: readonly Agreement[];
  /** Of every agreement, with errors or not. Null where the agreements could not be read. */
  readonly counterparties: KnownNames | null;
  readonly reportingCurrency: string;
  readonly rates: Rates;
}

const hasFloor = ({ values }: LimitRow): boolean => Boolean(values.minShare || values.minAmount);

/** A cap on an empty group does nothing, but a floor on one cannot be met. */
function reportEmptyGroup(row: LimitRow, key: "value" | "assetClasses", lack: string, log: ProblemLog): void {
  if (hasFloor(row)) log.warning(row.place(key), `${lack}, so this floor cannot be met. Check the spelling.`);
  else log.info(row.place(key), `${lack}, so this limit has no effect.`);
}

function valueOf(row: LimitRow, column: GroupColumn, log: ProblemLog): string {
  const items = column.spell(itemsOf(row.values.value, column));
  const missing = items.filter((item) => !column.values.has(item));
  const lack = `No position has ${column.name} ${listOf(missing.map(quoted))}`;
  if (missing.length > 0 && missing.length === items.length) reportEmptyGroup(row, "value", lack, log);
  else if (missing.length > 0) log.info(row.place("value"), `${lack}.`);
  return items.join("; ");
}

function checkBounds(row: LimitRow, log: ProblemLog): void {
  const { minShare, maxShare, allowance } = row.values;
  if (!BOUNDS.some((key) => row.states(key))) {
    log.error(
      row.place("maxShare"),
      "This limit has no Max %, Max Amount or Soft %, and no Min % or Min Amount. Enter one, or delete the row.",
    );
  } else if (row.states("allowance") && !row.states("maxShare")) {
    log.error(
      row.place("allowance"),
      "An Allowance goes with a Max %: the cap is the greater of the two. Enter Max %, or use Max Amount.",
    );
  } else if (minShare !== null && maxShare !== null && minShare > maxShare && allowance === null) {
    log.error(row.place("minShare"), "Min % is above Max %, so this limit cannot be kept. Correct one of them.");
  }
}

/** The agreements that the row selects. */
function selectedBy(
  row: LimitRow,
  agreement: number | null,
  counterparty: string,
  context: LimitContext,
  log: ProblemLog,
): Agreement[] {
  const named = agreement === null ? context.read : [context.read[agreement]];
  const selected = named.filter((each) => !counterparty || nameKey(each.counterparty) === nameKey(counterparty));
  if (counterparty && context.counterparties && !context.counterparties.has(counterparty)) {
    log.error(
      row.place("counterparty"),
      `No agreement in Requirements has the Counterparty ${quoted(counterparty)}. Correct the name, or leave it blank for each counterparty.`,
    );
  } else if (agreement !== null && selected.length === 0) {
    log.error(
      row.place("counterparty"),
      `${named[0].name} is not with ${quoted(counterparty)}. Correct one of the two.`,
    );
  }
  const unnamed = row.values.scope === "Counterparty" && selected.find((each) => !each.counterparty);
  if (unnamed) {
    log.error(
      row.place("scope"),
      `This limit pools the accounts of each counterparty, but ${unnamed.name} names none. Give it a Counterparty in Requirements.`,
    );
  }
  return selected;
}

/** An amount that names another currency is converted, where the row's amounts are all needed in one. */
function amountOf(
  row: LimitRow,
  key: "allowance" | "maxAmount" | "minAmount",
  currencies: readonly string[],
  rates: Rates,
  log: ProblemLog,
): number | null {
  if (currencies.length !== 1) {
    for (const currency of currencies) checkCurrencyMark(row, key, currency, log);
    return row.values[key];
  }
  const stated = statedAmount(row, key, currencies[0], rates, log);
  return stated
    ? rates.convert(Number(stated.amount), stated.currency, currencies[0], row.place(key)).toNumber()
    : null;
}

const CONDITIONS = ["agreement", "side", "counterparty", "scope", "groupBy", "value", "assetClasses"];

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

export function readLimits(rows: readonly LimitRow[], context: LimitContext, log: ProblemLog): Limit[] {
  const { columns, classes, counterparties, reportingCurrency, rates } = context;
  return rows.flatMap((row): Limit[] => {
    const { groupBy, side, maxShare, softShare, minShare, scope, base, counterparty: said } = row.values;
    checkBounds(row, log);
    const agreement = agreementOrEach(row, context, log);
    const column = groupBy === null ? null : columns?.groupedBy(groupBy, row.place("groupBy"));
    if (!column || agreement === undefined) return [];
    const counterparty = meansAny(said) && !counterparties?.has(said) ? "" : said;
    const selected = selectedBy(row, agreement, counterparty, context, log);
    const isWide = scope === "Counterparty" || scope === "Book";
    const currencies = isWide ? [reportingCurrency] : [...new Set(selected.map(({ currency }) => currency))];
    const [allowance, maxAmount, minAmount] = (["allowance", "maxAmount", "minAmount"] as const).map((key) =>
      amountOf(row, key, currencies, rates, log),
    );
    if (minAmount !== null && maxAmount !== null && minAmount > maxAmount) {
      log.error(
        row.place("minAmount"),
        "Min Amount is above Max Amount, so this limit cannot be kept. Correct one of them.",
      );
    }
    const assetClasses = classes.resolve(row.values.assetClasses);
    if (assetClasses.length > 0 && !assetClasses.some(classes.has)) {
      reportEmptyGroup(row, "assetClasses", `No position is of the class ${listOf(assetClasses.map(quoted))}`, log);
    }
    return [
      {
        groupBy: column.name,
        value: valueOf(row, column, log),
        assetClasses,
        agreement,
        side,
        maxShare,
        allowance,
        maxAmount,
        softShare,
        ...(minShare ? { minShare } : {}),
        ...(minAmount ? { minAmount } : {}),
        ...(counterparty && { counterparty }),
        ...(scope !== "Account" && { scope }),
        ...(base !== "Held" && { base }),
        place: row.place("groupBy"),
      },
    ];
  });
}
