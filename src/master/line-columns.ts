import { addLots } from "../book/allocation";
import type { CostModel } from "../book/cost-model";
import { isWholeLots, lotsWithin, minLots } from "../book/lots";
import { Exact } from "../margin/exact";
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

export interface LineColumns {
  readonly account: number;
  readonly position: number;
  readonly before: number;
  readonly moves: readonly Move[];
}

/** The least and the most that a line may hold afterwards. */
export interface LineRange {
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

/** The amount of money that HiGHS sees as 1 in an account's rows. */
export function moneyUnit(model: CostModel, account: number): number {
  const { target, held } = model.accounts[account];
  return unitNear(Math.max(target, held, 100) / 100);
}

export function addLine(context: LineContext, account: number, { position: p, least, most }: LineRange): LineColumns {
  const { model, program, fineShare } = context;
  const position = model.book.positions[p];
  const { value, carry, eligible } = model.ratesOf(account);
  const before = model.today[account].get(p) ?? 0;
  const ticketCost = model.ticketCost[p] + context.ticketPrice;
  const id = `a${account}_p${p}`;
  const moves: Move[] = [];
  program.offset += carry[p] * before;

  const addLotMove = (kind: "pledge" | "recall", mostLots: number): void => {
    const fewest = minLots(position);
    if (mostLots < fewest) return;
    const step = kind === "pledge" ? position.lotSize : -position.lotSize;
    const lotsInUnit = Math.min(moneyUnit(model, account) / (value[p] * position.lotSize), 1e15);
    const fine = fineShare > 0 && (lotsInUnit * 100 * fineShare > 1 || mostLots > MOST_BRANCHED_LOTS);
    const unit = fine ? unitNear(Math.min(lotsInUnit, mostLots)) : 1;
    const name = `${kind}_${id}`;
    const steps = addColumn(program, name, {
      kind: fine ? "fine" : "integer",
      cost: carry[p] * step,
      upper: mostLots,
      unit,
    });
    const flag = addFlag(program, `ticket_${name}`, ticketCost);
    const flagged = (lots: number): Term[] => [
      [steps, 1],
      [flag, -lots],
    ];
    addRow(program, `most_${name}`, flagged(mostLots), { upper: 0, unit });
    if (fewest > 1) addRow(program, `least_${name}`, flagged(fewest), { lower: 0, unit });
    moves.push({ kind, steps, step, flag });
  };

  const mustGo = !eligible[p] || model.accounts[account].required === 0;
  if (!mustGo) {
    addLotMove("pledge", lotsWithin(position, most - before));
    addLotMove("recall", lotsWithin(position, before - least));
  }
  if (before > 0 && (mustGo || (least === 0 && !isWholeLots(position, before)))) {
    const cost = ticketCost - carry[p] * before;
    const flag = addColumn(program, `recall_all_${id}`, { kind: "integer", lower: mustGo ? 1 : 0, upper: 1, cost });
    moves.push({ kind: "recall-all", steps: flag, step: -before, flag });
  }
  if (moves.length > 1)
    addRow(
      program,
      `one_way_${id}`,
      moves.map(({ flag }) => [flag, 1]),
      { upper: 1 },
    );
  return { account, position: p, before, moves };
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
