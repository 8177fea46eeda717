import type { CostModel } from "../../book/cost-model";
import { SEARCH_TOLERANCE } from "../../book/score";
import type { Part } from "../parts/part";
import type { Grid } from "./grid";

/** What a broken rule is charged while annealing. The schedule raises these until nothing is broken. */
export interface Pressure {
  /** By account: what a unit of cover is worth. */
  readonly worth: Float64Array;
  /** By account: the charge for a unit away from the target, or over a cap. */
  readonly slope: Float64Array;
  /** By account: the charge for breaking a rule at all. */
  readonly step: Float64Array;
  /** By agreement: the charge for each ticket over its cap. */
  readonly overAgreement: Float64Array;
  overRun: number;
  ticketPrice: number;
}

const MOST_CHANGES = 16;
/** A unit over a cap is charged this many times the slope: it takes more moves to undo than a unit of cover. */
const OVER_CAP = 6;

/**
 * An allocation being annealed. Lots and inventory always hold; cover, limits and caps are charged for.
 * A move is a few calls of `set`, then `settle`, which keeps it or takes it back.
 */
export class State {
  /** By line. */
  readonly quantity: Float64Array;
  /** By position. */
  readonly free: Float64Array;
  readonly holders: number[][];
  /** By account: positions that it holds or held. */
  readonly lines: number[][];
  readonly covered: Float64Array;
  /** By group. */
  readonly groupValue: Float64Array;
  /** By agreement. */
  readonly tickets: Int32Array;
  readonly ticketCaps: Float64Array;
  totalTickets = 0;
  readonly runCap: number;
  readonly pressure: Pressure;

  private readonly pledges: Int32Array;
  private readonly recalls: Int32Array;
  private readonly batches: Int32Array;
  private readonly maySubstitute: boolean[];
  private readonly overshootRate: Float64Array;
  private readonly listed: Uint8Array;
  /** By account: the groups that have come near a cap. Only these need looking at. */
  private readonly watched: number[][];
  private readonly watchAbove: Float64Array;
  private readonly charge: Float64Array;
  private readonly newCharge = new Float64Array(MOST_CHANGES);
  private readonly changedAccount = new Int32Array(MOST_CHANGES);
  private readonly changedPosition = new Int32Array(MOST_CHANGES);
  private readonly changedFrom = new Float64Array(MOST_CHANGES);
  private changes = 0;
  private delta = 0;

  constructor(
    private readonly model: CostModel,
    part: Part,
    readonly grid: Grid,
  ) {
    const { accounts, positions, groups } = grid;
    const byAccount = (): Float64Array => new Float64Array(accounts.length);
    const overAgreement = new Float64Array(part.agreements.length);
    this.pressure = {
      worth: byAccount(),
      slope: byAccount(),
      step: byAccount(),
      overAgreement,
      overRun: 0,
      ticketPrice: 0,
    };
    this.quantity = grid.before.slice();
    this.listed = new Uint8Array(grid.before.length);
    this.free = new Float64Array(positions.length);
    this.holders = positions.map(() => []);
    this.lines = accounts.map(() => []);
    this.watched = accounts.map(() => []);
    this.covered = byAccount();
    this.charge = byAccount();
    this.pledges = new Int32Array(accounts.length);
    this.recalls = new Int32Array(accounts.length);
    this.maySubstitute = accounts.map((account) => model.accounts[account].agreement.substitutionAllowed);
    this.overshootRate = Float64Array.from(accounts, (account) => model.overshootRate[account]);
    this.groupValue = new Float64Array(groups.length);
    this.watchAbove = new Float64Array(groups.length);
    this.tickets = new Int32Array(part.agreements.length);
    this.ticketCaps = Float64Array.from(part.agreements, (g) => model.book.agreements[g].maxTickets ?? Infinity);
    this.runCap = part.ticketCap ?? Infinity;
    this.batches = new Int32Array(part.agreements.length * grid.custodians);
  }

  /** Takes on a quantity for every line. */
  load(quantities: Float64Array): void {
    const { accounts, width, before } = this.grid;
    for (let a = 0; a < accounts.length; a++) {
      for (let p = 0; p < width; p++) {
        const line = a * width + p;
        if (quantities[line] !== this.quantity[line]) this.change(a, p, quantities[line]);
        if (quantities[line] > 0 || before[line] > 0) this.list(a, p);
      }
    }
    this.refresh();
  }

  /** Sums afresh, which ends the drift of running totals, and applies the pressure as it now is. */
  refresh(): void {
    const { grid, quantity, groupValue, watchAbove } = this;
    const { width, before, value, groups, groupStart, groupIds } = grid;
    this.free.set(grid.stock);
    groupValue.fill(0);
    for (const holders of this.holders) holders.length = 0;
    this.lines.forEach((lines, a) => {
      let [kept, covered] = [0, 0];
      for (const p of lines) {
        const line = a * width + p;
        this.listed[line] = Number(grid.open[line] === 1 && (quantity[line] > 0 || before[line] > 0));
        if (!this.listed[line]) continue;
        lines[kept++] = p;
        this.holders[p].push(a);
        this.free[p] -= quantity[line];
        covered += value[line] * quantity[line];
        for (let k = groupStart[line]; k < groupStart[line + 1]; k++)
          groupValue[groupIds[k]] += value[line] * quantity[line];
      }
      lines.length = kept;
      this.covered[a] = covered;
      this.watched[a].length = 0;
    });
    for (let g = 0; g < groups.length; g++) {
      watchAbove[g] = Math.min(groups[g].cap, groups[g].softCap);
      if (groupValue[g] > watchAbove[g]) this.watch(g);
    }
    for (let a = 0; a < this.charge.length; a++) this.charge[a] = this.chargeOf(a);
    this.delta = 0;
  }

  set(a: number, p: number, quantity: number): void {
    const from = this.quantity[a * this.grid.width + p];
    if (quantity === from) return;
    this.changedAccount[this.changes] = a;
    this.changedPosition[this.changes] = p;
    this.changedFrom[this.changes++] = from;
    this.change(a, p, quantity);
  }

  /** Keeps the move where it adds less than `allowed` to the cost and charges. */
  settle(allowed: number): boolean {
    const { changes, changedAccount, changedPosition } = this;
    let total = this.delta;
    for (let i = 0; i < changes; i++) {
      const a = changedAccount[i];
      let first = 0;
      while (changedAccount[first] !== a) first++;
      this.newCharge[i] = first < i ? this.newCharge[first] : this.chargeOf(a);
      if (first === i) total += this.newCharge[i] - this.charge[a];
    }
    const keep = total < allowed;
    for (let i = changes - 1; i >= 0; i--) {
      if (keep) {
        this.charge[changedAccount[i]] = this.newCharge[i];
        this.list(changedAccount[i], changedPosition[i]);
      } else this.change(changedAccount[i], changedPosition[i], this.changedFrom[i]);
    }
    this.changes = 0;
    this.delta = 0;
    return keep && changes > 0;
  }

  /** The accounts that break a rule, or whose agreement has too many tickets. */
  offenders(): number[] {
    const { agreement } = this.grid;
    return [...agreement.keys()].filter(
      (a) => this.breaksRule(a) || this.tickets[agreement[a]] > this.ticketCaps[agreement[a]],
    );
  }

  /** Whether the account is short, over a limit, or substituting where it may not. */
  breaksRule(a: number): boolean {
    const covered = this.covered[a];
    return (
      this.grid.target[a] - covered > SEARCH_TOLERANCE ||
      (!this.maySubstitute[a] && this.pledges[a] > 0 && this.recalls[a] > 0) ||
      this.watched[a].some((g) => this.overCap(g, Math.max(covered, this.grid.target[a])) > SEARCH_TOLERANCE)
    );
  }

  private overCap(g: number, covered: number): number {
    const { maxShare, allowance, maxAmount } = this.grid.groups[g];
    return this.groupValue[g] - Math.min(maxAmount, Math.max(allowance, maxShare * covered));
  }

  /** Near the start an account may miss its target either way at about what cover is worth; in the end it pays the true cost. */
  private chargeOf(a: number): number {
    const { worth, slope, step } = this.pressure;
    const surplus = this.covered[a] - this.grid.target[a];
    const trueOvershoot = this.grid.dilutes[a] || slope[a] - worth[a] >= this.overshootRate[a];
    let charge =
      surplus < -SEARCH_TOLERANCE
        ? step[a] - (worth[a] + slope[a]) * surplus
        : (trueOvershoot ? this.overshootRate[a] : slope[a] - worth[a]) * surplus;
    if (this.pledges[a] > 0 && this.recalls[a] > 0) {
      charge += this.maySubstitute[a]
        ? this.model.substitutionCost
        : Math.min(this.pledges[a], this.recalls[a]) * (step[a] + slope[a] * this.grid.target[a]);
    }
    // Only collateral that pays the true cost of overshoot may dilute a group.
    const base = this.grid.target[a] + (surplus > 0 && trueOvershoot ? surplus : 0);
    const watched = this.watched[a];
    for (let i = 0; i < watched.length; i++) {
      const g = watched[i];
      const { softShare, price } = this.grid.groups[g];
      const aboveSoft = this.groupValue[g] - softShare * base;
      if (aboveSoft > 0) charge += this.model.concentrationRate * aboveSoft;
      const over = this.overCap(g, base);
      if (over > SEARCH_TOLERANCE) charge += step[a] + (price + OVER_CAP * slope[a]) * over;
    }
    return charge;
  }

  private list(a: number, p: number): void {
    const line = a * this.grid.width + p;
    if (this.listed[line]) return;
    this.listed[line] = 1;
    this.lines[a].push(p);
    this.holders[p].push(a);
  }

  private watch(g: number): void {
    this.watchAbove[g] = Infinity;
    this.watched[this.grid.groups[g].account].push(g);
  }

  private change(a: number, p: number, to: number): void {
    const { grid } = this;
    const line = a * grid.width + p;
    const from = this.quantity[line];
    const added = (to - from) * grid.value[line];
    this.quantity[line] = to;
    this.free[p] -= to - from;
    this.covered[a] += added;
    this.delta += (to - from) * grid.carry[line];
    for (let k = grid.groupStart[line]; k < grid.groupStart[line + 1]; k++) {
      const g = grid.groupIds[k];
      if ((this.groupValue[g] += added) > this.watchAbove[g]) this.watch(g);
    }
    const before = grid.before[line];
    this.pledges[a] += Number(to > before) - Number(from > before);
    this.recalls[a] += grid.eligible[line] * (Number(to < before) - Number(from < before));
    if (to === before) this.count(a, p, -1);
    else if (from === before) this.count(a, p, 1);
  }

  private count(a: number, p: number, sign: number): void {
    const { grid, pressure } = this;
    const g = grid.agreement[a];
    const batch = g * grid.custodians + grid.custodian[p];
    // Counted with this ticket among them, whether it comes or goes.
    const also = sign > 0 ? 1 : 0;
    let cost = grid.ticketCost[p] + pressure.ticketPrice;
    if (this.batches[batch] + also === 1) cost += this.model.batchCost;
    if (this.tickets[g] + also > this.ticketCaps[g]) cost += pressure.overAgreement[g];
    if (this.totalTickets + also > this.runCap) cost += pressure.overRun;
    this.delta += sign * cost;
    this.batches[batch] += sign;
    this.tickets[g] += sign;
    this.totalTickets += sign;
  }
}
