import type { CostModel } from "./cost-model";
import { capOf, groupValues } from "./score";

/** Whether an account that may not substitute has nothing that it could recall and still reach its target. */
export function mustPledge(model: CostModel, account: number): boolean {
  const { agreement, held, target, limits } = model.accounts[account];
  if (agreement.substitutionAllowed) return false;
  // Recalls only lower the caps, so what is over them today is the least that would have to go.
  const overCaps = limits.map(({ index, groupOf }) => {
    const cap = capOf(model, account, index, held);
    return [...groupValues(model, account, model.today[account], groupOf)].reduce(
      (sum, value) => sum + Math.max(0, value - cap),
      0,
    );
  });
  return held - Math.max(0, ...overCaps) < target + 0.01;
}
