import { ratingOf } from "../book/ratings";
import type { Position } from "../book/types";
import { Exact } from "../margin/exact";
import type { Header } from "../tables/finding/headers";
import { placeIn } from "../tables/finding/sources";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { type Table, withValues } from "../tables/records";
import { cellText } from "../tables/values/cells";
import { majorCurrencyOf } from "../tables/values/minor-units";
import { formatQuantity } from "../tables/wording";
import { cashValue } from "./cash-value";
import { INVENTORY, isCashClass } from "./columns/inventory";
import type { InventoryRow, UnitValue } from "./price-basis";
import type { Rates } from "./read-fx";
import { addUpLots, type TaxLot, withoutLotNumbers } from "./tax-lots";
import { accruedIsForPosition, unitValueOf } from "./unit-value";
import { readUnreadHoldings, type RowExtras } from "./unread/holdings";
import { askAboutMarketValues, type PricedRow } from "./unread/market-values";

/** A row of Inventory as other tables see it. */
export interface Listing {
  readonly assetId: string;
  /** Its other identifiers, such as a CUSIP beside the ISIN. */
  readonly aliases: readonly string[];
  readonly custodian: string;
  /** Index into the book's positions, or why it has none. */
  readonly position: number | "matured" | "faulty";
}

export interface Inventory {
  /** Without their `groups`, which depend on the limits. */
  readonly positions: readonly Omit<Position, "groups">[];
  /** The first row of each position. */
  readonly rows: readonly InventoryRow[];
  /** All the rows of each position. */
  readonly lots: readonly (readonly InventoryRow[])[];
  readonly listings: readonly Listing[];
  readonly table: Table<typeof INVENTORY.columns>;
  /** Headers that were read although they are none of our columns. */
  readonly alsoRead: readonly Header[];
}

/** Gives each name its first spelling, so that names which match are equal strings. */
function speller(): (name: string) => string {
  const spellings = new Map<string, string>();
  return (name) => {
    const key = nameKey(name);
    if (!spellings.has(key)) spellings.set(key, name);
    return spellings.get(key)!;
  };
}

function checkPriceColumns({ located, used, rows }: Inventory["table"], log: ProblemLog): boolean {
  if (
    used.has("price") ||
    used.has("marketValue") ||
    rows.every(({ values }) => isCashClass(values.assetClass ?? "Cash"))
  )
    return true;
  const place = placeIn(INVENTORY.name, located.source, located.headerRow, 0);
  log.error(
    place,
    "Inventory has neither a Price nor a Market Value column. Add one, or map a column to it in the task pane.",
  );
  return false;
}

function warnOfNoCosts({ positions, table }: Inventory, log: ProblemLog): void {
  const costs = ["fundingBps", "liquidityBps", "crossCurrencyBps", "segregationBps", "nonReuseBps"] as const;
  if (positions.length === 0 || positions.some((position) => costs.some((cost) => position[cost] !== 0))) return;
  const place = placeIn(INVENTORY.name, table.located.source, table.located.headerRow, 0);
  log.warning(
    place,
    "No asset has any cost, so none is cheaper to post than another. Fill in Funding bps to optimise carry.",
  );
}

export interface InventoryContext {
  readonly valuationDate: string;
  readonly rates: Rates;
  /** A haircut rule has Extra bps, which tells assets apart even where Inventory does not. */
  readonly hasOtherCosts: boolean;
  /** A rule or a limit goes by rating. */
  readonly ratingsMatter: boolean;
  /** An agreement goes by another of an asset's ratings than the lowest. */
  readonly keepsRatings: boolean;
}

/** The row's other identifiers. Cash without one may be called by any of the usual names. */
function aliasesOf(row: InventoryRow): string[] {
  const { currency } = row.values;
  return row.states("assetId")
    ? row.all("assetId").slice(1)
    : ["Cash", `${currency}`, `Cash ${currency}`, `${currency} Cash`];
}

/** The value in the asset's own currency, where the row's figures are in another. */
function inOwnCurrency(row: InventoryRow, value: UnitValue, { ownCurrency }: RowExtras, rates: Rates): UnitValue {
  const [currency, place] = [row.values.currency!, row.place("currency")];
  if (!ownCurrency) return value;
  return { ...value, amount: rates.convert(value.amount, currency, ownCurrency, place).toNumber() };
}

/** Every rating under the row's rating columns, also where one cell has several, as "AA+/A1" has. */
function eachRating({ used }: Inventory["table"], { cells }: InventoryRow): number[] {
  return (used.get("rating") ?? []).flatMap(({ index }) => {
    const text = cellText(cells[index]);
    const parts = text.replace(/\bN\/[AR]\b|\/\*[+-]?/gi, "").split(/[/;,]/);
    const notches = parts.flatMap((part) => ratingOf(part) ?? []);
    return notches.length > 1 ? notches : (ratingOf(text) ?? []);
  });
}

export function readInventory(listed: Inventory["table"], context: InventoryContext, log: ProblemLog): Inventory {
  const table = withoutLotNumbers(listed, log);
  const { valuationDate, rates, hasOtherCosts } = context;
  const { extras, unread, alsoRead } = readUnreadHoldings(table, context.ratingsMatter, log);
  const inventory = {
    positions: [] as Omit<Position, "groups">[],
    rows: [] as InventoryRow[],
    lots: [] as InventoryRow[][],
    listings: [] as Listing[],
    table,
    alsoRead,
  };
  const [spellId, spellClass, spellIssuer, spellCustodian] = [speller(), speller(), speller(), speller()];
  const priced = checkPriceColumns(table, log);
  const securities = table.rows.filter(({ values }) => !isCashClass(values.assetClass));
  const accruedForPosition = accruedIsForPosition(securities, log) ?? true;

  const pricedRows: PricedRow[] = [];
  const mayHoldValues = unread.length > 0 && !table.used.has("marketValue");
  const valueOf = (at: number): UnitValue | null => {
    const row = table.rows[at];
    const rate = rates.rateOf(row.values.currency!);
    if (!isCashClass(row.values.assetClass)) {
      const value = unitValueOf(row, { valuationDate, rate, extras: extras[at], accruedForPosition, log });
      if (value && mayHoldValues) pricedRows.push({ row, at, value, rate });
      return value;
    }
    const value = cashValue(row, { rate, unread, log });
    const inPence = majorCurrencyOf(cellText(row.cells[row.header("currency")?.index ?? -1])) !== null;
    return value && inPence ? { ...value, per: new Exact(value.per).times(100).toNumber() } : value;
  };

  const lotOf = (n: number, assetId: string, custodian: string): TaxLot | "matured" | "faulty" => {
    const row = table.rows[n];
    const { values } = row;
    if (values.maturity !== null && values.maturity <= valuationDate) {
      log.warning(
        row.place("maturity"),
        `${assetId} matured on ${values.maturity}, so it was left out, with any of it that is posted. Remove it from the book.`,
      );
      return "matured";
    }
    const value = row.sound && priced ? valueOf(n) : null;
    if (!value) return "faulty";
    const ratings = [...row.all("rating"), ...extras[n].ratings];
    const several = context.keepsRatings ? [...eachRating(table, row), ...extras[n].ratings] : [];
    const currency = extras[n].ownCurrency ?? values.currency!;
    const position = {
      assetId,
      custodian,
      assetClass: spellClass(values.assetClass!),
      currency,
      issuer: spellIssuer(values.issuer),
      rating: ratings.length > 0 ? Math.max(...ratings) : null,
      ...(several.length > 1 && { ratings: several.sort((a, b) => a - b) }),
      maturity: values.maturity,
      quantity: values.quantity!,
      price: inOwnCurrency(row, value, extras[n], rates),
      lotSize: values.lotSize,
      minQuantity: values.minQuantity,
      fundingBps: values.fundingBps,
      liquidityBps: values.liquidityBps,
      crossCurrencyBps: values.crossCurrencyBps,
      segregationBps: values.segregationBps,
      nonReuseBps: values.nonReuseBps,
      review: values.review === "Yes",
      ...(values.settlementDays > 0 && { settlementDays: values.settlementDays }),
      ...(values.hqlaLevel && { hqlaLevel: values.hqlaLevel }),
      place: row.place("assetId"),
    };
    return { row: currency === values.currency ? row : withValues(row, { currency }), position };
  };

  const positionOf = (read: readonly ReturnType<typeof lotOf>[]): Listing["position"] => {
    const lots = read.filter((lot) => typeof lot === "object");
    if (read.includes("faulty")) return "faulty";
    if (lots.length === 0) return "matured";
    const sum = addUpLots(lots, log);
    if (!sum) return "faulty";
    const { position, counted } = sum;
    const { row } = lots[0];
    if (position.quantity < 0) {
      log.warning(
        row.place("quantity"),
        `${position.assetId} has a negative Quantity of ${formatQuantity(position.quantity)}, so none of it can be posted.`,
      );
    }
    rates.need(position.currency, row.place("currency"));
    inventory.rows.push(row);
    inventory.lots.push(counted.map((lot) => lot.row));
    return inventory.positions.push(position.quantity < 0 ? { ...position, quantity: 0 } : position) - 1;
  };

  const named = table.rows.flatMap(({ values }, n) =>
    values.assetId === null ? [] : { n, assetId: spellId(values.assetId), custodian: spellCustodian(values.custodian) },
  );
  for (const same of groupBy(named, ({ assetId, custodian }) => `${assetId}\n${custodian}`).values()) {
    const [{ assetId, custodian }] = same;
    const aliases = [...new Set(same.flatMap(({ n }) => aliasesOf(table.rows[n])))];
    const position = positionOf(same.map(({ n }) => lotOf(n, assetId, custodian)));
    inventory.listings.push({ assetId, custodian, aliases, position });
  }
  askAboutMarketValues(
    unread.filter((column) => !alsoRead.includes(column)),
    pricedRows,
    log,
  );
  if (table.readable && table.rows.length === 0) {
    log.error(
      placeIn(INVENTORY.name, table.located.source, table.located.headerRow + 1, 0),
      "Inventory has no rows. Enter one for each asset that you hold.",
    );
  }
  if (!hasOtherCosts) warnOfNoCosts(inventory, log);
  return inventory;
}
