import { remember, rememberRecent } from "../book/remember";
import type { Account, ValuedBook } from "../book/valuation";
import { ratePerBps } from "../rules/costs/carry";
import type { LineBound, Parts } from "../rules/parts";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";

/** One unit of a position in one account, in the reporting currency. */
export interface Unit {
  /** Collateral value; 0 where ineligible. */
  readonly value: number;
  /** The cost of holding it over the horizon. */
  readonly carry: number;
  readonly eligible: boolean;
}

/** An account's units, by position. */
export interface UnitRates {
  readonly value: Float64Array;
  readonly carry: Float64Array;
  /** 1 where the line may end above what it holds today. */
  readonly grows: Uint8Array;
}

type CarryBps = NonNullable<Parts<never>["carryBps"]>;

// A bank's accounts × positions would fill memory, so the oldest rates make way.
const CACHED_LINES = 2_500_000;

/** Accounts on the same terms are valued once. They differ only in the issuers that each refuses, and in their bounds. */
export function unitRatesOf(
  { book, accounts, today }: ValuedBook,
  carryBps: readonly CarryBps[],
  bounds: readonly (readonly LineBound<unknown>[])[],
): { unitOf(account: number, position: number): Unit; ratesOf(account: number): UnitRates } {
  const { positions, settings } = book;
  const perBps = ratePerBps(book);
  const byIssuer = groupBy(positions.keys(), (p) => nameKey(positions[p].issuer));
  const refusedBy = ({ agreement }: Account): number[] =>
    [agreement.counterparty, ...agreement.excludedIssuers].flatMap(
      (issuer) => (issuer && byIssuer.get(nameKey(issuer))) || [],
    );

  function compute(account: Account, p: number): Unit {
    const position = positions[p];
    const quote = account.quote(p);
    const market = (position.price.amount * book.fx[position.currency]) / position.price.per;
    const value = quote.eligible ? market * Math.max(0, 1 - quote.haircut - quote.fxHaircut) : 0;
    const basis = quote.eligible && settings.costBasis === "Collateral Value" ? value : market;
    let bps = 0;
    for (const rateOf of carryBps) bps += rateOf(position, account, quote);
    return { value, carry: basis * bps * perBps, eligible: quote.eligible };
  }

  function fill(rates: UnitRates, account: Account, which: Iterable<number>): UnitRates {
    for (const p of which) {
      const { value, carry, eligible } = compute(account, p);
      [rates.value[p], rates.carry[p], rates.grows[p]] = [value, carry, Number(eligible)];
    }
    return rates;
  }

  function withBounds(rates: UnitRates, account: number): UnitRates {
    const ceilings = bounds[account].filter(({ most }) => most !== undefined);
    if (ceilings.length === 0) return rates;
    const grows = rates.grows.slice();
    for (const { positions: bounded, most } of ceilings) {
      for (const p of bounded ?? positions.keys())
        if (most === "today" || most! <= (today[account].get(p) ?? 0)) grows[p] = 0;
    }
    return { ...rates, grows };
  }

  const most = Math.max(16, CACHED_LINES / positions.length);
  const schedules = new Map<unknown, number>();
  const byTerms = new Map<string, { account: Account; rates: UnitRates }>();
  const byAccount = new Map<number, UnitRates>();

  function ratesFor(account: Account): UnitRates {
    const { currency, fxHaircut, eligibleCurrencies } = account.agreement;
    const size = positions.length;
    const schedule = remember(schedules, account.quote.ruleFor, () => schedules.size);
    const alike = rememberRecent(
      byTerms,
      most,
      JSON.stringify([schedule, currency, fxHaircut, eligibleCurrencies]),
      () => {
        const blank = { value: new Float64Array(size), carry: new Float64Array(size), grows: new Uint8Array(size) };
        return { account, rates: fill(blank, account, positions.keys()) };
      },
    );
    const differing = alike.account === account ? [] : [...refusedBy(alike.account), ...refusedBy(account)];
    if (differing.length === 0) return alike.rates;
    const { value, carry, grows } = alike.rates;
    return fill({ value: value.slice(), carry: carry.slice(), grows: grows.slice() }, account, differing);
  }

  // What is posted is asked for again and again.
  const posted = accounts.map(() => new Map<number, Unit>());
  return {
    unitOf: (account, p) =>
      today[account].has(p)
        ? remember(posted[account], p, () => compute(accounts[account], p))
        : compute(accounts[account], p),
    ratesOf: (account) =>
      byAccount.get(account) ??
      rememberRecent(byAccount, most, account, () => withBounds(ratesFor(accounts[account]), account)),
  };
}
