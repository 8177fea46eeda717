import { Exact } from "../margin/exact";
import { cellText, formatKind } from "../tables/values/cells";
import { markFits } from "../tables/values/numbers";
import type { ProblemLog } from "../tables/problem-log";
import type { Row } from "../tables/records";
import { formatMoney, formatQuantity } from "../tables/wording";
import type { Position } from "../book/types";
import type { INVENTORY } from "./columns/inventory";
import { checkCurrencyMark } from "./currency-marks";

export type InventoryRow = Row<typeof INVENTORY.columns>;
type UnitValue = Position["price"];

const PAR: UnitValue = { amount: 1, per: 1 };
const BOND_WORDS = /bond|bill|note|gilt|treasur|govern|govt|sovereign|corporate|agency|debt/i;

/** Whether a unit's value is its price on either basis, give or take a day's move and any interest left unstated. */
function agreesWithPrice({ values }: InventoryRow, unit: number, price: number): boolean {
  const most = values.maturity && values.accrued === 0 ? 1.06 : 1.02;
  return [unit, 100 * unit].some((value) => value >= 0.98 * price && value <= most * (price + values.accrued));
}

function cashValue(row: InventoryRow, log: ProblemLog): UnitValue {
  const { price, accrued, assetId } = row.values;
  if (price === 1 || price === 100) {
    return accrued > 0 && accrued < price / 4 ? { amount: new Exact(price).plus(accrued).toNumber(), per: price } : PAR;
  }
  if (price !== null) {
    log.warning(
      row.place("price"),
      `${assetId} is cash, so its Price of ${price} was ignored. An exchange rate belongs in the FX table.`,
    );
  }
  return PAR;
}

/** 100 or 1. Where the row leaves it to the default, a price that looks wrong for that gets a warning. */
function basisOf(row: InventoryRow, price: number, log: ProblemLog): number {
  const { priceBasis, maturity, assetId, assetClass } = row.values;
  if (priceBasis) return priceBasis === "Per 100" ? 100 : 1;
  const { index, hints } = row.header("price")!;
  const cell = row.cells[index];
  if (hints.unit === "percent" || formatKind(cell) === "percent" || cellText(cell).endsWith("%")) return 100;
  const doubt = (reading: string): void =>
    log.warning(row.place("price"), `${assetId} ${reading}. Set Price Basis to Per 100 or Unit to be sure.`);
  if (maturity && (price > 500 || (price > 0 && price < 2)))
    doubt(`has a Maturity, so its Price of ${price} was read as per 100 of face`);
  if (!maturity && BOND_WORDS.test(assetClass!) && !/fund|etf/i.test(assetClass!) && price > 20 && price < 200) {
    doubt(`has no Maturity, so its Price of ${price} was read as for one unit, not per 100 of face`);
  }
  return maturity ? 100 : 1;
}

function pricedValue(row: InventoryRow, price: number, log: ProblemLog): UnitValue | null {
  const { accrued, assetId } = row.values;
  const isDirty = /dirty|full/i.test(row.header("price")!.text);
  const per = basisOf(row, price, log);
  if (!isDirty && (Math.abs(accrued) > Math.max(price, per) / 2 || price + accrued < 0)) {
    log.error(
      row.place("accrued"),
      `Accrued of ${formatQuantity(accrued)} is too large for a Price of ${price}. Give it on the price's basis, not for the whole position.`,
    );
    return null;
  }
  if (price === 0)
    log.warning(row.place("price"), `${assetId} has a Price of 0, so it covers nothing. Check the price.`);
  return { amount: accrued === 0 || isDirty ? price : new Exact(price).plus(accrued).toNumber(), per };
}

/** What units of a position are worth in its own currency. Null where a problem was reported. */
export function unitValueOf(row: InventoryRow, isCash: boolean, log: ProblemLog): UnitValue | null {
  const { price, marketValue, assetId } = row.values;
  const [quantity, currency] = [row.values.quantity!, row.values.currency!];
  const valueIsIn = row.header("marketValue")?.hints.currency ?? currency;
  const canDoWithout = isCash || price !== null;

  if (marketValue !== null && quantity > 0 && (markFits(valueIsIn, currency) || !canDoWithout)) {
    checkCurrencyMark(row, "marketValue", currency, log);
    const unit = marketValue / quantity;
    const contradicted = isCash ? Math.abs(unit - 1) > 0.02 : price !== null && !agreesWithPrice(row, unit, price);
    if (contradicted || marketValue === 0) {
      const what =
        marketValue === 0
          ? "so it covers nothing"
          : `which does not agree with its Quantity${isCash ? "" : " and Price"}`;
      log.warning(
        row.place("marketValue"),
        `${assetId} was valued at its Market Value of ${formatMoney(marketValue)} ${currency}, ${what}. Check that it is for the whole position and in ${currency}.`,
      );
    }
    return marketValue === quantity ? PAR : { amount: marketValue, per: quantity };
  }
  if (isCash) return cashValue(row, log);
  if (price !== null) {
    checkCurrencyMark(row, "price", currency, log);
    return pricedValue(row, price, log);
  }
  if (quantity === 0) return { amount: 0, per: 1 };
  log.error(
    row.place(row.header("price") ? "price" : "marketValue"),
    `${assetId} has neither a Price nor a Market Value. Enter one.`,
  );
  return null;
}
