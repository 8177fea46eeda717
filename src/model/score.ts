/** Which rules an evaluator's allocation breaks, and how allocations rank where not all can be valid. */
import { lotsMoved } from "../book/lots";
import { HALF_CENT } from "../book/money";
import { oncePer, remember } from "../book/remember";
import type { Allocation } from "../book/types";
import type { Origin } from "../rules/parts";
import type { BreachCode } from "../rules/rules";
import type { CostModel } from "./cost-model";
import { Evaluator } from "./evaluator";
import { SEARCH_TOLERANCE } from "./rows";
import type { AccountState, LineState, Pool, RowState } from "./running-totals";

/**
 * `faults` is compared entry by entry, and only then the cost. The entries are: the value by which hard rows are missed;
 * tickets over their caps; value stripped from accounts that keep their limits today; value stripped from those
 * that do not; the shortfall of each Priority in turn; and the value by which yielding rows are missed.
 * A valid allocation has no faults.
 */
export interface Score {
  readonly faults: readonly number[];
  readonly cost: number;
  readonly tickets: number;
}

export const ROW_FAULT = 0;
export const TICKET_FAULT = 1;
export const STRIPPED_FAULT = 2;
export const OVER_LIMIT_FAULT = 3;
const FIRST_SHORTFALL = 4;

export interface FaultLevels {
  readonly count: number;
  /** The entry for the shortfall of the last Priority. That of yielding rows follows it, where there are any. */
  readonly lastShortfall: number;
  /** By account: the collateral value that it is not to fall below, and the entries for that and for its shortfall. */
  readonly accounts: readonly { readonly floor: number; readonly stripped: number; readonly short: number }[];
}

const levelsByAccounts = new WeakMap<CostModel["accounts"], FaultLevels>();

export function faultLevels({ book, accounts, families, overLimit }: CostModel): FaultLevels {
  return remember(levelsByAccounts, accounts, () => {
    const priorities = [...new Set(book.agreements.map(({ priority }) => priority ?? Infinity))].sort((a, b) => a - b);
    const lastShortfall = FIRST_SHORTFALL + priorities.length - 1;
    return {
      count: lastShortfall + (families.some(({ kind }) => kind.is === "yielding") ? 2 : 1),
      lastShortfall,
      accounts: accounts.map(({ index, held, target, agreement }) => ({
        floor: Math.min(held, target),
        stripped: overLimit[index] ? OVER_LIMIT_FAULT : STRIPPED_FAULT,
        short: FIRST_SHORTFALL + priorities.indexOf(agreement.priority ?? Infinity),
      })),
    };
  });
}

export const shortfallOf = ({ cover, target }: AccountState): number =>
  target - cover > SEARCH_TOLERANCE ? target - cover : 0;

/** The pool's hard or yielding rows that are missed. */
export const missedRows = (pool: Pool, kind: "hard" | "yielding"): RowState[] =>
  pool.rowsAtRisk.filter((row) => row.family.kind.is === kind && row.excessAt(pool.cover) > SEARCH_TOLERANCE);

/** The same for all the pools that an account is in. */
export const missedRowsOf = (account: AccountState, kind: "hard" | "yielding"): RowState[] =>
  [account, ...account.shared].flatMap((pool) => missedRows(pool, kind));

function lineBreach(model: CostModel, line: LineState): Origin<BreachCode> | null {
  const { quantity, before, lot, account, position } = line;
  const error = 1e-9 * lot + 4e-15 * (quantity + before);
  if (quantity < line.least - error || quantity > line.most + error) {
    const { floor, ceiling } = model.rangeOf(account.index, position);
    return (quantity < line.least ? floor : ceiling) ?? model.origins.refusal;
  }
  if (line.stock.free < 0) return model.origins.stock(position);
  if (quantity === 0 || quantity === before) return null;
  const lots = lotsMoved(line, quantity);
  if (Math.abs(before + lots * lot - quantity) > error) return model.origins.steps.lot;
  return Math.abs(lots) < line.minLots ? model.origins.steps.minimum : null;
}

/** What has no place among the faults, since no search ever gives it up: bounds, lots, stock and a ban on moving both ways. */
export function outrightBreach(evaluator: Evaluator, account: AccountState): Origin<BreachCode> | null {
  for (const line of evaluator.linesInPlay(account)) {
    const breach = lineBreach(evaluator.model, line);
    if (breach) return breach;
  }
  return account.isTwoWay && account.twoWayCost === Infinity ? evaluator.model.origins.oneWay : null;
}

function rowBreach(rows: readonly RowState[]): Origin<BreachCode> | null {
  const family = rows.at(0)?.family;
  return family && family.kind.is !== "priced" ? { code: family.kind.code, cause: family.cause() } : null;
}

/** The first rule that an account breaks, other than its cover, a yielding row or a cap on tickets. */
export const breachOf = (evaluator: Evaluator, account: AccountState): Origin<BreachCode> | null =>
  outrightBreach(evaluator, account) ?? rowBreach(missedRowsOf(account, "hard"));

/** The cap on tickets that the account's agreement, or the run, is over. */
export function capBreachOf({ model, tickets }: Evaluator, { agreement }: AccountState): Origin<BreachCode> | null {
  const { code, cause } = model.origins.ticketCaps;
  if (agreement.tickets > agreement.cap) return { code, cause: cause("agreement", agreement.cap) };
  return tickets > model.ticketCap ? { code, cause: cause("run", model.ticketCap) } : null;
}

/** The first of all the rules that an account breaks. Null for every account means that the allocation is valid. */
export const anyBreachOf = (evaluator: Evaluator, account: AccountState): Origin<BreachCode> | null =>
  breachOf(evaluator, account) ??
  (shortfallOf(account) ? evaluator.model.origins.cover : null) ??
  capBreachOf(evaluator, account) ??
  rowBreach(missedRowsOf(account, "yielding"));

/** The agreements that are short, break a rule or have too many tickets of their own. */
export function faultyAgreements(evaluator: Evaluator): number[] {
  const faulty = evaluator.accounts.filter(
    (account) =>
      shortfallOf(account) || breachOf(evaluator, account) || account.agreement.tickets > account.agreement.cap,
  );
  return [...new Set(faulty.map(({ agreement }) => agreement.index))];
}

/** By the `miss` of a yielding row: by how much it is missed. */
export function missesOf({ pools }: Evaluator): Map<string, number> {
  const misses = new Map<string, number>();
  for (const row of pools.flatMap((pool) => missedRows(pool, "yielding"))) {
    const { kind } = row.family;
    if (kind.is === "yielding")
      misses.set(kind.miss, Math.max(misses.get(kind.miss) ?? 0, row.excessAt(row.pool.cover)));
  }
  return misses;
}

/** Null where a rule is broken that has no place among the faults. */
export function scoreOf(evaluator: Evaluator): Score | null {
  const { model, accounts, pools, agreements, tickets } = evaluator;
  if (accounts.some((account) => outrightBreach(evaluator, account))) return null;
  const levels = faultLevels(model);
  const faults = new Array<number>(levels.count).fill(0);
  for (const pool of pools) for (const row of missedRows(pool, "hard")) faults[ROW_FAULT] += row.excessAt(pool.cover);
  for (const agreement of agreements) faults[TICKET_FAULT] += Math.max(0, agreement.tickets - agreement.cap);
  faults[TICKET_FAULT] += Math.max(0, tickets - model.ticketCap);
  for (const account of accounts.filter(shortfallOf)) {
    const { floor, stripped, short } = levels.accounts[account.index];
    faults[short] += shortfallOf(account);
    if (floor - account.cover > HALF_CENT) faults[stripped] += floor - account.cover;
  }
  for (const miss of missesOf(evaluator).values()) faults[levels.count - 1] += miss;
  return { faults, cost: evaluator.cost(), tickets };
}

/** One evaluator for each model, kept for looking at one allocation after another. */
const keptFor = oncePer((model: CostModel) => new Evaluator(model));

/** An evaluator on the allocation, to read at once: the next call for the same model uses it again. */
export const evaluated = (model: CostModel, allocation: Allocation): Evaluator => keptFor(model).load(allocation);

export const scoreAllocation = (model: CostModel, allocation: Allocation): Score | null =>
  scoreOf(evaluated(model, allocation));

export const isFaultless = (score: Score | null): boolean =>
  score !== null && score.faults.every((fault) => fault === 0);

/** `ticketPrice` is an extra cost for each ticket, with which a search is steered towards fewer. */
export function isBetter(a: Score | null, b: Score | null, ticketPrice = 0): boolean {
  if (!a || !b) return a !== null;
  for (const [level, fault] of a.faults.entries()) {
    const other = b.faults[level];
    if (Math.abs(fault - other) > HALF_CENT || (fault === 0) !== (other === 0)) return fault < other;
  }
  return a.cost - b.cost + ticketPrice * (a.tickets - b.tickets) < -1e-6;
}
