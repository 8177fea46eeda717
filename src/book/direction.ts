import { groupBy } from "../tables/group";
import type { CostModel } from "./cost-model";
import type { Grouping } from "./limits";
import { HALF_CENT } from "./rules";
import { capOf, groupValues } from "./score";

const MOST_STEPS = 20;

/** No recalls alone can leave an account within its limits and more than this above its target. */
export function surplusByRecalls(model: CostModel, account: number): number {
  const { held, target, limits } = model.accounts[account];
  const today = model.today[account];
  const { value } = model.ratesOf(account);
  const valuesUnder = ({ groupOf }: Grouping): number[] => [...groupValues(model, account, today, groupOf)];
  const binding = limits
    .filter((limit) => Math.max(0, ...valuesUnder(limit)) > capOf(model, account, limit.index, target))
    .sort((a, b) => valuesUnder(a).length - valuesUnder(b).length);

  /** The least that must go from these lines. A group that an earlier limit divides is allowed its cap in each piece. */
  function overCaps(lines: readonly number[], [limit, ...finer]: readonly Grouping[], covered: number): number {
    if (!limit) return 0;
    const cap = capOf(model, account, limit.index, covered) + HALF_CENT;
    let over = 0;
    for (const [group, members] of groupBy(lines, (p) => limit.groupOf[p])) {
      const worth = members.reduce((sum, p) => sum + value[p] * today.get(p)!, 0);
      over += Math.max(group < 0 ? 0 : worth - cap, overCaps(members, finer, covered));
    }
    return over;
  }

  // What is over the caps has to go, which lowers the caps in turn.
  const orders = [binding, ...binding.map((limit) => [limit])];
  let most = held;
  for (let step = 0; step < MOST_STEPS && most >= target; step++) {
    const next = held - Math.max(...orders.map((order) => overCaps([...today.keys()], order, most)));
    if (next === most) break;
    most = next;
  }
  return most - target;
}

/** Whether an account that may not substitute has nothing that it could recall and still reach its target. */
export const mustPledge = (model: CostModel, account: number): boolean =>
  !model.accounts[account].agreement.substitutionAllowed && surplusByRecalls(model, account) < 0.01;

/** Whether an account that may not substitute has a surplus and breaks no limit, so that it has no need of a pledge. */
export function onlyRecalls(model: CostModel, account: number): boolean {
  const { agreement, held, target } = model.accounts[account];
  return !agreement.substitutionAllowed && held > target && surplusByRecalls(model, account) === held - target;
}
