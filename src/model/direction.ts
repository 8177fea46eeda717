/** Which way an account has to move where it may not both pledge and recall. */
import { HALF_CENT } from "../book/money";
import { groupBy } from "../tables/group";
import type { CostModel } from "./cost-model";
import { type Family, levelAt, totalsOf } from "./rows";

const MOST_STEPS = 20;

/** A hard upper limit on collateral value in one account. */
export const isOwnCap = ({ kind, sign, accounts, weights }: Family): boolean =>
  kind.is === "hard" && sign > 0 && accounts.length === 1 && !weights;

/** No recalls alone can leave an account within its own caps and bounds, and more than this above its target. */
export function surplusByRecalls(model: CostModel, account: number): number {
  const { held, target } = model.accounts[account];
  const today = model.today[account];
  const worthOf = (p: number): number => model.unitOf(account, p).value * today.get(p)!;
  const forcedOut = (p: number): number => worthOf(p) * Math.max(0, 1 - model.rangeOf(account, p).most / today.get(p)!);
  const binding = model
    .familiesOf(account)
    .filter(isOwnCap)
    .map((family) => ({ family, totals: [...totalsOf(model, family, model.today, [account]).totals.values()] }))
    .filter(({ family, totals }) => Math.max(0, ...totals) > levelAt(family, target))
    .sort((a, b) => a.totals.length - b.totals.length)
    .map(({ family }) => family);

  /** The least that must go from these lines. A group that an earlier cap divides is allowed its cap in each piece. */
  function overCaps(lines: readonly number[], [family, ...finer]: readonly Family[], cover: number): number {
    if (!family) return lines.reduce((sum, p) => sum + forcedOut(p), 0);
    const cap = levelAt(family, cover) + HALF_CENT;
    let over = 0;
    for (const [group, members] of groupBy(lines, (p) => family.groupOf[p])) {
      const worth = members.reduce((sum, p) => sum + worthOf(p), 0);
      over += Math.max(group < 0 ? 0 : worth - cap, overCaps(members, finer, cover));
    }
    return over;
  }

  // What is over the caps has to go, which lowers the caps in turn.
  const orders = [binding, ...binding.map((family) => [family])];
  let most = held;
  for (let step = 0; step < MOST_STEPS && most >= target; step++) {
    const next = held - Math.max(...orders.map((order) => overCaps([...today.keys()], order, most)));
    if (next === most) break;
    most = next;
  }
  return most - target;
}

/** Whether a one-way account has nothing that it could recall and still reach its target. */
export const mustPledge = (model: CostModel, account: number): boolean =>
  model.twoWayCost[account] === Infinity && surplusByRecalls(model, account) < 0.01;

/** Whether a one-way account has a surplus, and no row or bound that a pledge could help with. */
export function onlyRecalls(model: CostModel, account: number): boolean {
  const { held, target } = model.accounts[account];
  if (model.twoWayCost[account] < Infinity || held <= target || model.overLimit[account]) return false;
  const mayDiluteForOthers = model
    .familiesOf(account)
    .some(({ accounts, share, sign }) => accounts.length > 1 && (share > 0 || sign < 0));
  const hasToGrow = (p: number): boolean => model.rangeOf(account, p).least > (model.today[account].get(p) ?? 0);
  return !mayDiluteForOthers && !model.linesOf(account).some(hasToGrow) && surplusByRecalls(model, account) >= 0.01;
}
