/** One row of Inventory as a position. */
import { ratingOf } from "../book/ratings";
import { Exact } from "../margin/exact";
import { nameKey } from "../tables/names";
import { oncePerText } from "../tables/once-per-text";
import type { ProblemLog } from "../tables/problem-log";
import { withValues } from "../tables/records";
import { cellText } from "../tables/values/cells";
import { cashValue } from "./cash-value";
import { isCashClass } from "./columns/inventory";
import type { InventoryRow, UnitValue } from "./price-basis";
import type { Rates } from "./read-fx";
import type { TaxLot } from "./tax-lots";
import { hasMinorCurrency, unitValueOf } from "./unit-value";
import type { UnreadColumn } from "./unread/columns";
import type { RowExtras } from "./unread/holdings";

export interface PositionContext {
  readonly valuationDate: string;
  readonly rates: Rates;
  /** An agreement goes by another of an asset's ratings than the lowest. */
  readonly keepsRatings: boolean;
  /** From `accruedIsForPosition`. */
  readonly accruedForPosition: boolean;
  readonly unread: readonly UnreadColumn[];
  readonly spellClass: (name: string) => string;
  readonly spellIssuer: (name: string) => string;
  readonly log: ProblemLog;
}

const NO_GROUPS = {};

/** Gives each name its first spelling, so that names which match are equal strings. */
export function speller(): (name: string) => string {
  const spellings = new Map<string, string>();
  return oncePerText((name) => {
    const key = nameKey(name);
    if (!spellings.has(key)) spellings.set(key, name);
    return spellings.get(key)!;
  });
}

/** What units of the row are worth in the currency of its figures. Null where a problem was reported. */
export function valueOfRow(row: InventoryRow, extras: RowExtras, context: PositionContext): UnitValue | null {
  const { valuationDate, rates, accruedForPosition, unread, log } = context;
  const rate = rates.rateOf(row.values.currency!);
  if (!isCashClass(row.values.assetClass))
    return unitValueOf(row, { valuationDate, rate, extras, accruedForPosition, log });
  const value = cashValue(row, { rate, unread, log });
  return value && hasMinorCurrency(row) ? { ...value, per: new Exact(value.per).times(100).toNumber() } : value;
}

/** The value in the asset's own currency, where the row's figures are in another. */
function inOwnCurrency(row: InventoryRow, value: UnitValue, { ownCurrency }: RowExtras, rates: Rates): UnitValue {
  if (!ownCurrency) return value;
  const amount = rates.convert(value.amount, row.values.currency!, ownCurrency, row.place("currency"));
  return { ...value, amount: amount.toNumber() };
}

/** Every rating under the row's rating columns, also where one cell has several, as "AA+/A1" has. */
function eachRating({ columns, cells }: InventoryRow): number[] {
  return (columns.byKey.get("rating") ?? []).flatMap(({ match }) => {
    const text = cellText(cells[match.index]);
    const parts = text.replace(/\bN\/[AR]\b|\/\*[+-]?/gi, "").split(/[/;,]/);
    const notches = parts.flatMap((part) => ratingOf(part) ?? []);
    return notches.length > 1 ? notches : (ratingOf(text) ?? []);
  });
}

export function lotOf(
  row: InventoryRow,
  { assetId, custodian }: Pick<TaxLot["position"], "assetId" | "custodian">,
  value: UnitValue,
  extras: RowExtras,
  { rates, keepsRatings, spellClass, spellIssuer }: PositionContext,
): TaxLot {
  const { values } = row;
  const lowest = Math.max(...row.all("rating"), ...extras.ratings);
  const currency = extras.ownCurrency ?? values.currency!;
  const position: TaxLot["position"] = {
    assetId,
    custodian,
    assetClass: spellClass(values.assetClass!),
    currency,
    issuer: spellIssuer(values.issuer),
    rating: lowest === -Infinity ? null : lowest,
    maturity: values.maturity,
    quantity: values.quantity!,
    price: inOwnCurrency(row, value, extras, rates),
    lotSize: values.lotSize,
    minQuantity: values.minQuantity,
    fundingBps: values.fundingBps,
    liquidityBps: values.liquidityBps,
    crossCurrencyBps: values.crossCurrencyBps,
    segregationBps: values.segregationBps,
    nonReuseBps: values.nonReuseBps,
    review: values.review === "Yes",
    place: row.place("assetId"),
    groups: NO_GROUPS,
  };
  // Added afterwards, since a spread inside an object literal makes it many times slower to build.
  const ratings = keepsRatings ? [...eachRating(row), ...extras.ratings] : [];
  if (ratings.length > 1) position.ratings = ratings.sort((a, b) => a - b);
  if (values.settlementDays > 0) position.settlementDays = values.settlementDays;
  if (values.hqlaLevel) position.hqlaLevel = values.hqlaLevel;
  return { row: currency === values.currency ? row : withValues(row, { currency }), position };
}
