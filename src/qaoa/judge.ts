import { addLots, type Line, setLine } from "../book/allocation";
import { type AccountScore, joinScores, type Score, scoreAccount } from "./score";
import type { Allocation, Holdings } from "../book/types";
import { accountsOf, agreementOf } from "../book/valuation";
import type { RejectionCode } from "./record";
import type { Standing } from "./standing";

/** What a choice of actions comes to, at its true cost. */
export interface Verdict {
  readonly costChange: number;
  /** It keeps the rules of the accounts and positions that it touches. */
  readonly feasible: boolean;
  /** Null where it is valid for the whole book. */
  readonly rejection: RejectionCode | null;
  /** The accounts below their targets, and by how much in all. */
  readonly shortAccounts: readonly number[];
  readonly shortfall: number;
  /** It breaks no rule but cover. */
  readonly onlyShort: boolean;
}

/** A choice is a mask of the qubits whose actions are taken. */
export interface Judge {
  verdict(choice: number): Verdict;
  /** After repair, where it needs and allows one. */
  outcome(choice: number): { readonly verdict: Verdict; allocation(): Allocation };
}

interface AccountState {
  readonly holdings: Holdings;
  readonly score: AccountScore;
  readonly fault: RejectionCode | null;
  /** Position and change, from the start. */
  readonly changes: readonly (readonly [number, number])[];
}

// A few units in the last place: quantities are compared exactly, but their sums carry binary error.
const SUM_ERROR = 2e-15;

export function judgeOf(start: Standing, actions: ReadonlyMap<number, readonly Line[]>): Judge {
  const { model, allocation, free } = start;
  const agreements = [...new Set([...actions.values()].flat().map(({ account }) => agreementOf(account)))];
  const accounts = agreements.flatMap(accountsOf);
  const touching = accounts.map((account) =>
    [...actions].reduce(
      (mask, [qubit, lines]) => (lines.some((line) => line.account === account) ? mask | (1 << qubit) : mask),
      0,
    ),
  );
  const known = accounts.map(() => new Map<number, AccountState>());

  function stateOf(account: number, lines: readonly Line[]): AccountState {
    const holdings = new Map(allocation[account]);
    let fault: RejectionCode | null = null;
    const changes = [...new Set(lines.map(({ position }) => position))].map((p): [number, number] => {
      const [first, ...others] = lines.filter(({ position }) => position === p);
      let quantity = first.after;
      if (others.length) {
        const { lotSize, quantity: stock } = model.book.positions[p];
        const today = model.today[account].get(p) ?? 0;
        const sum = others.reduce((total, { before, after }) => total + after - before, quantity);
        const error = SUM_ERROR * Math.max(stock, today);
        quantity = sum <= error ? 0 : addLots(today, Math.round((sum - today) / lotSize), lotSize);
        if (Math.abs(quantity - sum) > error) fault ??= sum < 0 ? "double-recall" : "lot";
      }
      setLine(holdings, p, Math.max(0, quantity));
      return [p, quantity - first.before];
    });
    return { holdings, score: scoreAccount(model, account, holdings), fault, changes };
  }

  const linesOf = (choice: number, account: number): Line[] =>
    [...actions].flatMap(([qubit, lines]) =>
      (choice >> qubit) & 1 ? lines.filter((line) => line.account === account) : [],
    );

  // An account's state depends only on the actions that touch it, so most are shared between choices.
  const statesOf = (choice: number): AccountState[] =>
    accounts.map((account, at) => {
      const own = choice & touching[at];
      if (!known[at].has(own)) known[at].set(own, stateOf(account, linesOf(own, account)));
      return known[at].get(own)!;
    });

  const scoresOf = (states: readonly AccountState[]): Score[] =>
    agreements.map((agreement, at) => joinScores(model, agreement, states[2 * at].score, states[2 * at + 1].score));
  const before = scoresOf(statesOf(0));

  function verdictOf(states: readonly AccountState[]): Verdict {
    let breach: RejectionCode | null = null;
    const used = new Map<number, number>();
    for (const { fault, changes } of states) {
      breach ??= fault;
      for (const [p, change] of changes) used.set(p, (used.get(p) ?? 0) + change);
    }
    for (const [p, change] of used) if (change - free[p] > SUM_ERROR * model.stock[p]) breach ??= "inventory";
    let [costChange, shortfall, tickets] = [0, 0, start.tickets];
    scoresOf(states).forEach((score, at) => {
      costChange += score.cost - before[at].cost;
      tickets += score.tickets - before[at].tickets;
      shortfall += score.shortfall;
      breach ??= score.breach;
    });
    const overCap = tickets > (model.book.settings.maxTickets ?? Infinity);
    return {
      costChange,
      feasible: !breach && !shortfall,
      rejection: breach ?? (shortfall ? "shortfall" : overCap ? "tickets" : null),
      shortAccounts: shortfall ? accounts.filter((_, at) => states[at].score.shortfall) : [],
      shortfall,
      onlyShort: shortfall > 0 && !breach && !overCap,
    };
  }

  /** One more lot, for one short account, of the finest-lot line that the choice already moves there. */
  function repaired(choice: number, states: readonly AccountState[], account: number): AccountState[] {
    const { value } = model.ratesOf(account);
    const at = accounts.indexOf(account);
    const lotValue = (p: number): number => value[p] * model.book.positions[p].lotSize;
    const [position] = states[at].changes.map(([p]) => p).sort((p, q) => lotValue(p) - lotValue(q) || p - q);
    const before = allocation[account].get(position) ?? 0;
    const lot = { account, position, before, after: before + model.book.positions[position].lotSize };
    return states.with(at, stateOf(account, [...linesOf(choice, account), lot]));
  }

  return {
    verdict: (choice) => verdictOf(statesOf(choice)),
    outcome(choice) {
      let states = statesOf(choice);
      let verdict = verdictOf(states);
      if (verdict.onlyShort && verdict.shortAccounts.length === 1) {
        const mended = repaired(choice, states, verdict.shortAccounts[0]);
        const after = verdictOf(mended);
        if (!after.rejection) [states, verdict] = [mended, { ...after, feasible: false }];
      }
      return {
        verdict,
        allocation: () =>
          allocation.map((holdings, account) => states[accounts.indexOf(account)]?.holdings ?? holdings),
      };
    },
  };
}
