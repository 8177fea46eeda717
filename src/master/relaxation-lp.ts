import type { Model, ModelStatusCode, RowData } from "highs";
import type { CostModel } from "../book/cost-model";
import { mustPledge } from "../book/direction";
import { faultLevels, OVER_LIMIT_FAULT } from "../book/merit";
import type { Allocation } from "../book/types";
import { agreementOf } from "../book/valuation";
import type { LimitPrice, Prices } from "./prices";
import { type Term, unitNear } from "./program";

/** What the relaxation minimises. */
export interface Aim {
  /** Multiplies every real cost. */
  readonly costWeight: number;
  /** The cost of a unit of a fault, by its level in `Merit.faults`. */
  readonly faultWeight: (level: number) => number;
}

const OPTIMAL: ModelStatusCode = 7;

interface Sparse {
  readonly lower: number;
  readonly upper: number;
  readonly terms: readonly Term[];
}

interface Flow {
  readonly account: number;
  readonly position: number;
  readonly column: number;
  /** The change in quantity for one unit of the column. */
  readonly step: number;
}

/** A limit's row in one account, with what an Allowance may add to it. Linear, so it is only ever looser than the rule. */
export function relaxedCap(
  model: CostModel,
  { account, limit, kind }: Omit<LimitPrice, "price" | "group">,
): { share: number; amount: number } {
  const { maxShare, maxAmount, softShare, allowance } = model.book.limits[limit];
  const { rate, target } = model.accounts[account];
  if (kind === "amount") return { share: 0, amount: maxAmount! * rate };
  if (kind === "soft") return { share: softShare!, amount: 0 };
  return { share: maxShare!, amount: Math.max(0, (allowance ?? 0) * rate - maxShare! * target) };
}

/**
 * The relaxation over the lines added so far: no lots, batches or substitutions, and each ticket's cost spread over its line.
 * Columns are collateral value. Rows for a limit's group come with its first line.
 */
export class RelaxationLp {
  private readonly unit: number;
  private readonly flows: Flow[] = [];
  private readonly cover = new Map<number, { row: number; over: number; short: number[] }>();
  private readonly limitRows = new Map<string, Omit<LimitPrice, "price"> & { row: number }>();
  private readonly stockRows = new Map<number, { row: number; scale: number }>();
  private readonly ticketRows = new Map<number, number>();
  private readonly posted: Float64Array;
  private readonly pledges: Set<number>[];
  /** By account. Asked for every line, and dear to work out. */
  private readonly mustPledge: readonly boolean[];
  private newRows: Sparse[] = [];
  private newColumns: (Sparse & { cost: number })[] = [];
  private rowCount = 0;
  private columnCount = 0;
  private offset = 0;

  constructor(
    private readonly solver: Model,
    private readonly model: CostModel,
    private readonly aim: Aim,
  ) {
    const open = model.accounts.filter(({ frozen, active }) => active && !frozen);
    this.unit = unitNear(open.map(({ target }) => target).sort((a, b) => a - b)[Math.floor(0.75 * open.length)] / 50);
    this.pledges = model.accounts.map(() => new Set());
    this.mustPledge = model.accounts.map(({ index }) => mustPledge(model, index));
    this.posted = new Float64Array(model.stock.length);
    const kept = open.flatMap(({ index, required }) =>
      [...model.today[index]]
        .filter(([p]) => required > 0 && model.ratesOf(index).value[p] > 0)
        .map(([p, quantity]) => ({ index, p, quantity })),
    );
    for (const { p, quantity } of kept) this.posted[p] += quantity;
    for (const { index, required } of open) if (required > 0) this.addCover(index);
    // HiGHS does not solve a model without columns.
    this.addColumn(0, 0, []);
    // Rows that name an account's overshoot need that column to be in HiGHS already.
    this.flush();
    for (const { index, p, quantity } of kept) {
      this.offset += aim.costWeight * model.ratesOf(index).carry[p] * quantity;
      this.addFlow(index, p, -quantity);
    }
  }

  has(account: number, position: number): boolean {
    return this.pledges[account].has(position);
  }

  /** Where substitution is barred, an account that has a surplus within its limits has no reason to pledge. */
  mayPledge(account: number): boolean {
    const { agreement } = this.model.accounts[account];
    return (
      this.cover.has(account) &&
      (agreement.substitutionAllowed || this.mustPledge[account] || this.isOverLimit(account))
    );
  }

  addPledge(account: number, position: number): void {
    const stock = this.model.stock[position];
    const most = stock - (this.model.today[account].get(position) ?? 0);
    if (this.has(account, position) || stock <= 0 || !this.mayPledge(account)) return;
    this.pledges[account].add(position);
    // A position that is all posted here cannot grow, but its column makes its price say what more of it would save.
    if (this.model.ratesOf(account).value[position] > 0) this.addFlow(account, position, most > 0 ? most : stock);
  }

  /** Null where HiGHS does not reach the optimum. */
  solve(): { objective: number; prices: Prices } | null {
    const { model, solver, unit } = this;
    this.flush();
    solver.raw.run();
    if (solver.getModelStatus() !== OPTIMAL) return null;
    const { rowDual } = solver.getSolution();
    const account = new Float64Array(model.accounts.length);
    const position = new Float64Array(model.stock.length);
    const limits: LimitPrice[] = [];
    for (const [index, { row }] of this.cover) account[index] = rowDual[row] / unit;
    for (const [p, { row, scale }] of this.stockRows) position[p] = Math.max(0, -rowDual[row] * scale);
    for (const { row, ...limit } of this.limitRows.values()) {
      if (rowDual[row] > -1e-9) continue;
      const price = -rowDual[row] / unit;
      limits.push({ ...limit, price });
      // The rows are written on the target, so the cover row's dual includes what it does for the limits.
      account[limit.account] -= price * relaxedCap(model, limit).share;
    }
    const priceOfCap = (key: number): number =>
      this.ticketRows.has(key) ? Math.max(0, -rowDual[this.ticketRows.get(key)!]) : 0;
    const tickets = { run: priceOfCap(-1), agreement: Float64Array.from(model.book.agreements.keys(), priceOfCap) };
    return { objective: this.offset + solver.getObjectiveValue(), prices: { account, position, limits, tickets } };
  }

  /** The solution's holdings, in no whole lots, and each account's shortfall. */
  solution(): { flows: Allocation; short: Float64Array } {
    const { model } = this;
    const values = this.solver.getSolution().colValue;
    const flows = model.accounts.map(({ index, frozen }) => new Map(frozen ? model.today[index] : []));
    for (const { account, position, column, step } of this.flows) {
      if (step < 0)
        flows[account].set(position, (flows[account].get(position) ?? 0) + model.today[account].get(position)!);
      const change = (values[column] ?? 0) * step;
      if (change !== 0) flows[account].set(position, (flows[account].get(position) ?? 0) + change);
    }
    const short = new Float64Array(model.accounts.length);
    for (const [index, cover] of this.cover)
      for (const column of cover.short) short[index] += values[column] * this.unit;
    return { flows, short };
  }

  private isOverLimit(account: number): boolean {
    return faultLevels(this.model).accounts[account].stripped === OVER_LIMIT_FAULT;
  }

  /** Where substitution is barred, a recall may give up the target. Only a limit can force that, and it is charged as a fault. */
  private recallPenalty(account: number): number {
    if (!this.mustPledge[account]) return 0;
    return this.isOverLimit(account) ? this.aim.costWeight * this.aim.faultWeight(OVER_LIMIT_FAULT) : Infinity;
  }

  private addRow(lower: number, upper: number, terms: readonly Term[] = []): number {
    this.newRows.push({ lower, upper, terms });
    return this.rowCount++;
  }

  private addColumn(cost: number, upper: number, terms: readonly Term[]): number {
    this.newColumns.push({ cost, lower: 0, upper, terms });
    return this.columnCount++;
  }

  private addCover(account: number): void {
    const { model, aim, unit } = this;
    const { target, held } = model.accounts[account];
    const { floor, stripped, short } = faultLevels(model).accounts[account];
    const row = this.addRow((target - held) / unit, (target - held) / unit);
    const shortBy = (most: number, weight: number): number => this.addColumn(weight * unit, most / unit, [[row, 1]]);
    this.cover.set(account, {
      row,
      over: this.addColumn(aim.costWeight * model.overshootRate[account] * unit, Infinity, [[row, -1]]),
      short: [shortBy(target - floor, aim.faultWeight(short)), shortBy(floor, aim.faultWeight(stripped))],
    });
  }

  private limitRowsOf(account: number, position: number): number[] {
    const { model, unit } = this;
    const { target, limits } = model.accounts[account];
    const { over, short } = this.cover.get(account)!;
    return limits.flatMap(({ index: limit, limit: rule, groupOf }) => {
      const group = groupOf[position];
      if (group < 0) return [];
      const stated = { share: rule.maxShare, amount: rule.maxAmount, soft: rule.softShare };
      return (["share", "amount", "soft"] as const).flatMap((kind) => {
        if (stated[kind] === null) return [];
        const key = `${account} ${limit} ${group} ${kind}`;
        if (!this.limitRows.has(key)) {
          const { share, amount } = relaxedCap(model, { account, limit, kind });
          let room = share * target + amount;
          for (const [p, quantity] of model.today[account])
            if (groupOf[p] === group) room -= model.ratesOf(account).value[p] * quantity;
          const shrinks = kind === "share" && rule.allowance ? [] : short.map((column): Term => [column, share]);
          const row = this.addRow(-Infinity, room / unit, share ? [[over, -share], ...shrinks] : []);
          if (kind === "soft")
            this.addColumn(this.aim.costWeight * model.concentrationRate * unit, Infinity, [[row, -1]]);
          this.limitRows.set(key, { account, limit, group, kind, row });
        }
        return this.limitRows.get(key)!.row;
      });
    });
  }

  /** The caps on tickets that an account's lines count towards. −1 is the run's. */
  private ticketRowsOf(account: number): number[] {
    const { settings, agreements } = this.model.book;
    return [-1, agreementOf(account)].flatMap((key) => {
      const cap = key < 0 ? settings.maxTickets : agreements[key].maxTickets;
      if (cap === null) return [];
      if (!this.ticketRows.has(key)) {
        this.ticketRows.set(key, this.addRow(-Infinity, cap));
        this.addColumn(this.aim.faultWeight(0) * this.unit * 100, Infinity, [[this.ticketRows.get(key)!, -1]]);
      }
      return this.ticketRows.get(key)!;
    });
  }

  /** A pledge of up to `most`, or where that is negative a recall. */
  private addFlow(account: number, position: number, most: number): void {
    const { model, unit } = this;
    const { value, carry } = model.ratesOf(account);
    if (!this.stockRows.has(position)) {
      const scale = value[position] / unit;
      const row = this.addRow(-Infinity, (model.stock[position] - this.posted[position]) * scale);
      this.stockRows.set(position, { row, scale });
    }
    const stock = this.stockRows.get(position)!;
    const sign = Math.sign(most);
    const step = (sign * unit) / value[position];
    const terms: Term[] = [
      [this.cover.get(account)!.row, sign],
      [stock.row, step * stock.scale],
      ...this.limitRowsOf(account, position).map((row): Term => [row, sign]),
      ...this.ticketRowsOf(account).map((row): Term => [row, step / most]),
    ];
    const cost = this.aim.costWeight * (carry[position] * step + (model.ticketCost[position] * step) / most);
    const penalty = sign < 0 ? this.recallPenalty(account) * unit : 0;
    // A pledge is left to be stopped by the stock row, so that scarcity shows in that row's price.
    const upper = penalty === Infinity ? 0 : ((sign > 0 ? 2 : 1) * most) / step;
    const column = this.addColumn(penalty === Infinity ? 0 : cost + penalty, upper, terms);
    this.flows.push({ account, position, step, column });
  }

  private flush(): void {
    const pack = (
      entries: readonly Sparse[],
      format: "csr" | "csc",
      numRows: number,
      numCols: number,
    ): Omit<RowData, "count"> => {
      const terms = entries.flatMap((entry) => entry.terms);
      const starts = new Int32Array(entries.length + 1);
      entries.forEach((entry, i) => (starts[i + 1] = starts[i] + entry.terms.length));
      const [indices, values] = [Int32Array.from(terms, ([i]) => i), Float64Array.from(terms, ([, value]) => value)];
      const [lower, upper] = [Float64Array.from(entries, (e) => e.lower), Float64Array.from(entries, (e) => e.upper)];
      return { lower, upper, matrix: { format, numRows, numCols, starts, indices, values } };
    };
    const { newRows, newColumns } = this;
    if (newRows.length) this.solver.addRows(pack(newRows, "csr", newRows.length, this.columnCount - newColumns.length));
    if (newColumns.length) {
      const cost = Float64Array.from(newColumns, (column) => column.cost);
      this.solver.addCols({ cost, ...pack(newColumns, "csc", this.rowCount, newColumns.length) });
    }
    this.newRows = [];
    this.newColumns = [];
  }
}
