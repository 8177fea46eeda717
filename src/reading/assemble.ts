import { type MarginFiles, marginFilesOf } from "../margin/margin-files";
import { CRIF, SIMM } from "../margin/margin-tables";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import type { Table } from "../tables/records";
import type { Columns } from "../tables/spec";
import { listOf } from "../tables/wording";
import type { ListedTransfer } from "../book/desk-tables";
import type { Book } from "../book/types";
import { indexAssets } from "./asset-index";
import type { BookTables, Logs } from "./book-tables";
import { HAIRCUTS } from "./columns/haircuts";
import { INVENTORY } from "./columns/inventory";
import { FX, LIMITS, POSTED } from "./columns/optional";
import { AGREEMENTS, RATING_TERMS, REQUIREMENTS } from "./columns/requirements";
import { SETTINGS } from "./columns/settings";
import { unavailableQuantities } from "./desk/availability";
import { issueDates } from "./desk/issue-dates";
import { readDesk } from "./desk/read-desk";
import { readStress } from "./desk/read-stress";
import { groupColumnsOf } from "./group-columns";
import { withImpliedCurrency } from "./implied-currency";
import { askAboutUnreadRoutes } from "./implied-route";
import { type AgreementRecord, joinAgreements } from "./join-agreements";
import { knownNames } from "./known-names";
import { warnOfLikelySlips } from "./likely-slips";
import { readAgreements, warnOfNegativeExposure } from "./read-agreements";
import { readRates } from "./read-fx";
import { readHaircuts } from "./read-haircuts";
import { readInventory } from "./read-inventory";
import { limitRowsOf, readLimits } from "./read-limits";
import { readPostedLines, warnOfOverPosting } from "./read-posted";
import { checkSettingCurrencies } from "./read-settings";
import { ratingRowsOf } from "./read-terms";
import { reportLackingColumn } from "./unmet-conditions";
import { inScope, type ScopeRules } from "./unread/scope";
import { FX_SCOPE, HOLDINGS_SCOPE, POSTED_SCOPE, rulesScope } from "./unread/table-scopes";

interface Assembly {
  /** Whole only where the log has no errors. */
  readonly book: Book;
  readonly transfers: readonly ListedTransfer[];
  /** By table, the user's headers that were read although they are none of our columns. */
  readonly alsoRead: Readonly<Record<string, readonly string[]>>;
}

const labelsOf = (parts: readonly { readonly alsoRead: readonly { readonly label: string }[] }[]): string[] =>
  parts.flatMap(({ alsoRead }) => alsoRead.map(({ label }) => label));

function onlyCurrency(currencies: readonly (string | null)[]): string | undefined {
  const distinct = new Set(currencies.filter((currency) => currency !== null));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

/** Null where a margin file cannot be read. A file without portfolios is for the one agreement that could need it. */
function readMarginFiles(tables: BookTables, records: readonly AgreementRecord[], log: ProblemLog): MarginFiles | null {
  const [crif, simm] = [tables.read(CRIF), tables.read(SIMM)];
  if (![...crif, ...simm].every(({ readable }) => readable)) return null;
  const [trades, results] = [crif.flatMap(({ rows }) => rows), simm.flatMap(({ rows }) => rows)];
  const takers = records.filter(
    ({ values }) => values.im === null && /^(?:SIMM|Grid|Hybrid)$/.test(values.route ?? "SIMM"),
  );
  const unnamed = [...trades, ...results].find(({ values }) => values.portfolio === null && takers.length > 1);
  if (unnamed?.sound) {
    const names = listOf(takers.map(({ name }) => name));
    log.error(
      unnamed.place(),
      `These rows name no Portfolio, and could be for any of ${names}. Add a Portfolio column.`,
    );
    return null;
  }
  return marginFilesOf(trades, results, takers.length === 1 ? (takers[0].values.portfolio ?? takers[0].name) : "");
}

/** Builds the book from its tables, checking every reference between them. It goes on after an error, to find the rest. */
export function assemble(tables: BookTables, logs: Logs): Assembly {
  const { log } = logs;
  const { valuationDate } = tables.settings;
  const counted = <C extends Columns>(found: readonly Table<C>[], rules: ScopeRules<C>): Table<C>[] =>
    found.map((table) => inScope(table, rules, valuationDate, log));
  const [holdings] = counted(
    tables.read(INVENTORY).filter(({ readable }) => readable),
    HOLDINGS_SCOPE,
  );
  const haircutTables = counted(tables.read(HAIRCUTS), rulesScope());
  const agreementTables = [...tables.read(REQUIREMENTS), ...tables.read(AGREEMENTS)];
  const records = joinAgreements(agreementTables, tables.settings, log);
  if (!agreementTables.some(({ used }) => used.has("route"))) {
    for (const table of agreementTables) askAboutUnreadRoutes(table, log);
  }
  const limitTables = counted(tables.read(LIMITS), rulesScope());
  const [fxTable] = counted(tables.read(FX), FX_SCOPE);

  const ofAgreements = (records ?? []).map(({ values }) => values.currency);
  const ofRates = (fxTable?.rows ?? []).map(({ values }) => values.currency?.currency ?? null);
  const elsewhere = [tables.settings.reportingCurrency, ...ofAgreements, ...ofRates].filter((code) => code !== null);
  const inventoryTable = holdings && withImpliedCurrency(holdings, elsewhere, log);
  const ofAssets = (inventoryTable?.rows ?? [])
    .filter(({ values }) => values.maturity === null || values.maturity > valuationDate)
    .map(({ values }) => values.currency);
  const reportingCurrency = tables.settings.reportingCurrency ?? onlyCurrency([...ofAssets, ...ofAgreements]) ?? "USD";
  const settings = { ...tables.settings, reportingCurrency };
  checkSettingCurrencies(tables.read(SETTINGS)[0]?.rows ?? [], reportingCurrency, log);
  const rates = readRates(fxTable, reportingCurrency, log);

  const haircutRows = haircutTables.flatMap(({ rows }) => rows);
  const hasOtherCosts = haircutRows.some(({ values }) => values.extraBps !== 0);
  const ratingsMatter =
    haircutRows.some(({ values }) => values.minRating !== null) ||
    limitTables.some(({ rows }) => rows.some(({ values }) => /rating/i.test(values.groupBy ?? "")));
  const keepsRatings = (records ?? []).some(({ values }) => values.ratingRule !== "Lowest");
  const inventory = inventoryTable
    ? readInventory(inventoryTable, { valuationDate, rates, hasOtherCosts, ratingsMatter, keepsRatings }, log)
    : null;
  const held = inventory?.positions ?? [];

  const assets = inventory?.table.readable ? indexAssets(inventory.listings) : null;
  const classes = knownNames(held.map(({ assetClass }) => assetClass));
  const issuers = knownNames(held.map(({ issuer }) => issuer));
  const columns = inventory && assets && groupColumnsOf(inventory, assets, log);
  const counterparties = knownNames((records ?? []).map(({ values }) => values.counterparty));
  const wanted = knownNames((records ?? []).map(({ name, values }) => values.schedule ?? name));
  const scheduleOf = new Map(
    (records ?? []).flatMap(({ name, values }) => (values.schedule ? [[nameKey(name), values.schedule]] : [])),
  );
  const conditions = { valuationDate, subjects: [inventoryTable ?? [], agreementTables].flat() as unknown as Table[] };
  // The template's empty Haircuts sheet does no harm beside a ready schedule.
  const filled = haircutTables.filter(({ rows, readable }) => rows.length > 0 || !readable);
  const haircuts = (filled.length > 0 ? filled : haircutTables).map((table) =>
    readHaircuts(
      table,
      { ...conditions, schedules: wanted, scheduleOf, columns, assets, counterparties: records && counterparties },
      log,
    ),
  );
  const named = haircuts.length > 0 && haircuts.every(({ schedules }) => schedules);
  const schedules = named ? knownNames(haircuts.flatMap((part) => part.schedules!)) : null;

  const files = readMarginFiles(tables, records ?? [], log);
  const currencies = [...new Set(held.map(({ currency }) => currency))].sort();
  const { ownRating } = tables;
  const ratingTerms = counted(tables.read(RATING_TERMS), rulesScope()).flatMap(({ rows }) => rows);
  const terms = { rates, ownRating, ratingRows: ratingRowsOf(ratingTerms, records, ownRating, log) };
  const hasColumn = (key: string): boolean => agreementTables.some(({ used }) => used.has(key));
  const agreements = readAgreements(
    records ?? [],
    { ...terms, settings, files, hasColumn, schedules, issuers, currencies },
    log,
  );
  const indexes = new Map(agreements.map(({ record }, index) => [record, index]));
  const references = {
    agreements: records && new Map(records.map((record) => [nameKey(record.name), indexes.get(record) ?? null])),
    assets,
  };

  const agreementNames = knownNames((records ?? []).map(({ name }) => name));
  const limitParts = limitTables.map((table) => limitRowsOf(table, agreementNames, conditions, log));
  const limitRows = limitParts.flatMap(({ rows }) => rows);
  const read = agreements.map(({ agreement }) => agreement);
  const limits = readLimits(
    limitRows,
    { ...references, columns, classes, read, counterparties, reportingCurrency, rates },
    log,
  );
  const [postedTable] = counted(tables.read(POSTED), POSTED_SCOPE);
  const posted = postedTable ? readPostedLines(postedTable.rows, references, log) : null;
  if (!postedTable || (postedTable.readable && postedTable.rows.length === 0)) {
    const state = postedTable ? "Posted has no rows" : "The book has no Posted table";
    log.warning(
      { table: POSTED.name, sheet: postedTable?.located.source.sheet },
      `${state}, so every requirement is delivered anew. If collateral is already posted, list it there.`,
    );
  }
  const rules = haircuts.flatMap((part) => part.rules);
  for (const { name } of columns?.inUse().filter(({ texts }) => held.length > 0 && !texts.some(Boolean)) ?? []) {
    reportLackingColumn(name, rules, ({ conditions: lists = [] }) => lists.some(({ column }) => column === name), log);
  }
  const isPostedKnown = !log.list().some(({ severity, table }) => severity === "error" && table === POSTED.name);
  const desk = readDesk(
    tables,
    {
      ...references,
      ...conditions,
      inventory,
      columns,
      reportingCurrency,
      posted: isPostedKnown ? (posted ?? []) : null,
    },
    log,
  );

  const pledges = (desk.parts.pending ?? []).filter(({ quantity, settled }) => quantity > 0 && !settled);
  const unavailable = inventory ? unavailableQuantities(inventory, posted ?? [], pledges, log) : [];
  const issued = inventory ? issueDates(inventory, rules, log) : [];
  const groups = columns?.inUse() ?? [];
  const positions = held.map((position, p) => ({
    ...position,
    ...(issued[p] && { issueDate: issued[p] }),
    ...(unavailable[p] > 0 && { unavailable: unavailable[p] }),
    groups: Object.fromEntries(groups.map(({ name, texts }) => [name, texts[p] ?? ""])),
  }));
  warnOfOverPosting(posted ?? [], positions, log);
  warnOfNegativeExposure(agreements, posted ?? [], log);
  const book: Book = {
    settings: {
      ...settings,
      ...(settings.excludedIssuers && { excludedIssuers: issuers.resolve(settings.excludedIssuers) }),
      ...(desk.failedToday > 0 && { failedToday: desk.failedToday }),
    },
    positions,
    haircuts: rules,
    agreements: read,
    posted,
    limits,
    fx: rates.inUse(),
    ...desk.parts,
  };
  if (!log.hasErrors()) warnOfLikelySlips(book, log);
  const stress = readStress(tables, { book, inventory, assets, agreements, agreementTables, rates }, logs);

  const yields = stress?.scenarios.flatMap(({ shocks }) => shocks).some(({ kind }) => kind === "Yield");
  const onDemand = (table: Pick<Table, "located"> | undefined, ...keys: string[]): string[] =>
    keys.flatMap((key) => table?.located.matches.get(key)?.[0].label ?? []);
  const forYields = (...keys: string[]): string[] => (yields ? keys : []);
  const dv01 = agreementTables.flatMap((table) => onDemand(table, ...forYields("dv01")));
  return {
    // A scenario's amount may be in a currency that nothing else is.
    book: stress ? { ...book, fx: rates.inUse(), stress } : book,
    transfers: desk.transfers,
    alsoRead: {
      [INVENTORY.name]: [
        ...groups.flatMap(({ header }) => header ?? []),
        ...labelsOf(inventory ? [inventory] : []),
        ...onDemand(inventoryTable, ...forYields("duration", "coupon"), ...(issued.length > 0 ? ["issueDate"] : [])),
      ],
      [REQUIREMENTS.name]: dv01,
      [AGREEMENTS.name]: dv01,
      [HAIRCUTS.name]: labelsOf(haircuts),
      [LIMITS.name]: labelsOf(limitParts),
    },
  };
}
