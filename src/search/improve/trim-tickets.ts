import { linesOfAccount, setLine } from "../../book/allocation";
import { type CostModel, freeStock } from "../../book/cost-model";
import { faultLevels } from "../../book/merit";
import { scoreAccount, scoreAllocation, SEARCH_TOLERANCE } from "../../book/score";
import type { Allocation, Holdings } from "../../book/types";
import { accountsOf } from "../../book/valuation";

interface Undo {
  readonly account: number;
  readonly holdings: Holdings;
  readonly tickets: number;
  /** The level of the shortfall that it adds, and how much for each ticket. Infinity where it adds none. */
  readonly level: number;
  readonly loss: number;
}

/** The ways to take back one of an account's tickets, or all of them, that break no rule but cover. */
function undosOf(model: CostModel, account: number, now: Holdings): Undo[] {
  const today = model.today[account];
  const { floor, short } = faultLevels(model).accounts[account];
  const score = scoreAccount(model, account, now);
  const tickets = linesOfAccount(account, today, now).filter((line) => line.after !== line.before);
  const { eligible } = model.ratesOf(account);
  const choices = [...tickets.map((line) => [line]), tickets.filter((line) => eligible[line.position])];
  return choices.flatMap((lines) => {
    const holdings = new Map(now);
    for (const { position, before } of lines) setLine(holdings, position, before);
    const after = scoreAccount(model, account, holdings);
    if (
      !lines.length ||
      after.breach ||
      (after.shortfall > 0 && after.covered < Math.min(floor, score.covered) - SEARCH_TOLERANCE)
    )
      return [];
    const added = after.shortfall - score.shortfall;
    const loss = (added > 0 ? added : after.cost - score.cost) / lines.length;
    return { account, holdings, tickets: lines.length, level: added > 0 ? short : Infinity, loss };
  });
}

/** Takes back the tickets that matter least until every cap holds, or none can go. It may leave accounts short. */
export function trimTickets(model: CostModel, start: Allocation): Allocation {
  const allocation = [...start];
  const free = freeStock(model, allocation);
  const trim = (agreements: number[], cap: number | null): void => {
    let excess = scoreAllocation(model, allocation, agreements).tickets - (cap ?? Infinity);
    if (excess <= 0) return;
    const undos = new Map(
      agreements.flatMap(accountsOf).map((account) => [account, undosOf(model, account, allocation[account])]),
    );
    const fits = ({ account, holdings }: Undo): boolean =>
      [...holdings].every(([p, quantity]) => quantity - (allocation[account].get(p) ?? 0) <= Math.max(0, free[p]));
    while (excess > 0) {
      const undo = [...undos.values()]
        .flat()
        .sort((a, b) => (a.level === b.level ? a.loss - b.loss : b.level - a.level))
        .find(fits);
      if (!undo) return;
      for (const { position, before, after } of linesOfAccount(undo.account, allocation[undo.account], undo.holdings))
        free[position] += before - after;
      allocation[undo.account] = undo.holdings;
      undos.set(undo.account, undosOf(model, undo.account, undo.holdings));
      excess -= undo.tickets;
    }
  };
  model.book.agreements.forEach(({ maxTickets }, agreement) => trim([agreement], maxTickets));
  trim([...model.book.agreements.keys()], model.book.settings.maxTickets);
  return allocation;
}
