/**
 * The book and the allocation from an exported file alone. It is strict, and shares nothing with the reader of
 * users' sheets, so that a change in how those are guessed at cannot change what an old file means.
 */
import { byTerm, COST_TERMS } from "../book/terms";
import type { Agreement, Allocation, Book, HaircutRule, Limit, Position, PostedLine, Settings } from "../book/types";
import { accountIndex } from "../book/valuation";
import { type MarginRequirement, ROUTES, SIDES } from "../margin/requirement";
import { nameKey } from "../tables/names";
import type { Place } from "../tables/problem";
import { type Fields, itemsOf, rowsOf } from "./fields";
import { groupHeader, POSITION_FIGURES, SETTING_FIGURES, STANDINGS } from "./inputs";
import { AUDIT_SHEETS, findTable, type StoredSheet, type StoredTable } from "./stored";

const placeOf = (row: Fields): Place => ({ table: row.text("Source Cell") });
const positionKey = (row: Fields): string => `${row.text("Asset ID")} at ${row.text("Custodian")}`;
const indexBy = (rows: readonly Fields[], keyOf: (row: Fields) => string): Map<string, number> =>
  new Map(rows.map((row, index) => [nameKey(keyOf(row)), index]));

function settingsFrom(item: Fields): Settings {
  return {
    ...item.figures(SETTING_FIGURES),
    valuationDate: item.date("Valuation Date"),
    reportingCurrency: item.text("Reporting Currency"),
    maxTickets: item.optional("Max Tickets"),
    costBasis: item.oneOf("Cost Basis", ["Market Value", "Collateral Value"]),
    weights: byTerm((term) => item.number(`${COST_TERMS.find(({ key }) => key === term)!.label} Weight`)),
  };
}

function positionFrom(row: Fields, groupHeaders: ReadonlyMap<string, string>): Position {
  return {
    ...row.figures(POSITION_FIGURES),
    assetId: row.text("Asset ID"),
    custodian: row.text("Custodian"),
    assetClass: row.text("Asset Class"),
    currency: row.text("Currency"),
    issuer: row.text("Issuer"),
    rating: row.rating("Rating"),
    maturity: row.text("Maturity") ? row.date("Maturity") : null,
    quantity: row.number("Quantity"),
    price: { amount: row.number("Price"), per: row.positive("Per") },
    lotSize: row.positive("Lot Size"),
    review: row.flag("Review"),
    groups: Object.fromEntries([...groupHeaders].map(([groupBy, header]) => [groupBy, row.text(header)])),
    place: placeOf(row),
  };
}

function ruleFrom(row: Fields): HaircutRule {
  const edge = (end: string): HaircutRule["from"] =>
    row.text(`${end} Years`) ? { years: row.number(`${end} Years`), inclusive: row.flag(`Includes ${end}`) } : null;
  return {
    schedule: row.text("Schedule"),
    side: row.side("Side"),
    assetClass: row.text("Asset Class"),
    currency: row.text("Currency"),
    issuer: row.text("Issuer"),
    assetId: row.text("Asset ID"),
    minRating: row.rating("Min Rating"),
    from: edge("Min"),
    to: edge("Max"),
    haircut: row.text("Haircut") === "Ineligible" ? "Ineligible" : row.number("Haircut"),
    extraBps: row.number("Extra bps"),
    place: placeOf(row),
  };
}

function requirementFrom(row: Fields): MarginRequirement {
  const standing = row.oneOf("Standing", Object.values(STANDINGS));
  return {
    route: row.oneOf("Route", ROUTES),
    required: { VM: row.optional("VM Required"), IM: row.optional("IM Required") },
    source: row.text("Source"),
    version: row.text("Version"),
    valuationDate: row.text("Valuation Date"),
    standing: (Object.keys(STANDINGS) as (keyof typeof STANDINGS)[]).find((key) => STANDINGS[key] === standing)!,
    hashes: { crif: row.text("CRIF Hash") || undefined, simm: row.text("SIMM Hash") || undefined },
    attribution: [],
  };
}

function agreementFrom(row: Fields, requirement: MarginRequirement): Agreement {
  return {
    name: row.text("Agreement"),
    counterparty: row.text("Counterparty"),
    currency: row.text("Currency"),
    schedule: row.text("Schedule"),
    requirement,
    mta: { VM: row.number("VM MTA"), IM: row.number("IM MTA") },
    rounding: row.number("Rounding"),
    fxHaircut: row.number("FX Haircut"),
    eligibleCurrencies: row.list("Eligible Currencies"),
    excludedIssuers: row.list("Excluded Issuers"),
    substitutionAllowed: row.flag("Substitution Allowed"),
    maxTickets: row.optional("Max Tickets"),
    priority: row.optional("Priority"),
    csaReference: row.text("CSA Reference"),
    place: placeOf(row),
  };
}

function limitFrom(row: Fields, agreements: ReadonlyMap<string, number>): Limit {
  return {
    groupBy: row.text("Group By"),
    value: row.text("Value"),
    assetClasses: row.list("Asset Classes"),
    agreement: row.text("Agreement") ? row.among("Agreement", agreements) : null,
    side: row.side("Side"),
    maxShare: row.optional("Max %"),
    allowance: row.optional("Allowance"),
    maxAmount: row.optional("Max Amount"),
    softShare: row.optional("Soft %"),
    place: placeOf(row),
  };
}

/** Throws Damage. */
export function rebuild(sheets: readonly StoredSheet[]): { book: Book; allocation: Allocation } {
  const table = (title: string): StoredTable | undefined => findTable(sheets, AUDIT_SHEETS.inputs, title);
  // A reviewer may have sorted them, and other tables refer to them by number.
  const inOrder = (title: string, header: string): Fields[] =>
    rowsOf(table(title)).sort((a, b) => a.number(header) - b.number(header));
  const settings = itemsOf(sheets, AUDIT_SHEETS.inputs, "Settings");
  const [inventory, terms, rates] = ["Inventory", "Agreements", "FX"].map((title) => rowsOf(table(title)));
  const agreementIndexes = indexBy(terms, (row) => row.text("Agreement"));
  const positionIndexes = indexBy(inventory, positionKey);
  const currencies = indexBy(rates, (row) => row.text("Currency"));
  for (const row of [...inventory, ...terms]) row.among("Currency", currencies);
  const requirements = new Map(rowsOf(table("Requirements")).map((row) => [nameKey(row.text("Agreement")), row]));
  const limits = inOrder("Limits", "Limit").map((row) => limitFrom(row, agreementIndexes));
  const headers = table("Inventory")?.headers ?? [];
  const groupHeaders = new Map(
    limits.map(({ groupBy }) => [groupBy, headers.includes(groupHeader(groupBy)) ? groupHeader(groupBy) : groupBy]),
  );
  const lineFrom = (row: Fields): PostedLine => ({
    agreement: row.among("Agreement", agreementIndexes),
    side: row.oneOf("Side", SIDES),
    position: row.among("Asset ID", positionIndexes, positionKey(row)),
    quantity: row.positive("Quantity"),
  });

  const book: Book = {
    settings: settingsFrom(settings),
    positions: inventory.map((row) => positionFrom(row, groupHeaders)),
    haircuts: inOrder("Haircuts", "Rule").map(ruleFrom),
    agreements: terms.map((row) => agreementFrom(row, requirementFrom(row.among("Agreement", requirements)))),
    posted: settings.flag("Has Posted Table") ? rowsOf(table("Posted")).map(lineFrom) : null,
    limits,
    fx: Object.fromEntries(rates.map((row) => [row.text("Currency"), row.positive("Rate")])),
  };
  const allocation = Array.from({ length: 2 * terms.length }, () => new Map<number, number>());
  for (const line of rowsOf(findTable(sheets, "Allocation", "Allocation")).map(lineFrom)) {
    allocation[accountIndex(line.agreement, line.side)].set(line.position, line.quantity);
  }
  return { book, allocation };
}
