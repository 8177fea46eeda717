import type { ListedTransfer } from "../book/desk-tables";
import type { Book, Position } from "../book/types";
import { daysBetween } from "../tables/calendar";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import type { Table } from "../tables/records";
import type { Columns, TableSpec } from "../tables/spec";
import { indexAssets } from "./asset-index";
import type { BookTables, Logs } from "./book-tables";
import { HAIRCUTS } from "./columns/haircuts";
import { INVENTORY } from "./columns/inventory";
import { LIMITS, POSTED } from "./columns/optional";
import { AGREEMENTS, RATING_TERMS, REQUIREMENTS } from "./columns/requirements";
import { unavailableQuantities } from "./desk/availability";
import { issueDates } from "./desk/issue-dates";
import { readDeskTables } from "./desk/read-desk";
import { readStress } from "./desk/read-stress";
import { type GroupColumn, groupColumnsOf } from "./group-columns";
import { askAboutUnreadRoutes } from "./implied-route";
import { joinAgreements } from "./join-agreements";
import { knownNames } from "./known-names";
import { warnOfLikelySlips } from "./likely-slips";
import { readAgreements, warnOfNegativeExposure } from "./read-agreements";
import { readHaircuts } from "./read-haircuts";
import { readHoldings } from "./read-holdings";
import type { Inventory } from "./read-inventory";
import { limitRowsOf, readLimits } from "./read-limits";
import { readMarginFiles } from "./read-margin-files";
import { readPosted, warnOfOverPosting } from "./read-posted";
import { ratingRowsOf } from "./read-terms";
import { inScope } from "./unread/scope";
import { rulesScope } from "./unread/table-scopes";

interface Assembly {
  /** Whole only where the log has no errors. */
  readonly book: Book;
  readonly transfers: readonly ListedTransfer[];
  /** By table, the user's headers that were read although they are none of our columns. */
  readonly alsoRead: Readonly<Record<string, readonly string[]>>;
}

const labelsOf = (parts: readonly { readonly alsoRead: readonly { readonly label: string }[] }[]): string[] =>
  parts.flatMap(({ alsoRead }) => alsoRead.map(({ label }) => label));

/** Fills in what depends on the other tables. */
function finishedPositions(
  inventory: Inventory,
  groups: readonly GroupColumn[],
  { haircuts, posted, pending = [] }: Pick<Book, "haircuts" | "posted" | "pending">,
  log: ProblemLog,
): readonly Position[] {
  const pledges = pending.filter(({ quantity, settled }) => quantity > 0 && !settled);
  const unavailable = unavailableQuantities(inventory, posted ?? [], pledges, log);
  const issued = issueDates(inventory, haircuts, log);
  warnOfOverPosting(posted ?? [], pledges, inventory.positions, log);
  const blank = Object.fromEntries(groups.map(({ name }) => [name, ""]));
  inventory.positions.forEach((position, p) => {
    if (issued[p]) position.issueDate = issued[p];
    if (unavailable[p] > 0) position.unavailable = unavailable[p];
    if (groups.length === 0) return;
    // Copying one object is much quicker than building each from its entries.
    const own: Record<string, string> = { ...blank };
    for (const { name, texts } of groups) own[name] = texts[p] ?? "";
    position.groups = own;
  });
  return inventory.positions;
}

/** Builds the book from its tables, checking every reference between them. It goes on after an error, to find the rest. */
export function assemble(tables: BookTables, logs: Logs): Assembly {
  const { log } = logs;
  const { ownRating } = tables;
  const { valuationDate } = tables.settings;
  const rulesIn = <C extends Columns>(spec: TableSpec<C>): Table<C>[] =>
    tables.read(spec).map((table) => inScope(table, rulesScope(), valuationDate, log));
  // Problems are listed in the order in which the tables are read, and Inventory's come first.
  tables.read(INVENTORY);
  const haircutTables = rulesIn(HAIRCUTS);
  const agreementTables = [...tables.read(REQUIREMENTS), ...tables.read(AGREEMENTS)];
  const hasColumn = (key: string): boolean => agreementTables.some(({ used }) => used.has(key));
  const joined = joinAgreements(agreementTables, tables.settings, log);
  const records = joined ?? [];
  if (!hasColumn("route")) for (const table of agreementTables) askAboutUnreadRoutes(table, log);
  const limitTables = rulesIn(LIMITS);

  const haircutRows = haircutTables.flatMap(({ rows }) => rows);
  const hasOtherCosts = haircutRows.some(({ values }) => values.extraBps !== 0);
  const ratingsMatter =
    haircutRows.some(({ values }) => values.minRating !== null) ||
    limitTables.some(({ rows }) => rows.some(({ values }) => /rating/i.test(values.groupBy ?? "")));
  const { settings, rates, inventory } = readHoldings(tables, records, { hasOtherCosts, ratingsMatter }, log);
  const { reportingCurrency } = settings;
  const held = inventory?.positions ?? [];
  const assets = inventory?.table.readable ? indexAssets(inventory.listings, inventory.listingsById) : null;
  const columns = inventory && assets && groupColumnsOf(inventory, assets, log);
  const classes = knownNames(held.map(({ assetClass }) => assetClass));
  const issuers = knownNames(held.map(({ issuer }) => issuer));
  const counterparties = joined && knownNames(records.map(({ values }) => values.counterparty));
  const conditions = {
    valuationDate,
    subjects: [inventory?.table ?? [], agreementTables].flat() as unknown as Table[],
  };
  let days: number[] | undefined;
  const daysToRun = (): number[] =>
    (days ??= [...new Set(held.map(({ maturity }) => maturity))].flatMap((day) =>
      day ? daysBetween(valuationDate, day) : [],
    ));
  const haircuts = readHaircuts(
    haircutTables,
    records,
    { ...conditions, columns, assets, counterparties, daysToRun },
    log,
  );

  const files = readMarginFiles(tables, records, log);
  const currencies = [...new Set(held.map(({ currency }) => currency))].sort();
  const ratingRows = ratingRowsOf(
    rulesIn(RATING_TERMS).flatMap(({ rows }) => rows),
    joined,
    ownRating,
    log,
  );
  const names = { schedules: haircuts.schedules, issuers, currencies };
  const read = readAgreements(records, { ...names, settings, rates, files, hasColumn, ratingRows, ownRating }, log);
  const agreements = read.map(({ agreement }) => agreement);
  const indexes = new Map(read.map(({ record }, index) => [record, index]));
  const references = {
    agreements: joined && new Map(records.map((record) => [nameKey(record.name), indexes.get(record) ?? null])),
    assets,
  };

  const agreementNames = knownNames(records.map(({ name }) => name));
  const limitParts = limitTables.map((table) => limitRowsOf(table, agreementNames, conditions, log));
  const context = { ...references, ...conditions, inventory, columns, reportingCurrency };
  const limits = readLimits(
    limitParts.flatMap(({ rows }) => rows),
    { ...context, classes, read: agreements, counterparties, rates },
    log,
  );
  const posted = readPosted(tables, references, counterparties, log);
  warnOfNegativeExposure(read, posted ?? [], log);
  const isPostedKnown = !log.list().some(({ severity, table }) => severity === "error" && table === POSTED.name);
  const desk = readDeskTables(tables, { ...context, posted: isPostedKnown ? (posted ?? []) : null }, log);

  const groups = columns?.inUse() ?? [];
  const parts = { haircuts: haircuts.rules, agreements, posted, limits, fx: rates.inUse(), ...desk.parts };
  const book: Book = {
    settings: {
      ...settings,
      ...(settings.excludedIssuers && { excludedIssuers: issuers.resolve(settings.excludedIssuers) }),
      ...(desk.failedToday > 0 && { failedToday: desk.failedToday }),
    },
    positions: inventory ? finishedPositions(inventory, groups, parts, log) : [],
    ...parts,
  };
  if (!log.hasErrors()) warnOfLikelySlips(book, log);
  const stress = readStress(tables, { book, inventory, assets, agreements: read, agreementTables, rates }, logs);

  return {
    // A scenario's amount may be in a currency that nothing else is.
    book: stress ? { ...book, fx: rates.inUse(), stress } : book,
    transfers: desk.transfers,
    alsoRead: {
      [INVENTORY.name]: [...groups.flatMap(({ header }) => header ?? []), ...labelsOf(inventory ? [inventory] : [])],
      [HAIRCUTS.name]: labelsOf([haircuts]),
      [LIMITS.name]: labelsOf(limitParts),
    },
  };
}
