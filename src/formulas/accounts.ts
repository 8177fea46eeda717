import type { Assessment } from "../book/assessment";
import { type Account, collateralValue } from "../book/valuation";
import { Exact, sumOf } from "../margin/exact";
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

function coverageTable({ book }: PreparedBook, accounts: readonly Account[], assessment: Assessment): Spill {
  const header = "Agreement,Side,Currency,Required,Held,Target,Covered,Shortfall,Coverage,Note".split(",");
  const rows = accounts.map((account) => {
    const { agreement, side, frozen, required, held, target } = account;
    const { covered, shortfall } = assessment.accounts[account.index];
    const figures = [frozen ? "" : required, held, target, covered, shortfall, ratioOf(account, assessment)];
    const note = frozen ? "No requirement is stated" : proxyLabelOf(account);
    return [agreement.name, side, book.settings.reportingCurrency, ...figures, note];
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
      ? coverageTable(prepared, named, assessment)
      : labelled(named[0], ratioOf(named[0], assessment));
  }
  const wanted = sideOf(side);
  const listed = prepared.accounts.filter(
    (account) =>
      (account.active || assessment.accounts[account.index].tickets) && (wanted ?? account.side) === account.side,
  );
  return coverageTable(prepared, listed, assessment);
}

export function requirement(prepared: PreparedBook, agreement: Argument, side: Argument, currency: Argument): Spill {
  const account = accountNamed(prepared, agreement, side);
  const stated = account.agreement.requirement.required[account.side];
  if (stated === null) throw new FormulaError(`No requirement is stated for ${account.label}.`, "#N/A");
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
