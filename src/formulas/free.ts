/** Formulas on what is free: neither posted, unavailable nor on its way back. */
import type { Reserve } from "../book/desk-tables";
import { ratingLabel } from "../book/ratings";
import type { Book, Position } from "../book/types";
import { eligibilityReport, eligibilityTable, pledgeableAfter, statedAccounts } from "../report/eligibility";
import { freeValue } from "../rules/reserves";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { listOf } from "../tables/wording";
import { type Argument, FormulaError, isBlank, quoted, type RangeArgument, sideOf, type Spill } from "./arguments";
import { accountNamed, accountsNamed, once, type PreparedBook } from "./prepared-book";

type TextOf = (position: Position) => string;

const OWN_COLUMNS: Readonly<Record<string, TextOf>> = {
  "Asset Class": ({ assetClass }) => assetClass,
  "Asset ID": ({ assetId }) => assetId,
  Currency: ({ currency }) => currency,
  Custodian: ({ custodian }) => custodian,
  Issuer: ({ issuer }) => issuer,
  Rating: ({ rating }) => (rating === null ? "" : ratingLabel(rating)),
  "HQLA Level": ({ hqlaLevel = "" }) => hqlaLevel,
};

const MEASURES = ["Market Value", "HQLA", "Collateral Value"] as const;

/** The book keeps a column of the user's own only where one of its rules names it. */
function columnNamed({ positions }: Book, given: Argument): [name: string, textOf: TextOf] {
  const kept = Object.keys(positions.at(0)?.groups ?? {}).map((name) => [name, ({ groups }: Position) => groups[name]]);
  const columns: Record<string, TextOf> = { ...Object.fromEntries(kept), ...OWN_COLUMNS };
  const column = Object.entries(columns).find(([name]) => nameKey(name) === nameKey(String(given)));
  if (column) return column;
  const names = Object.keys(OWN_COLUMNS).join(", ");
  throw new FormulaError(`Group By must be ${names}, or a column that a limit or reserve names, not ${quoted(given)}.`);
}

/** `value` is one text of the column, or several with `;` between them. */
function membersOf(groups: ReadonlyMap<string, number[]>, column: string, value: Argument): number[] {
  const whole = String(value);
  const items = groups.has(nameKey(whole)) ? [whole] : whole.split(";").filter((item) => item.trim());
  const missing = items.filter((item) => !groups.has(nameKey(item))).map((item) => quoted(item.trim()));
  if (missing.length)
    throw new FormulaError(`No position has ${column} ${listOf(missing)}. Check the spelling.`, "#N/A");
  return [...new Set(items.flatMap((item) => groups.get(nameKey(item))!))];
}

function measureNamed({ positions }: Book, given: Argument, hasAccount: boolean): (typeof MEASURES)[number] {
  if (isBlank(given)) return hasAccount ? "Collateral Value" : "Market Value";
  const measure = MEASURES.find((each) => nameKey(each) === nameKey(String(given)));
  if (!measure) throw new FormulaError(`Measure must be one of ${MEASURES.join(", ")}, not ${quoted(given)}.`);
  if (hasAccount !== (measure === "Collateral Value"))
    throw new FormulaError("Name an agreement for Collateral Value, and none for Market Value or HQLA.");
  if (measure === "HQLA" && !positions.some(({ hqlaLevel }) => hqlaLevel))
    throw new FormulaError("No position has an HQLA Level. Add that column to Inventory, with 1, 2A or 2B.", "#N/A");
  return measure;
}

export const pledgeableOn = once((allocation: PreparedBook["today"], prepared: PreparedBook) =>
  pledgeableAfter(prepared, allocation),
);

export function free(
  prepared: PreparedBook,
  column: Argument,
  value: Argument,
  measure: Argument,
  agreement: Argument,
  side: Argument,
  range: RangeArgument | null,
): Spill {
  const { book } = prepared;
  const allocation = prepared.allocationIn(range);
  // A blank cell under `agreement` must not quietly give the market value.
  const account = agreement === null && side === null ? null : accountNamed(prepared, agreement, side);
  const named = measureNamed(book, measure, account !== null);
  const quantities = account && pledgeableOn(allocation, prepared)(account);
  function valueOf(positions: readonly number[]): number {
    if (!account) return freeValue(prepared, allocation, positions, named as Reserve["measure"]).toNumber();
    const units = prepared.ratesOf(account.index).value;
    return positions.reduce((sum, p) => sum + quantities![p] * units[p], 0);
  }

  if (isBlank(column)) {
    if (isBlank(value)) return [[valueOf([...book.positions.keys()])]];
    throw new FormulaError(`Give Group By too: the column of Inventory that holds ${quoted(value)}.`);
  }
  const [name, textOf] = columnNamed(book, column);
  const groups = groupBy(book.positions.keys(), (p) => nameKey(textOf(book.positions[p])));
  if (!isBlank(value)) return [[valueOf(membersOf(groups, name, value))]];
  const rows = [...groups.values()].map((members) => [textOf(book.positions[members[0]]), valueOf(members)]);
  return [[name, `Free ${named} (${book.settings.reportingCurrency})`], ...rows];
}

export function eligibility(prepared: PreparedBook, agreement: Argument, side: Argument): Spill {
  const wanted = sideOf(side);
  const accounts =
    agreement === null
      ? statedAccounts(prepared.accounts).filter((account) => (wanted ?? account.side) === account.side)
      : accountsNamed(prepared, agreement, side);
  const { columns, rows } = eligibilityTable(eligibilityReport(prepared, accounts));
  return [columns.map(({ header }) => header), ...rows.map((row) => row.map((cell) => cell ?? ""))];
}
