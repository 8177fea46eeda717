/** Trying every choice grades a sampler. Nothing that builds or samples a neighbourhood uses it. */
import { actionQubits } from "../../qaoa/groups";
import { judgeOf } from "../../qaoa/judge";
import type { Neighbourhood } from "../../qaoa/neighbourhood";
import { type Choice, setCount, setsOf } from "../../quantum/expansion";

const MOST_CHOICES = 2_000_000;
const known = new WeakMap<Neighbourhood, number | null>();

function enumerate(neighbourhood: Neighbourhood): number | null {
  const choices = neighbourhood.groups.map((group): Choice => ({ qubits: actionQubits(group), budget: group.budget }));
  if (setCount(choices) > MOST_CHOICES) return null;
  const judge = judgeOf(neighbourhood);
  const options = choices.map(setsOf);
  let lowest = 0;
  const visit = (group: number, taken: readonly number[]): void => {
    if (group < options.length) for (const option of options[group]) visit(group + 1, [...taken, ...option]);
    else if (judge.costChange(taken) < lowest) {
      const { rejection, costChange } = judge.verdictOn(taken);
      if (!rejection) lowest = Math.min(lowest, costChange);
    }
  };
  visit(0, []);
  return lowest;
}

/** The cost change of the cheapest valid choice. Null where there are too many choices to try. */
export function lowestCostChange(neighbourhood: Neighbourhood): number | null {
  if (!known.has(neighbourhood)) known.set(neighbourhood, enumerate(neighbourhood));
  return known.get(neighbourhood)!;
}
