import { linesOfAccount } from "../book/allocation";
import { type CostModel, freeStock } from "../book/cost-model";
import type { Allocation, Holdings } from "../book/types";

/** An allocation, with what it leaves of the inventory and how many tickets it takes. */
export interface Standing {
  readonly model: CostModel;
  readonly allocation: Allocation;
  readonly free: Float64Array;
  readonly tickets: number;
}

/** The positions on which an account's holdings differ from today's. */
export function ticketsOf(model: CostModel, account: number, holdings: Holdings): number[] {
  return linesOfAccount(account, model.today[account], holdings)
    .filter(({ before, after }) => before !== after)
    .map(({ position }) => position);
}

export function standingOf(model: CostModel, allocation: Allocation): Standing {
  const tickets = allocation.reduce((sum, holdings, account) => sum + ticketsOf(model, account, holdings).length, 0);
  return { model, allocation, free: freeStock(model, allocation), tickets };
}

export function withHoldings(standing: Standing, account: number, holdings: Holdings): Standing {
  const { model, allocation } = standing;
  const free = standing.free.slice();
  for (const { position, before, after } of linesOfAccount(account, allocation[account], holdings))
    free[position] -= after - before;
  const added = ticketsOf(model, account, holdings).length - ticketsOf(model, account, allocation[account]).length;
  return { model, allocation: allocation.with(account, holdings), free, tickets: standing.tickets + added };
}
