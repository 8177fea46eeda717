/** Inventory and FX, and with them the reporting currency, which each of the three may settle for the others. */
import type { Settings } from "../book/types";
import type { ProblemLog } from "../tables/problem-log";
import type { BookTables } from "./book-tables";
import { INVENTORY } from "./columns/inventory";
import { FX } from "./columns/optional";
import { SETTINGS } from "./columns/settings";
import { withImpliedCurrency } from "./implied-currency";
import type { AgreementRecord } from "./join-agreements";
import { type Rates, readRates } from "./read-fx";
import { type Inventory, type InventoryContext, readInventory } from "./read-inventory";
import { checkSettingCurrencies } from "./read-settings";
import { inScope } from "./unread/scope";
import { FX_SCOPE, HOLDINGS_SCOPE } from "./unread/table-scopes";

interface Holdings {
  readonly settings: Settings;
  readonly rates: Rates;
  /** Null where the book has no Inventory that can be read. */
  readonly inventory: Inventory | null;
}

function onlyCurrency(currencies: readonly (string | null)[]): string | undefined {
  const distinct = new Set(currencies.filter((currency) => currency !== null));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

export function readHoldings(
  tables: BookTables,
  records: readonly AgreementRecord[],
  needs: Pick<InventoryContext, "hasOtherCosts" | "ratingsMatter">,
  log: ProblemLog,
): Holdings {
  const { valuationDate } = tables.settings;
  const [listed] = tables
    .read(INVENTORY)
    .filter(({ readable }) => readable)
    .map((table) => inScope(table, HOLDINGS_SCOPE, valuationDate, log));
  const [fxTable] = tables.read(FX).map((table) => inScope(table, FX_SCOPE, valuationDate, log));

  const ofAgreements = records.map(({ values }) => values.currency);
  const ofRates = (fxTable?.rows ?? []).map(({ values }) => values.currency?.currency ?? null);
  const elsewhere = [tables.settings.reportingCurrency, ...ofAgreements, ...ofRates].filter((code) => code !== null);
  const table = listed && withImpliedCurrency(listed, elsewhere, log);
  const ofAssets = (): (string | null)[] =>
    (table?.rows ?? [])
      .filter(({ values }) => values.maturity === null || values.maturity > valuationDate)
      .map(({ values }) => values.currency);
  const reportingCurrency =
    tables.settings.reportingCurrency ?? onlyCurrency([...ofAssets(), ...ofAgreements]) ?? "USD";
  checkSettingCurrencies(tables.read(SETTINGS)[0]?.rows ?? [], reportingCurrency, log);
  const rates = readRates(fxTable, reportingCurrency, log);

  const keepsRatings = records.some(({ values }) => values.ratingRule !== "Lowest");
  const inventory = table ? readInventory(table, { ...needs, valuationDate, rates, keepsRatings }, log) : null;
  return { settings: { ...tables.settings, reportingCurrency }, rates, inventory };
}
