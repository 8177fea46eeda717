import type { CostModel } from "../book/cost-model";
import { type BreachCode, HALF_CENT } from "../book/rules";
import type { Allocation, Holdings } from "../book/types";
import { accountsOf, agreementOf } from "../book/valuation";
import { concentrationRate, limitsOf } from "./limits";

/** A quick verdict in floating point. Lots are taken on trust, and inventory is the caller's to watch. */
export interface Score {
  readonly cost: number;
  readonly tickets: number;
  readonly shortfall: number;
  /** The first rule found broken, other than a shortfall. */
  readonly breach: BreachCode | null;
}

export interface AccountScore extends Score {
  readonly covered: number;
  /** Custodians with a ticket. Their batches are not in `cost`. */
  readonly custodians: ReadonlySet<number>;
}

// Inside half a cent, so that rounding error cannot carry a line past the exact check.
export const SEARCH_TOLERANCE = 0.98 * HALF_CENT;

/** The most that one group may be worth in an account that holds `covered` in all. */
export function capOf(model: CostModel, account: number, limit: number, covered: number): number {
  const { maxShare, allowance, maxAmount } = model.book.limits[limit];
  const { rate } = model.accounts[account];
  const byShare = maxShare === null ? Infinity : Math.max(maxShare * covered, (allowance ?? 0) * rate);
  return Math.min(byShare, maxAmount === null ? Infinity : maxAmount * rate);
}

/** The collateral value of each group that the holdings have something of. */
export function groupValues(
  model: CostModel,
  account: number,
  holdings: Holdings,
  groupOf: Int32Array,
): Iterable<number> {
  const { value } = model.ratesOf(account);
  const totals = new Map<number, number>();
  for (const [p, quantity] of holdings) {
    if (groupOf[p] >= 0) totals.set(groupOf[p], (totals.get(groupOf[p]) ?? 0) + value[p] * quantity);
  }
  return totals.values();
}

export function scoreAccount(model: CostModel, account: number, holdings: Holdings): AccountScore {
  const { agreement, frozen, empties, target, quote } = model.accounts[account];
  const limits = limitsOf(model, account);
  const { value, carry } = model.ratesOf(account);
  const today = model.today[account];
  const custodians = new Set<number>();
  let [cost, covered, tickets, pledges, recalls] = [0, 0, 0, false, false];
  let breach: BreachCode | null = null;
  const move = (p: number, change: number): void => {
    tickets++;
    cost += model.ticketCost[p];
    custodians.add(model.batchOf[p]);
    if (change > 0) pledges = true;
    else if (quote(p).eligible) recalls = true;
  };

  for (const [p, quantity] of holdings) {
    cost += carry[p] * quantity;
    covered += value[p] * quantity;
    if (!frozen && !quote(p).eligible) breach ??= "ineligible";
    const change = quantity - (today.get(p) ?? 0);
    if (change === 0) continue;
    move(p, change);
    if (Math.abs(change) < model.book.positions[p].minQuantity - 1e-15 * quantity) breach ??= "min-quantity";
  }
  for (const p of today.keys()) if (!holdings.has(p)) move(p, -1);

  if (frozen && tickets) breach ??= "frozen";
  if (!frozen && empties && holdings.size) breach ??= "not-required";
  if (pledges && recalls) {
    cost += model.book.settings.weights.substitution * model.book.settings.substitutionCost;
    if (!agreement.substitutionAllowed) breach ??= "substitution";
  }
  for (const { index, limit, groupOf } of limits) {
    const cap = capOf(model, account, index, covered);
    for (const total of groupValues(model, account, holdings, groupOf)) {
      if (total > cap + SEARCH_TOLERANCE) breach ??= "limit";
      if (limit.softShare !== null) cost += concentrationRate(model) * Math.max(0, total - limit.softShare * covered);
    }
  }
  cost += model.surplusRate[account] * Math.max(0, covered - target);
  const shortfall = !frozen && target - covered > SEARCH_TOLERANCE ? target - covered : 0;
  return { cost, tickets, shortfall, breach, covered, custodians };
}

/** Joins the scores of an agreement's two accounts, which share batches and a cap on tickets. */
export function joinScores(model: CostModel, agreement: number, vm: AccountScore, im: AccountScore): Score {
  const tickets = vm.tickets + im.tickets;
  const overCap = tickets > (model.book.agreements[agreement].maxTickets ?? Infinity);
  return {
    cost: vm.cost + im.cost + model.batchCost * new Set([...vm.custodians, ...im.custodians]).size,
    tickets,
    shortfall: vm.shortfall + im.shortfall,
    breach: vm.breach ?? im.breach ?? (overCap ? "tickets" : null),
  };
}

export function scoreAgreement(model: CostModel, agreement: number, allocation: Allocation): Score {
  const [vm, im] = accountsOf(agreement).map((account) => scoreAccount(model, account, allocation[account]));
  return joinScores(model, agreement, vm, im);
}

/** The sum over some agreements, or all of them. */
export function scoreAllocation(model: CostModel, allocation: Allocation, agreements?: Iterable<number>): Score {
  let [cost, tickets, shortfall] = [0, 0, 0];
  let breach: BreachCode | null = null;
  for (const agreement of agreements ?? new Set(model.accounts.map(({ index }) => agreementOf(index)))) {
    const score = scoreAgreement(model, agreement, allocation);
    cost += score.cost;
    tickets += score.tickets;
    shortfall += score.shortfall;
    breach ??= score.breach;
  }
  if (tickets > (model.book.settings.maxTickets ?? Infinity)) breach ??= "tickets";
  return { cost, tickets, shortfall, breach };
}
