/** Trying every choice grades a sampler. Nothing that builds or samples a neighbourhood uses it. */
import { oncePer } from "../../book/remember";
import { actionQubits } from "../../qaoa/groups";
import { judgeOf } from "../../qaoa/judge";
import type { Neighbourhood } from "../../qaoa/neighbourhood";
import { type Choice, setCount, setsOf } from "../../quantum/expansion";

const choicesOf = ({ groups }: Neighbourhood): Choice[] =>
  groups.map((group) => ({ qubits: actionQubits(group), budget: group.budget }));

export const choiceCount = (neighbourhood: Neighbourhood): number => setCount(choicesOf(neighbourhood));

/** The cost change of the cheapest valid choice. */
export const lowestCostChange = oncePer((neighbourhood: Neighbourhood): number => {
  const judge = judgeOf(neighbourhood);
  const options = choicesOf(neighbourhood).map(setsOf);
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
});
