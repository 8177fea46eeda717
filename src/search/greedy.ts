/** A desk's rule of thumb, which gives a run its first answer and its yardstick. */
import { roundDown, roundUp, stepsOf } from "../book/lots";
import type { Allocation } from "../book/types";
import { type CostModel, freeStock } from "../model/cost-model";
import { Evaluator } from "../model/evaluator";
import { type Family, levelAt, SEARCH_TOLERANCE, weightIn } from "../model/rows";
import type { AccountState, LineState, Pool } from "../model/running-totals";
import { breachOf, missedRowsOf } from "../model/score";

type Preference = "cheapest" | "fewest";

const TOLERANCE = SEARCH_TOLERANCE / 2;

const FIRST_FEW = 48;

const isCap = ({ kind, sign }: Family): boolean => kind.is === "hard" && sign > 0;
const isFloor = ({ kind, sign }: Family): boolean => kind.is === "hard" && sign < 0;
const isCapOrReserve = ({ kind, sign }: Family): boolean => kind.is !== "priced" && sign > 0;

/** Sorted, but only as far as it is read. A call is mostly met by the first few of thousands of positions. */
function* inOrder(positions: readonly number[], compare: (p: number, q: number) => number): Generator<number> {
  const first: number[] = [];
  for (const p of positions) {
    if (first.length === FIRST_FEW && compare(p, first[FIRST_FEW - 1]) > 0) continue;
    first.splice(first.findLastIndex((q) => compare(q, p) < 0) + 1, 0, p);
    first.length = Math.min(first.length, FIRST_FEW);
  }
  yield* first;
  yield* positions.toSorted(compare).slice(FIRST_FEW);
}

/** Works on one account of an evaluator. */
class GreedyAccount {
  private readonly model: CostModel;
  private readonly mayGoBothWays: boolean;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly account: AccountState,
    private readonly preference: Preference,
    /** By position, and shared by all accounts: the evaluator's free stock, where it is quick to scan. */
    private readonly free: Float64Array,
  ) {
    this.model = evaluator.model;
    this.mayGoBothWays = account.twoWayCost < Infinity;
  }

  moveInsideBounds(): void {
    for (const line of this.account.lines) this.hold(line, line.quantity);
  }

  /** Takes back what stock or caps do not allow, and then a return that is due. */
  release(): void {
    const { account } = this;
    const hadSurplus = account.cover > account.target;
    for (const line of account.lines) if (line.stock.free < 0) this.hold(line, roundDown(line, line.room));
    if (this.misses(isCap) && (this.mayGoBothWays || hadSurplus)) this.trimToCaps(account.target);
    if (hadSurplus && this.preference === "cheapest") this.collectReturn();
  }

  /** Pledges up to the target. Where that makes things worse, the account goes back to what `release` left. */
  cover(): void {
    const { account, evaluator } = this;
    const released = new Map(account.lines.map((line) => [line, line.quantity]));
    const coverReleased = account.cover;
    const missedFloor = this.misses(isFloor);
    if (this.mayGoBothWays || account.recalls === 0) {
      this.reachFloors();
      if (missedFloor && this.mayGoBothWays) this.collectReturn();
      this.deliver(account.target);
      // With no substitution, the only cure for a percentage limit that keeps the cover is to dilute the group.
      for (let step = 1; step <= 30 && !this.mayGoBothWays && this.misses(isCap); step++)
        this.deliver(account.cover * (1 + 0.002 * step));
      this.reachFloors();
    }
    this.shrinkToLimits();
    // Another account of a pool may yet cure what the pool misses.
    const breaches =
      missedRowsOf(account, "hard").every(({ pool }) => pool === account) && breachOf(evaluator, account);
    if (account.cover >= Math.min(account.target, coverReleased) - TOLERANCE && !breaches) return;
    for (const line of account.lines) this.hold(line, released.get(line) ?? 0);
    this.shrinkToLimits();
  }

  /** Recalls until the rows hold on what is left. Each recall shrinks the caps, so it may take many rounds. */
  shrinkToLimits(among: (pool: Pool) => boolean = (pool) => pool === this.account): void {
    const { account } = this;
    const missed = (): boolean =>
      missedRowsOf(account, "hard").some((row) => among(row.pool) && (row.sign > 0 || row.share > 0));
    const quantities = account.lines.map(({ quantity }) => quantity);
    for (let round = 0; round <= 80 && missed(); round++) {
      this.trimToCaps(account.cover * (round < 40 ? 1 : round < 80 ? 0.99 : 0));
      this.trimToFloors();
    }
    // A pool that this account alone cannot cure is no reason to empty it.
    if (missed() && account.shared.length > 0)
      quantities.forEach((quantity, at) => this.hold(account.lines[at], quantity));
  }

  dropPledges(): void {
    for (const line of this.account.lines) this.hold(line, Math.min(line.quantity, line.before));
  }

  private hold(line: LineState, quantity: number): void {
    this.evaluator.set(line, Math.max(line.least, Math.min(line.most, quantity)));
    this.evaluator.commit();
    this.free[line.position] = line.stock.free;
  }

  private misses(kind: (family: Family) => boolean): boolean {
    return missedRowsOf(this.account, "hard").some(({ family }) => kind(family));
  }

  private dearestFirst(): LineState[] {
    return this.account.lines
      .filter(({ quantity, value }) => quantity > 0 && value > 0)
      .sort((a, b) => b.carry / b.value - a.carry / a.value || a.position - b.position);
  }

  /** What a family's accounts will hold once this one holds `cover`, if the others reach their targets. */
  private baseOf(family: Family, cover: number): number {
    const [pool, { account }] = [this.evaluator.poolOf(family), this];
    return pool === account ? cover : Math.max(pool.cover - account.cover, pool.target - account.target) + cover;
  }

  /** How much of a position may be added (for caps) or taken away (for floors) before the tightest such row is missed. */
  private roomFor(p: number, value: number, cover: number, kind: (family: Family) => boolean): number {
    let room = Infinity;
    for (const family of this.model.familiesOf(this.account.index)) {
      const group = family.groupOf[p];
      if (group < 0 || !kind(family)) continue;
      const slack = family.sign * (levelAt(family, this.baseOf(family, cover)) - this.evaluator.totalOf(family, group));
      room = Math.min(room, (slack + TOLERANCE) / weightIn(family, p, value));
    }
    return room;
  }

  private trimToCaps(cover: number): void {
    const order = this.dearestFirst();
    if (this.preference === "fewest") order.sort((a, b) => b.value * b.quantity - a.value * a.quantity);
    for (const line of order) {
      const room = this.roomFor(line.position, line.value, cover, isCap);
      if (room < 0) this.hold(line, roundDown(line, line.quantity + room));
    }
  }

  /** A group that is under a percentage floor, and cannot grow, gets there where the rest of the account shrinks. */
  private trimToFloors(): void {
    for (const row of missedRowsOf(this.account, "hard").filter(({ sign, share }) => sign < 0 && share > 0)) {
      for (const line of this.dearestFirst().filter(({ rows }) => !rows.includes(row))) {
        const excess = row.excessAt(row.pool.cover) / row.share;
        if (excess > TOLERANCE) this.hold(line, roundDown(line, line.quantity - excess / line.value));
      }
    }
  }

  private reachFloors(): void {
    const { account } = this;
    for (const row of [account, ...account.shared].flatMap(({ watched }) =>
      watched.filter(({ family }) => isFloor(family)),
    )) {
      const inGroup = (p: number): boolean => row.family.groupOf[p] === row.group;
      // Past the target, what is pledged for a percentage floor raises that floor too.
      const missing = (): number =>
        Math.max(row.excessAt(row.pool.target), row.excessAt(row.pool.cover) / Math.max(0.01, 1 - row.share));
      this.pledge(missing, Math.max(account.target, account.cover), inGroup);
    }
  }

  private deliver(goal: number): void {
    this.pledge(
      () => goal - this.account.cover,
      goal,
      () => true,
    );
  }

  /** Pledges until no more value is `missing`, or nothing can be added. Reserves are used only where the rest is not enough. */
  private pledge(missing: () => number, cover: number, among: (position: number) => boolean): void {
    const { model, evaluator, account, free } = this;
    if (missing() <= TOLERANCE) return;
    const { value, carry, grows } = model.ratesOf(account.index);
    const stockRoom = (p: number): number => account.known.get(p)?.room ?? free[p];
    const heldOf = (p: number): number => account.known.get(p)?.quantity ?? 0;
    const need = missing();
    const open = account.lines
      .filter(
        (line) => line.value > 0 && !(grows[line.position] && free[line.position] > 1e-9) && line.quantity < line.most,
      )
      .map(({ position }) => position);
    for (let p = 0; p < value.length; p++) if (grows[p] && free[p] > 1e-9 && value[p] > 0) open.push(p);
    const candidates = open.filter(among);
    const reaches = new Float64Array(this.preference === "fewest" ? value.length : 0);
    if (reaches.length)
      for (const p of candidates)
        reaches[p] = Math.min(
          need,
          value[p] * Math.min(stockRoom(p) - heldOf(p), this.roomFor(p, value[p], cover, isCap)),
        );
    const compare = (p: number, q: number): number =>
      (reaches.length && reaches[q] - reaches[p]) || carry[p] / value[p] - carry[q] / value[q] || p - q;
    const hasReserves = model.familiesOf(account.index).some(({ kind }) => kind.is === "yielding");
    for (const respected of hasReserves ? [isCapOrReserve, isCap] : [isCap]) {
      for (const p of inOrder(candidates, compare)) {
        const steps = stepsOf(model.book.positions[p], model.today[account.index].get(p) ?? 0);
        const now = heldOf(p);
        const most = roundDown(
          steps,
          Math.min(stockRoom(p), now + Math.max(0, this.roomFor(p, value[p], cover, respected))),
        );
        const quantity = Math.min(most, roundUp(steps, now + (missing() - TOLERANCE) / value[p]));
        if (quantity > now) this.hold(evaluator.line(account, p), quantity);
        if (missing() <= TOLERANCE) return;
      }
    }
  }

  private collectReturn(): void {
    const { account } = this;
    for (const line of this.dearestFirst()) {
      const now = line.quantity;
      const spare = Math.min(
        (account.cover - account.target) / line.value,
        this.roomFor(line.position, line.value, account.target, isFloor),
      );
      const quantity = roundUp(line, now - spare);
      if (quantity >= now) continue;
      const missedFloor = this.misses(isFloor);
      this.hold(line, quantity);
      if (this.misses(isCap) || (!missedFloor && this.misses(isFloor))) this.hold(line, now);
    }
  }
}

const isShared = (pool: Pool): boolean => pool.members[0] !== pool;

/** Takes back whatever breaks a limit or a ban on substitution, which leaves those accounts short instead. */
export function shortInsteadOfBreaching(model: CostModel, allocation: Allocation): Allocation {
  const evaluator = new Evaluator(model).load(allocation);
  const free = freeStock(model, allocation);
  for (const account of evaluator.accounts) {
    if (!breachOf(evaluator, account)) continue;
    const greedy = new GreedyAccount(evaluator, account, "cheapest", free);
    greedy.shrinkToLimits(() => true);
    if (!account.isTwoWay || account.twoWayCost < Infinity) continue;
    greedy.dropPledges();
    greedy.shrinkToLimits(() => true);
  }
  return evaluator.allocation(allocation);
}

/**
 * Leaves what `start` holds, cures what breaks a rule, collects returns dearest first, and meets calls with the
 * cheapest free assets (or, for `fewest`, the largest). It may leave accounts short, and ignores caps on tickets.
 */
export function greedyAllocation(
  model: CostModel,
  preference: Preference = "cheapest",
  start = model.today,
): Allocation {
  const evaluator = new Evaluator(model).load(start);
  const free = freeStock(model, start);
  const priorityOf = ({ index }: AccountState): number => model.accounts[index].agreement.priority ?? Number.MAX_VALUE;
  const accounts = evaluator.accounts
    .toSorted((a, b) => priorityOf(a) - priorityOf(b))
    .map((account) => new GreedyAccount(evaluator, account, preference, free));
  for (const account of accounts) account.moveInsideBounds();
  for (const account of accounts) account.release();
  for (const account of accounts) account.cover();
  for (const account of accounts.reverse()) account.shrinkToLimits(isShared);
  return evaluator.allocation();
}
