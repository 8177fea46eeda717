import type { Header } from "../tables/finding/headers";
import { placeIn } from "../tables/finding/sources";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import type { Table } from "../tables/records";
import { formatQuantity } from "../tables/wording";
import { INVENTORY, isCashClass } from "./columns/inventory";
import type { InventoryRow } from "./price-basis";
import { lotOf, type PositionContext, speller, valueOfRow } from "./read-position";
import { addUpLots, type DraftPosition, type TaxLot, withoutLotNumbers } from "./tax-lots";
import { accruedIsForPosition } from "./unit-value";
import { readUnreadHoldings } from "./unread/holdings";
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
  readonly positions: readonly DraftPosition[];
  /** The first row of each position. */
  readonly rows: readonly InventoryRow[];
  /** All the rows of each position. */
  readonly lots: readonly (readonly InventoryRow[])[];
  readonly listings: readonly Listing[];
  /** By the `nameKey` of their Asset ID. */
  readonly listingsById: ReadonlyMap<string, readonly Listing[]>;
  readonly table: Table<typeof INVENTORY.columns>;
  /** Headers that were read although they are none of our columns. */
  readonly alsoRead: readonly Header[];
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

export interface InventoryContext extends Pick<PositionContext, "valuationDate" | "rates" | "keepsRatings"> {
  /** A haircut rule has Extra bps, which tells assets apart even where Inventory does not. */
  readonly hasOtherCosts: boolean;
  /** A rule or a limit goes by rating. */
  readonly ratingsMatter: boolean;
}

/** A listing while it is read, with its rows, counted among the table's. */
interface Holding extends Pick<Listing, "assetId" | "custodian"> {
  readonly rows: number[];
  aliases: Listing["aliases"];
  position: Listing["position"];
}

const NO_ALIASES: readonly string[] = [];

/** One for each asset at each custodian, in the order of their first rows, and under the first spelling of each name. */
function holdingsIn(rows: readonly InventoryRow[]): { holdings: Holding[]; byAsset: Map<string, Holding[]> } {
  const holdings: Holding[] = [];
  const byAsset = new Map<string, Holding[]>();
  const spellCustodian = speller();
  rows.forEach(({ values }, n) => {
    if (values.assetId === null) return;
    const [key, custodian] = [nameKey(values.assetId), spellCustodian(values.custodian)];
    const ofAsset = byAsset.get(key);
    const known = ofAsset?.find((holding) => holding.custodian === custodian);
    if (known) return void known.rows.push(n);
    const assetId = ofAsset?.[0].assetId ?? values.assetId;
    const holding: Holding = { assetId, custodian, rows: [n], aliases: NO_ALIASES, position: "faulty" };
    holdings.push(holding);
    if (ofAsset) ofAsset.push(holding);
    else byAsset.set(key, [holding]);
  });
  return { holdings, byAsset };
}

/** The holding's other identifiers. Cash without one may be called by any of the usual names. */
function aliasesOf({ rows, used }: Inventory["table"], holding: Holding): readonly string[] {
  if (used.get("assetId")?.length === 1 && holding.rows.every((n) => rows[n].states("assetId"))) return NO_ALIASES;
  const aliases = holding.rows.flatMap((n) => {
    const { currency } = rows[n].values;
    return rows[n].states("assetId")
      ? rows[n].all("assetId").slice(1)
      : ["Cash", `${currency}`, `Cash ${currency}`, `${currency} Cash`];
  });
  return [...new Set(aliases)];
}

function hasMatured(row: InventoryRow, assetId: string, { valuationDate, log }: PositionContext): boolean {
  const { maturity } = row.values;
  if (maturity === null || maturity > valuationDate) return false;
  log.warning(
    row.place("maturity"),
    `${assetId} matured on ${maturity}, so it was left out, with any of it that is posted. Remove it from the book.`,
  );
  return true;
}

function withoutNegative(position: DraftPosition, row: InventoryRow, log: ProblemLog): DraftPosition {
  if (position.quantity >= 0) return position;
  log.warning(
    row.place("quantity"),
    `${position.assetId} has a negative Quantity of ${formatQuantity(position.quantity)}, so none of it can be posted.`,
  );
  return { ...position, quantity: 0 };
}

export function readInventory(listed: Inventory["table"], given: InventoryContext, log: ProblemLog): Inventory {
  const table = withoutLotNumbers(listed, log);
  const { extras, unread, alsoRead } = readUnreadHoldings(table, given.ratingsMatter, log);
  const { holdings, byAsset } = holdingsIn(table.rows);
  const inventory = {
    positions: [] as DraftPosition[],
    rows: [] as InventoryRow[],
    lots: [] as InventoryRow[][],
    listings: holdings,
    listingsById: byAsset,
    table,
    alsoRead,
  };
  const hasPrices = checkPriceColumns(table, log);
  const accruing = table.used.has("accrued") ? table.rows.filter(({ values }) => !isCashClass(values.assetClass)) : [];
  const accruedForPosition = accruedIsForPosition(accruing, log) ?? true;
  const context = { ...given, accruedForPosition, unread, spellClass: speller(), spellIssuer: speller(), log };
  const mayBeValues = table.used.has("marketValue") ? [] : unread.filter((column) => !alsoRead.includes(column));
  const pricedRows: PricedRow[] = [];
  const currencies = new Set<string>();

  /** Null for a row with a fault. */
  const lotAt = (at: number, holding: Holding): TaxLot | null => {
    const row = table.rows[at];
    const value = row.sound && hasPrices ? valueOfRow(row, extras[at], context) : null;
    if (value && mayBeValues.length > 0 && !isCashClass(row.values.assetClass))
      pricedRows.push({ row, at, value, rate: given.rates.rateOf(row.values.currency!) });
    return value && lotOf(row, holding, value, extras[at], context);
  };

  const addPosition = (holding: Holding): Listing["position"] => {
    const live = holding.rows.filter((at) => !hasMatured(table.rows[at], holding.assetId, context));
    if (live.length === 0) return "matured";
    const lots = live.map((at) => lotAt(at, holding));
    const sum = lots.every((lot) => lot !== null) && addUpLots(lots, log);
    if (!sum) return "faulty";
    const { row } = lots[0]!;
    const position = withoutNegative(sum.position, row, log);
    if (!currencies.has(position.currency)) given.rates.need(position.currency, row.place("currency"));
    currencies.add(position.currency);
    inventory.rows.push(row);
    inventory.lots.push(sum.counted.map((lot) => lot.row));
    return inventory.positions.push(position) - 1;
  };

  for (const holding of holdings) {
    holding.aliases = aliasesOf(table, holding);
    holding.position = addPosition(holding);
  }
  askAboutMarketValues(mayBeValues, pricedRows, log);
  if (table.readable && table.rows.length === 0) {
    log.error(
      placeIn(INVENTORY.name, table.located.source, table.located.headerRow + 1, 0),
      "Inventory has no rows. Enter one for each asset that you hold.",
    );
  }
  if (!given.hasOtherCosts) warnOfNoCosts(inventory, log);
  return inventory;
}
