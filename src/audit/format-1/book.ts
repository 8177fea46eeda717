/** The book and the allocation in a file of format 1. Percentages are fractions, and blank text is "". */
import { type Fields, itemsOf, rowsOf } from "../container/fields";
import { AUDIT_SHEETS, findTable, type StoredSheet } from "../container/stored";
import { nameKey } from "../container/text";

export const SIDES = ["VM", "IM"] as const;
export const PROXY_LABEL = "Demo proxy, not official SIMM";
export const TERMS = [
  "funding",
  "liquidity",
  "segregation",
  "movement",
  "substitution",
  "overshoot",
  "concentration",
  "governance",
] as const;
export type Term = (typeof TERMS)[number];

export const labelOf = (term: string): string => term[0].toUpperCase() + term.slice(1);
export const byTerm = <T>(value: (term: Term) => T): Record<Term, T> =>
  Object.fromEntries(TERMS.map((term) => [term, value(term)])) as Record<Term, T>;

const ROUTES = ["VM", "SIMM", "Grid", "LegacyIA", "RQV", "Hybrid", "Abstain"];
const RATINGS = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D".split(" ");

type Reader<T> = (row: Fields) => T;
type RecordOf<Readers> = { readonly [K in keyof Readers]: Readers[K] extends Reader<infer T> ? T : never };

/** Reads the cells in the order given, which decides the damage that is named first. */
const record =
  <Readers extends Record<string, Reader<unknown>>>(readers: Readers): Reader<RecordOf<Readers>> =>
  (row) =>
    Object.fromEntries(Object.entries(readers).map(([key, read]) => [key, read(row)])) as RecordOf<Readers>;

/** Notches below AAA. */
const ratingIn = (row: Fields, name: string): number | null =>
  row.text(name) ? RATINGS.indexOf(row.oneOf(name, RATINGS)) : null;
const sideIn = (row: Fields): string | null => (row.text("Side") ? row.oneOf("Side", SIDES) : null);
const edgeIn = (row: Fields, end: string): { years: number; inclusive: boolean } | null =>
  row.text(`${end} Years`) ? { years: row.number(`${end} Years`), inclusive: row.flag(`Includes ${end}`) } : null;

const readSettings = record({
  horizonDays: (row) => row.number("Horizon Days"),
  ticketCost: (row) => row.number("Ticket Cost"),
  batchCost: (row) => row.number("Batch Cost"),
  substitutionCost: (row) => row.number("Substitution Cost"),
  reviewCost: (row) => row.number("Review Cost"),
  overshootBps: (row) => ({ VM: row.number("Overshoot VM bps"), IM: row.number("Overshoot IM bps") }),
  concentrationBps: (row) => row.number("Concentration bps"),
  valuationDate: (row) => row.date("Valuation Date"),
  currency: (row) => row.text("Reporting Currency"),
  maxTickets: (row) => row.optional("Max Tickets"),
  costsCollateralValue: (row) => row.oneOf("Cost Basis", ["Market Value", "Collateral Value"]) === "Collateral Value",
  weights: (row) => byTerm((term) => row.number(`${labelOf(term)} Weight`)),
});

const readPosition = record({
  minQuantity: (row) => row.number("Min Quantity"),
  fundingBps: (row) => row.number("Funding bps"),
  liquidityBps: (row) => row.number("Liquidity bps"),
  crossCurrencyBps: (row) => row.number("Cross-Currency bps"),
  segregationBps: (row) => row.number("Segregation bps"),
  nonReuseBps: (row) => row.number("Non-Reuse bps"),
  assetId: (row) => row.text("Asset ID"),
  custodian: (row) => row.text("Custodian"),
  classKey: (row) => nameKey(row.text("Asset Class")),
  issuerKey: (row) => nameKey(row.text("Issuer")),
  currency: (row) => row.text("Currency"),
  rating: (row) => ratingIn(row, "Rating"),
  maturity: (row) => (row.text("Maturity") ? row.date("Maturity") : null),
  quantity: (row) => row.number("Quantity"),
  price: (row) => row.number("Price"),
  per: (row) => row.positive("Per"),
  lotSize: (row) => row.positive("Lot Size"),
  review: (row) => row.flag("Review"),
  cells: (row) => row,
});

/** A blank or null condition matches everything. */
const readRule = record({
  schedule: (row) => row.text("Schedule"),
  side: sideIn,
  assetClass: (row) => row.text("Asset Class"),
  currency: (row) => row.text("Currency"),
  issuer: (row) => row.text("Issuer"),
  assetId: (row) => row.text("Asset ID"),
  minRating: (row) => ratingIn(row, "Min Rating"),
  from: (row) => edgeIn(row, "Min"),
  to: (row) => edgeIn(row, "Max"),
  /** Null where the rule refuses what it matches. */
  haircut: (row) => (row.text("Haircut") === "Ineligible" ? null : row.number("Haircut")),
  extraBps: (row) => row.number("Extra bps"),
  source: (row) => row.text("Source Cell"),
});

const readRequirement = record({
  proxy: (row) => row.oneOf("Standing", ["Official", "Not official", "Not stated", PROXY_LABEL]) === PROXY_LABEL,
  route: (row) => row.oneOf("Route", ROUTES),
  required: (row) => ({ VM: row.optional("VM Required"), IM: row.optional("IM Required") }),
  requirementCells: (row) => row,
});

const readTerms = record({
  name: (row) => row.text("Agreement"),
  counterparty: (row) => row.text("Counterparty"),
  currency: (row) => row.text("Currency"),
  schedule: (row) => row.text("Schedule"),
  mta: (row) => ({ VM: row.number("VM MTA"), IM: row.number("IM MTA") }),
  rounding: (row) => row.number("Rounding"),
  fxHaircut: (row) => row.number("FX Haircut"),
  eligibleCurrencies: (row) => row.list("Eligible Currencies"),
  excludedIssuers: (row) => row.list("Excluded Issuers"),
  substitutionAllowed: (row) => row.flag("Substitution Allowed"),
  maxTickets: (row) => row.optional("Max Tickets"),
  priority: (row) => row.optional("Priority"),
});

const readLimit = record({
  groupBy: (row) => row.text("Group By"),
  /** The column of Inventory that holds each position's group, where it is not `groupBy` itself. */
  groupHeader: (row) => `Group: ${nameKey(row.text("Group By"))}`,
  value: (row) => row.text("Value"),
  classKeys: (row) => row.list("Asset Classes").map(nameKey),
  side: sideIn,
  maxShare: (row) => row.optional("Max %"),
  allowance: (row) => row.optional("Allowance"),
  maxAmount: (row) => row.optional("Max Amount"),
  softShare: (row) => row.optional("Soft %"),
});

export type Position = ReturnType<typeof readPosition>;
export type Rule = ReturnType<typeof readRule>;
export type Agreement = ReturnType<typeof readRequirement> & ReturnType<typeof readTerms>;
export type Limit = ReturnType<typeof readLimit> & { readonly agreement: number | null };

/** Quantity by index of position. */
export type Holdings = ReadonlyMap<number, number>;
/** Agreement `g` has the accounts `2g` (VM) and `2g + 1` (IM). */
export type Allocation = readonly Holdings[];

export interface Book {
  readonly settings: ReturnType<typeof readSettings>;
  readonly positions: readonly Position[];
  readonly rules: readonly Rule[];
  readonly agreements: readonly Agreement[];
  readonly limits: readonly Limit[];
  readonly today: Allocation;
  readonly fx: Readonly<Record<string, number>>;
}

export const inputRows = (sheets: readonly StoredSheet[], title: string): Fields[] =>
  rowsOf(findTable(sheets, AUDIT_SHEETS.inputs, title));

const positionKey = (row: Fields): string => `${row.text("Asset ID")} at ${row.text("Custodian")}`;
const indexBy = (rows: readonly Fields[], keyOf: Reader<string>): Map<string, number> =>
  new Map(rows.map((row, index) => [nameKey(keyOf(row)), index]));

/** Throws Damage. */
export function readRun(sheets: readonly StoredSheet[]): { book: Book; allocation: Allocation } {
  // A reviewer may have sorted these tables, and others refer to their rows by number.
  const inOrder = (title: string, header: string): Fields[] =>
    inputRows(sheets, title).sort((a, b) => a.number(header) - b.number(header));
  const settings = itemsOf(sheets, AUDIT_SHEETS.inputs, "Settings");
  const [inventory, terms, rates, required] = ["Inventory", "Agreements", "FX", "Requirements"].map((title) =>
    inputRows(sheets, title),
  );
  const agreementIndexes = indexBy(terms, (row) => row.text("Agreement"));
  const requirementIndexes = indexBy(required, (row) => row.text("Agreement"));
  const positionIndexes = indexBy(inventory, positionKey);
  const currencies = indexBy(rates, (row) => row.text("Currency"));
  for (const row of [...inventory, ...terms]) row.among("Currency", currencies);

  function allocationOf(rows: readonly Fields[]): Allocation {
    const allocation = Array.from({ length: 2 * terms.length }, () => new Map<number, number>());
    for (const row of rows) {
      const account = 2 * row.among("Agreement", agreementIndexes) + SIDES.indexOf(row.oneOf("Side", SIDES));
      allocation[account].set(row.among("Asset ID", positionIndexes, positionKey(row)), row.positive("Quantity"));
    }
    return allocation;
  }

  const book: Book = {
    limits: inOrder("Limits", "Limit").map((row) => ({
      agreement: row.text("Agreement") ? row.among("Agreement", agreementIndexes) : null,
      ...readLimit(row),
    })),
    settings: readSettings(settings),
    positions: inventory.map(readPosition),
    rules: inOrder("Haircuts", "Rule").map(readRule),
    agreements: terms.map((row) => ({
      ...readRequirement(required[row.among("Agreement", requirementIndexes)]),
      ...readTerms(row),
    })),
    today: allocationOf(settings.flag("Has Posted Table") ? inputRows(sheets, "Posted") : []),
    fx: Object.fromEntries(rates.map((row) => [row.text("Currency"), row.positive("Rate")])),
  };
  return { book, allocation: allocationOf(rowsOf(findTable(sheets, "Allocation", "Allocation"))) };
}
