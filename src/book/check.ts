import { Exact, sumOf, ZERO } from "../margin/exact";
import { countOf, formatMoney, formatQuantity } from "../tables/wording";
import { type Line, linesOfAccount } from "./allocation";
import type { AccountAssessment, Assessment, Breach, LimitUse } from "./assessment";
import { explainQuote } from "./explain-quote";
import { describeLimit } from "./limits";
import { type BreachCode, HALF_CENT } from "./rules";
import { byTerm, type Cost, COST_TERMS, type CostTerm } from "./terms";
import type { Allocation, Book, Holdings } from "./types";
import { type Account, accountsOf, collateralValue, marketValue, type ValuedBook } from "./valuation";

type ExactCost = Record<CostTerm, Exact>;

interface AccountCheck extends Omit<AccountAssessment, "cost"> {
  readonly breaches: readonly Breach[];
  /** Unweighted, and without batches. */
  readonly cost: Readonly<ExactCost>;
  readonly custodians: ReadonlySet<string>;
}

const carry = (book: Book, amountTimesBps: Exact): Exact =>
  amountTimesBps.times(book.settings.horizonDays).div(3_600_000);

function lineBreaches(book: Book, account: Account, { position, before, after }: Line): Breach[] {
  const { assetId, lotSize, minQuantity } = book.positions[position];
  const breaches: Breach[] = [];
  const breach = (code: BreachCode, text: string): number =>
    breaches.push({ code, account: account.index, position, message: `${account.label}, ${assetId}: ${text}` });
  if (!(after >= 0)) breach("inventory", "a holding cannot be negative.");
  if (account.frozen) {
    if (after !== before) breach("frozen", "no requirement is stated, so what is posted must stay.");
    return breaches;
  }
  if (after > 0 && account.required === 0) breach("not-required", "the requirement is 0, so it is to be recalled.");
  else if (after > 0 && !account.quote(position).eligible) breach("ineligible", explainQuote(account, position));
  if (after !== before && after !== 0) {
    const change = new Exact(after).minus(before).abs();
    const movement = (): string => `a movement of ${formatQuantity(change.toNumber())}`;
    if (!change.mod(lotSize).isZero()) breach("lot", `${movement()} is not in lots of ${formatQuantity(lotSize)}.`);
    if (change.lt(minQuantity)) breach("min-quantity", `${movement()} is below ${formatQuantity(minQuantity)}.`);
  }
  return breaches;
}

function checkLimits(
  account: Account,
  values: ReadonlyMap<number, Exact>,
  covered: Exact,
): { uses: LimitUse[]; breaches: Breach[]; aboveSoft: Exact } {
  const uses: LimitUse[] = [];
  const breaches: Breach[] = [];
  let aboveSoft = ZERO;
  for (const { index, limit, groupOf, names } of account.limits) {
    const totals = new Map<number, Exact>();
    for (const [p, value] of values) {
      if (groupOf[p] >= 0 && !value.isZero()) totals.set(groupOf[p], value.plus(totals.get(groupOf[p]) ?? 0));
    }
    const convert = (amount: number): Exact => new Exact(amount).times(account.rate);
    const caps: Exact[] = [];
    if (limit.maxShare !== null) caps.push(Exact.max(covered.times(limit.maxShare), convert(limit.allowance ?? 0)));
    if (limit.maxAmount !== null) caps.push(convert(limit.maxAmount));
    const cap = caps.length ? Exact.min(...caps) : null;
    for (const [group, value] of totals) {
      const excess = limit.softShare === null ? ZERO : Exact.max(0, value.minus(covered.times(limit.softShare)));
      aboveSoft = aboveSoft.plus(excess);
      const use = { limit: index, group: names[group], value: value.toNumber(), aboveSoft: excess.toNumber() };
      uses.push({ ...use, cap: cap && cap.toNumber() });
      if (cap && value.minus(cap).gt(HALF_CENT)) {
        const over = formatMoney(value.minus(cap).toNumber());
        const message = `${account.label} is ${over} over its limit: ${describeLimit(limit, names[group])}.`;
        breaches.push({ code: "limit", account: account.index, message });
      }
    }
  }
  return { uses, breaches, aboveSoft };
}

function carryTerms(
  book: Book,
  account: Account,
  holdings: Holdings,
  values: ReadonlyMap<number, Exact>,
): Pick<ExactCost, "funding" | "liquidity" | "segregation"> {
  let [funding, liquidity, segregation] = [ZERO, ZERO, ZERO];
  for (const [p, quantity] of holdings) {
    const position = book.positions[p];
    const quote = account.quote(p);
    // An ineligible holding has no collateral value, and still pays carry.
    const onCollateralValue = book.settings.costBasis === "Collateral Value" && quote.eligible;
    const basis = onCollateralValue ? values.get(p)! : marketValue(book, p, quantity);
    const crossCurrency = position.currency === account.agreement.currency ? 0 : position.crossCurrencyBps;
    funding = funding.plus(
      basis.times(sumOf([position.fundingBps, quote.eligible ? quote.rule.extraBps : 0, crossCurrency])),
    );
    liquidity = liquidity.plus(basis.times(position.liquidityBps));
    if (account.side === "IM") {
      segregation = segregation.plus(basis.times(sumOf([position.segregationBps, position.nonReuseBps])));
    }
  }
  return { funding: carry(book, funding), liquidity: carry(book, liquidity), segregation: carry(book, segregation) };
}

function checkAccount(book: Book, account: Account, before: Holdings, after: Holdings): AccountCheck {
  const { settings, positions } = book;
  const lines = linesOfAccount(account.index, before, after);
  const tickets = lines.filter((line) => line.after !== line.before);
  const values = new Map([...after].map(([p, quantity]) => [p, collateralValue(book, account, p, quantity)]));
  const covered = sumOf(values.values());
  const surplus = covered.minus(account.exactTarget);
  const shortfall = !account.frozen && surplus.lt(-HALF_CENT) ? -surplus.toNumber() : 0;
  const limits = checkLimits(account, values, covered);
  const substitutes =
    tickets.some((line) => line.after > line.before) &&
    tickets.some((line) => line.after < line.before && account.quote(line.position).eligible);

  const breaches = [...lines.flatMap((line) => lineBreaches(book, account, line)), ...limits.breaches];
  const breach = (code: BreachCode, text: string): number =>
    breaches.push({ code, account: account.index, message: `${account.label} ${text}` });
  if (shortfall) breach("shortfall", `is ${formatMoney(shortfall)} ${settings.reportingCurrency} short of its target.`);
  if (substitutes && !account.agreement.substitutionAllowed) {
    breach("substitution", "both recalls and pledges, and its agreement allows no substitution.");
  }

  const overshootBps = account.side === "VM" ? settings.overshootVmBps : settings.overshootImBps;
  return {
    covered: covered.toNumber(),
    shortfall,
    tickets: tickets.length,
    limits: limits.uses,
    breaches,
    custodians: new Set(tickets.map((line) => positions[line.position].custodian)),
    cost: {
      ...carryTerms(book, account, after, values),
      movement: new Exact(settings.ticketCost).times(tickets.length),
      substitution: new Exact(substitutes ? settings.substitutionCost : 0),
      overshoot: carry(book, Exact.max(0, surplus).times(overshootBps)),
      concentration: carry(book, limits.aboveSoft.times(settings.concentrationBps)),
      governance: new Exact(settings.reviewCost).times(
        tickets.filter((line) => positions[line.position].review).length,
      ),
    },
  };
}

function inventoryBreaches({ positions }: Book, allocation: Allocation): Breach[] {
  const used = new Map<number, Exact>();
  for (const holdings of allocation) {
    for (const [p, quantity] of holdings) used.set(p, (used.get(p) ?? ZERO).plus(quantity));
  }
  return [...used]
    .filter(([p, total]) => total.gt(positions[p].quantity))
    .map(([position, total]) => {
      const { assetId, quantity } = positions[position];
      const message = `${assetId}: ${formatQuantity(total.toNumber())} is posted of ${formatQuantity(quantity)} held.`;
      return { code: "inventory", position, message };
    });
}

function ticketBreaches(who: string, tickets: number, cap: number | null, account?: number): Breach[] {
  if (cap === null || tickets <= cap) return [];
  return [
    { code: "tickets", account, message: `${who} has ${countOf(tickets, "ticket")}, and its Max Tickets is ${cap}.` },
  ];
}

function toCost(terms: ExactCost): Cost {
  return {
    total: sumOf(COST_TERMS.map(({ key }) => terms[key])).toNumber(),
    ...byTerm((key) => terms[key].toNumber()),
  };
}

/** Judges an allocation by the six rules and costs it, in exact arithmetic and from the book alone. */
export function checkAllocation({ book, accounts, today }: ValuedBook, allocation: Allocation): Assessment {
  const { weights, batchCost, maxTickets } = book.settings;
  const checks = accounts.map((account) =>
    checkAccount(book, account, today[account.index], allocation[account.index]),
  );
  const costs = checks.map(({ cost, custodians }, index): ExactCost => {
    const sibling = checks[index ^ 1].custodians;
    const batches = sumOf([...custodians].map((custodian) => (sibling.has(custodian) ? 0.5 : 1)));
    const unweighted = { ...cost, movement: cost.movement.plus(batches.times(batchCost)) };
    return byTerm((key) => unweighted[key].times(weights[key]));
  });
  const tickets = checks.reduce((sum, check) => sum + check.tickets, 0);
  const breaches = [
    ...checks.flatMap((check) => check.breaches),
    ...inventoryBreaches(book, allocation),
    ...book.agreements.flatMap((agreement, g) => {
      const [vm, im] = accountsOf(g);
      return ticketBreaches(agreement.name, checks[vm].tickets + checks[im].tickets, agreement.maxTickets, vm);
    }),
    ...ticketBreaches("The run", tickets, maxTickets),
  ];
  return {
    valid: breaches.length === 0,
    breaches,
    cost: toCost(byTerm((key) => sumOf(costs.map((cost) => cost[key])))),
    tickets,
    shortfall: sumOf(checks.map((check) => check.shortfall)).toNumber(),
    accounts: checks.map(({ covered, shortfall, tickets, limits }, index) => ({
      covered,
      shortfall,
      tickets,
      limits,
      cost: toCost(costs[index]),
    })),
  };
}
