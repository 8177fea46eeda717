/** Branch and bound for one account at given prices: a proven least cost, and the cheap plans that it met. */
import { FINE_SHARE } from "../formulation";
import { changed, insertByBound, type Node } from "./account-node";
import { type AccountProgram, PLEDGE, RECALL } from "./account-program";

/** A plan for one account, as changes in collateral value by item. */
export interface Found {
  /** At the prices. */
  readonly cost: number;
  readonly items: readonly number[];
  readonly amounts: readonly number[];
  /** Beyond those that are forced. A fraction in a plan that is not `whole`. */
  readonly tickets: number;
  /** As bits. */
  readonly batches: number;
  /** False for the relaxed solution of a node that the search had no time to settle. */
  readonly whole: boolean;
}

/** An item whose amount lies between two whole numbers of lots. */
interface OffLot {
  readonly item: number;
  readonly below: number;
  readonly above: number;
  readonly miss: number;
}

interface Solved {
  readonly node: Node;
  readonly relaxed: Found;
  readonly children: readonly Partial<Node>[];
}

export interface SearchEffort {
  /** In columns that the simplex looks at. */
  readonly work: number;
  /** A bound this close to the best plan is good enough. */
  readonly tolerance: number;
  /** Whether it branches on lots too. That pays where an account has few tickets. */
  readonly inLots: boolean;
}

const TINY = 1e-9;
/** A count of tickets is worth branching on this many times more than its shortfall says, since it settles many items at once. */
const COUNT_FIRST = 10;
/** With many items a node is slow. So a first, short search looks for a good plan among only this many pledges. */
const SHORTLIST = 50;
const SHORTLIST_WORK = 100_000;
const WAYS = [PLEDGE, RECALL];

export class AccountSearch {
  /** Plans that beat the cutoff, dearest first. */
  found: Found[] = [];
  private cutoff = Infinity;
  private readonly active: Int32Array;
  private readonly sizes: Float64Array;
  private readonly isTicketed: Uint8Array;
  private count = 0;
  private inLots = false;

  constructor(private readonly program: AccountProgram) {
    const { length } = program.lp.cost;
    [this.active, this.sizes, this.isTicketed] = [
      new Int32Array(length),
      new Float64Array(length),
      new Uint8Array(length),
    ];
  }

  /**
   * The least that the loaded account can cost, or `cutoff` where that is less. The search stops once it has done
   * `work`, or is within `tolerance` of its best plan.
   */
  run(cutoff: number, { work, tolerance, inLots }: SearchEffort): number {
    const { items, size, forcedBatches, floors, extraTicket, way } = this.program;
    [this.found, this.cutoff, this.inLots] = [[], cutoff, inLots];
    if (!floors) return Infinity;
    const ticketed = floors.map(([item]) => item).filter((item) => extraTicket[item] >= 0);
    const fewest = WAYS.map((own) => ticketed.filter((item) => way[item] === own).length);
    const sizes = size.slice(0, items);
    const root = this.solve({
      bound: -Infinity,
      items: new Int32Array(items).map((_, item) => item),
      sizes,
      shrunk: null,
      floors,
      ticketed,
      fewest,
      most: [items, items],
      mostOvershoot: sizes.reduce((sum, each) => sum + each, Math.max(0, -this.program.need)),
      paidBatches: forcedBatches,
      closedBatches: 0,
      basis: new Int32Array(),
    });
    if (root && root.node.items.length > 2 * SHORTLIST)
      this.explore(this.solve(this.shortlisted(root.node)), Math.min(work, SHORTLIST_WORK), tolerance);
    const open = this.explore(root, work, tolerance);
    if (!open) return this.cutoff;
    if (open.node.bound < this.cutoff - tolerance) this.found.push(open.relaxed);
    return open.node.bound;
  }

  /** Best first. Returns the open node with the lowest bound, or null where none is left under the cutoff. */
  private explore(root: Solved | null, work: number, tolerance: number): Solved | null {
    const { lp } = this.program;
    const until = lp.work + work;
    const open = root ? [root] : [];
    for (let best = open.at(-1); best && best.node.bound < this.cutoff; best = open.at(-1)) {
      if (best.node.bound >= this.cutoff - tolerance || lp.work > until || best.children.length === 0) return best;
      open.pop();
      for (const child of best.children) {
        const solved = this.solve(changed(best.node, child));
        if (solved) insertByBound(open, solved);
      }
    }
    return null;
  }

  /** The node that was solved last, with only the pledges that would add least to its cost, and no further overshoot. */
  private shortlisted(node: Node): Node {
    const { lp, way, extraTicket, overshoot } = this.program;
    const isOptional = (item: number): boolean =>
      way[item] === PLEDGE && extraTicket[item] >= 0 && !node.ticketed.includes(item);
    const added = node.sizes.map((size, k) => (isOptional(node.items[k]) ? lp.reduced[node.items[k]] * size : NaN));
    // NaN sorts last, and is never above anything.
    const most = added.toSorted()[SHORTLIST];
    const isKept = (_: number, k: number): boolean => !(added[k] > most);
    const [items, sizes] = [node.items.filter(isKept), node.sizes.filter(isKept)];
    return changed(node, { items, sizes, mostOvershoot: Math.max(0, lp.value[overshoot]) });
  }

  /** Null where the node holds nothing cheaper than the cutoff. */
  private solve(node: Node): Solved | null {
    const { program, isTicketed } = this;
    const { lp } = program;
    const paid = this.paidBy(node);
    if (paid === Infinity) return null;
    for (const item of node.ticketed) isTicketed[item] = 1;
    for (const [item, least] of node.floors) lp.lower[item] = least;
    const free = WAYS.map((way) => node.most[way] - node.ticketed.filter((item) => program.way[item] === way).length);
    lp.useBasis(node.basis);
    this.selectItems(node, free);
    let solved: Solved | null = null;
    let { bound, mostOvershoot } = node;
    for (let again = true, rounds = 0; again; rounds++) {
      solved = null;
      if (!this.tighten(free, mostOvershoot)) break;
      const count = this.writeBounds(node, free, mostOvershoot);
      if (node.floors.some(([item, least]) => lp.upper[item] < least - 2 * TINY || !lp.upper[item])) break;
      for (const [item, least] of node.floors) lp.upper[item] = Math.max(lp.upper[item], least);
      const reached = paid + lp.solve(this.active, count);
      bound = Math.max(bound, reached);
      if (bound >= this.cutoff) break;
      const inUse: number[] = [];
      for (let k = 0; k < this.count; k++) if (lp.value[this.active[k]] > TINY) inUse.push(this.active[k]);
      const rows = program.judgeRows(inUse, true);
      const offLots = this.inLots ? this.offLots(inUse) : [];
      if (lp.isSolved && rows.holds && offLots.length === 0) this.offer(inUse, rows.penalty);
      if (bound >= this.cutoff - TINY) break;
      const children = rows.added ? [] : this.branch(node, inUse, offLots);
      // With nothing left to split on, only the rows that were spared can raise the bound.
      if (!rows.added && children.length === 0) rows.added = program.judgeRows(inUse, false).added;
      const relaxed = this.relaxedPlan(node, inUse, reached);
      const gap = this.cutoff - reached;
      const tighter =
        lp.reduced[program.overshoot] > 0
          ? Math.min(mostOvershoot, gap / lp.reduced[program.overshoot])
          : mostOvershoot;
      again = rows.added || (rounds < 3 && tighter < 0.5 * mostOvershoot && mostOvershoot > 0.02);
      mostOvershoot = tighter;
      this.dropDearItems(gap);
      if (again) continue;
      const items = this.active.slice(0, this.count);
      const sizes = this.sizes.slice(0, this.count);
      solved = {
        node: changed(node, { bound, items, sizes, mostOvershoot, basis: lp.basis.slice(0, lp.rows) }),
        relaxed,
        children,
      };
    }
    for (const item of node.ticketed) isTicketed[item] = 0;
    for (const [item] of node.floors) lp.lower[item] = 0;
    return solved;
  }

  private goesBothWays(uses: (way: number) => boolean): boolean {
    return WAYS.every((way) => this.program.forcedWays[way] === 1 || uses(way));
  }

  private priceOfBatches(batches: number): number {
    return this.program.batchPrices.reduce((sum, price, batch) => sum + ((batches >> batch) & 1) * price, 0);
  }

  private batchBit(item: number): number {
    const { couplings, position } = this.program;
    const batch = couplings.model.batchOf[position[item]];
    return batch < couplings.batchCount ? 1 << batch : 0;
  }

  /** What the node's decisions cost, beside its program. */
  private paidBy({ ticketed, fewest, paidBatches }: Node): number {
    const { fixed, ticket, extraTicket, couplings, account } = this.program;
    const twoWay = this.goesBothWays((way) => fewest[way] > 0) ? couplings.model.twoWayCost[account] : 0;
    return ticketed.reduce(
      (sum, item) => sum + ticket + extraTicket[item],
      fixed + twoWay + this.priceOfBatches(paidBatches),
    );
  }

  private isPaid(item: number): boolean {
    return this.isTicketed[item] === 1 || this.program.extraTicket[item] < 0;
  }

  private selectItems({ items, sizes, shrunk, floors, closedBatches }: Node, free: readonly number[]): void {
    const { lp, way } = this.program;
    for (let r = 0; r < lp.rows; r++) if (lp.basis[r] < this.program.items) lp.upper[lp.basis[r]] = 0;
    for (const [item] of floors) lp.upper[item] = 0;
    this.count = 0;
    for (let k = 0; k < items.length; k++) {
      const item = items[k];
      if ((free[way[item]] === 0 && !this.isPaid(item)) || (closedBatches && closedBatches & this.batchBit(item)))
        continue;
      this.active[this.count] = item;
      this.sizes[this.count++] = item === shrunk?.[0] ? Math.min(sizes[k], shrunk[1]) : sizes[k];
    }
  }

  /**
   * Shrinks each item to what the others leave room for, which spreads its ticket over less and so makes it dearer.
   * It also drops a pledge that is too small to meet the call with the tickets that are left. False: none can.
   */
  private tighten(free: readonly number[], mostOvershoot: number): boolean {
    const { active, sizes, program } = this;
    const { way, need, lp } = program;
    program.capPledges(active, sizes, this.count, mostOvershoot);
    const [paid, unpaid, largest] = [
      [0, 0],
      [0, 0],
      [0, 0],
    ];
    for (let k = 0; k < this.count; k++) {
      const own = way[active[k]];
      if (this.isPaid(active[k])) paid[own] += sizes[k];
      else {
        unpaid[own] += sizes[k];
        if (sizes[k] > largest[own]) largest[own] = sizes[k];
      }
    }
    const [mostPledged, mostRecalled] = WAYS.map((own) => paid[own] + Math.min(unpaid[own], free[own] * largest[own]));
    if (mostPledged < need - TINY) return false;
    const caps = [need + mostOvershoot + mostRecalled + TINY, mostPledged - need + TINY];
    const smallestPledge = need - paid[PLEDGE] - (free[PLEDGE] - 1) * largest[PLEDGE] - TINY;
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const item = active[k];
      const size = Math.min(sizes[k], caps[way[item]]);
      lp.upper[item] = 0;
      if (size <= 0 || (way[item] === PLEDGE && size < smallestPledge && !this.isPaid(item))) continue;
      active[kept] = item;
      sizes[kept++] = size;
    }
    this.count = kept;
    lp.work += kept;
    return true;
  }

  /** Returns how many columns are active. */
  private writeBounds({ fewest, most, ticketed }: Node, free: readonly number[], mostOvershoot: number): number {
    const { active, sizes, program } = this;
    const { lp, unitCost, extraTicket } = program;
    for (let k = 0; k < this.count; k++) {
      const item = active[k];
      // A sliver is given a smaller share of a ticket than is due, which keeps the program well scaled and the bound true.
      const share = this.isPaid(item) ? 0 : 1 / Math.max(sizes[k], 1e-5);
      lp.upper[item] = sizes[k];
      lp.cost[item] = unitCost[item] + share * extraTicket[item];
      lp.entry[lp.first[item]] = share;
    }
    lp.upper[program.overshoot] = mostOvershoot;
    program.cut?.write(active, this.count, ticketed, mostOvershoot);
    for (const way of WAYS) {
      lp.upper[program.counts[way]] = free[way];
      lp.lower[program.counts[way]] = Math.max(0, fewest[way] - (most[way] - free[way]));
    }
    let count = this.count;
    for (let column = program.items; column < lp.columns; column++) active[count++] = column;
    return count;
  }

  /** An item whose reduced cost alone would take the node past the cutoff can move only so far, or not at all. */
  private dropDearItems(gap: number): void {
    const { active, sizes, program } = this;
    const { lp, extraTicket, way, cut } = program;
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const item = active[k];
      let size = sizes[k];
      // Moving it at all takes a whole ticket, and not only the share that the program charges.
      const unused = cut?.charges(item) ? lp.reduced[cut.unused] : -lp.price[1 + way[item]];
      const ticket = this.isPaid(item) ? 0 : extraTicket[item] + Math.max(0, unused);
      const rate = lp.reduced[item] - ticket * lp.entry[lp.first[item]];
      const spare = gap - ticket + Math.min(0, lp.reduced[item]) * size;
      if (rate > 0) size = Math.min(size, lp.lower[item] + spare / rate);
      lp.upper[item] = 0;
      if (size <= 0 || spare < Math.min(0, rate) * size) continue;
      active[kept] = item;
      sizes[kept++] = size;
    }
    this.count = kept;
  }

  /** A lot too fine to matter to the cost is left to be rounded afterwards. */
  private offLots(inUse: readonly number[]): OffLot[] {
    const found: OffLot[] = [];
    for (const item of inUse) {
      const amount = this.program.lp.value[item];
      const { below, above } = this.program.stepsAround(item, amount);
      const miss = Math.min(amount - below, above - amount);
      if (above - below > FINE_SHARE && miss > 3 * TINY) found.push({ item, below, above, miss });
    }
    return found;
  }

  /** The solution with every ticket paid in full is a plan. */
  private offer(inUse: readonly number[], penalty: number): void {
    const { lp, fixed, unitCost, ticket, extraTicket, overshoot, way, couplings, account } = this.program;
    let cost = fixed + penalty + lp.cost[overshoot] * lp.value[overshoot];
    let [batches, tickets] = [this.program.forcedBatches, 0];
    for (const item of inUse) {
      cost += unitCost[item] * lp.value[item] + (extraTicket[item] < 0 ? 0 : ticket + extraTicket[item]);
      tickets += Number(extraTicket[item] >= 0);
      batches |= this.batchBit(item);
    }
    cost += this.priceOfBatches(batches);
    if (this.goesBothWays((own) => inUse.some((item) => way[item] === own)))
      cost += couplings.model.twoWayCost[account];
    if (cost >= this.cutoff) return;
    this.cutoff = cost;
    this.found.push({
      cost,
      items: inUse,
      amounts: inUse.map((item) => lp.value[item]),
      tickets,
      batches,
      whole: true,
    });
  }

  private relaxedPlan({ ticketed, paidBatches }: Node, inUse: readonly number[], cost: number): Found {
    const { lp, counts } = this.program;
    const tickets = ticketed.length + lp.value[counts[PLEDGE]] + lp.value[counts[RECALL]];
    return {
      cost,
      items: inUse,
      amounts: inUse.map((item) => lp.value[item]),
      tickets,
      batches: paidBatches,
      whole: false,
    };
  }

  /** Splits the node on whatever its solution underpays most: a count of tickets, both ways, a batch or an item's ticket. */
  private branch(node: Node, inUse: readonly number[], offLots: readonly OffLot[]): Partial<Node>[] {
    const { program } = this;
    const { lp, counts, ticket, extraTicket, batchPrices } = program;
    const { fewest, most, ticketed } = node;
    let [children, worst]: [() => Partial<Node>[], number] = [() => [], 0];
    const consider = (underpaid: number, split: () => Partial<Node>[]): void => {
      if (underpaid > worst) [children, worst] = [split, underpaid];
    };
    const splitCount = (way: number, upTo: number) => (): Partial<Node>[] => [
      { most: most.with(way, upTo) },
      { fewest: fewest.with(way, upTo + 1) },
    ];
    const moving = (item: number): Partial<Node> => {
      if (this.isPaid(item)) return {};
      const way = program.way[item];
      const tickets = Math.max(fewest[way], most[way] - lp.upper[counts[way]] + 1);
      return {
        ticketed: [...ticketed, item],
        fewest: fewest.with(way, tickets),
        paidBatches: node.paidBatches | this.batchBit(item),
      };
    };
    const uses = (way: number): boolean => inUse.some((item) => program.way[item] === way);
    for (const way of WAYS) {
      const tickets = most[way] - lp.upper[counts[way]] + lp.value[counts[way]];
      const whole = Math.floor(tickets + 1e-6);
      if (tickets - whole > 1e-6 && whole < most[way])
        consider((COUNT_FIRST * ticket * (whole + 1 - tickets)) / (1 + whole), splitCount(way, whole));
      if (fewest[way] === 0 && !program.forcedWays[way] && this.goesBothWays(uses)) {
        consider(program.couplings.model.twoWayCost[program.account], splitCount(way, 0));
      }
    }
    for (const item of inUse) {
      const bit = this.batchBit(item);
      if (bit & ~node.paidBatches) {
        consider(batchPrices[Math.log2(bit)], () => [
          { paidBatches: node.paidBatches | bit },
          { closedBatches: node.closedBatches | bit },
        ]);
      }
      const share = lp.value[item] * lp.entry[lp.first[item]];
      if (this.isPaid(item) || share > 1 - 1e-7) continue;
      consider((ticket + extraTicket[item]) * Math.max(1e-3, Math.min(1 - share, 4 * share)), () => [
        { shrunk: [item, 0] },
        moving(item),
      ]);
    }
    for (const { item, below, above, miss } of offLots) {
      consider(miss * (Math.abs(lp.cost[program.overshoot]) + TINY), () => [
        { shrunk: [item, below] },
        { ...moving(item), floors: [...node.floors, [item, above]] },
      ]);
    }
    return children();
  }
}
