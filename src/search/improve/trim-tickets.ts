import type { Allocation } from "../../book/types";
import type { CostModel } from "../../model/cost-model";
import { Evaluator } from "../../model/evaluator";
import { SEARCH_TOLERANCE } from "../../model/rows";
import type { AccountState, LineState } from "../../model/running-totals";
import { breachOf, faultLevels, shortfallOf } from "../../model/score";

/** Some tickets of one account that could be taken back together. */
interface Undo {
  readonly account: AccountState;
  readonly lines: readonly LineState[];
  /** The level of the shortfall that it adds, and how much for each ticket. Infinity where it adds none. */
  readonly level: number;
  readonly loss: number;
}

/** Takes the tickets back, and says whether the account then breaks no rule but cover, and is not stripped. */
function takeBack(evaluator: Evaluator, { account, lines }: Pick<Undo, "account" | "lines">): boolean {
  const floor = Math.min(faultLevels(evaluator.model).accounts[account.index].floor, account.cover);
  for (const line of lines) evaluator.set(line, line.before);
  return !breachOf(evaluator, account) && account.cover >= floor - SEARCH_TOLERANCE;
}

/** Each of an account's tickets alone, and all that are not forced together. */
function undosOf(evaluator: Evaluator, account: AccountState): Undo[] {
  const tickets = account.lines.filter(
    ({ quantity, before, least, most }) => quantity !== before && least <= before && before <= most,
  );
  const [shortfall, cost] = [shortfallOf(account), evaluator.linearCost];
  return [...tickets.map((line) => [line]), ...(tickets.length > 1 ? [tickets] : [])].map((lines) => {
    for (const line of lines) evaluator.set(line, line.before);
    const added = shortfallOf(account) - shortfall;
    const loss = (added > 0 ? added : evaluator.linearCost - cost) / lines.length;
    evaluator.undo();
    return {
      account,
      lines,
      loss,
      level: added > 0 ? faultLevels(evaluator.model).accounts[account.index].short : Infinity,
    };
  });
}

function trim(evaluator: Evaluator, accounts: readonly AccountState[], isOver: () => boolean): void {
  if (!isOver()) return;
  const undos = new Map(accounts.map((account) => [account, undosOf(evaluator, account)]));
  while (isOver()) {
    const ranked = [...undos.values()]
      .flat()
      .sort((a, b) => (a.level === b.level ? a.loss - b.loss : b.level - a.level));
    const taken = ranked.find((undo) => takeBack(evaluator, undo) || void evaluator.undo());
    if (!taken) return;
    evaluator.commit();
    undos.set(taken.account, undosOf(evaluator, taken.account));
  }
}

/** Takes back the tickets that matter least until every cap holds, or none can go. It may leave accounts short. */
export function trimTickets(model: CostModel, start: Allocation): Allocation {
  const evaluator = new Evaluator(model).load(start);
  for (const agreement of evaluator.agreements.filter(({ tickets, cap }) => tickets > cap)) {
    const own = evaluator.accounts.filter((account) => account.agreement === agreement);
    trim(evaluator, own, () => agreement.tickets > agreement.cap);
  }
  trim(evaluator, evaluator.accounts, () => evaluator.tickets > model.ticketCap);
  return evaluator.allocation(start);
}
