/** Where the master mixes plans that differ on a line, each side of the mix is bounded apart. That closes in on the optimum of a small book. */
import { setLine } from "../../book/allocation";
import { exactQuantity, roundDown, roundUp, stepsOf } from "../../book/lots";
import type { Allocation } from "../../book/types";
import { isFaultless, scoreAllocation } from "../../model/score";
import { groupBy } from "../../tables/group";
import type { Share } from "./column-master";
import { changeOf } from "./columns";
import type { Couplings } from "./couplings";
import type { Converged, Decisions, Decomposition } from "./decomposition";

export interface Branching {
  readonly nodes: number;
  /** The cost of a valid plan. */
  readonly incumbent: number;
  /** A node this close to the best plan is not split. */
  readonly tolerance: number;
  readonly deadline: number;
}

interface Node extends Converged {
  readonly decisions: Decisions;
}

const ROUNDS_PER_NODE = 8;
/** A decision can move prices far, so each node starts with at least this reach. */
const LEAST_REACH = 0.3;

/** The mix as holdings, in no whole lots. */
export function flowsOf({ start }: Couplings, mix: readonly Share[]): Allocation {
  const flows = start.map((holdings) => new Map(holdings));
  for (const { column, share } of mix) {
    for (const [p, change] of column.changes)
      flows[column.account].set(p, (flows[column.account].get(p) ?? 0) + share * change);
  }
  return flows;
}

/** Each account's largest share of the mix, with a line between two lots taken to the one that gives more cover. */
function planOf(couplings: Couplings, mix: readonly Share[]): Allocation {
  const { model } = couplings;
  const largest = [...groupBy(mix, ({ column }) => column.account).values()].map((own) =>
    own.reduce((a, b) => (b.share > a.share ? b : a)),
  );
  return flowsOf(
    couplings,
    largest.map(({ column }) => ({ column, share: 1 })),
  ).map((flows, account) => {
    const holdings = new Map<number, number>();
    for (const [p, quantity] of flows) {
      const steps = stepsOf(model.book.positions[p], model.today[account].get(p) ?? 0);
      const [below, above] = [roundDown(steps, quantity), roundUp(steps, quantity)];
      setLine(holdings, p, exactQuantity(steps, quantity - below < 0.01 * (above - below) ? below : above));
    }
    return holdings;
  });
}

/** Two sets of decisions that between them leave out no plan, split on the line where the mix is furthest from one plan. */
function split({ model, start }: Couplings, { decisions, mix, center }: Node, rate: number): Decisions[] {
  let worst = { spread: 0, account: 0, p: 0, mean: 0 };
  for (const [account, own] of groupBy(mix, ({ column }) => column.account)) {
    for (const p of new Set(own.flatMap(({ column }) => column.changes.map(([p]) => p)))) {
      const mean = own.reduce((sum, { column, share }) => sum + share * changeOf(column, p), 0);
      const distance = own.reduce((sum, { column, share }) => sum + share * Math.abs(changeOf(column, p) - mean), 0);
      const spread = distance * (center.prices[p] + rate * model.unitOf(account, p).value);
      if (spread > worst.spread) worst = { spread, account, p, mean };
    }
  }
  const { spread, account, p, mean } = worst;
  if (spread < 1e-6) return [];
  const steps = stepsOf(model.book.positions[p], model.today[account].get(p) ?? 0);
  const from = start[account].get(p) ?? 0;
  const below = roundDown(steps, from + mean);
  const above = roundUp(steps, below + 1e-3 * Math.min(steps.lot, steps.before % steps.lot || steps.lot));
  const [low, high] = decisions.get(account)?.get(p) ?? [-Infinity, Infinity];
  if (below - from < low || above - from > high || above <= below) return [];
  const sides = [
    [low, below - from],
    [above - from, high],
  ] as const;
  return sides.map((range) => new Map(decisions).set(account, new Map(decisions.get(account)).set(p, range)));
}

/** A bound for the whole book, and a plan where it met one that is cheaper than the incumbent. */
export function branchAndPrice(
  decomposition: Decomposition,
  root: Converged,
  { nodes, incumbent, tolerance, deadline }: Branching,
): { bound: number; allocation: Allocation | null } {
  const { couplings, rate } = decomposition;
  const open: Node[] = [{ ...root, decisions: new Map() }];
  let [best, allocation]: [number, Allocation | null] = [incumbent, null];
  // The lowest bound of the nodes that could not be split.
  let unsplit = Infinity;
  for (
    let count = 0;
    count < nodes && open.length > 0 && open[0].bound < best - tolerance && Date.now() < deadline;
    count++
  ) {
    const node = open.shift()!;
    const sides = split(couplings, node, rate);
    if (sides.length === 0) unsplit = Math.min(unsplit, node.bound);
    for (const decisions of sides) {
      const from = { prices: node.center.prices, reach: Math.max(LEAST_REACH, Math.min(1, node.center.reach)) };
      const solved = decomposition.converge(decisions, from, {
        most: ROUNDS_PER_NODE,
        tolerance,
        enough: best - tolerance,
        deadline,
      });
      const plan = solved.mix.length ? planOf(couplings, solved.mix) : null;
      const score = plan && scoreAllocation(couplings.model, plan);
      if (isFaultless(score) && score!.cost < best) [best, allocation] = [score!.cost, plan];
      open.push({ ...solved, decisions, bound: Math.max(node.bound, solved.bound) });
    }
    open.sort((a, b) => a.bound - b.bound);
  }
  return { bound: Math.min(unsplit, open[0]?.bound ?? Infinity), allocation };
}
