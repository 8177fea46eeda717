/** Format 1's coefficients in floating point, with weights applied. The exact check does not read them. */
import type { Account, AccountLimit } from "./accounts";
import type { Book, Holdings } from "./book";

/** The collateral value and the carry of one unit. */
export function unitRates(
  { positions, settings, fx }: Book,
  account: Account,
  p: number,
): { value: number; carry: number } {
  const [position, quote, { weights }] = [positions[p], account.quote(p), settings];
  const market = (position.price * fx[position.currency]) / position.per;
  const value = quote.eligible ? market * Math.max(0, 1 - quote.haircut - quote.fxHaircut) : 0;
  const crossCurrencyBps = position.currency === account.agreement.currency ? 0 : position.crossCurrencyBps;
  const fundingBps = position.fundingBps + crossCurrencyBps + (quote.eligible ? quote.rule.extraBps : 0);
  const segregationBps = account.side === "IM" ? position.segregationBps + position.nonReuseBps : 0;
  const bps =
    weights.funding * fundingBps + weights.liquidity * position.liquidityBps + weights.segregation * segregationBps;
  const basis = quote.eligible && settings.costsCollateralValue ? value : market;
  return { value, carry: basis * bps * (settings.horizonDays / 3_600_000) };
}

export const ticketCost = ({ positions, settings: { weights, ...settings } }: Book, p: number): number =>
  weights.movement * settings.ticketCost + (positions[p].review ? weights.governance * settings.reviewCost : 0);

/** `overshoot` and `concentration` are for one unit of collateral value. */
export function chargesOf(
  { settings }: Book,
  { side }: Account,
): Record<"batch" | "substitution" | "overshoot" | "concentration", number> {
  const { weights, horizonDays } = settings;
  return {
    batch: weights.movement * settings.batchCost,
    substitution: weights.substitution * settings.substitutionCost,
    overshoot: weights.overshoot * settings.overshootBps[side] * (horizonDays / 3_600_000),
    concentration: weights.concentration * settings.concentrationBps * (horizonDays / 3_600_000),
  };
}

/** The most that one group may be worth in an account that holds `covered` in all. */
export function capOf({ rate }: Account, { maxShare, allowance, maxAmount }: AccountLimit, covered: number): number {
  const byShare = maxShare === null ? Infinity : Math.max(maxShare * covered, (allowance ?? 0) * rate);
  return Math.min(byShare, maxAmount === null ? Infinity : maxAmount * rate);
}

/** The collateral value of each group that the holdings have something of. */
export function groupValues(book: Book, account: Account, limit: AccountLimit, holdings: Holdings): number[] {
  const totals = new Map<string, number>();
  for (const [p, quantity] of holdings) {
    const group = limit.groupOf(p);
    if (group !== null) totals.set(group, (totals.get(group) ?? 0) + unitRates(book, account, p).value * quantity);
  }
  return [...totals.values()];
}
