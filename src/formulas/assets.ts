import { explainQuote } from "../book/explain-quote";
import { type Account, collateralValue } from "../book/valuation";
import { Exact, sumOf } from "../margin/exact";
import { nameKey } from "../tables/names";
import { listOf } from "../tables/wording";
import { type Argument, FormulaError, isBlank, quoted, type RangeArgument, type Spill, wholeNumber } from "./arguments";
import { pledgeableOn } from "./free";
import { accountNamed, type PreparedBook, once, rateOf } from "./prepared-book";
import { explainAsset } from "./why";

const custodiansOf = ({ book }: PreparedBook, positions: readonly number[]): string =>
  listOf(positions.map((p) => book.positions[p].custodian || "no custodian"));

function positionsNamed(prepared: PreparedBook, asset: Argument, custodian: Argument): readonly number[] {
  const all = prepared.positionsByAsset.get(nameKey(String(asset ?? "")));
  if (!all) {
    if (isBlank(asset)) throw new FormulaError("Name an asset: that argument is blank.");
    const hint = typeof asset === "number" ? "An ID with leading zeros must be text." : "Check its spelling.";
    throw new FormulaError(`There is no asset ${quoted(asset)} in Inventory, or it has matured. ${hint}`, "#N/A");
  }
  if (isBlank(custodian)) return all;
  const there = all.filter((p) => nameKey(prepared.book.positions[p].custodian) === nameKey(String(custodian)));
  if (there.length) return there;
  throw new FormulaError(`${quoted(asset)} is at ${custodiansOf(prepared, all)}, not at ${quoted(custodian)}.`, "#N/A");
}

/** An asset that lies at several custodians needs one named only where their answers differ. */
function sameFor<T>(prepared: PreparedBook, positions: readonly number[], answerFor: (position: number) => T): T {
  const [first, ...others] = positions.map(answerFor);
  if (others.every((other) => other === first)) return first;
  throw new FormulaError(`Give the custodian: the answer differs between ${custodiansOf(prepared, positions)}.`);
}

type AssetFormula = (
  prepared: PreparedBook,
  asset: Argument,
  agreement: Argument,
  side: Argument,
  custodian: Argument,
) => Spill;

function aboutAsset(
  answerFor: (account: Account, position: number, prepared: PreparedBook) => Spill[0][0],
): AssetFormula {
  return (prepared, asset, agreement, side, custodian) => {
    const account = accountNamed(prepared, agreement, side);
    return [[sameFor(prepared, positionsNamed(prepared, asset, custodian), (p) => answerFor(account, p, prepared))]];
  };
}

function totalHaircut(account: Account, position: number): number {
  const quote = account.quote(position);
  if (!quote.eligible) throw new FormulaError(explainQuote(account, position), "#N/A");
  return quote.fxHaircut ? new Exact(quote.haircut).plus(quote.fxHaircut).toNumber() : quote.haircut;
}

export const haircut = aboutAsset(totalHaircut);
export const eligible = aboutAsset((account, position) => account.quote(position).eligible);
export const why = aboutAsset(explainAsset);

/** Quantity comes as a range, since only then does a blank cell differ from an argument left out. */
function quantityOf(given: RangeArgument): number {
  const [cell, ...others] = given.flat();
  if (others.length === 0 && isBlank(cell) && cell !== false) return 0;
  if (others.length === 0 && typeof cell === "number" && cell > 0) return cell;
  throw new FormulaError("Quantity must be one number, and not negative.");
}

export function value(
  prepared: PreparedBook,
  asset: Argument,
  agreement: Argument,
  side: Argument,
  quantity: RangeArgument | null,
  currency: Argument,
  custodian: Argument,
): Spill {
  const { book } = prepared;
  const account = accountNamed(prepared, agreement, side);
  const positions = positionsNamed(prepared, asset, custodian);
  const rate = rateOf(prepared, account, currency);
  const worth = (p: number, units: number): Exact => collateralValue(book, account, p, units).div(rate);
  if (quantity === null) return [[sumOf(positions.map((p) => worth(p, book.positions[p].quantity))).toNumber()]];
  return [[sameFor(prepared, positions, (p) => worth(p, quantityOf(quantity)).toNumber())]];
}

/** By the measure of the cheapest-to-deliver baseline: carry for a unit of collateral value. */
const cheapestFirst = once((account: Account, prepared: PreparedBook): { position: number; free: number }[] => {
  const { value, carry } = prepared.ratesOf(account.index);
  const free = pledgeableOn(prepared.today, prepared)(account);
  return [...value.keys()]
    .filter((p) => value[p] > 0 && free[p] > 0)
    .sort((p, q) => carry[p] / value[p] - carry[q] / value[q])
    .map((position) => ({ position, free: free[position] }));
});

export function cheapest(prepared: PreparedBook, agreement: Argument, side: Argument, count: Argument): Spill {
  const account = accountNamed(prepared, agreement, side);
  const most = count === null ? Infinity : wholeNumber("Count", count, 1, Infinity);
  const ranked = cheapestFirst(account, prepared).slice(0, most);
  if (!ranked.length) {
    throw new FormulaError(
      `Nothing free is eligible for ${account.label} today. CRHO.WHY gives an asset's reason.`,
      "#N/A",
    );
  }
  const { value, carry } = prepared.ratesOf(account.index);
  const { positions, settings } = prepared.book;
  return [
    ["Asset", "Custodian", "Free", "Haircut", `Collateral Value (${settings.reportingCurrency})`, "Carry per Million"],
    ...ranked.map(({ position: p, free }) => [
      positions[p].assetId,
      positions[p].custodian,
      free,
      totalHaircut(account, p),
      free * value[p],
      (1e6 * carry[p]) / value[p],
    ]),
  ];
}
