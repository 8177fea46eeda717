import type { Highs, OptionValue } from "highs";
import { aroundPoint, type Program, toModelData } from "./program";

export interface Effort {
  /** Branch-and-bound nodes. Unlike a time limit, it gives the same answer on every machine. */
  readonly nodes: number;
  readonly gap: number;
  /** By `Date.now()`. */
  readonly deadline: number;
  readonly seed?: number;
  readonly options?: Readonly<Record<string, OptionValue>>;
}

export interface Solved {
  /** By column. Null where no solution was found. */
  readonly values: Float64Array | null;
  readonly objective: number;
  /** Infinity where the program is infeasible. */
  readonly bound: number;
  /** The search ended on its gap, not on a limit. */
  readonly complete: boolean;
}

export const secondsUntil = (deadline: number): number =>
  Math.min(1e9, Math.max(0.001, (deadline - Date.now()) / 1000));

/**
 * Values for every column that agree with `start`. Null where there are none. HiGHS would complete a partial start
 * itself, but in a solve of its own that gets the whole time limit again.
 */
function completed(
  highs: Highs,
  program: Program,
  { deadline }: Effort,
  start: ReadonlyMap<number, number>,
): Float64Array | null {
  if (start.size === program.columns.length) return Float64Array.from(program.columns, (_, c) => start.get(c)!);
  const columns = program.columns.map((column, c) => {
    const value = start.get(c);
    return value === undefined
      ? column
      : { ...column, lower: Math.max(column.lower, value), upper: Math.min(column.upper, value) };
  });
  return solveProgram(highs, { ...program, columns }, { nodes: 500, gap: 1e-6, deadline }).values;
}

/** One run of HiGHS, with fine columns continuous. `start` may give only some columns. */
export function solveProgram(
  highs: Highs,
  program: Program,
  effort: Effort,
  start?: ReadonlyMap<number, number>,
): Solved {
  const { columns } = program;
  const { modelStatus, solutionStatus } = highs.constants;
  if (columns.some(({ lower, upper }) => lower > upper))
    return { values: null, objective: Infinity, bound: Infinity, complete: true };
  const first = start?.size ? completed(highs, program, effort, start) : null;
  return highs.withModel((model): Solved => {
    model.options.set({
      output_flag: false,
      small_matrix_value: 1e-12,
      mip_feasibility_tolerance: 1e-7,
      mip_max_nodes: effort.nodes,
      mip_rel_gap: effort.gap,
      time_limit: secondsUntil(effort.deadline),
      random_seed: (effort.seed ?? 0) % 2 ** 31,
      ...effort.options,
    });
    model.passModel(toModelData(program));
    if (first) model.raw.setSolution({ colValue: first.map((value, c) => value / columns[c].unit) });
    // A solve that fails on numerical grounds is only a solve that found nothing.
    model.raw.run();
    const status = model.getModelStatus();
    if (status === modelStatus.infeasible)
      return { values: null, objective: Infinity, bound: Infinity, complete: true };
    const complete = status === modelStatus.optimal;
    const limits: number[] = [modelStatus.timeLimit, modelStatus.solutionLimit];
    if (!complete && !limits.includes(status)) return { values: null, objective: Infinity, bound: -Infinity, complete };
    const found = model.info.get("primal_solution_status") === solutionStatus.feasible;
    const objective = found ? model.getObjectiveValue() : Infinity;
    const branches = columns.some((column) => column.kind === "integer");
    return {
      values: found ? model.getSolution().colValue.map((value, c) => value * columns[c].unit) : null,
      objective,
      bound: branches ? Number(model.info.get("mip_dual_bound")) : complete ? objective : -Infinity,
      complete,
    };
  });
}

export interface Ranked extends Solved {
  /** Every sum in `levels` is proven to be the least. */
  readonly levelsProven: boolean;
}

/** Minimises the sum of each list of columns in turn, holding it there, and last the program's own cost. */
function solveInTurn(
  highs: Highs,
  program: Program,
  levels: readonly (readonly number[])[],
  effort: Effort,
  start?: ReadonlyMap<number, number>,
): Ranked {
  const rows = [...program.rows];
  let levelsProven = true;
  let last: Solved | undefined;
  const solveFrom = (next: Program, gap: number): Solved =>
    solveProgram(highs, next, { ...effort, gap }, last?.values ? new Map(last.values.entries()) : start);
  for (const level of levels) {
    const members = new Set(level);
    const unit = Math.min(...level.map((c) => program.columns[c].unit));
    const columns = program.columns.map((column, c) => ({ ...column, cost: members.has(c) ? 1 / unit : 0 }));
    const solved = solveFrom({ columns, rows, offset: 0 }, 0);
    if (!solved.values) return { ...(last ?? solved), bound: -Infinity, complete: false, levelsProven: false };
    levelsProven &&= solved.complete;
    last = solved;
    const upper = (solved.objective + 1e-6) * unit;
    rows.push({ name: "level", terms: level.map((c) => [c, 1]), lower: -Infinity, upper, unit, slack: 0 });
  }
  const solved = solveFrom({ ...program, rows }, effort.gap);
  return solved.values || !last
    ? { ...solved, levelsProven }
    : { ...last, bound: -Infinity, complete: false, levelsProven };
}

/** Solves with fine columns continuous, then makes them whole in a second, small program around that answer. */
export function solveWhole(
  highs: Highs,
  program: Program,
  levels: readonly (readonly number[])[],
  effort: Effort,
  start?: ReadonlyMap<number, number>,
): Ranked {
  const relaxed = solveInTurn(highs, program, levels, effort, start);
  if (!relaxed.values) return relaxed;
  const { columns } = program;
  const origin = relaxed.values.map((value, c) => (columns[c].kind === "continuous" ? value : Math.round(value)));
  const inUse = columns.filter(({ kind }, c) => kind === "fine" && relaxed.values![c] > 1e-6);
  if (inUse.length === 0) return { ...relaxed, values: origin };

  // An answer on the very edge of the half cent could fall either side of it in the exact check.
  const strict = { ...program, rows: program.rows.map((row) => ({ ...row, slack: 0.6 * row.slack })) };
  const rounding = { nodes: 200, gap: effort.gap / 10, deadline: effort.deadline, options: effort.options };
  const coarsest = inUse.reduce((least, { unit }) => Math.min(least, unit), Infinity);
  // A few of the coarsest lots will usually do. Limits that must be met exactly can take hundreds.
  for (const lots of [4, 1000]) {
    const reach = (c: number): number => {
      const { kind, unit } = columns[c];
      return kind === "fine" ? Math.min(1e6, Math.ceil(20 + unit * (1e-5 + lots / coarsest))) : 0;
    };
    const { values } = solveInTurn(highs, aroundPoint(strict, origin, reach), levels, rounding);
    if (values) return { ...relaxed, values: origin.map((value, c) => value + values[c]) };
  }
  return { ...relaxed, values: null };
}
