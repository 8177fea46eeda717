import type { Model } from "highs";
import { remember } from "../book/remember";
import type { Allocation } from "../book/types";
import { agreementOf } from "../book/valuation";
import { type CostModel, forcedStart, freeStock } from "../model/cost-model";
import { mustPledge, onlyRecalls } from "../model/direction";
import { type Family, levelAt, groupsAtRisk, totalsOf, weightIn } from "../model/rows";
import { faultLevels, OVER_LIMIT_FAULT, ROW_FAULT, STRIPPED_FAULT, TICKET_FAULT } from "../model/score";
import { dilutionWorth, type Prices } from "./prices";
import { type Term, unitNear } from "./program";
import { SparseLp } from "./sparse-lp";

/** What the relaxation minimises. */
export interface Aim {
  /** Multiplies every real cost. */
  readonly costWeight: number;
  /** The cost of a unit of a fault, by its level in `Score.faults`. */
  readonly faultWeight: (level: number) => number;
  /** By position: a further cost for each unit that is pledged. A recall earns none of it back. */
  readonly pledgeCost?: Float64Array;
  /** By account and position: the quantity that takes a whole ticket, where that is less than the stock. */
  readonly largestLine?: (account: number) => (position: number) => number;
}

export interface RelaxedSolution {
  /** In no whole lots. */
  readonly flows: Allocation;
  /** By account: what even the relaxation leaves uncovered. */
  readonly short: Float64Array;
  /** By the `miss` of a yielding row: by how much it is missed. */
  readonly misses: ReadonlyMap<string, number>;
}

interface Flow {
  readonly account: number;
  readonly position: number;
  readonly column: number;
  /** The change in quantity for one unit of the column. */
  readonly step: number;
}

interface FamilyRows {
  readonly family: Family;
  /** By group: its row, and its total at the start. */
  readonly rows: Map<number, number>;
  readonly totals: ReadonlyMap<number, number>;
  /** Its level where its accounts are at their targets, and the columns that move it from there. */
  readonly level: number;
  readonly terms: readonly Term[];
  /** Some of what it counts cannot be recalled. */
  readonly pinned: boolean;
}

/**
 * The relaxation over the lines added so far: no lots, batches or substitutions, and each ticket's cost spread over its line.
 * Columns are collateral value, pledged or recalled from `forcedStart`. A row for a group comes with its first line.
 */
export class RelaxationLp {
  private readonly lp: SparseLp;
  private readonly unit: number;
  private readonly start: Allocation;
  private readonly free: Float64Array;
  private readonly flows: Flow[] = [];
  private readonly cover = new Map<number, { row: number; over: number; short: number[] }>();
  private readonly families = new Map<number, FamilyRows>();
  private readonly misses = new Map<string, number>();
  private readonly stockRows = new Map<number, { row: number; scale: number }>();
  /** By agreement, with −1 for the run. */
  private readonly ticketRows = new Map<number, number>();
  private readonly forcedTickets = new Map<number, number>();
  private readonly pledges = new Map<number, Set<number>>();
  private offset = 0;

  constructor(
    solver: Model,
    private readonly model: CostModel,
    private readonly aim: Aim,
  ) {
    const targets = model.open.map((account) => model.accounts[account].target).sort((a, b) => a - b);
    this.unit = unitNear(targets[Math.floor(0.75 * targets.length)] / 50);
    this.lp = new SparseLp(solver);
    this.start = forcedStart(model);
    this.free = freeStock(model, this.start);
    for (const account of model.open) this.addCover(account);
    // HiGHS does not solve a model without columns.
    this.lp.addColumn(0, 0, []);
    for (const { kind } of model.families) {
      if (kind.is !== "yielding") continue;
      const cost = aim.faultWeight(faultLevels(model).count - 1) * this.unit;
      remember(this.misses, kind.miss, () => this.lp.addColumn(cost, Infinity, []));
    }
    this.lp.flush();
    for (const account of model.open) this.addRecalls(account);
  }

  /** The positions that have been added for an account that may pledge. */
  pledgesOf(account: number): ReadonlySet<number> {
    return this.pledges.get(account)!;
  }

  mayPledge(account: number): boolean {
    return this.pledges.has(account);
  }

  addPledge(account: number, position: number): void {
    const { model } = this;
    if (!this.mayPledge(account) || this.pledgesOf(account).has(position) || model.stock[position] <= 0) return;
    this.pledges.get(account)!.add(position);
    const from = this.start[account].get(position) ?? 0;
    const { most } = model.rangeOf(account, position);
    if (most <= from || model.unitOf(account, position).value === 0) return;
    // A position that is all posted here cannot grow, but its column makes its price say what more of it would save.
    const size = Math.min(
      most - from,
      model.stock[position] > from ? model.stock[position] - from : model.stock[position],
    );
    const largest = this.aim.largestLine?.(account)(position) ?? Infinity;
    // A pledge is left to be stopped by the stock row, so that scarcity shows in that row's price.
    this.addFlow(account, position, Math.min(size, largest), Math.min(most - from, 2 * size), 0);
  }

  /** Null where HiGHS does not reach the optimum. */
  solve(): { objective: number; prices: Prices } | null {
    const { model, lp, unit } = this;
    if (!lp.solve()) return null;
    const { rowDual } = lp.solver.getSolution();
    const priceOf = (row: number | undefined): number =>
      row === undefined || rowDual[row] > -1e-9 ? 0 : -rowDual[row];
    const rows = new Map<number, Float64Array>();
    for (const { family, rows: own } of this.families.values()) {
      for (const [group, row] of own) {
        if (priceOf(row))
          remember(rows, family.index, () => new Float64Array(family.groups))[group] = priceOf(row) / unit;
      }
    }
    const account = new Float64Array(model.accounts.length);
    // The rows are written on the target, so the cover row's dual includes what cover does for them.
    for (const [index, { row }] of this.cover)
      account[index] = rowDual[row] / unit - dilutionWorth(model, { rows }, index);
    const position = new Float64Array(model.stock.length);
    for (const [p, { row, scale }] of this.stockRows) position[p] = priceOf(row) * scale;
    const agreementCaps = Float64Array.from(model.agreementCaps, (_, agreement) =>
      priceOf(this.ticketRows.get(agreement)),
    );
    const prices = { account, position, rows, runCap: priceOf(this.ticketRows.get(-1)), agreementCaps };
    return { objective: this.offset + lp.solver.getObjectiveValue(), prices };
  }

  solution(): RelaxedSolution {
    const values = this.lp.solver.getSolution().colValue;
    const flows = this.start.map((holdings) => new Map(holdings));
    for (const { account, position, column, step } of this.flows) {
      const change = (values[column] ?? 0) * step;
      if (change !== 0) flows[account].set(position, (flows[account].get(position) ?? 0) + change);
    }
    const short = new Float64Array(this.model.accounts.length);
    for (const [index, cover] of this.cover)
      for (const column of cover.short) short[index] += values[column] * this.unit;
    return {
      flows,
      short,
      misses: new Map([...this.misses].map(([miss, column]) => [miss, values[column] * this.unit])),
    };
  }

  private isForced(account: number, position: number): boolean {
    return this.start[account].get(position) !== this.model.today[account].get(position);
  }

  private addCover(account: number): void {
    const { model, aim, unit, lp } = this;
    const { target } = model.accounts[account];
    const { floor, stripped, short } = faultLevels(model).accounts[account];
    let need = target;
    for (const [p, quantity] of this.start[account]) {
      const { value, carry } = model.unitOf(account, p);
      need -= value * quantity;
      this.offset += aim.costWeight * carry * quantity;
    }
    const forced = model.linesOf(account).filter((p) => this.isForced(account, p)).length;
    for (const key of [-1, agreementOf(account)])
      this.forcedTickets.set(key, forced + (this.forcedTickets.get(key) ?? 0));
    const row = lp.addRow(need / unit, need / unit);
    const shortBy = (most: number, weight: number): number => lp.addColumn(weight * unit, most / unit, [[row, 1]]);
    this.cover.set(account, {
      row,
      over: lp.addColumn(aim.costWeight * model.surplusRate[account] * unit, Infinity, [[row, -1]]),
      short: [shortBy(target - floor, aim.faultWeight(short)), shortBy(floor, aim.faultWeight(stripped))],
    });
    if (!onlyRecalls(model, account)) this.pledges.set(account, new Set());
  }

  private addRecalls(account: number): void {
    const { model, aim } = this;
    for (const family of model.familiesOf(account)) {
      for (const group of groupsAtRisk(family, model.outside.get(family.index))) this.rowOf(family, group);
    }
    // A one-way account that recalls gives up its target. Only a limit or a lack of stock can force that.
    const givesUpTarget = mustPledge(model, account);
    const penalty = aim.costWeight * aim.faultWeight(model.overLimit[account] ? OVER_LIMIT_FAULT : STRIPPED_FAULT);
    for (const [p, quantity] of this.start[account]) {
      const size = quantity - model.rangeOf(account, p).least;
      const barred = givesUpTarget && !model.overLimit[account] && this.free[p] >= 0;
      if (size > 0) this.addFlow(account, p, -size, barred ? 0 : size, givesUpTarget ? penalty : 0);
    }
  }

  private rowsOf(family: Family): FamilyRows {
    return remember(this.families, family.index, () => {
      const { model } = this;
      const open = family.accounts.filter((account) => this.cover.has(account));
      const outside = model.outside.get(family.index)?.cover ?? 0;
      const share = family.sign * family.share;
      const terms = (share ? open : []).flatMap((account): Term[] => {
        const { over, short } = this.cover.get(account)!;
        // An allowance keeps the level from shrinking with the cover, so a shortfall is left out of such a row.
        return [[over, -share], ...(family.allowance ? [] : short).map((column): Term => [column, share])];
      });
      if (family.kind.is === "yielding") terms.push([this.misses.get(family.kind.miss)!, -1]);
      const level = levelAt(
        family,
        open.reduce((sum, account) => sum + model.accounts[account].target, outside),
      );
      const isKept = (account: number): boolean =>
        model.linesOf(account).some((p) => model.rangeOf(account, p).least > 0);
      const pinned = outside > 0 || open.some(isKept);
      return {
        family,
        rows: new Map(),
        totals: totalsOf(model, family, this.start, open).totals,
        level,
        terms,
        pinned,
      };
    });
  }

  private rowOf(family: Family, group: number): number {
    const { rows, totals, level, terms, pinned } = this.rowsOf(family);
    return remember(rows, group, () => {
      const { model, aim, unit, lp } = this;
      const total = (totals.get(group) ?? 0) + (model.outside.get(family.index)?.totals.get(group) ?? 0);
      const room = family.sign * (level - total);
      const row = lp.addRow(-Infinity, room / unit, terms);
      const { kind } = family;
      if (kind.is === "priced") lp.addColumn(aim.costWeight * kind.price * unit, Infinity, [[row, -1]]);
      // A floor has no lines to meet it at first, and bounds may keep a group over its cap.
      else if (kind.is === "hard" && (family.sign < 0 || pinned))
        lp.addColumn(aim.faultWeight(ROW_FAULT) * unit, Infinity, [[row, -1]]);
      return row;
    });
  }

  /** The caps on tickets that an account's lines count towards. */
  private ticketRowsOf(account: number): number[] {
    const { model, aim, lp } = this;
    return [-1, agreementOf(account)].flatMap((key) => {
      const cap = key < 0 ? model.ticketCap : model.agreementCaps[key];
      if (cap === Infinity) return [];
      return remember(this.ticketRows, key, () => {
        const row = lp.addRow(-Infinity, cap - this.forcedTickets.get(key)!);
        lp.addColumn(aim.faultWeight(TICKET_FAULT) * this.unit * 100, Infinity, [[row, -1]]);
        return row;
      });
    });
  }

  /** A pledge, or with a negative `size` a recall, of at most `upper`. A quantity of `size` takes one whole ticket. */
  private addFlow(account: number, position: number, size: number, upper: number, penalty: number): void {
    const { model, unit, lp } = this;
    const { value, carry } = model.unitOf(account, position);
    // An ineligible line that may stay has no value to be measured in.
    const step = (Math.sign(size) * unit) / (value || unit / Math.abs(size));
    const stock = remember(this.stockRows, position, () => {
      const scale = 1 / Math.abs(step);
      return { scale, row: lp.addRow(-Infinity, this.free[position] * scale) };
    });
    const tickets = this.isForced(account, position) ? 0 : step / size;
    const families = model.familiesOf(account).filter(({ groupOf }) => groupOf[position] >= 0);
    const terms: Term[] = [
      [this.cover.get(account)!.row, (step * value) / unit],
      [stock.row, size > 0 || model.reusable[position] ? step * stock.scale : 0],
      ...families.map((family): Term => [
        this.rowOf(family, family.groupOf[position]),
        (family.sign * step * weightIn(family, position, value)) / unit,
      ]),
      ...this.ticketRowsOf(account).map((row): Term => [row, tickets]),
    ];
    const cost = this.aim.costWeight * (carry * step + model.ticketCost[position] * tickets) + penalty * unit;
    const column = lp.addColumn(
      cost + Math.max(0, step) * (this.aim.pledgeCost?.[position] ?? 0),
      upper / Math.abs(step),
      terms.filter(([, coefficient]) => coefficient !== 0),
    );
    this.flows.push({ account, position, step, column });
  }
}
