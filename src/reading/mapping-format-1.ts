/**
 * Format 1 of the saved mapping, as release 1.0.0 wrote it. This file is frozen: it lists that release's tables and
 * columns itself, so that its rows keep their meaning whatever is declared later.
 */
import type { MappingEntry } from "../tables/question";

const AGREEMENT_COLUMNS =
  "Agreement, Counterparty, Route, Currency, Schedule, Exposure, VM Threshold, RQV, RQV Side, IM, IM Threshold, IA, Net IA, Hybrid Rule, MTA, IM MTA, Rounding, FX Haircut, Eligible Currencies, Excluded Issuers, Substitution Allowed, Max Tickets, Priority, Portfolio, Source, Official, Version, CSA Reference";

const COLUMNS: Readonly<Record<string, string>> = {
  Inventory:
    "Asset ID, Asset Class, Issuer, Currency, Rating, Maturity, Custodian, Quantity, Price, Price Basis, Accrued, Market Value, Lot Size, Min Quantity, Funding bps, Liquidity bps, Cross-Currency bps, Segregation bps, Non-Reuse bps, Review",
  Haircuts:
    "Schedule, Side, Asset Class, Currency, Issuer, Asset ID, Min Rating, Min Years, Max Years, Maturity, Haircut, Valuation %, Eligible, Extra bps",
  Requirements: AGREEMENT_COLUMNS,
  Agreements: AGREEMENT_COLUMNS,
  Posted: "Agreement, Side, Asset ID, Custodian, Quantity",
  Limits: "Agreement, Side, Group By, Value, Asset Classes, Max %, Allowance, Max Amount, Soft %",
  FX: "Currency, Rate",
  Settings: "Setting, Value",
  CRIF: "Portfolio, Trade ID, Product Class, Risk Type, Qualifier, Bucket, Label1, Label2, Amount, Amount Currency, Amount USD, IM Model, End Date, Post Regulations, Valuation Date",
  SIMM: "Portfolio, Product Class, Risk Class, Margin Type, Bucket, SIMM Side, Regulation, Initial Margin, Currency, Version, Valuation Date",
};

const lettersOf = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

const among = (names: readonly string[], said: string): string | undefined =>
  names.find((name) => lettersOf(name) === lettersOf(said));

/** The row in today's names, or null where format 1 has no such row. */
export function readFormat1Row(row: MappingEntry): MappingEntry | null {
  const table = among(Object.keys(COLUMNS), row.table);
  if (!table || !row.value) return null;
  const column = row.column && among(COLUMNS[table].split(", "), row.column);
  const property = among(row.column ? ["Header", "Scale"] : ["Source", "Header Row"], row.property);
  if (column === undefined || !property) return null;
  if (property === "Header Row" && !/^[1-9]\d{0,6}$/.test(row.value)) return null;
  if (property === "Scale" && !/^(?:percent|fraction)$/i.test(row.value)) return null;
  return { table, column, property, value: row.value };
}
