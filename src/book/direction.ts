import type { CostModel } from "./cost-model";
import { capOf, groupValues } from "./score";

/** The most that an account could hold above its target, within its limits, without a pledge. */
export function surplusByRecalls(model: CostModel, account: number): number {
  const { held, target, limits } = model.accounts[account];
  // Recalls only lower the caps, so what is over them today is the least that would have to go.
  const overCaps = limits.map(({ index, groupOf }) => {
    const cap = capOf(model, account, index, held);
    return [...groupValues(model, account, model.today[account], groupOf)].reduce(
      (sum, value) => sum + Math.max(0, value - cap),
      0,
    );
  });
  return held - Math.max(0, ...overCaps) - target;
}

/** Whether an account that may not substitute has nothing that it could recall and still reach its target. */
export const mustPledge = (model: CostModel, account: number): boolean =>
  !model.accounts[account].agreement.substitutionAllowed && surplusByRecalls(model, account) < 0.01;

/** Whether an account that may not substitute has a surplus and breaks no limit, so that it has no need of a pledge. */
export function onlyRecalls(model: CostModel, account: number): boolean {
  const { agreement, held, target } = model.accounts[account];
  return !agreement.substitutionAllowed && held > target && surplusByRecalls(model, account) === held - target;
}
