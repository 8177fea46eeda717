/**
 * A dual simplex for programs of a few rows and many columns, all with finite bounds: min cost·x, A·x = rhs.
 * Branch and bound solves thousands of these in the time that one call to HiGHS takes.
 *
 * With finite bounds, any row prices y prove that no solution costs less than
 *     y·rhs + Σ min(d·lower, d·upper),  where d = cost − y·A.
 * `solve` returns that sum, worked out afresh, so rounding error in the pivots can only make the bound weaker.
 */
export const MOST_ROWS = 28;

const INFEASIBLE_BY = 1e-9;
const SMALLEST_PIVOT = 1e-9;
const MOST_PIVOTS = 60;

export class BoxedLp {
  rows = 0;
  columns = 0;
  readonly rhs = new Float64Array(MOST_ROWS);
  /** By row: its price, the column that is basic in it, and its own slack column. */
  readonly price = new Float64Array(MOST_ROWS);
  readonly basis = new Int32Array(MOST_ROWS);
  private readonly slack = new Int32Array(MOST_ROWS);

  /** By column. A column that is not among those given to `solve` is fixed at 0. */
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  readonly reduced: Float64Array;
  /** A column's entries lie from `first` up to `end`. */
  readonly first: Int32Array;
  readonly entry: Float64Array;
  private readonly end: Int32Array;
  private readonly entryRow: Uint8Array;
  private entries = 0;

  private readonly isBasic: Uint8Array;
  private readonly alpha: Float64Array;
  private readonly heap: Int32Array;
  private readonly ratio: Float64Array;
  private readonly inverse = new Float64Array(MOST_ROWS * MOST_ROWS);
  private readonly scratch = new Float64Array(MOST_ROWS * MOST_ROWS);
  /** `rhs` less what the columns that are not basic contribute. */
  private readonly residual = new Float64Array(MOST_ROWS);
  /** Columns looked at so far: a measure of work that is the same on every machine. */
  work = 0;
  /** False where the pivots ran out first. The bound holds then too, but the values are no solution. */
  isSolved = false;

  constructor(columns: number, entries: number) {
    const byColumn = (): Float64Array => new Float64Array(columns);
    [this.cost, this.lower, this.upper, this.value] = [byColumn(), byColumn(), byColumn(), byColumn()];
    [this.reduced, this.alpha, this.ratio] = [byColumn(), byColumn(), byColumn()];
    [this.first, this.end, this.heap] = [new Int32Array(columns), new Int32Array(columns), new Int32Array(columns)];
    this.isBasic = new Uint8Array(columns);
    [this.entry, this.entryRow] = [new Float64Array(entries), new Uint8Array(entries)];
  }

  clear(): void {
    this.isBasic.fill(0, 0, this.columns);
    this.rows = this.columns = this.entries = 0;
  }

  /** `room` is the most entries that it will get. */
  addColumn(cost: number, upper: number, room: number): number {
    const j = this.columns++;
    this.cost[j] = cost;
    this.lower[j] = this.value[j] = 0;
    this.upper[j] = upper;
    this.first[j] = this.end[j] = this.entries;
    this.entries += room;
    return j;
  }

  addEntry(column: number, row: number, coefficient: number): void {
    this.entryRow[this.end[column]] = row;
    this.entry[this.end[column]++] = coefficient;
  }

  /** A row `A·x + slack = rhs`, whose slack is at most `room`. Returns the slack's column. */
  addRow(rhs: number, room: number): number {
    const [row, slack] = [this.rows++, this.addColumn(0, room, 1)];
    this.rhs[row] = rhs;
    this.addEntry(slack, row, 1);
    this.basis[row] = this.slack[row] = slack;
    this.isBasic[slack] = 1;
    return slack;
  }

  /** Starts the next solve from a basis that was saved when there may have been fewer rows. */
  useBasis(saved: ArrayLike<number>): void {
    for (let r = 0; r < this.rows; r++) this.isBasic[this.basis[r]] = 0;
    for (let r = 0; r < this.rows; r++) this.isBasic[(this.basis[r] = r < saved.length ? saved[r] : this.slack[r])] = 1;
  }

  /**
   * Solves over the first `count` of `active`, which must include every slack. Other columns must have an upper bound
   * of 0. Returns a lower bound, which is the optimum unless the pivots ran out. Infinity: there is no solution.
   */
  solve(active: Int32Array, count: number, mostPivots = MOST_PIVOTS): number {
    if (!this.invert()) {
      this.useBasis([]);
      this.invert();
    }
    const atFirstPrices = this.priceColumns(active, count);
    const { residual, reduced, value, lower, upper, isBasic } = this;
    residual.set(this.rhs);
    for (let k = 0; k < count; k++) {
      const j = active[k];
      if (isBasic[j]) continue;
      value[j] = reduced[j] < 0 ? upper[j] : lower[j];
      if (value[j] !== 0) this.addToResidual(j, -value[j]);
    }
    let pivots = 0;
    for (; pivots < mostPivots; pivots++) {
      const row = this.mostInfeasibleRow();
      if (row < 0) break;
      if (!this.pivot(row, active, count)) return Infinity;
    }
    this.isSolved = pivots < mostPivots;
    let bound = pivots > 0 ? this.priceColumns(active, count) : atFirstPrices;
    for (let r = 0; r < this.rows; r++) bound += this.price[r] * this.rhs[r];
    return bound;
  }

  /** Sets the prices from the basis, and the reduced costs from those. Returns Σ min(d·lower, d·upper). */
  private priceColumns(active: Int32Array, count: number): number {
    const { rows, price, basis, inverse, cost, first, end, entry, entryRow, reduced, lower, upper } = this;
    price.fill(0);
    for (let r = 0; r < rows; r++) {
      const own = cost[basis[r]];
      if (own !== 0) for (let c = 0; c < rows; c++) price[c] += own * inverse[r * MOST_ROWS + c];
    }
    let sum = 0;
    for (let k = 0; k < count; k++) {
      const j = active[k];
      let d = cost[j];
      for (let e = first[j]; e < end[j]; e++) d -= price[entryRow[e]] * entry[e];
      reduced[j] = d;
      sum += d * (d < 0 ? upper[j] : lower[j]);
    }
    this.work += count + rows * rows;
    return sum;
  }

  private addToResidual(j: number, times: number): void {
    for (let e = this.first[j]; e < this.end[j]; e++) this.residual[this.entryRow[e]] += times * this.entry[e];
  }

  /** Sets the basic columns' values. −1 where all are within their bounds. */
  private mostInfeasibleRow(): number {
    const { rows, inverse, residual, basis, value, lower, upper } = this;
    let worst = -1;
    let most = INFEASIBLE_BY;
    for (let r = 0; r < rows; r++) {
      let x = 0;
      for (let c = 0; c < rows; c++) x += inverse[r * MOST_ROWS + c] * residual[c];
      const j = basis[r];
      value[j] = x;
      const miss = Math.max(lower[j] - x, x - upper[j]);
      if (miss <= most) continue;
      worst = r;
      most = miss;
    }
    return worst;
  }

  /** One step with the bound-flipping ratio test. False where it shows that the row cannot be met. */
  private pivot(row: number, active: Int32Array, count: number): boolean {
    const { inverse, basis, value, lower, upper, reduced, alpha, heap, ratio, isBasic, first, end, entry, entryRow } =
      this;
    const leaving = basis[row];
    const direction = value[leaving] > upper[leaving] ? 1 : -1;
    const target = direction > 0 ? upper[leaving] : lower[leaving];
    let miss = direction * (value[leaving] - target);
    let size = 0;
    let fromTinyPivots = 0;
    for (let k = 0; k < count; k++) {
      const j = active[k];
      let a = 0;
      for (let e = first[j]; e < end[j]; e++) a += inverse[row * MOST_ROWS + entryRow[e]] * entry[e];
      alpha[j] = a;
      const helps = direction * (value[j] === lower[j] ? a : -a);
      if (helps <= 0 || isBasic[j] || lower[j] === upper[j]) continue;
      if (helps < SMALLEST_PIVOT) fromTinyPivots += helps * (upper[j] - lower[j]);
      else ratio[(heap[size++] = j)] = Math.abs(reduced[j]) / helps;
    }
    this.work += 2 * count;
    for (let at = (size >> 1) - 1; at >= 0; at--) this.siftDown(at, size);
    let entering = -1;
    while (size > 0) {
      entering = heap[0];
      const range = upper[entering] - lower[entering];
      miss -= Math.abs(alpha[entering]) * range;
      if (miss <= INFEASIBLE_BY || size === 1) break;
      const flipsUp = value[entering] === lower[entering];
      this.addToResidual(entering, flipsUp ? -range : range);
      value[entering] = flipsUp ? upper[entering] : lower[entering];
      heap[0] = heap[--size];
      this.siftDown(0, size);
    }
    if (miss > INFEASIBLE_BY + fromTinyPivots) return false;
    if (entering < 0) return true;

    const step = reduced[entering] / alpha[entering];
    for (let k = 0; k < count; k++) reduced[active[k]] -= step * alpha[active[k]];
    this.addToResidual(entering, value[entering]);
    this.addToResidual(leaving, -target);
    value[leaving] = target;
    isBasic[leaving] = 0;
    isBasic[(basis[row] = entering)] = 1;
    this.updateInverse(row, entering);
    return true;
  }

  private siftDown(from: number, size: number): void {
    const { heap, ratio } = this;
    const moving = heap[from];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && ratio[heap[child + 1]] < ratio[heap[child]]) child++;
      if (ratio[heap[child]] >= ratio[moving]) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moving;
  }

  /** Sets `scratch` to the inverse times a column. */
  private transform(column: number): void {
    const { rows, inverse, scratch, entry, entryRow } = this;
    for (let r = 0; r < rows; r++) scratch[r] = 0;
    for (let e = this.first[column]; e < this.end[column]; e++) {
      const row = entryRow[e];
      const times = entry[e];
      if (times !== 0) for (let r = 0; r < rows; r++) scratch[r] += inverse[r * MOST_ROWS + row] * times;
    }
  }

  private updateInverse(row: number, entering: number): void {
    const { rows, inverse, scratch } = this;
    this.transform(entering);
    for (let c = 0; c < rows; c++) inverse[row * MOST_ROWS + c] /= scratch[row];
    for (let r = 0; r < rows; r++) {
      const times = scratch[r];
      if (r === row || times === 0) continue;
      for (let c = 0; c < rows; c++) inverse[r * MOST_ROWS + c] -= times * inverse[row * MOST_ROWS + c];
    }
  }

  /** Builds the inverse from the slacks' identity, by bringing each other basic column in. False where they are dependent. */
  private invert(): boolean {
    const { rows, inverse, basis, slack, isBasic, scratch } = this;
    const structural: number[] = [];
    let open = 0;
    inverse.fill(0, 0, rows * MOST_ROWS);
    for (let r = 0; r < rows; r++) {
      if (slack[this.entryRow[this.first[basis[r]]]] !== basis[r]) structural.push(basis[r]);
      if (!isBasic[slack[r]]) open |= 1 << r;
      inverse[r * MOST_ROWS + r] = 1;
    }
    const placed = slack.slice(0, rows);
    for (const column of structural) {
      this.transform(column);
      let best = -1;
      for (let r = 0; r < rows; r++)
        if ((open >> r) & 1 && (best < 0 || Math.abs(scratch[r]) > Math.abs(scratch[best]))) best = r;
      if (best < 0 || Math.abs(scratch[best]) < 1e-7) return false;
      this.updateInverse(best, column);
      placed[best] = column;
      open &= ~(1 << best);
    }
    basis.set(placed);
    return true;
  }
}
