/**
 * One account alone, with the rows that tie it to others charged at their prices. Each way in which
 * a line can move is an item: a column of collateral value, in units of the account's size.
 */
import { roundDown, roundUp, stepsOf } from "../../book/lots";
import { HALF_CENT } from "../../book/money";
import { type Family, groupsAtRisk, totalsOf } from "../../model/rows";
import { straightAmount } from "../prices";
import { BoxedLp, MOST_ROWS } from "./boxed-lp";
import type { Couplings } from "./couplings";
import { SoftLimitCut } from "./soft-limit-cut";

export const [PLEDGE, RECALL] = [0, 1];

/** What a search has decided about an account, beyond the model. */
export interface Restriction {
  /** By position: the most that it can hold. */
  readonly stock: Float64Array;
  /** By position: the least and the most change from the start. */
  readonly ranges: ReadonlyMap<number, readonly [number, number]>;
}

/** A row of one of the account's own families. It joins the program only once a solution misses it. */
interface OwnRow {
  readonly family: Family;
  readonly group: number;
  /** sign × (level − total) at the start, with the account at its target. */
  readonly room: number;
  /** What the solution in hand uses of that room, overshoot aside, and with how many lines. */
  used: number;
  lines: number;
  added: boolean;
}

/** Arrays for one account at a time, kept from one to the next. */
export class AccountProgram {
  readonly lp: BoxedLp;
  /** Items are the first columns. By item: */
  readonly position: Int32Array;
  readonly way: Uint8Array;
  readonly size: Float64Array;
  /** For a unit, at the prices. */
  readonly unitCost: Float64Array;
  /** Its ticket beyond `ticket`. −1 for a line that has to move anyway, and has paid. */
  readonly extraTicket: Float64Array;
  items = 0;
  /** Items that the restriction makes move, with the least for each. Null where it leaves no plan at all. */
  floors: (readonly [item: number, least: number])[] | null = [];

  account = 0;
  /** The collateral value that the program counts as 1. */
  scale = 1;
  /** What the start is short of the target. */
  need = 0;
  /** What it costs whatever is chosen. */
  fixed = 0;
  /** The cheapest ticket, with the prices of its caps. */
  ticket = 0;
  /** By batch. */
  readonly batchPrices: number[] = [];
  forcedBatches = 0;
  /** By way: 1 where a line has to move that way, and that counts towards moving both ways. */
  readonly forcedWays = [0, 0];
  /** The columns of the overshoot and, by way, of the number of tickets. */
  overshoot = 0;
  readonly counts = [0, 0];
  cut: SoftLimitCut | null = null;

  private readonly lots: Float64Array;
  private families: readonly Family[] = [];
  private ownRows: Map<number, OwnRow>[] = [];
  private held: ReadonlyMap<number, number>[] = [];
  private levels: number[] = [];
  private touched: OwnRow[] = [];

  constructor(readonly couplings: Couplings) {
    const { model } = couplings;
    const most = 2 * model.stock.length;
    this.lots = Float64Array.from(model.book.positions, ({ lotSize }) => lotSize);
    const width = 3 + model.open.reduce((widest, account) => Math.max(widest, model.familiesOf(account).length), 0);
    this.lp = new BoxedLp(most + 3 * MOST_ROWS, most * width + 5 * MOST_ROWS);
    [this.position, this.way] = [new Int32Array(most), new Uint8Array(most)];
    [this.size, this.unitCost, this.extraTicket] = [0, 0, 0].map(() => new Float64Array(most));
  }

  load(account: number, prices: Float64Array, { stock, ranges }: Restriction): void {
    const { couplings, lp } = this;
    const { model, start, pooled } = couplings;
    const { target, held } = model.accounts[account];
    const { value, carry, grows } = model.ratesOf(account);
    const all = model.familiesOf(account);
    const shared = all
      .filter((family) => pooled.has(family))
      .map((family) => ({ ...family, first: pooled.get(family)! }));
    const capPrice = prices[couplings.runCap] + prices[couplings.agreementCap(account)];
    const firstBatch = couplings.batches(account);
    for (let batch = 0; batch < couplings.batchCount; batch++) {
      this.batchPrices[batch] = firstBatch < 0 ? model.batchCost : prices[firstBatch + batch];
    }
    this.families = all.filter(({ accounts, weights }) => accounts.length === 1 && !weights);
    [this.account, this.scale] = [account, Math.max(target, held, 1)];
    [this.items, this.fixed, this.forcedBatches, this.forcedWays[PLEDGE], this.forcedWays[RECALL]] = [0, 0, 0, 0, 0];
    const cheapest = model.ticketCost.reduce((least, cost) => Math.min(least, cost), Infinity);
    this.ticket = (cheapest < Infinity ? cheapest : 0) + capPrice;
    this.floors = [];
    lp.clear();

    const sharedCost = (p: number): number => {
      let cost = 0;
      for (const { groupOf, sign, weights = value, first } of shared)
        if (groupOf[p] >= 0) cost += sign * prices[first + groupOf[p]] * weights[p];
      return cost;
    };
    const addItem = (p: number, way: number, quantity: number, cost: number, paid: boolean, least = 0): void => {
      if (least > 0 && least > quantity * (1 + 1e-12)) this.floors = null;
      if (!(quantity > 0)) return;
      // A line without value needs no column: the bound gives it the better of its two ends, free of a ticket.
      if (value[p] === 0) return void (this.fixed += Math.min(0, cost * quantity));
      const item = this.items++;
      this.position[item] = p;
      this.way[item] = way;
      this.size[item] = (quantity * value[p]) / this.scale;
      this.unitCost[item] = (cost * this.scale) / value[p];
      this.extraTicket[item] = paid ? -1 : model.ticketCost[p] - cheapest;
      if (least > 0) this.floors?.push([item, Math.min(this.size[item], (least * value[p]) / this.scale)]);
      lp.addColumn(0, 0, 3 + this.families.length);
      // The entry in its way's count of tickets comes first, since the search changes it.
      lp.addEntry(item, 1 + way, 0);
      lp.addEntry(item, 0, way === PLEDGE ? 1 : -1);
    };

    let cover = 0;
    const named = new Set([...model.linesOf(account), ...ranges.keys()]);
    for (const p of named) {
      const steps = stepsOf(model.book.positions[p], model.today[account].get(p) ?? 0);
      const [from, { least, most }] = [start[account].get(p) ?? 0, model.rangeOf(account, p)];
      const forced = from !== steps.before;
      cover += from * value[p];
      this.fixed += from * carry[p] + (forced ? model.ticketCost[p] + capPrice : 0);
      if (forced && model.batchOf[p] < couplings.batchCount) this.forcedBatches |= 1 << model.batchOf[p];
      if (forced && model.unitOf(account, p).eligible) this.forcedWays[from > steps.before ? PLEDGE : RECALL] = 1;
      const cost = carry[p] + sharedCost(p);
      const [low, high] = ranges.get(p) ?? [-Infinity, Infinity];
      const top = Math.min(high, Math.min(most, roundDown(steps, stock[p])) - from);
      addItem(p, RECALL, Math.min(from - least, -low), -cost - model.reusable[p] * prices[p], forced, -top);
      addItem(p, PLEDGE, top, cost + prices[p], forced, low);
    }
    for (let p = 0; p < grows.length; p++) {
      if (grows[p] && !named.has(p))
        addItem(
          p,
          PLEDGE,
          Math.floor(stock[p] / this.lots[p] + 1e-6) * this.lots[p],
          carry[p] + sharedCost(p) + prices[p],
          false,
        );
    }

    // Cover may end half a cent under the target. A pooled percentage pays for overshoot, which raises its level.
    this.need = (target - HALF_CENT - cover) / this.scale;
    let overshootRate = model.surplusRate[account];
    for (const { first, groups, sign, share } of shared) {
      for (let group = 0; group < groups && share > 0; group++) overshootRate -= sign * share * prices[first + group];
    }
    this.fixed -= HALF_CENT * model.surplusRate[account];
    this.overshoot = lp.addColumn(overshootRate * this.scale, 0, MOST_ROWS);
    lp.addEntry(this.overshoot, 0, -1);
    lp.addRow(this.need, 0);
    for (const way of [PLEDGE, RECALL]) {
      lp.addEntry((this.counts[way] = lp.addColumn(this.ticket, 0, 1)), 1 + way, -1);
      lp.addRow(0, this.items);
    }

    this.ownRows = this.families.map(() => new Map());
    this.held = this.families.map((family) => totalsOf(model, family, start, [account]).totals);
    this.levels = this.families.map((family) => straightAmount(model, family) + family.share * target);
    this.touched = this.families.flatMap((family, at) =>
      groupsAtRisk(family, { totals: this.held[at], cover }).map((group) => this.ownRow(at, group)),
    );
    this.cut = this.cutOfTightestSoftLimit();
  }

  private cutOfTightestSoftLimit(): SoftLimitCut | null {
    const { scale, items } = this;
    const [tightest] = this.families
      .flatMap((family, at) => {
        const { kind, sign } = family;
        const level = (this.levels[at] + 2 * HALF_CENT) / scale;
        if (kind.is !== "priced" || sign < 0 || level < 0) return [];
        return { family, level, price: kind.price * scale, heldGroups: [...this.held[at].keys()] };
      })
      .sort((a, b) => a.level - b.level);
    if (!tightest) return null;
    const { groupOf } = tightest.family;
    const groups = this.position.slice(0, items).map((p, item) => (this.way[item] === PLEDGE ? groupOf[p] : -1));
    const reach = 1 + 2 * this.size.subarray(0, items).reduce((sum, size) => sum + size, 0);
    return new SoftLimitCut(this.lp, tightest, { groups, reach, countRow: 1 + PLEDGE });
  }

  /** The nearest amounts at or below, and at or above, that an item can move in whole lots. */
  stepsAround(item: number, amount: number): { below: number; above: number } {
    const { model, start } = this.couplings;
    const p = this.position[item];
    const steps = stepsOf(model.book.positions[p], model.today[this.account].get(p) ?? 0);
    const from = start[this.account].get(p) ?? 0;
    const perUnit = ((this.way[item] === PLEDGE ? 1 : -1) * model.ratesOf(this.account).value[p]) / this.scale;
    const down = (roundDown(steps, from + amount / perUnit) - from) * perUnit;
    const up = (roundUp(steps, from + amount / perUnit) - from) * perUnit;
    return { below: Math.min(down, up), above: Math.max(down, up) };
  }

  /** Lowers `sizes` to the most that each pledge can be under the account's hard caps, after any recalls. */
  capPledges(items: Int32Array, sizes: Float64Array, count: number, overshoot: number): void {
    this.families.forEach(({ kind, sign, share, groupOf }, at) => {
      if (kind.is === "priced" || sign < 0) return;
      const cap = (this.levels[at] + 2 * HALF_CENT) / this.scale + share * overshoot;
      for (let k = 0; k < count; k++) {
        if (sizes[k] > cap && this.way[items[k]] === PLEDGE && groupOf[this.position[items[k]]] >= 0)
          sizes[k] = Math.max(0, cap);
      }
    });
  }

  /**
   * What the program's solution, whose items in use are given, pays to priced rows, and whether it keeps the hard ones.
   * Rows that it misses join the program while there is room, and `added` says that some did.
   * With `sparing`, a line that is alone in its group gets no row where the cut charges it nearly as much.
   */
  judgeRows(inUse: readonly number[], sparing: boolean): { penalty: number; holds: boolean; added: boolean } {
    const { lp, families } = this;
    for (const row of this.touched) row.used = row.lines = 0;
    for (const item of inUse) {
      for (let at = 0; at < families.length; at++) {
        const group = families[at].groupOf[this.position[item]];
        if (group < 0) continue;
        if (!this.ownRows[at].has(group)) this.touched.push(this.ownRow(at, group));
        const row = this.ownRows[at].get(group)!;
        row.lines++;
        row.used += (this.way[item] === PLEDGE ? 1 : -1) * families[at].sign * lp.value[item];
      }
    }
    const verdict = { penalty: 0, holds: true, added: false };
    for (const row of this.touched) {
      const { kind, sign, share } = row.family;
      const excess = row.used - sign * share * lp.value[this.overshoot] - row.room;
      if (excess <= 1e-8) continue;
      if (kind.is === "priced") verdict.penalty += kind.price * excess * this.scale;
      else verdict.holds = false;
      const isCharged =
        sparing && row.family === this.cut?.limit.family && row.lines === 1 && this.cut.includes(row.group);
      if (!row.added && !isCharged && lp.rows < MOST_ROWS) verdict.added = this.addRow(row);
    }
    return verdict;
  }

  private ownRow(at: number, group: number): OwnRow {
    const family = this.families[at];
    const room = (family.sign * (this.levels[at] - (this.held[at].get(group) ?? 0)) + 2 * HALF_CENT) / this.scale;
    const row = { family, group, room, used: 0, lines: 0, added: false };
    this.ownRows[at].set(group, row);
    return row;
  }

  private addRow(row: OwnRow): true {
    const { lp } = this;
    const { kind, sign, share, groupOf } = row.family;
    const index = lp.rows;
    // No solution can use or leave more of a row than all items together.
    let reach = Math.abs(row.room) + 1;
    for (let item = 0; item < this.items; item++) {
      reach += 2 * this.size[item];
      if (groupOf[this.position[item]] === row.group)
        lp.addEntry(item, index, this.way[item] === PLEDGE ? sign : -sign);
    }
    if (share > 0) lp.addEntry(this.overshoot, index, -sign * share);
    lp.addRow(row.room, reach);
    if (kind.is === "priced") {
      const excess = lp.addColumn(kind.price * this.scale, reach, 2);
      lp.addEntry(excess, index, -1);
      if (row.family === this.cut?.limit.family) this.cut.addExcess(row.group, excess);
    }
    return (row.added = true);
  }
}
