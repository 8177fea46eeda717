import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { remember } from "./remember";
import type { Account, ValuedBook } from "./valuation";

/** An account's unit figures, by position, in the reporting currency. */
export interface UnitRates {
  /** Collateral value; 0 where ineligible. */
  readonly value: Float64Array;
  /** Funding, liquidity and segregation together, weighted. */
  readonly carry: Float64Array;
  /** 1 where eligible. */
  readonly eligible: Uint8Array;
}

// A bank's accounts × positions would fill memory, so the oldest rates make way.
const CACHED_LINES = 2_500_000;

/** Accounts on the same terms are valued once. They differ only in the issuers that each refuses. */
export function unitRatesOf({ book, accounts }: ValuedBook): (account: number) => UnitRates {
  const { positions, settings } = book;
  const { weights } = settings;
  const perBps = settings.horizonDays / 3_600_000;
  const byIssuer = groupBy(positions.keys(), (p) => nameKey(positions[p].issuer));
  const refusedBy = ({ agreement }: Account): number[] =>
    [agreement.counterparty, ...agreement.excludedIssuers].flatMap(
      (issuer) => (issuer && byIssuer.get(nameKey(issuer))) || [],
    );

  function fill(rates: UnitRates, { quote: quoteOf, agreement, side }: Account, which: Iterable<number>): UnitRates {
    for (const p of which) {
      const position = positions[p];
      const quote = quoteOf(p);
      const market = (position.price.amount * book.fx[position.currency]) / position.price.per;
      rates.eligible[p] = Number(quote.eligible);
      rates.value[p] = quote.eligible ? market * Math.max(0, 1 - quote.haircut - quote.fxHaircut) : 0;
      const basis = quote.eligible && settings.costBasis === "Collateral Value" ? rates.value[p] : market;
      const crossCurrencyBps = position.currency === agreement.currency ? 0 : position.crossCurrencyBps;
      const fundingBps = position.fundingBps + crossCurrencyBps + (quote.eligible ? quote.rule.extraBps : 0);
      const segregationBps = side === "IM" ? position.segregationBps + position.nonReuseBps : 0;
      const bps =
        weights.funding * fundingBps + weights.liquidity * position.liquidityBps + weights.segregation * segregationBps;
      rates.carry[p] = basis * bps * perBps;
    }
    return rates;
  }

  const most = Math.max(16, CACHED_LINES / positions.length);
  const byTerms = new Map<string, { account: Account; rates: UnitRates }>();
  const byAccount = new Map<number, UnitRates>();

  function compute(account: Account): UnitRates {
    const { schedule, currency, fxHaircut, eligibleCurrencies } = account.agreement;
    const size = positions.length;
    const alike = remember(
      byTerms,
      most,
      JSON.stringify([schedule, account.side, currency, fxHaircut, eligibleCurrencies]),
      () => {
        const blank = { value: new Float64Array(size), carry: new Float64Array(size), eligible: new Uint8Array(size) };
        return { account, rates: fill(blank, account, positions.keys()) };
      },
    );
    const differing = alike.account === account ? [] : [...refusedBy(alike.account), ...refusedBy(account)];
    if (differing.length === 0) return alike.rates;
    const { value, carry, eligible } = alike.rates;
    return fill({ value: value.slice(), carry: carry.slice(), eligible: eligible.slice() }, account, differing);
  }

  return (index) => byAccount.get(index) ?? remember(byAccount, most, index, () => compute(accounts[index]));
}
