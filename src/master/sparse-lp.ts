import type { Model, ModelStatusCode, RowData } from "highs";
import type { Term } from "./program";

const OPTIMAL: ModelStatusCode = 7;

interface Vector {
  readonly lower: number;
  readonly upper: number;
  readonly terms: readonly Term[];
}

function pack(
  vectors: readonly Vector[],
  format: "csr" | "csc",
  numRows: number,
  numCols: number,
): Omit<RowData, "count"> {
  const starts = new Int32Array(vectors.length + 1);
  vectors.forEach(({ terms }, i) => (starts[i + 1] = starts[i] + terms.length));
  const [indices, values] = [new Int32Array(starts[vectors.length]), new Float64Array(starts[vectors.length])];
  vectors.forEach(({ terms }, i) =>
    terms.forEach((term, k) => ([indices[starts[i] + k], values[starts[i] + k]] = term)),
  );
  const [lower, upper] = [Float64Array.from(vectors, (v) => v.lower), Float64Array.from(vectors, (v) => v.upper)];
  return { lower, upper, matrix: { format, numRows, numCols, starts, indices, values } };
}

/** A linear program that grows between solves. Rows and columns go to HiGHS in bulk, which keeps its last basis. */
export class SparseLp {
  private newRows: Vector[] = [];
  private newColumns: (Vector & { cost: number })[] = [];
  private rowCount = 0;
  private columnCount = 0;

  constructor(readonly solver: Model) {}

  /** Its terms may name only columns that were there at the last `flush`. */
  addRow(lower: number, upper: number, terms: readonly Term[] = []): number {
    this.newRows.push({ lower, upper, terms });
    return this.rowCount++;
  }

  addColumn(cost: number, upper: number, terms: readonly Term[]): number {
    this.newColumns.push({ cost, lower: 0, upper, terms });
    return this.columnCount++;
  }

  flush(): void {
    const { newRows, newColumns, solver } = this;
    if (newRows.length) solver.addRows(pack(newRows, "csr", newRows.length, this.columnCount - newColumns.length));
    if (newColumns.length) {
      const cost = Float64Array.from(newColumns, (column) => column.cost);
      solver.addCols({ cost, ...pack(newColumns, "csc", this.rowCount, newColumns.length) });
    }
    [this.newRows, this.newColumns] = [[], []];
  }

  /** False where HiGHS does not reach the optimum. */
  solve(): boolean {
    this.flush();
    this.solver.raw.run();
    return this.solver.getModelStatus() === OPTIMAL;
  }
}
