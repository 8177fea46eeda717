import { capPrice, type Prices, reducedCosts } from "../master/prices";
import type { CostModel } from "../model/cost-model";

/** The positions with stock that an account could take more of, most promising first: by reduced cost for a unit of cover. */
export function rankCandidates(model: CostModel, prices: Prices, account: number, ticketPrice: number): number[] {
  const { stock, ticketCost } = model;
  const { target } = model.accounts[account];
  const { value, grows } = model.ratesOf(account);
  const rank = reducedCosts(model, prices, account);
  const extra = Math.max(ticketPrice, capPrice(prices, account));
  const candidates: number[] = [];
  for (let p = 0; p < rank.length; p++) {
    if (!grows[p] || value[p] === 0 || stock[p] <= 0) continue;
    rank[p] = rank[p] / value[p] + (ticketCost[p] + extra) / Math.min(stock[p] * value[p], Math.max(target, 1));
    candidates.push(p);
  }
  return candidates.sort((p, q) => rank[p] - rank[q] || p - q);
}
