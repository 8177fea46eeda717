/** The one place where a quantity is rounded to what a movement allows. */
import { Exact } from "../margin/exact";
import { addLots } from "./allocation";
import type { Position } from "./types";

/** The quantities that a line can end at: 0, `before`, or `before` plus or minus at least `minLots` whole lots. */
export interface Steps {
  readonly before: number;
  readonly lot: number;
  readonly minLots: number;
}

export function stepsOf({ minQuantity, lotSize }: Position, before: number): Steps {
  return { before, lot: lotSize, minLots: Math.max(1, Math.ceil((minQuantity / lotSize) * (1 - 1e-15))) };
}

/** Lots of binary error that are forgiven, so that 0.1 + 0.2 holds three lots of 0.1. */
const slack = (steps: Steps, quantity: number): number =>
  1e-9 + (2e-15 * (Math.abs(quantity) + steps.before)) / steps.lot;

/** The most that a line can end at without passing `quantity`. */
export function roundDown(steps: Steps, quantity: number): number {
  const { before, lot, minLots } = steps;
  const lots = Math.floor((quantity - before) / lot + slack(steps, quantity));
  if (lots >= 0) return lots < minLots ? before : before + lots * lot;
  const left = before + Math.min(lots, -minLots) * lot;
  return left > 1e-14 * before ? left : 0;
}

/** The least that a line can end at without falling under `quantity`. */
export function roundUp(steps: Steps, quantity: number): number {
  if (quantity <= 0) return 0;
  const { before, lot, minLots } = steps;
  const lots = Math.ceil((quantity - before) / lot - slack(steps, quantity));
  if (lots <= 0) return -lots < minLots ? before : before + lots * lot;
  return before + Math.max(lots, minLots) * lot;
}

/** The lots moved, negative for a recall, where a line ends at a rounded `quantity`. */
export const lotsMoved = ({ before, lot }: Steps, quantity: number): number => Math.round((quantity - before) / lot);

/** A rounded quantity as its exact decimal, without the binary error of the rounding. */
export function exactQuantity(steps: Steps, quantity: number): number {
  if (quantity === 0 || quantity === Infinity) return quantity;
  return Math.max(0, addLots(steps.before, lotsMoved(steps, quantity), steps.lot));
}

/** Whether recalling all of a line is an ordinary movement, and not only allowed for being the whole line. */
export function isWholeLots({ before, lot, minLots }: Steps): boolean {
  const whole = Number.isInteger(lot) ? before % lot === 0 : new Exact(before).mod(lot).isZero();
  return whole && Math.round(before / lot) >= minLots;
}
