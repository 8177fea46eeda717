/** What a neighbourhood's actions do to the lines that they move, alone or together. */
import { exactQuantity } from "../book/lots";
import { remember } from "../book/remember";
import type { Evaluator } from "../model/evaluator";
import type { LineState } from "../model/running-totals";
import { evaluatorOn } from "./local-evaluator";
import type { Neighbourhood } from "./neighbourhood";

export interface MovedLine {
  readonly line: LineState;
  /** What it holds at the neighbourhood's start. */
  readonly start: number;
  /** By qubit: what it holds after that action alone. */
  readonly after: Map<number, number>;
}

/** The evaluator stands at the neighbourhood's start. */
export function movedLines({ model, start, actions }: Neighbourhood): { evaluator: Evaluator; lines: MovedLine[] } {
  const evaluator = evaluatorOn(
    model,
    start,
    [...actions.values()].flatMap(({ lines }) => lines.map(({ account }) => account)),
  );
  const moved = new Map<LineState, MovedLine>();
  for (const [qubit, { lines }] of actions) {
    for (const { account, position, after } of lines) {
      const line = evaluator.line(evaluator.account(account), position);
      remember(moved, line, () => ({ line, start: line.quantity, after: new Map() })).after.set(qubit, after);
    }
  }
  return { evaluator, lines: [...moved.values()] };
}

/** The binary error that a sum of a line's quantities may carry. */
export const errorOf = ({ line, start }: MovedLine): number =>
  1e-9 * line.lot + 1e-14 * Math.max(start, line.before, line.stock.total);

/** The changes of several actions add up, which may leave a quantity that the line cannot hold. */
export function quantityAfter(moved: MovedLine, taken: readonly number[]): number {
  const { line, start, after } = moved;
  let [quantity, movers] = [start, 0];
  for (const qubit of taken) {
    const alone = after.get(qubit);
    if (alone !== undefined) quantity = movers++ ? quantity + alone - start : alone;
  }
  if (movers < 2) return quantity;
  return [0, exactQuantity(line, quantity)].find((exact) => Math.abs(exact - quantity) <= errorOf(moved)) ?? quantity;
}
