/** The relaxation with no cost but a shortfall: whether a book can be covered at all, and with how little cash. */
import type { Highs } from "highs";
import { isCash } from "../book/eligibility";
import type { CostModel } from "../model/cost-model";
import { OVER_LIMIT_FAULT } from "../model/score";
import { type Relaxed, type RelaxOptions, solveRelaxation } from "./relaxation";
import type { Aim } from "./relaxation-lp";

/** The price of a unit of shortfall. HiGHS's tolerance on prices is small beside it. */
export const SHORTFALL_PRICE = 1e-3;
/** The price of a unit of cash, as a share of that. A unit of cash covers far more than this in any account. */
const CASH_SHARE = 1e-3;
/** HiGHS keeps a row only to about this share of the targets. */
const ROW_TOLERANCE = 1e-9;

const COVER: Aim = {
  costWeight: 0,
  faultWeight: (level) => (level < OVER_LIMIT_FAULT ? 100 : 1) * SHORTFALL_PRICE,
};

export interface RelaxedCover extends Relaxed {
  /** What it leaves uncovered in all. */
  readonly shortfall: number;
  /** No allocation that keeps the rules and strips no account leaves less. */
  readonly leastShortfall: number;
  /** No allocation covers every account within the rules. */
  readonly impossible: boolean;
}

/** The least shortfall in all, whatever the priorities. The model must have no reserves. Null where time ran out first. */
export function relaxCover(highs: Highs, model: CostModel, options: RelaxOptions): RelaxedCover | null {
  const relaxed = solveRelaxation(highs, model, COVER, options);
  if (!relaxed) return null;
  const targets = model.open.reduce((sum, account) => sum + model.accounts[account].target, 0);
  const leastShortfall = relaxed.least / SHORTFALL_PRICE;
  return {
    ...relaxed,
    leastShortfall,
    shortfall: relaxed.short.reduce((sum, amount) => sum + amount, 0),
    impossible: leastShortfall > 0.01 + ROW_TOLERANCE * targets,
  };
}

/**
 * The least market value of cash that is pledged in covering as much as can be covered. Each cash position is taken to
 * be without end, so the figure may pass the cash that is held. Null where time ran out first.
 */
export function leastCash(highs: Highs, model: CostModel, options: RelaxOptions): number | null {
  const { book, accounts, today } = model;
  const worth = book.positions.map((position) =>
    isCash(position) ? (position.price.amount * book.fx[position.currency]) / position.price.per : 0,
  );
  const plenty = 10 * accounts.reduce((sum, { target }) => sum + target, 0);
  const stock = model.stock.map((held, p) => (worth[p] ? Math.max(0, held) + plenty / worth[p] : held));
  const pledgeCost = Float64Array.from(worth, (unit) => unit * CASH_SHARE * SHORTFALL_PRICE);
  const relaxed = solveRelaxation(highs, { ...model, stock }, { ...COVER, pledgeCost }, options);
  if (!relaxed || relaxed.cautiousPrices) return null;
  let cash = 0;
  for (const account of model.open) {
    for (const [p, quantity] of relaxed.flows[account])
      cash += worth[p] * Math.max(0, quantity - (today[account].get(p) ?? 0));
  }
  return cash;
}
