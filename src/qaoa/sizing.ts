/** A short local search that brings one account back to its target after a change, as cheaply as it can. */
import { roundDown, roundUp } from "../book/lots";
import type { Evaluator } from "../model/evaluator";
import { levelAt, SEARCH_TOLERANCE } from "../model/rows";
import type { AccountState, LineState } from "../model/running-totals";
import { pickOne, type Random } from "../quantum/random";

export interface Sizing {
  readonly evaluator: Evaluator;
  readonly random: Random;
  /** The most tickets that the evaluator's accounts may have in all. */
  readonly ticketCap: number;
  /** By position: free stock that is left to other groups' actions. */
  readonly claimed: ReadonlyMap<number, number>;
}

/** Breaking a rule costs this, and more the further it is broken, so that the search mends a breach first. */
const BREACH = 1e9;
const MOST_BALANCING_LINES = 3;

const needOf = ({ target, cover }: AccountState): number => target - SEARCH_TOLERANCE / 2 - cover;

/** The quantity at which a line makes one of its rows tight, in an account that ends at its target. */
function tightAt(line: LineState, at: number): number {
  const row = line.rows[at];
  return (
    line.quantity + (levelAt(row, row.pool.target) + (row.sign * SEARCH_TOLERANCE) / 2 - row.total) / line.weights[at]
  );
}

/** The most that its bounds, the stock and its hard rows let a line hold. */
export function ceilingOf({ claimed }: Sizing, line: LineState): number {
  let most = Math.min(line.most, line.room - (claimed.get(line.position) ?? 0));
  for (let at = 0; at < line.rows.length; at++) {
    if (line.rows[at].sign > 0 && line.rows[at].price === null) most = Math.min(most, tightAt(line, at));
  }
  return most;
}

/** Moves a line towards a quantity, as far as it may go. */
export function moveTo(sizing: Sizing, line: LineState, wanted: number, round: typeof roundUp): void {
  const rounded = Math.max(line.least, round(line, wanted));
  const most = rounded > line.quantity ? Math.max(line.quantity, roundDown(line, ceilingOf(sizing, line))) : rounded;
  sizing.evaluator.set(line, Math.min(rounded, most));
}

/** One of the quantities at which a line's cost has a corner, or a lot either way. */
function stopOf({ random }: Sizing, line: LineState): number {
  const draw = random();
  const balanced = line.quantity + needOf(line.account) / line.value;
  if (draw < 0.2) return 0;
  if (draw < 0.35) return line.before;
  if (draw < 0.55) return line.account.target / line.value;
  if (draw < 0.7 && line.rows.length) return tightAt(line, Math.floor(random() * line.rows.length));
  if (draw < 0.8) return balanced;
  return (
    line.quantity + (draw < 0.9 ? line.lot : -line.lot) * (random() < 0.7 ? 1 : Math.ceil(random() * random() * 20))
  );
}

/** One line goes to a stop, and up to three others make up the difference. */
function tryMove(sizing: Sizing, account: AccountState, lines: readonly LineState[]): void {
  const { random } = sizing;
  const first = pickOne(lines, random);
  moveTo(sizing, first, stopOf(sizing, first), random() < 0.5 ? roundUp : roundDown);
  for (let used = 0, draws = 0; used < MOST_BALANCING_LINES && draws < 12; draws++) {
    const [need, line] = [needOf(account), pickOne(lines, random)];
    const { quantity, before } = line;
    // A line that has no ticket yet is less often worth one.
    if (line === first || (quantity === before && random() < 0.4)) continue;
    const wanted = quantity + need / line.value;
    const passesToday = (wanted - before) * (quantity - before) < 0;
    moveTo(sizing, line, passesToday && random() < 0.5 ? before : wanted, random() < 0.75 ? roundUp : roundDown);
    if (line.quantity === quantity) continue;
    used++;
    if (needOf(account) <= 0 && random() < 0.5) return;
  }
}

/** The evaluator's cost, with a charge for what the account breaks. Bounds, lots and stock are kept by `moveTo`. */
function objectiveOf({ evaluator, ticketCap }: Sizing, account: AccountState): number {
  const { agreement, shared } = account;
  let missed = Math.max(0, account.target - SEARCH_TOLERANCE - account.cover);
  for (let at = -1; at < shared.length; at++) {
    const pool = at < 0 ? account : shared[at];
    for (const row of pool.rowsAtRisk)
      if (row.price === null) missed += Math.max(0, row.excessAt(pool.cover) - SEARCH_TOLERANCE);
  }
  const tickets = Math.max(0, evaluator.tickets - ticketCap) + Math.max(0, agreement.tickets - agreement.cap);
  const twoWay = account.twoWayCost === Infinity ? Math.min(account.pledges, account.recalls) : 0;
  return evaluator.cost() + BREACH * (tickets + twoWay + (missed && 1 + (missed / (1 + account.target)) * 10));
}

/** Tries `moves` random moves among these lines of one account, and keeps each that lowers the cost. Nothing is committed. */
export function size(sizing: Sizing, lines: readonly LineState[], moves: number): void {
  if (!lines.length) return;
  const { evaluator } = sizing;
  const { account } = lines[0];
  let lowest = objectiveOf(sizing, account);
  for (let move = 0; move < moves; move++) {
    const mark = evaluator.changes;
    tryMove(sizing, account, lines);
    // Most moves end short, and need no closer look once the account is valid.
    const hopeless = evaluator.changes === mark || (lowest < BREACH / 2 && needOf(account) > SEARCH_TOLERANCE / 2);
    const objective = hopeless ? Infinity : objectiveOf(sizing, account);
    if (objective < lowest - 0.001) lowest = objective;
    else evaluator.undo(mark);
  }
}
