import type { ModelData } from "highs";

/**
 * `fine` is a whole number too large to branch on, such as cash in cents. It is solved as continuous,
 * and made whole afterwards.
 */
export type ColumnKind = "continuous" | "integer" | "fine";

export interface Column {
  readonly name: string;
  readonly kind: ColumnKind;
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  /** How much of it HiGHS sees as 1. Always 1 for an integer. */
  readonly unit: number;
}

export type Term = readonly [column: number, coefficient: number];

export interface Row {
  readonly name: string;
  readonly terms: readonly Term[];
  readonly lower: number;
  readonly upper: number;
  readonly unit: number;
  /** How far it may be missed: the half cent to which money is compared. */
  readonly slack: number;
}

/** A mixed-integer program in the book's own units: lots, and money in the reporting currency. */
export interface Program {
  readonly columns: Column[];
  readonly rows: Row[];
  offset: number;
}

export function addColumn(program: Program, name: string, column: Partial<Column> = {}): number {
  return program.columns.push({ name, kind: "continuous", cost: 0, lower: 0, upper: Infinity, unit: 1, ...column }) - 1;
}

export function addFlag(program: Program, name: string, cost = 0): number {
  return addColumn(program, name, { kind: "integer", upper: 1, cost });
}

export function addRow(program: Program, name: string, terms: readonly Term[], row: Partial<Row>): void {
  program.rows.push({ name, terms, lower: -Infinity, upper: Infinity, unit: 1, slack: 0, ...row });
}

/** A power of two near `size`: scaling by one loses no digits. */
export function unitNear(size: number): number {
  let unit = 1;
  if (!(size > 0 && size < Infinity)) return unit;
  while (unit < size) unit *= 2;
  while (unit > size) unit /= 2;
  return unit;
}

export function toModelData({ columns, rows, offset }: Program): ModelData {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, r) => (starts[r + 1] = starts[r] + row.terms.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach((row, r) =>
    row.terms.forEach(([column, coefficient], k) => {
      indices[starts[r] + k] = column;
      values[starts[r] + k] = (coefficient * columns[column].unit) / row.unit;
    }),
  );
  return {
    numCols: columns.length,
    numRows: rows.length,
    offset,
    colCost: columns.map((column) => column.cost * column.unit),
    colLower: columns.map((column) => column.lower / column.unit),
    colUpper: columns.map((column) => column.upper / column.unit),
    rowLower: rows.map((row) => (row.lower - row.slack) / row.unit),
    rowUpper: rows.map((row) => (row.upper + row.slack) / row.unit),
    integrality: columns.map((column) => (column.kind === "integer" ? 1 : 0)),
    matrix: { format: "csr", numRows: rows.length, numCols: columns.length, starts, indices, values },
  };
}

/**
 * The same program measured from `origin`, unscaled, with every whole number an integer within `reach(column)` of it.
 * Billions cancel here, in double precision, so HiGHS sees only small amounts and its tolerances fall below a cent.
 */
export function aroundPoint(program: Program, origin: ArrayLike<number>, reach: (column: number) => number): Program {
  const columns = program.columns.map((column, c): Column => {
    const [lower, upper] = [column.lower - origin[c], column.upper - origin[c]];
    if (column.kind === "continuous") return { ...column, lower, upper, unit: 1 };
    return { ...column, kind: "integer", lower: Math.max(lower, -reach(c)), upper: Math.min(upper, reach(c)), unit: 1 };
  });
  const isFixed = (c: number): boolean => columns[c].lower === 0 && columns[c].upper === 0;
  const rows = program.rows.map((row): Row => {
    let [activity, size] = [0, 0];
    for (const [column, coefficient] of row.terms) {
      activity += coefficient * origin[column];
      size += Math.abs(coefficient * origin[column]);
    }
    const terms = row.terms.filter(([column]) => !isFixed(column));
    const slack = row.slack + 1e-15 * size;
    return { name: row.name, terms, lower: row.lower - activity, upper: row.upper - activity, unit: 1, slack };
  });
  const offset = program.columns.reduce((sum, column, c) => sum + column.cost * origin[c], program.offset);
  return {
    columns,
    rows: rows.filter((row) => row.terms.length > 0 || row.lower > row.slack || row.upper < -row.slack),
    offset,
  };
}
