/** The six rules and the eight cost terms of format 1, in exact arithmetic. */
import { countOf, formatMoney, formatQuantity } from "../container/text";
import {
  type Account,
  type AccountLimit,
  HALF_CENT,
  isTicket,
  type Line,
  linesOf,
  marketValue,
  sumOf,
  ZERO,
} from "./accounts";
import { type Allocation, type Book, byTerm, type Holdings, type Limit, type Term, TERMS } from "./book";
import { Exact } from "./quotes";

export type Cost = Readonly<Record<Term | "total", number>>;

export interface LimitUse {
  readonly limit: AccountLimit;
  readonly group: string;
  readonly value: Exact;
  readonly cap: Exact | null;
  readonly aboveSoft: Exact;
}

export interface Assessment {
  readonly breaches: readonly string[];
  readonly cost: Cost;
  readonly tickets: number;
  readonly shortfall: number;
}

export interface AccountAssessment extends Assessment {
  readonly covered: number;
  readonly limits: readonly LimitUse[];
  readonly terms: Readonly<Record<Term, Exact>>;
}

const percent = new Intl.NumberFormat("en-US", { style: "percent", maximumFractionDigits: 3 });

function describeLimit({ groupBy, maxShare, allowance, maxAmount, softShare }: Limit, group: string): string {
  const orAllowance = allowance === null ? "" : ` or ${formatMoney(allowance)}, whichever is greater`;
  const caps = [
    maxShare !== null && `at most ${percent.format(maxShare)}${orAllowance}`,
    maxAmount !== null && `at most ${formatMoney(maxAmount)}`,
    softShare !== null && `soft ${percent.format(softShare)}`,
  ];
  return `${groupBy} "${group}" ${caps.filter(Boolean).join(", ")}`;
}

function lineBreaches({ positions }: Book, account: Account, { p, before, after }: Line): string[] {
  if (account.frozen) return after === before ? [] : ["no requirement is stated, so what is posted must stay."];
  if (after === 0) return [];
  const { lotSize, minQuantity } = positions[p];
  const quote = account.quote(p);
  const change = new Exact(after).minus(before).abs();
  const movement = `a movement of ${formatQuantity(change.toNumber())}`;
  return [
    account.required === 0
      ? "the requirement is 0, so it is to be recalled."
      : !quote.eligible && `Ineligible: ${quote.reason}.`,
    !change.mod(lotSize).isZero() && `${movement} is not in lots of ${formatQuantity(lotSize)}.`,
    after !== before && change.lt(minQuantity) && `${movement} is below ${formatQuantity(minQuantity)}.`,
  ].filter((breach) => breach !== false);
}

function limitUses({ limits, rate }: Account, values: ReadonlyMap<number, Exact>, covered: Exact): LimitUse[] {
  const convert = (amount: number): Exact => new Exact(amount).times(rate);
  return limits.flatMap((limit) => {
    const totals = new Map<string, Exact>();
    for (const [p, value] of values) {
      const group = limit.groupOf(p);
      if (group !== null && !value.isZero()) totals.set(group, value.plus(totals.get(group) ?? 0));
    }
    const caps: Exact[] = [];
    if (limit.maxShare !== null) caps.push(Exact.max(covered.times(limit.maxShare), convert(limit.allowance ?? 0)));
    if (limit.maxAmount !== null) caps.push(convert(limit.maxAmount));
    return [...totals].map(([group, value]) => ({
      ...{ limit, group, value },
      cap: caps.length ? Exact.min(...caps) : null,
      aboveSoft: limit.softShare === null ? ZERO : Exact.max(0, value.minus(covered.times(limit.softShare))),
    }));
  });
}

const costOf = (terms: Readonly<Record<Term, Exact>>): Cost => ({
  total: sumOf(TERMS.map((term) => terms[term])).toNumber(),
  ...byTerm((term) => terms[term].toNumber()),
});

function checkAccount(book: Book, account: Account, holdings: Holdings, batches: Exact): AccountAssessment {
  const { settings, positions } = book;
  const { agreement, side } = account;
  const lines = linesOf(account, holdings);
  const tickets = lines.filter(isTicket);
  const values = new Map([...holdings].map(([p, quantity]) => [p, account.valueOf(p, quantity)]));
  const covered = sumOf(values.values());
  const surplus = covered.minus(account.exactTarget);
  const shortfall = !account.frozen && surplus.lt(-HALF_CENT) ? -surplus.toNumber() : 0;
  const limits = limitUses(account, values, covered);
  const substitutes =
    tickets.some(({ before, after }) => after > before) &&
    tickets.some(({ p, before, after }) => after < before && account.quote(p).eligible);

  const label = `${agreement.name} ${side}`;
  const breaches = lines.flatMap((line) =>
    lineBreaches(book, account, line).map((text) => `${label}, ${positions[line.p].assetId}: ${text}`),
  );
  for (const { limit, group, value, cap } of limits) {
    const over = value.minus(cap ?? value);
    if (over.gt(HALF_CENT))
      breaches.push(`${label} is ${formatMoney(over.toNumber())} over its limit: ${describeLimit(limit, group)}.`);
  }
  if (shortfall) breaches.push(`${label} is ${formatMoney(shortfall)} ${settings.currency} short of its target.`);
  if (substitutes && !agreement.substitutionAllowed) {
    breaches.push(`${label} both recalls and pledges, and its agreement allows no substitution.`);
  }

  let [funding, liquidity, segregation] = [ZERO, ZERO, ZERO];
  for (const [p, quantity] of holdings) {
    const [position, quote] = [positions[p], account.quote(p)];
    // An ineligible holding has no collateral value, and still pays carry.
    const basis = settings.costsCollateralValue && quote.eligible ? values.get(p)! : marketValue(book, p, quantity);
    const crossCurrency = position.currency === agreement.currency ? 0 : position.crossCurrencyBps;
    funding = funding.plus(
      basis.times(sumOf([position.fundingBps, quote.eligible ? quote.rule.extraBps : 0, crossCurrency])),
    );
    liquidity = liquidity.plus(basis.times(position.liquidityBps));
    if (side === "IM")
      segregation = segregation.plus(basis.times(sumOf([position.segregationBps, position.nonReuseBps])));
  }
  const carry = (amountTimesBps: Exact): Exact => amountTimesBps.times(settings.horizonDays).div(3_600_000);
  const unweighted = {
    funding: carry(funding),
    liquidity: carry(liquidity),
    segregation: carry(segregation),
    movement: new Exact(settings.ticketCost).times(tickets.length).plus(batches.times(settings.batchCost)),
    substitution: new Exact(substitutes ? settings.substitutionCost : 0),
    overshoot: carry(Exact.max(0, surplus).times(settings.overshootBps[side])),
    concentration: carry(sumOf(limits.map(({ aboveSoft }) => aboveSoft)).times(settings.concentrationBps)),
    governance: new Exact(settings.reviewCost).times(tickets.filter(({ p }) => positions[p].review).length),
  };
  const terms = byTerm((term) => unweighted[term].times(settings.weights[term]));
  return {
    breaches,
    covered: covered.toNumber(),
    shortfall,
    tickets: tickets.length,
    limits,
    terms,
    cost: costOf(terms),
  };
}

function inventoryBreaches({ positions }: Book, allocation: Allocation): string[] {
  const used = new Map<number, Exact>();
  for (const holdings of allocation) {
    for (const [p, quantity] of holdings) used.set(p, (used.get(p) ?? ZERO).plus(quantity));
  }
  return [...used].flatMap(([p, total]) => {
    const { assetId, quantity } = positions[p];
    return total.gt(quantity)
      ? `${assetId}: ${formatQuantity(total.toNumber())} is posted of ${formatQuantity(quantity)} held.`
      : [];
  });
}

const ticketBreaches = (who: string, tickets: number, cap: number | null): string[] =>
  cap === null || tickets <= cap ? [] : [`${who} has ${countOf(tickets, "ticket")}, and its Max Tickets is ${cap}.`];

export function checkAllocation(
  book: Book,
  accounts: readonly Account[],
  allocation: Allocation,
): Assessment & { readonly accounts: readonly AccountAssessment[] } {
  const custodians = accounts.map(
    (account) =>
      new Set(
        linesOf(account, allocation[account.index])
          .filter(isTicket)
          .map(({ p }) => book.positions[p].custodian),
      ),
  );
  const checks = accounts.map((account, index) => {
    // A batch that both accounts of an agreement use is shared equally between them.
    const batches = sumOf([...custodians[index]].map((name) => (custodians[index ^ 1].has(name) ? 0.5 : 1)));
    return checkAccount(book, account, allocation[index], batches);
  });
  const tickets = checks.reduce((sum, check) => sum + check.tickets, 0);
  return {
    breaches: [
      ...checks.flatMap(({ breaches }) => breaches),
      ...inventoryBreaches(book, allocation),
      ...book.agreements.flatMap(({ name, maxTickets }, g) =>
        ticketBreaches(name, checks[2 * g].tickets + checks[2 * g + 1].tickets, maxTickets),
      ),
      ...ticketBreaches("The run", tickets, book.settings.maxTickets),
    ],
    cost: costOf(byTerm((term) => sumOf(checks.map(({ terms }) => terms[term])))),
    tickets,
    shortfall: sumOf(checks.map(({ shortfall }) => shortfall)).toNumber(),
    accounts: checks,
  };
}
