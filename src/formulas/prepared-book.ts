import { rememberRecent } from "../book/remember";
import type { Allocation, Book } from "../book/types";
import { type Account, accountsOf, valueBook } from "../book/valuation";
import { type CostModel, costModelOf } from "../model/cost-model";
import { readAllocation } from "../reading/read-allocation";
import { isProxy } from "../report/account-notes";
import { PROXY_LABEL } from "../report/verdict";
import type { Assessment } from "../rules/assessment";
import { checkAllocation } from "../rules/check";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { type Argument, FormulaError, isBlank, quoted, type RangeArgument, sideOf } from "./arguments";

/** A book made ready to answer thousands of formulas. A changed book gets a new one. */
export interface PreparedBook extends CostModel {
  /** Both are keyed by `nameKey`, and give indexes into the book. */
  readonly agreementsByName: ReadonlyMap<string, number>;
  readonly positionsByAsset: ReadonlyMap<string, readonly number[]>;
  /** The allocation in a range or, with none, today's: Posted and Pending together. */
  allocationIn(range: RangeArgument | null): Allocation;
  /** The exact check of that allocation. */
  assess(range: RangeArgument | null): Assessment;
}

const REMEMBERED_ALLOCATIONS = 16;

/** On the desktop a blank cell arrives as 0, which is a figure only in a column of numbers. */
function restoreBlanks(range: RangeArgument): RangeArgument {
  const numeric = range[0].map((_, c) => range.some((row) => typeof row[c] === "number" && row[c] !== 0));
  return range.map((row) =>
    row.every(isBlank) ? [] : row.map((cell, c) => (cell === 0 && !numeric[c] ? null : cell)),
  );
}

function readRange(model: CostModel, range: RangeArgument): Allocation {
  const { allocation, problems } = readAllocation(model, restoreBlanks(range));
  if (allocation?.some((holdings) => holdings.size)) return allocation;
  // The wrong range is far likelier than a wish to recall everything.
  if (allocation) {
    throw new FormulaError("The allocation holds nothing. Give a range with Agreement, Side, Asset ID and Quantity.");
  }
  const { cell = "", message } = problems.find(({ severity }) => severity === "error")!;
  const row = /[1-9]\d*/.exec(cell)?.[0];
  throw new FormulaError(`${row ? `Row ${row} of the` : "The"} allocation: ${message}`);
}

export function prepareBook(book: Book): PreparedBook {
  const model = costModelOf(valueBook(book));
  const allocations = new Map<string, Allocation>();
  const allocationIn = (range: RangeArgument | null): Allocation =>
    range === null
      ? model.today
      : rememberRecent(allocations, REMEMBERED_ALLOCATIONS, JSON.stringify(range), () => readRange(model, range));
  const assess = once((allocation: Allocation) => checkAllocation(model, allocation));
  return {
    ...model,
    agreementsByName: new Map(book.agreements.map(({ name }, g) => [nameKey(name), g])),
    positionsByAsset: groupBy(book.positions.keys(), (p) => nameKey(book.positions[p].assetId)),
    allocationIn,
    assess: (range) => assess(allocationIn(range)),
  };
}

/** Works something out once for each book, account or allocation, and forgets it with that. */
export function once<Key extends object, Rest extends unknown[], Value>(
  work: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const known = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, work(key, ...rest));
    return known.get(key)!;
  };
}

/** The account on that side or, with no side, those for which the agreement states a figure. */
export function accountsNamed(prepared: PreparedBook, agreement: Argument, side: Argument): Account[] {
  const g = prepared.agreementsByName.get(nameKey(String(agreement ?? "")));
  if (g === undefined) {
    if (isBlank(agreement)) throw new FormulaError("Name an agreement: that argument is blank.");
    throw new FormulaError(`There is no agreement ${quoted(agreement)} in Requirements. Check its spelling.`, "#N/A");
  }
  const both = accountsOf(g).map((index) => prepared.accounts[index]);
  const wanted = sideOf(side);
  const named = both.filter((account) => (wanted ? account.side === wanted : !account.frozen));
  return named.length ? named : both;
}

export function accountNamed(prepared: PreparedBook, agreement: Argument, side: Argument): Account {
  const [account, other] = accountsNamed(prepared, agreement, side);
  if (other) throw new FormulaError(`Give the side, "VM" or "IM": ${account.agreement.name} has both.`);
  return account;
}

/** The label that must go with any figure drawn from the account's requirement, if it needs one. */
export const proxyLabelOf = (account: Account): string => (isProxy(account) ? PROXY_LABEL : "");

/** Reporting currency for one unit of the currency that a formula is to answer in. */
export function rateOf({ book }: PreparedBook, account: Account, currency: Argument): number {
  if (isBlank(currency)) return 1;
  const code = String(currency).trim().toUpperCase();
  if (code === "AGREEMENT") return account.rate;
  if (Object.hasOwn(book.fx, code)) return book.fx[code];
  const known = Object.keys(book.fx).join(", ");
  throw new FormulaError(`Currency must be "Agreement" or one that the book uses (${known}), not ${quoted(currency)}.`);
}
