/** The master program of the decomposition: one mix of columns for each account, within the coupling rows. */
import type { Model } from "highs";
import { remember } from "../../book/remember";
import type { Term } from "../program";
import { SparseLp } from "../sparse-lp";
import type { Column } from "./columns";
import type { Couplings } from "./couplings";

/**
 * Left alone, the prices of so few columns swing wildly. So each row may buy room at a little above the best prices
 * so far, and sell it at a little below, which holds its price near there. `reach` is how far a step may go, in
 * multiples of the row's width, and `amount` how much room can be traded before the next step applies.
 */
const STEPS = [
  { reach: 0.2, amount: 0.3 },
  { reach: 1, amount: Infinity },
];

export interface Share {
  readonly column: Column;
  readonly share: number;
}

export class ColumnMaster {
  readonly columns: Column[] = [];
  /** Those that the decisions in hand leave. */
  allowed: Column[] = [];
  private readonly lp: SparseLp;
  private readonly indexes: number[] = [];
  private readonly choices = new Map<number, number>();
  /** By coupling row: its row here, and the first of its columns that trade room. */
  private readonly rows = new Map<number, { row: number; trades: number }>();

  constructor(
    solver: Model,
    private readonly couplings: Couplings,
    center: Float64Array,
  ) {
    const { model, batches, batchCount } = couplings;
    this.lp = new SparseLp(solver);
    for (const account of model.open) this.choices.set(account, this.lp.addRow(1, 1));
    center.forEach((price, row) => (price > 0 || couplings.room[row] < 0) && this.rowOf(row));
    for (const account of model.open.filter((account) => account % 2 === 0 && batches(account) >= 0)) {
      for (let batch = 0; batch < batchCount; batch++) {
        const terms = [account, account + 1].map((own): Term => [this.rowOf(batches(own) + batch), -1]);
        this.lp.addColumn(model.batchCost, Infinity, terms);
      }
    }
  }

  add(column: Column): void {
    const terms = column.uses.map(([row, amount]): Term => [this.rowOf(row), amount / this.couplings.unit[row]]);
    this.columns.push(column);
    this.allowed.push(column);
    this.indexes.push(this.lp.addColumn(column.cost, Infinity, [[this.choices.get(column.account)!, 1], ...terms]));
  }

  allowOnly(fits: (column: Column) => boolean): void {
    this.lp.flush();
    const most = this.columns.map((column) => (fits(column) ? Infinity : 0));
    this.allowed = this.columns.filter((_, at) => most[at] > 0);
    if (most.length)
      this.lp.solver.changeColsBounds(
        { kind: "set", indices: this.indexes },
        most.map(() => 0),
        most,
      );
  }

  /** The prices within `width(row)` of `center` at which the columns give the highest bound, and the mix of columns there. */
  solve(center: Float64Array, width: (row: number) => number): { prices: Float64Array; mix: Share[] } | null {
    const { lp, couplings } = this;
    const { unit, ceiling } = couplings;
    const [indices, costs]: number[][] = [[], []];
    for (const [row, { trades }] of this.rows) {
      STEPS.forEach(({ reach }, step) => {
        indices.push(trades + 2 * step, trades + 2 * step + 1);
        costs.push(
          unit[row] * Math.min(ceiling[row], center[row] + reach * width(row)),
          -unit[row] * Math.max(0, center[row] - reach * width(row)),
        );
      });
    }
    lp.flush();
    if (indices.length) lp.solver.changeColsCost({ kind: "set", indices }, costs);
    if (!lp.solve()) return null;
    const { rowDual, colValue } = lp.solver.getSolution();
    const prices = new Float64Array(center.length);
    for (const [coupling, { row }] of this.rows)
      prices[coupling] = Math.min(ceiling[coupling], Math.max(0, -rowDual[row] / unit[coupling]));
    const mix = this.indexes.flatMap((index, at) =>
      colValue[index] > 1e-6 ? { column: this.columns[at], share: colValue[index] } : [],
    );
    return { prices, mix };
  }

  private rowOf(coupling: number): number {
    return remember(this.rows, coupling, () => {
      const row = this.lp.addRow(-Infinity, this.couplings.room[coupling] / this.couplings.unit[coupling]);
      const [trades] = STEPS.flatMap(({ amount }) =>
        [-1, 1].map((sign) => this.lp.addColumn(0, amount, [[row, sign]])),
      );
      return { row, trades };
    }).row;
  }
}
