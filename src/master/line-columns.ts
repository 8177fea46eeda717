import { addLots } from "../book/allocation";
import { isWholeLots, lotsMoved, roundDown, roundUp, stepsOf } from "../book/lots";
import { Exact } from "../margin/exact";
import type { CostModel } from "../model/cost-model";
import type { Unit } from "../model/unit-rates";
import { addColumn, addFlag, addRow, type Program, type Term, unitNear } from "./program";

/** One way to change a line. */
export interface Move {
  readonly kind: "pledge" | "recall" | "recall-all";
  /** The column that counts its steps. For `recall-all`, the same as `flag`. */
  readonly steps: number;
  /** The change in quantity for one step. */
  readonly step: number;
  /** The column that is 1 where it is a ticket. */
  readonly flag: number;
}

export interface LineColumns extends Unit {
  readonly account: number;
  readonly position: number;
  readonly before: number;
  /** The most that its moves let it hold. */
  readonly most: number;
  readonly moves: readonly Move[];
}

/** A line of a program, with the least and the most that it may hold there. The model's own bounds hold as well. */
export interface OfferedLine {
  readonly position: number;
  readonly least: number;
  readonly most: number;
}

export interface LineContext {
  readonly model: CostModel;
  readonly program: Program;
  /** A lot worth less than this share of its account is fine. 0 keeps all lots whole, however many. */
  readonly fineShare: number;
  readonly ticketPrice: number;
}

const MOST_BRANCHED_LOTS = 1e6;

/** The amount of money that HiGHS sees as 1 in the rows of these accounts. */
export function moneyUnit(model: CostModel, ...accounts: readonly number[]): number {
  const sizes = accounts.map((account) => Math.max(model.accounts[account].target, model.accounts[account].held));
  return unitNear(Math.max(...sizes, 100) / 100);
}

export function addLine(context: LineContext, account: number, offered: OfferedLine): LineColumns {
  const { model, program, fineShare } = context;
  const p = offered.position;
  const unit = model.unitOf(account, p);
  const steps = stepsOf(model.book.positions[p], model.today[account].get(p) ?? 0);
  const { before, lot, minLots } = steps;
  const bounds = model.rangeOf(account, p);
  const least = Math.max(bounds.least, roundUp(steps, offered.least));
  const most = Math.min(bounds.most, roundDown(steps, offered.most));
  const ticketCost = model.ticketCost[p] + context.ticketPrice;
  const id = `a${account}_p${p}`;
  const moves: Move[] = [];
  program.offset += unit.carry * before;

  const addLotMove = (kind: "pledge" | "recall", neededLots: number, mostLots: number): void => {
    const fewest = Math.max(minLots, neededLots);
    if (mostLots < fewest) return;
    const step = kind === "pledge" ? lot : -lot;
    const lotsInUnit = Math.min(moneyUnit(model, account) / (unit.value * lot), 1e15);
    const fine = fineShare > 0 && (lotsInUnit * 100 * fineShare > 1 || mostLots > MOST_BRANCHED_LOTS);
    const scale = fine ? unitNear(Math.min(lotsInUnit, mostLots)) : 1;
    const name = `${kind}_${id}`;
    const column = { kind: fine ? "fine" : "integer", cost: unit.carry * step, upper: mostLots, unit: scale } as const;
    const count = addColumn(program, name, column);
    const flag = addFlag(program, `ticket_${name}`, ticketCost);
    const flagged = (lots: number): Term[] => [
      [count, 1],
      [flag, -lots],
    ];
    addRow(program, `most_${name}`, flagged(mostLots), { upper: 0, unit: scale });
    if (fewest > 1) addRow(program, `least_${name}`, flagged(fewest), { lower: 0, unit: scale });
    moves.push({ kind, steps: count, step, flag });
  };

  const mustGo = before > 0 && bounds.most === 0;
  addLotMove("pledge", lotsMoved(steps, least), lotsMoved(steps, most));
  if (bounds.most > 0) {
    // Whole lots may not reach 0, so recalls in lots end at the last step above it.
    const lowest = least > 0 || isWholeLots(steps) ? least : roundUp(steps, Number.MIN_VALUE);
    addLotMove("recall", -lotsMoved(steps, bounds.most < before ? bounds.most : before), -lotsMoved(steps, lowest));
  }
  if (before > 0 && (mustGo || (least === 0 && !isWholeLots(steps)))) {
    const cost = ticketCost - unit.carry * before;
    const flag = addColumn(program, `recall_all_${id}`, { kind: "integer", lower: mustGo ? 1 : 0, upper: 1, cost });
    moves.push({ kind: "recall-all", steps: flag, step: -before, flag });
  }
  const mustMove = !mustGo && (bounds.least > before || bounds.most < before);
  if (moves.length > 1 || mustMove) {
    const flags = moves.map(({ flag }): Term => [flag, 1]);
    addRow(program, `one_way_${id}`, flags, { lower: mustMove ? 1 : -Infinity, upper: 1 });
  }
  return { ...unit, account, position: p, before, most: Math.max(before, most), moves };
}

/** The line's change in quantity, times `scale`, as terms of a row. */
export const changeTerms = (line: LineColumns, scale: number): Term[] =>
  scale === 0 ? [] : line.moves.map(({ steps, step }) => [steps, step * scale]);

export function quantityAfter(line: LineColumns, values: ArrayLike<number>): number {
  let after = line.before;
  for (const { kind, steps, step } of line.moves) {
    const count = Math.round(values[steps]);
    if (count !== 0) after = kind === "recall-all" ? 0 : addLots(after, count, step);
  }
  return after;
}

/** Sets the line's columns so that it holds `after`. False where no whole number of any move gives that. */
export function setQuantity(line: LineColumns, after: number, values: Map<number, number>): boolean {
  const change = new Exact(after).minus(line.before);
  const chosen = line.moves.find(({ kind, step }) =>
    kind === "recall-all" ? after === 0 : change.times(step).gt(0) && change.mod(step).isZero(),
  );
  const whole = after === 0 ? line.moves.find(({ kind }) => kind === "recall-all") : undefined;
  for (const move of line.moves) {
    const used = move === (whole ?? chosen);
    values.set(move.flag, Number(used));
    values.set(move.steps, used ? change.div(move.step).toNumber() : 0);
  }
  return change.isZero() || chosen !== undefined;
}
