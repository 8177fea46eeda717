/** What a Yield shock needs of Inventory and Requirements. Those columns are read only for such a shock. */
import type { Position } from "../../book/types";
import { nameKey } from "../../tables/names";
import type { ProblemLog } from "../../tables/problem-log";
import { readOnDemand } from "../../tables/records";
import { headerWords } from "../../tables/finding/headers";
import { DIRTY, isCashClass } from "../columns/inventory";
import { checkCurrencyMark } from "../currency-marks";
import type { InventoryRow } from "../price-basis";
import { modifiedDuration } from "./duration";
import type { ShockContext } from "./shock-groups";

const BOND_WORDS = /\b(?:bonds?|bills?|notes?|gilts?|treasur\w+|government|govt|sovereign|debt|fixed income)\b/i;

/** Outside this range a Price is not one for 100 of face. */
const [LEAST_PRICE, MOST_PRICE] = [5, 400];

const isBond = ({ maturity, price, quantity, assetClass }: Position): boolean =>
  maturity !== null || (price.per === 100 && quantity !== 100) || BOND_WORDS.test(assetClass);

/** Null where the row lacks what it is worked out from. */
function workedOutDuration({ maturity, price }: Position, row: InventoryRow, valuationDate: string): number | null {
  const { coupon } = row.values;
  if (coupon === null || maturity === null) return null;
  // The quoted price comes first, since a unit's value also holds any pool factor or index ratio.
  const quoted = row.values.price ?? 0;
  const bond =
    quoted >= LEAST_PRICE && quoted <= MOST_PRICE
      ? { price: quoted, dirty: DIRTY.test(headerWords(row.header("price")!.text)) }
      : { price: (100 * price.amount) / price.per, dirty: true };
  if (bond.price < LEAST_PRICE || bond.price > MOST_PRICE) return null;
  return modifiedDuration({ ...bond, coupon, maturity }, valuationDate);
}

/** The bonds among these positions, each with its duration. Null where one has none, which is reported. */
export function bondSensitivities(
  positions: readonly number[],
  context: ShockContext,
  log: ProblemLog,
): { position: number; duration: number }[] | null {
  const { book, inventory } = context;
  const securities = positions.filter((p) => !isCashClass(book.positions[p].assetClass));
  const read = (key: "duration" | "coupon", some: readonly number[]): Map<number, InventoryRow> => {
    const rows = readOnDemand(
      inventory.table,
      key,
      some.map((p) => inventory.rows[p]),
      log,
    );
    return new Map(some.map((p, n) => [p, rows[n]]));
  };
  const given = read("duration", securities);
  const lacking = securities.filter(
    (p) => given.get(p)!.sound && !given.get(p)!.states("duration") && isBond(book.positions[p]),
  );
  const coupons = read("coupon", lacking);
  let isWhole = true;
  const bonds = securities.flatMap((position) => {
    const [row, withCoupon] = [given.get(position)!, coupons.get(position)];
    const duration = withCoupon
      ? workedOutDuration(book.positions[position], withCoupon, book.settings.valuationDate)
      : row.values.duration;
    if (withCoupon?.sound && duration === null) {
      log.error(
        row.place("duration"),
        `${book.positions[position].assetId} is a bond with no Duration, which a Yield shock needs. Enter it, or give its Coupon, Price and Maturity.`,
      );
    }
    isWhole &&= row.sound && !(withCoupon && duration === null);
    return duration === null ? [] : { position, duration };
  });
  return isWhole ? bonds : null;
}

/** The agreements whose Exposure moves with yields. */
export function exposureSensitivities(
  { agreementTables, records, margins }: ShockContext,
  log: ProblemLog,
): { agreement: number; dv01: number }[] {
  const indexes = new Map(records.map(({ name }, g) => [nameKey(name), g]));
  const found = new Map<number, number>();
  for (const table of agreementTables) {
    readOnDemand(table, "dv01", table.rows, log).forEach((row) => {
      const [{ dv01 }, place] = [row.values, row.place("dv01")];
      const g = indexes.get(nameKey(row.values.agreement ?? ""));
      if (!dv01 || g === undefined) return;
      const { name } = records[g];
      checkCurrencyMark(row, "dv01", margins[g].currency, log);
      if (margins[g].figures.exposure === null) {
        log.error(place, `${name} has a DV01, but no Exposure for it to move. Enter its Exposure, or clear the DV01.`);
      } else if ((found.get(g) ?? dv01) !== dv01) {
        log.error(place, `${name} has another DV01 in Requirements. Keep only one.`);
      } else found.set(g, dv01);
    });
  }
  return [...found].map(([agreement, dv01]) => ({ agreement, dv01 })).sort((a, b) => a.agreement - b.agreement);
}
