import type { Position } from "../book/types";
import { Exact, sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { type Table, withValues } from "../tables/records";
import { cellText } from "../tables/values/cells";
import { formatQuantity } from "../tables/wording";
import type { INVENTORY } from "./columns/inventory";
import type { InventoryRow } from "./price-basis";

type InventoryTable = Table<typeof INVENTORY.columns>;

/** A position while it is read. What depends on other tables, such as its `groups`, is filled in last. */
export type DraftPosition = { -readonly [K in keyof Position]: Position[K] };

/** One row of a position. */
export interface TaxLot {
  readonly row: InventoryRow;
  readonly position: DraftPosition;
}

const termsOf = ({ position }: TaxLot): string => JSON.stringify({ ...position, quantity: 0, price: 0, place: 0 });
const unitOf = ({ position: { price } }: TaxLot): number => price.amount / price.per;
/** Market Values that were rounded to a cent differ a little from lot to lot. */
const SAME_PRICE = 1e-3;

/** A column headed "Lot" is no Lot Size where it differs between the rows of one position: it numbers their tax lots. */
export function withoutLotNumbers(table: InventoryTable, log: ProblemLog): InventoryTable {
  const header = table.used.get("lotSize")?.[0];
  if (!header || nameKey(header.text) !== "lot") return table;
  const positions = groupBy(table.rows, ({ values }) => nameKey(`${values.assetId}\n${values.custodian}`));
  const split = [...positions.values()].find((rows) =>
    rows.some((row) => row.values.lotSize !== rows[0].values.lotSize),
  );
  if (!split) return table;
  log.info(
    split[0].place("lotSize"),
    `"${header.text}" numbers the tax lots of a position, so it was not read as Lot Size.`,
  );
  const used = new Map([...table.used].filter(([key]) => key !== "lotSize"));
  return { ...table, used, rows: table.rows.map((row) => withValues(row, { lotSize: 1 })) };
}

/** The rows of one asset at one custodian as one position. Null where a problem was reported. */
export function addUpLots(
  lots: readonly TaxLot[],
  log: ProblemLog,
): { position: TaxLot["position"]; counted: readonly TaxLot[] } | null {
  const [first] = lots;
  if (lots.length === 1) return { position: first.position, counted: lots };
  const { assetId, custodian, price } = first.position;
  const name = `${assetId}${custodian && ` at ${custodian}`}`;
  const other = lots.find(
    (lot) => termsOf(lot) !== termsOf(first) || Math.abs(unitOf(lot) - unitOf(first)) > SAME_PRICE * unitOf(first),
  );
  if (other) {
    log.error(
      other.row.place("assetId"),
      `${name} is a duplicate of the position in ${first.row.place("assetId").cell}, with another price or other terms. Make them agree, or give each its Custodian.`,
    );
    return null;
  }

  const distinct = [...new Map(lots.toReversed().map((lot) => [lot.row.cells.map(cellText).join("\n"), lot])).values()];
  const quantityOf = (some: readonly TaxLot[]): number =>
    sumOf(some.map(({ position }) => position.quantity)).toNumber();
  const repeat = lots.find((lot) => !distinct.includes(lot));
  const answer =
    repeat &&
    log.ask(repeat.row.place("assetId"), {
      topic: "Repeats",
      column: "Asset ID",
      content: assetId,
      text: `This row for ${name} is a duplicate of another in every cell. Are such rows separate lots, or one row listed twice?`,
      choices: [
        { value: "Add up", label: "Separate lots", outcome: `we hold ${formatQuantity(quantityOf(lots))}` },
        { value: "Count once", label: "Listed twice", outcome: `we hold ${formatQuantity(quantityOf(distinct))}` },
      ],
    });
  const counted = answer === "Count once" ? distinct : lots;
  const quantity = quantityOf(counted);
  log.info(
    first.row.place("assetId"),
    `${name} is in ${lots.length} rows, which make a Quantity of ${formatQuantity(quantity)}.`,
  );
  if (quantity <= 0 || counted.every((lot) => unitOf(lot) === unitOf(first)))
    return { position: { ...first.position, quantity, price }, counted };
  const value = sumOf(
    counted.map(({ position: lot }) => new Exact(lot.quantity).times(lot.price.amount).div(lot.price.per)),
  );
  return { position: { ...first.position, quantity, price: { amount: value.toNumber(), per: quantity } }, counted };
}
