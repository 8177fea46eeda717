import { type CostModel, freeStock } from "../../book/cost-model";
import { isBetter, type Merit, meritOf } from "../../book/merit";
import { scoreAgreement, scoreAllocation } from "../../book/score";
import type { Allocation, Holdings } from "../../book/types";
import { accountsOf, agreementOf } from "../../book/valuation";
import { capPrice, type Prices, reducedCosts } from "../../master/prices";

/** Some agreements, cut out of an allocation to be solved again on what the others leave. */
export interface Part {
  readonly agreements: readonly number[];
  /** By account index. Only the part's own accounts hold anything. */
  readonly start: Allocation;
  /** By position: what the part may hold in all. */
  readonly stock: Float64Array;
  readonly ticketCap: number | null;
}

const NOTHING: Holdings = new Map();

/** The accounts of these agreements that a search may change. */
export function openAccounts(model: CostModel, agreements: readonly number[]): number[] {
  return agreements
    .flatMap(accountsOf)
    .filter((account) => model.accounts[account].active && !model.accounts[account].frozen);
}

/** Those that are short or break a rule. */
export const faultyAmong = (model: CostModel, agreements: readonly number[], allocation: Allocation): number[] =>
  agreements.filter((agreement) => {
    const { breach, shortfall } = scoreAgreement(model, agreement, allocation);
    return breach !== null || shortfall > 0;
  });

/** `base`, with these agreements' holdings taken from `from`. */
export function withAgreements(base: Allocation, from: Allocation, agreements: readonly number[]): Allocation {
  const merged = [...base];
  for (const account of agreements.flatMap(accountsOf)) merged[account] = from[account];
  return merged;
}

/** `free` is the unused stock that the part may draw on, and `spareTickets` its share of the room under the run's cap. */
export function partOf(
  model: CostModel,
  allocation: Allocation,
  agreements: readonly number[],
  free: Float64Array,
  spareTickets: number | null,
): Part {
  const stock = free.slice();
  for (const account of openAccounts(model, agreements))
    for (const [p, quantity] of allocation[account]) stock[p] += quantity;
  return {
    agreements,
    start: withAgreements(
      allocation.map(() => NOTHING),
      allocation,
      agreements,
    ),
    stock,
    ticketCap:
      spareTickets === null ? null : Math.max(0, spareTickets + scoreAllocation(model, allocation, agreements).tickets),
  };
}

export const meritOfPart = (model: CostModel, part: Part, allocation: Allocation): Merit | null =>
  meritOf(model, allocation, part.agreements, part.ticketCap);

export const betterForPart = (
  model: CostModel,
  part: Part,
  a: Allocation | null,
  b: Allocation,
  ticketPrice: number,
): Allocation => (a && isBetter(meritOfPart(model, part, a), meritOfPart(model, part, b), ticketPrice) ? a : b);

export function fitsStock(model: CostModel, allocation: Allocation): boolean {
  return freeStock(model, allocation).every((free, p) => free >= -4e-15 * model.stock[p]);
}

/** The positions with stock that an account could take, most promising first: by reduced cost for a unit of cover. */
export function rankCandidates(
  model: CostModel,
  prices: Prices,
  account: number,
  stock: Float64Array,
  ticketPrice: number,
): number[] {
  const { required, target } = model.accounts[account];
  if (required === 0) return [];
  const { value } = model.ratesOf(account);
  const rank = reducedCosts(model, prices, account);
  const extra = Math.max(ticketPrice, capPrice(prices, agreementOf(account)));
  const candidates: number[] = [];
  for (let p = 0; p < rank.length; p++) {
    if (value[p] === 0 || stock[p] <= 0) continue;
    rank[p] = rank[p] / value[p] + (model.ticketCost[p] + extra) / Math.min(stock[p] * value[p], Math.max(target, 1));
    candidates.push(p);
  }
  return candidates.sort((p, q) => rank[p] - rank[q] || p - q);
}
