import { marginFilesOf } from "../margin/margin-files";
import { CRIF, SIMM } from "../margin/margin-tables";
import { nameKey } from "../tables/names";
import type { ProblemLog } from "../tables/problem-log";
import type { Book } from "../book/types";
import { indexAssets } from "./asset-index";
import type { BookTables } from "./book-tables";
import { HAIRCUTS } from "./columns/haircuts";
import { INVENTORY } from "./columns/inventory";
import { FX, LIMITS, POSTED } from "./columns/optional";
import { AGREEMENTS, REQUIREMENTS } from "./columns/requirements";
import { SETTINGS } from "./columns/settings";
import { joinAgreements } from "./join-agreements";
import { knownNames } from "./known-names";
import { warnOfLikelySlips } from "./likely-slips";
import { readAgreements, warnOfNegativeExposure } from "./read-agreements";
import { readRates } from "./read-fx";
import { readHaircuts } from "./read-haircuts";
import { readInventory } from "./read-inventory";
import { readLimits } from "./read-limits";
import { readPostedLines, warnOfOverPosting } from "./read-posted";
import { checkSettingCurrencies } from "./read-settings";

interface Assembly {
  /** Whole only where the log has no errors. */
  readonly book: Book;
  /** By table, the user's headers that were read although they are none of our columns. */
  readonly alsoRead: Readonly<Record<string, readonly string[]>>;
}

function onlyCurrency(currencies: readonly (string | null)[]): string | undefined {
  const distinct = new Set(currencies.filter((currency) => currency !== null));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

/** Builds the book from its tables, checking every reference between them. It goes on after an error, to find the rest. */
export function assemble(tables: BookTables, log: ProblemLog): Assembly {
  const [inventoryTable] = tables.read(INVENTORY).filter(({ readable }) => readable);
  const haircutTables = tables.read(HAIRCUTS);
  const hasExtraCosts = haircutTables.some(({ rows }) => rows.some(({ values }) => values.extraBps !== 0));
  const inventory = inventoryTable
    ? readInventory(inventoryTable, tables.settings.valuationDate, hasExtraCosts, log)
    : null;
  const held = inventory?.positions ?? [];
  const records = joinAgreements([...tables.read(REQUIREMENTS), ...tables.read(AGREEMENTS)], log);

  const stated = [...held, ...(records ?? []).map(({ values }) => values)].map(({ currency }) => currency);
  const reportingCurrency = tables.settings.reportingCurrency ?? onlyCurrency(stated) ?? "USD";
  const settings = { ...tables.settings, reportingCurrency };
  checkSettingCurrencies(tables.read(SETTINGS)[0]?.rows ?? [], reportingCurrency, log);
  const rates = readRates(tables.read(FX)[0], reportingCurrency, log);
  inventory?.rows.forEach((row) => rates.need(row.values.currency!, row.place("currency")));

  const assets = inventory && indexAssets(inventory.listings);
  const classes = knownNames(held.map(({ assetClass }) => assetClass));
  const issuers = knownNames(held.map(({ issuer }) => issuer));
  const wanted = knownNames((records ?? []).map(({ name, values }) => values.schedule ?? name));
  // The template's empty Haircuts sheet does no harm beside a ready schedule.
  const filled = haircutTables.filter(({ rows, readable }) => rows.length > 0 || !readable);
  const haircuts = (filled.length > 0 ? filled : haircutTables).map((table) =>
    readHaircuts(table, { schedules: wanted, classes, issuers, assets }, tables.conventionsOf(table), log),
  );
  const named = haircuts.length > 0 && haircuts.every(({ schedules }) => schedules);
  const schedules = named ? knownNames(haircuts.flatMap((part) => part.schedules!)) : null;

  const [crif, simm] = [tables.read(CRIF), tables.read(SIMM)];
  const filesAreReadable = [...crif, ...simm].every(({ readable }) => readable);
  const files = filesAreReadable
    ? marginFilesOf(
        crif.flatMap(({ rows }) => rows),
        simm.flatMap(({ rows }) => rows),
      )
    : null;
  const currencies = [...new Set(held.map(({ currency }) => currency))].sort();
  const agreements = readAgreements(records ?? [], { settings, rates, files, schedules, issuers, currencies }, log);
  const indexes = new Map(agreements.map(({ record }, index) => [record, index]));
  const references = {
    agreements: records && new Map(records.map((record) => [nameKey(record.name), indexes.get(record) ?? null])),
    assets,
  };

  const limitRows = tables.read(LIMITS).flatMap(({ rows }) => rows);
  const amountsIn = agreements.map(({ agreement }) => agreement.currency);
  const { limits, columns } = readLimits(limitRows, { ...references, inventory, classes, amountsIn }, log);
  const positions = held.map((position, p) => ({
    ...position,
    groups: Object.fromEntries(columns.map(({ name, texts }) => [name, texts[p]])),
  }));
  const [postedTable] = tables.read(POSTED);
  const posted = postedTable ? readPostedLines(postedTable.rows, references, log) : null;
  if (!postedTable || (postedTable.readable && postedTable.rows.length === 0)) {
    const state = postedTable ? "Posted has no rows" : "The book has no Posted table";
    log.warning(
      { table: POSTED.name, sheet: postedTable?.located.source.sheet },
      `${state}, so every requirement is delivered anew. If collateral is already posted, list it there.`,
    );
  }
  const rules = haircuts.flatMap((part) => part.rules);
  warnOfOverPosting(posted ?? [], positions, log);
  warnOfNegativeExposure(agreements, posted ?? [], log);
  const book = {
    settings,
    positions,
    haircuts: rules,
    agreements: agreements.map(({ agreement }) => agreement),
    posted,
    limits,
    fx: rates.inUse(),
  };
  if (!log.hasErrors()) warnOfLikelySlips(book, log);

  return {
    book,
    alsoRead: {
      [INVENTORY.name]: columns.flatMap(({ header }) => header ?? []),
      [HAIRCUTS.name]: haircuts.flatMap(({ matrix }) => matrix.map(({ header }) => header.label)),
    },
  };
}
