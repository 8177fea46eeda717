import { SEARCH_TOLERANCE } from "../../book/score";
import { snapDown, snapUp } from "./grid";
import type { State } from "./state";

/** The free inventory, as the other party to a transfer. */
const POOL = -1;
const CHANCE = { rebalance: 0.6, rebalancePartner: 0.6, swapWithPartner: 0.5, ownLine: 0.5 };

/** Random moves on a state: a transfer between an account and another or the pool, then transfers that rebalance them. */
export class Mover {
  private bits: number;

  constructor(
    private readonly state: State,
    seed: number,
  ) {
    this.bits = seed | 1;
  }

  /** In [0, 1). Marsaglia's xorshift, in line because a move draws a dozen numbers in a third of a microsecond. */
  random(): number {
    this.bits ^= this.bits << 13;
    this.bits ^= this.bits >>> 17;
    this.bits ^= this.bits << 5;
    return (this.bits >>> 2) / 1073741824;
  }

  propose(a: number): void {
    const { state } = this;
    const gives = this.random() < 0.5;
    const p = this.pickPosition(a, gives);
    if (p < 0) return;
    const other = this.pickParty(a, p, gives);
    const surplus = state.covered[a] - state.grid.target[a];
    const otherSurplus = other === POOL ? 0 : state.covered[other] - state.grid.target[other];
    if (!this.transfer(gives ? a : other, gives ? other : a, p, this.pickAmount(a, other, p, gives))) return;
    if (this.random() > CHANCE.rebalance) return;
    const third = this.rebalance(a, surplus, p, other);
    if (other !== POOL && third !== other && this.random() < CHANCE.rebalancePartner)
      this.rebalance(other, otherSurplus, p, third);
  }

  private pick(items: readonly number[]): number {
    return items.length ? items[(this.random() * items.length) | 0] : -1;
  }

  private pickPosition(a: number, gives: boolean): number {
    const { grid, lines, quantity } = this.state;
    if (gives) {
      const p = this.pick(lines[a]);
      return p < 0 || quantity[a * grid.width + p] > 0 ? p : this.pick(lines[a]);
    }
    if (lines[a].length && this.random() < CHANCE.ownLine) return this.pick(lines[a]);
    const candidates = grid.candidates[a];
    return candidates.length ? candidates[(this.random() * this.random() * candidates.length) | 0] : -1;
  }

  private pickParty(a: number, p: number, gives: boolean): number {
    const { grid, holders, free } = this.state;
    const draw = this.random();
    if (gives ? draw < 0.25 : free[p] >= grid.lot[p] && draw < 0.7) return POOL;
    for (let attempt = 0; attempt < 2; attempt++) {
      const party = this.pick(gives && draw > 0.65 ? grid.takers[p] : holders[p]);
      if (party !== a) return party;
    }
    return POOL;
  }

  /** How much of `p` to move, chosen from the amounts that end a ticket, meet a target or reach a cap. */
  private pickAmount(a: number, other: number, p: number, gives: boolean): number {
    const { grid, quantity, covered, groupValue } = this.state;
    const draw = this.random();
    if (draw < 0.3) return Infinity;
    const forOther = other !== POOL && this.random() < 0.5;
    const party = forOther ? other : a;
    const line = party * grid.width + p;
    const sign = gives !== forOther ? 1 : -1;
    let amount = 0;
    if (draw < 0.5) amount = sign * (quantity[line] - grid.before[line]);
    else if (draw < 0.78) amount = (sign * (covered[party] - grid.target[party])) / grid.value[line];
    else if (draw < 0.88 && grid.groupStart[line + 1] > grid.groupStart[line]) {
      const g =
        grid.groupIds[
          grid.groupStart[line] + ((this.random() * (grid.groupStart[line + 1] - grid.groupStart[line])) | 0)
        ];
      const { cap, softCap } = grid.groups[g];
      amount = (sign * (groupValue[g] - (softCap < cap && this.random() < 0.7 ? softCap : cap))) / grid.value[line];
    }
    if (amount > 0) return amount;
    if (draw < 0.6) return Infinity;
    const share = this.random();
    return Math.max(
      grid.lot[p],
      share * share * share * Math.min(grid.stock[p], grid.target[a] / grid.value[a * grid.width + p]),
    );
  }

  /** Moves about `amount`, as near as both parties' lots allow. */
  private transfer(giver: number, taker: number, p: number, amount: number): boolean {
    const { state } = this;
    const { grid, quantity } = state;
    const from = giver * grid.width + p;
    const to = taker * grid.width + p;
    if (taker !== POOL && !grid.open[to]) return false;
    const roundUp = this.random() < 0.5;
    let moved = amount;
    if (giver !== POOL) {
      const had = quantity[from];
      const left = Math.max(had - amount, grid.pledgesOnly[giver] ? grid.before[from] : 0);
      state.set(
        giver,
        p,
        roundUp && taker !== POOL
          ? snapDown(grid, from, p, left)
          : snapUp(grid, from, p, left - SEARCH_TOLERANCE / 2 / grid.value[from]),
      );
      moved = had - quantity[from];
      if (moved <= 0) return false;
    }
    if (taker === POOL) return true;
    const had = quantity[to];
    const most = snapDown(
      grid,
      to,
      p,
      Math.min(had + state.free[p], grid.recallsOnly[taker] ? grid.before[to] : Infinity),
    );
    const wanted = had + Math.min(moved, state.free[p], (1.5 * grid.target[taker]) / grid.value[to]);
    const next = Math.min(
      most,
      giver === POOL && this.random() < 0.2 ? snapDown(grid, to, p, wanted) : snapUp(grid, to, p, wanted),
    );
    if (next <= had) return giver !== POOL;
    state.set(taker, p, next);
    return true;
  }

  /** Brings an account back to its target, or to the surplus it had, with another position. Returns the other party. */
  private rebalance(a: number, surplusBefore: number, moved: number, partner: number): number {
    const { grid, covered, lines } = this.state;
    const excess = covered[a] - grid.target[a] - (this.random() < 0.5 ? surplusBefore : 0);
    const gives = excess > 0;
    const swaps = partner !== POOL && this.random() < CHANCE.swapWithPartner;
    const p = swaps && !gives ? this.pick(lines[partner]) : this.pickPosition(a, gives);
    if (p < 0 || p === moved || grid.value[a * grid.width + p] === 0) return POOL;
    const other = swaps ? partner : this.pickParty(a, p, gives);
    const line = a * grid.width + p;
    const draw = this.random();
    const back = (gives ? 1 : -1) * (this.state.quantity[line] - grid.before[line]);
    const amount = draw < 0.6 ? Math.abs(excess) / grid.value[line] : draw < 0.75 && back > 0 ? back : Infinity;
    this.transfer(gives ? a : other, gives ? other : a, p, amount);
    return other;
  }
}
