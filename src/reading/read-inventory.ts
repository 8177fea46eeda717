import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import { placeIn } from "../tables/finding/sources";
import type { Table } from "../tables/records";
import type { Position } from "../book/types";
import { INVENTORY } from "./columns/inventory";
import { type InventoryRow, unitValueOf } from "./unit-value";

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
  /** The row of each position. */
  readonly rows: readonly InventoryRow[];
  readonly listings: readonly Listing[];
  readonly table: Table<typeof INVENTORY.columns>;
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
    rows.every(({ values }) => nameKey(values.assetClass ?? "cash") === "cash")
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

/** `hasOtherCosts`: a haircut rule has Extra bps, which tells assets apart even where Inventory does not. */
export function readInventory(
  table: Inventory["table"],
  valuationDate: string,
  hasOtherCosts: boolean,
  log: ProblemLog,
): Inventory {
  const inventory = {
    positions: [] as Omit<Position, "groups">[],
    rows: [] as InventoryRow[],
    listings: [] as Listing[],
    table,
  };
  const [spellId, spellClass, spellIssuer, spellCustodian] = [speller(), speller(), speller(), speller()];
  const priced = checkPriceColumns(table, log);
  const seen = new Map<string, InventoryRow>();

  const positionOf = (row: InventoryRow, assetId: string, custodian: string): Listing["position"] => {
    const { values } = row;
    if (values.maturity !== null && values.maturity <= valuationDate) {
      log.warning(
        row.place("maturity"),
        `${assetId} matured on ${values.maturity}, so it was left out, with any of it that is posted. Remove it from the book.`,
      );
      return "matured";
    }
    const earlier = seen.get(`${assetId}\n${custodian}`);
    if (earlier) {
      log.error(
        row.place("assetId"),
        `${assetId}${custodian && ` at ${custodian}`} is a duplicate of the position in ${earlier.place("assetId").cell}. Add the two together in one row, or give each its Custodian.`,
      );
      return "faulty";
    }
    seen.set(`${assetId}\n${custodian}`, row);
    const price = row.sound && priced ? unitValueOf(row, nameKey(values.assetClass!) === "cash", log) : null;
    if (!price) return "faulty";
    const ratings = row.all("rating");
    inventory.rows.push(row);
    inventory.positions.push({
      assetId,
      custodian,
      assetClass: spellClass(values.assetClass!),
      currency: values.currency!,
      issuer: spellIssuer(values.issuer),
      rating: ratings.length > 0 ? Math.max(...ratings) : null,
      maturity: values.maturity,
      quantity: values.quantity!,
      price,
      lotSize: values.lotSize,
      minQuantity: values.minQuantity,
      fundingBps: values.fundingBps,
      liquidityBps: values.liquidityBps,
      crossCurrencyBps: values.crossCurrencyBps,
      segregationBps: values.segregationBps,
      nonReuseBps: values.nonReuseBps,
      review: values.review === "Yes",
      place: row.place("assetId"),
    });
    return inventory.positions.length - 1;
  };

  for (const row of table.rows) {
    if (row.values.assetId === null) continue;
    const [assetId, custodian] = [spellId(row.values.assetId), spellCustodian(row.values.custodian)];
    inventory.listings.push({
      assetId,
      custodian,
      aliases: row.all("assetId").slice(1),
      position: positionOf(row, assetId, custodian),
    });
  }
  if (table.readable && table.rows.length === 0) {
    log.error(
      placeIn(INVENTORY.name, table.located.source, table.located.headerRow + 1, 0),
      "Inventory has no rows. Enter one for each asset that you hold.",
    );
  }
  if (!hasOtherCosts) warnOfNoCosts(inventory, log);
  return inventory;
}
