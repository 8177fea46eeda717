import type { Prices } from "../../master/prices";
import type { Evaluator } from "../../model/evaluator";
import { SEARCH_TOLERANCE } from "../../model/rows";
import type { AccountState, Pool } from "../../model/running-totals";

/** A unit over a cap is charged this many times the slope: it takes more moves to undo than a unit of cover. */
const OVER_CAP = 6;

/**
 * What annealing minimises: the evaluator's cost, with a charge in place of each rule that may be broken on the way.
 * Bounds, lots and stock always hold. The schedule raises the charges until nothing is broken.
 */
export class Penalties {
  /** By account slot: what a unit of cover is worth. */
  readonly worth: Float64Array;
  /** By pool slot: the charge for a unit away from the target or past a row's level, and for breaking a rule at all. */
  readonly slope: Float64Array;
  readonly step: Float64Array;
  /** By agreement, and for the run: the charge for each ticket over the cap. */
  readonly overAgreement: Float64Array;
  overRun = 0;
  /** An extra cost for every ticket. */
  ticketPrice = 0;
  /** Near the end, when shared rows count all the cover that there is. */
  strict = false;

  /** By account slot: the relaxation posts past its target, to dilute a group. */
  private readonly dilutes: readonly boolean[];
  /** By family: the relaxation's price of room in each group. */
  private readonly duals: (Float64Array | undefined)[] = [];
  /** As they were after the last move that was kept. */
  private readonly charges: Float64Array;
  private readonly agreementTickets: Int32Array;
  private base = NaN;
  /** The pools that the move in hand changes, and their new charges. */
  private readonly touched: number[] = [];
  private readonly newCharges: number[] = [];
  private touchedCount = 0;

  constructor(
    private readonly evaluator: Evaluator,
    prices: Prices,
  ) {
    const { accounts, pools, model } = evaluator;
    this.worth = new Float64Array(accounts.length);
    [this.slope, this.step, this.charges] = [0, 0, 0].map(() => new Float64Array(pools.length));
    this.overAgreement = new Float64Array(model.agreementCaps.length);
    this.agreementTickets = new Int32Array(model.agreementCaps.length);
    this.dilutes = accounts.map(({ index, surplusRate }) => prices.account[index] < -0.99 * surplusRate);
    for (const { index } of accounts.flatMap((account) => model.familiesOf(account.index)))
      this.duals[index] = prices.rows.get(index);
  }

  /** Applies the charges as they now are. */
  refresh(): void {
    const { evaluator } = this;
    for (const pool of evaluator.pools) this.charges[pool.slot] = this.chargeOf(pool);
    for (const { index, tickets } of evaluator.agreements) this.agreementTickets[index] = tickets;
    this.base = this.baseCost();
  }

  /** Keeps the evaluator's move where it adds less than `allowed` to the cost and charges, and otherwise undoes it. */
  settle(allowed: number): void {
    const { evaluator, agreementTickets } = this;
    const { changed, changes } = evaluator;
    if (changes === 0) return;
    const base = this.baseCost();
    let added = base - this.base;
    this.touchedCount = 0;
    for (let i = 0; i < changes; i++) {
      const { account } = changed[i];
      added += this.touch(account);
      for (let k = 0; k < account.shared.length; k++) added += this.touch(account.shared[k]);
      const { index, tickets, cap } = account.agreement;
      if (cap < Infinity && this.isFirstOfAgreement(i)) {
        added += this.overAgreement[index] * (Math.max(0, tickets - cap) - Math.max(0, agreementTickets[index] - cap));
      }
    }
    if (!(added < allowed)) return evaluator.undo();
    for (let i = 0; i < this.touchedCount; i++) this.charges[this.touched[i]] = this.newCharges[i];
    for (let i = 0; i < changes; i++)
      agreementTickets[changed[i].account.agreement.index] = changed[i].account.agreement.tickets;
    this.base = base;
    evaluator.commit();
  }

  /** Whether the pool misses a row, or as an account is short or moves both ways where it may not. */
  breaksRule(pool: Pool): boolean {
    const account = this.evaluator.accounts.at(pool.slot);
    if (
      account &&
      (account.target - account.cover > SEARCH_TOLERANCE || (account.isTwoWay && account.twoWayCost === Infinity))
    )
      return true;
    const cover = Math.max(pool.cover, pool.target);
    return pool.watched.some((row) => row.price === null && row.excessAt(cover) > SEARCH_TOLERANCE);
  }

  /** The accounts that break a rule, alone or in a pool, or whose agreement has too many tickets. */
  offenders(): AccountState[] {
    const broken = new Set(this.evaluator.pools.filter((pool) => this.breaksRule(pool)));
    return this.evaluator.accounts.filter(
      (account) =>
        broken.has(account) ||
        account.shared.some((pool) => broken.has(pool)) ||
        account.agreement.tickets > account.agreement.cap,
    );
  }

  private baseCost(): number {
    const { linearCost, tickets, model } = this.evaluator;
    return (
      linearCost +
      this.ticketPrice * tickets +
      (tickets > model.ticketCap ? this.overRun * (tickets - model.ticketCap) : 0)
    );
  }

  private isFirstOfAgreement(change: number): boolean {
    const { changed } = this.evaluator;
    let first = 0;
    while (changed[first].account.agreement !== changed[change].account.agreement) first++;
    return first === change;
  }

  /** What the move adds to a pool's charge. 0 where that was counted already. */
  private touch(pool: Pool): number {
    for (let i = 0; i < this.touchedCount; i++) if (this.touched[i] === pool.slot) return 0;
    const charge = this.chargeOf(pool);
    this.touched[this.touchedCount] = pool.slot;
    this.newCharges[this.touchedCount++] = charge;
    return charge - this.charges[pool.slot];
  }

  /** Near the start an account may miss its target either way at about what cover is worth; in the end it pays the true cost. */
  private chargeOf(pool: Pool): number {
    const { slot, target, watched } = pool;
    const slope = this.slope[slot];
    const step = this.step[slot];
    const surplus = pool.cover - target;
    let charge = 0;
    let paysTrueRate = this.strict;
    if (slot < this.worth.length) {
      const { surplusRate, twoWayCost, pledges, recalls } = pool as AccountState;
      const worth = this.worth[slot];
      paysTrueRate = this.dilutes[slot] || slope - worth >= surplusRate;
      if (surplus < -SEARCH_TOLERANCE) charge = step - (worth + slope) * surplus;
      else charge = (paysTrueRate ? surplusRate : slope - worth) * surplus;
      if (pledges > 0 && recalls > 0) {
        charge += twoWayCost < Infinity ? twoWayCost : Math.min(pledges, recalls) * (step + slope * target);
      }
    }
    // Only collateral that pays the true cost of overshoot may dilute a group.
    const cover = surplus > 0 && paysTrueRate ? pool.cover : target;
    for (let i = 0; i < watched.length; i++) {
      const row = watched[i];
      const excess = row.excessAt(cover);
      if (excess <= SEARCH_TOLERANCE) continue;
      if (row.price !== null) charge += row.price * excess;
      else charge += step + ((this.duals[row.family.index]?.[row.group] ?? 0) + OVER_CAP * slope) * excess;
    }
    return charge;
  }
}
