import { availableQuantities, quantitiesUsed } from "../book/stock";
import type { Allocation } from "../book/types";
import { type Account, collateralValue } from "../book/valuation";
import { Exact, sumOf } from "../margin/exact";
import { callTermsOf, listedAccounts } from "../report/call-terms";
import type { Assessment } from "../rules/assessment";
import { formatMoney, listOf } from "../tables/wording";
import { type Argument, FormulaError, type RangeArgument, sideOf, type Spill } from "./arguments";
import { accountNamed, accountsNamed, type PreparedBook, once, proxyLabelOf, rateOf } from "./prepared-book";

/** A proxy's label spills into the next cell. */
function labelled(account: Account, figure: number): Spill {
  const label = proxyLabelOf(account);
  return [label ? [figure, label] : [figure]];
}

const money = (prepared: PreparedBook, account: Account, amount: Exact, currency: Argument): Spill =>
  labelled(account, amount.div(rateOf(prepared, account, currency)).toNumber());

const ratioOf = ({ index, target }: Account, { accounts }: Assessment): number =>
  target === 0 ? 1 : accounts[index].covered / target;

/** The assets in the account of which more is posted, in all accounts together, than is available. */
function unavailableIn(prepared: PreparedBook, allocation: Allocation, { index }: Account): string[] {
  const { positions } = prepared.book;
  const isOverUsed = (p: number): boolean => quantitiesUsed(allocation).get(p)!.gt(availableQuantities(prepared)[p]);
  return [...allocation[index].keys()]
    .filter((p) => positions[p].unavailable && isOverUsed(p))
    .map((p) => positions[p].assetId);
}

function noteOn(prepared: PreparedBook, allocation: Allocation, account: Account): string {
  const { pending, disputed } = callTermsOf(prepared)[account.index];
  const unavailable = unavailableIn(prepared, allocation, account);
  return [
    account.frozen ? "No requirement is stated" : proxyLabelOf(account),
    pending !== undefined && `Held includes ${formatMoney(pending)} that is pending`,
    disputed && `${formatMoney(disputed)} is disputed`,
    unavailable.length && `More of ${listOf(unavailable)} is posted than is available`,
  ]
    .filter(Boolean)
    .join(". ");
}

function coverageTable(prepared: PreparedBook, accounts: readonly Account[], range: RangeArgument | null): Spill {
  const [allocation, assessment] = [prepared.allocationIn(range), prepared.assess(range)];
  const header = "Agreement,Side,Currency,Required,Held,Target,Covered,Shortfall,Coverage,Note".split(",");
  const rows = accounts.map((account) => {
    const { agreement, side, required, held, target } = account;
    const { covered, shortfall } = assessment.accounts[account.index];
    const figures = [
      agreement.requirement.required[side] === null ? "" : required,
      held,
      target,
      covered,
      shortfall,
      ratioOf(account, assessment),
    ];
    return [
      agreement.name,
      side,
      prepared.book.settings.reportingCurrency,
      ...figures,
      noteOn(prepared, allocation, account),
    ];
  });
  return [header, ...rows];
}

export function coverage(
  prepared: PreparedBook,
  agreement: Argument,
  side: Argument,
  allocation: RangeArgument | null,
): Spill {
  const assessment = prepared.assess(allocation);
  if (agreement !== null) {
    const named = accountsNamed(prepared, agreement, side);
    return named.length > 1
      ? coverageTable(prepared, named, allocation)
      : labelled(named[0], ratioOf(named[0], assessment));
  }
  const wanted = sideOf(side);
  const inResults = new Set(listedAccounts(prepared));
  const listed = prepared.accounts.filter(
    (account) =>
      (inResults.has(account) || assessment.accounts[account.index].tickets) &&
      (wanted ?? account.side) === account.side,
  );
  return coverageTable(prepared, listed, allocation);
}

export function requirement(prepared: PreparedBook, agreement: Argument, side: Argument, currency: Argument): Spill {
  const account = accountNamed(prepared, agreement, side);
  const stated = account.agreement.requirement.required[account.side];
  if (stated === null) {
    const hint = account.frozen ? "" : " It has only an agreed call: see CRHO.CALL.";
    throw new FormulaError(`No requirement is stated for ${account.label}.${hint}`, "#N/A");
  }
  return money(prepared, account, new Exact(stated).times(account.rate), currency);
}

const callOn = once((account: Account, { book, today }: PreparedBook): Exact => {
  const held = sumOf([...today[account.index]].map(([p, quantity]) => collateralValue(book, account, p, quantity)));
  return account.exactTarget.minus(held);
});

export function call(prepared: PreparedBook, agreement: Argument, side: Argument, currency: Argument): Spill {
  const account = accountNamed(prepared, agreement, side);
  return money(prepared, account, callOn(account, prepared), currency);
}

export function shortfall(
  prepared: PreparedBook,
  agreement: Argument,
  side: Argument,
  currency: Argument,
  allocation: RangeArgument | null,
): Spill {
  const account = accountNamed(prepared, agreement, side);
  return money(prepared, account, new Exact(prepared.assess(allocation).accounts[account.index].shortfall), currency);
}
