import type { CostModel } from "./cost-model";
import { HALF_CENT } from "./rules";
import { joinScores, scoreAccount } from "./score";
import type { Allocation } from "./types";
import { accountsOf } from "./valuation";

/**
 * How allocations rank where not all can be valid. `faults` is compared entry by entry, and only then the cost:
 * tickets over their caps; value stripped from accounts that keep their limits today; value stripped from
 * those that do not; then the shortfall of each Priority in turn. A valid allocation has no faults.
 */
export interface Merit {
  readonly faults: readonly number[];
  readonly cost: number;
  readonly tickets: number;
}

export const TICKET_FAULT = 0;
const STRIPPED_FAULT = 1;
export const OVER_LIMIT_FAULT = 2;
const FIRST_SHORTFALL = 3;

export interface FaultLevels {
  readonly count: number;
  /** By account: the collateral value that it is not to fall below, and where that and a shortfall are counted. */
  readonly accounts: readonly { readonly floor: number; readonly stripped: number; readonly short: number }[];
}

const levelsByModel = new WeakMap<CostModel, FaultLevels>();

export function faultLevels(model: CostModel): FaultLevels {
  if (!levelsByModel.has(model)) {
    const priorities = [...new Set(model.book.agreements.map(({ priority }) => priority ?? Infinity))];
    priorities.sort((a, b) => a - b);
    const accounts = model.accounts.map(({ index, held, target, agreement, quote }) => {
      const eligible = new Map([...model.today[index]].filter(([p]) => quote(p).eligible));
      return {
        floor: Math.min(held, target),
        stripped: scoreAccount(model, index, eligible).breach === "limit" ? OVER_LIMIT_FAULT : STRIPPED_FAULT,
        short: FIRST_SHORTFALL + priorities.indexOf(agreement.priority ?? Infinity),
      };
    });
    levelsByModel.set(model, { count: FIRST_SHORTFALL + priorities.length, accounts });
  }
  return levelsByModel.get(model)!;
}

/** Over some agreements, which together may have `ticketCap` tickets. Null where any other rule is broken. */
export function meritOf(
  model: CostModel,
  allocation: Allocation,
  agreements: Iterable<number> = model.book.agreements.keys(),
  ticketCap = model.book.settings.maxTickets,
): Merit | null {
  const levels = faultLevels(model);
  const faults = new Array<number>(levels.count).fill(0);
  let [cost, tickets] = [0, 0];
  for (const agreement of agreements) {
    const [vm, im] = accountsOf(agreement).map((account) => {
      const score = scoreAccount(model, account, allocation[account]);
      const { floor, stripped, short } = levels.accounts[account];
      faults[short] += score.shortfall;
      if (score.shortfall && floor - score.covered > HALF_CENT) faults[stripped] += floor - score.covered;
      return score;
    });
    if (vm.breach || im.breach) return null;
    const score = joinScores(model, agreement, vm, im);
    faults[TICKET_FAULT] += Math.max(0, score.tickets - (model.book.agreements[agreement].maxTickets ?? Infinity));
    cost += score.cost;
    tickets += score.tickets;
  }
  faults[TICKET_FAULT] += Math.max(0, tickets - (ticketCap ?? Infinity));
  return { faults, cost, tickets };
}

export const isFaultless = (merit: Merit): boolean => merit.faults.every((fault) => fault === 0);

/** `ticketPrice` is an extra cost for each ticket, with which a search is steered towards fewer. */
export function isBetter(a: Merit | null, b: Merit | null, ticketPrice = 0): boolean {
  if (!a || !b) return a !== null;
  for (const [level, fault] of a.faults.entries()) {
    const other = b.faults[level];
    if (Math.abs(fault - other) > HALF_CENT || (fault === 0) !== (other === 0)) return fault < other;
  }
  return a.cost - b.cost + ticketPrice * (a.tickets - b.tickets) < -1e-6;
}
