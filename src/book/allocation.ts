import { Exact } from "../margin/exact";
import type { Allocation, Holdings } from "./types";

/** An account × position that is held before or after. */
export interface Line {
  readonly account: number;
  readonly position: number;
  readonly before: number;
  readonly after: number;
}

export function linesOfAccount(account: number, before: Holdings, after: Holdings): Line[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .sort((a, b) => a - b)
    .map((position) => ({ account, position, before: before.get(position) ?? 0, after: after.get(position) ?? 0 }));
}

export function linesOf(before: Allocation, after: Allocation): Line[] {
  return before.flatMap((holdings, account) => linesOfAccount(account, holdings, after[account]));
}

/** `quantity + lots × lotSize`, without the binary error that would leave 0.30000000000000004. */
export function addLots(quantity: number, lots: number, lotSize: number): number {
  if (Number.isInteger(quantity) && Number.isInteger(lotSize)) return quantity + lots * lotSize;
  return new Exact(lots).times(lotSize).plus(quantity).toNumber();
}

/** Sets a line in place, keeping zero entries out. */
export function setLine(holdings: Map<number, number>, position: number, quantity: number): void {
  if (quantity === 0) holdings.delete(position);
  else holdings.set(position, quantity);
}

/** Text that is equal for two allocations where, in these accounts, they move the same lines in the same direction. */
export function ticketsKey(today: Allocation, allocation: Allocation, accounts: readonly number[]): string {
  const moves = accounts.flatMap((account) => linesOfAccount(account, today[account], allocation[account]));
  return moves
    .filter(({ before, after }) => after !== before)
    .map(({ account, position, before, after }) => `${account}${after > before ? "+" : "-"}${position}`)
    .join(" ");
}

/** Text that is equal for two allocations exactly when they are. */
export function allocationKey(allocation: Allocation): string {
  return allocation.map((holdings) => [...holdings].sort((a, b) => a[0] - b[0]).join(";")).join("|");
}
