import { statisticsOf } from "../quantum/vectors";
import type { ActionGroup } from "./groups";
import type { Neighbourhood } from "./neighbourhood";
import type { QuantumOptions } from "./options";

/** The summed odds of all ways to exchange some of `budget` set bits for other bits, against 1 for exchanging none. */
function oddsOfChange(odds: readonly number[], budget: number): number {
  const byCount = Array.from({ length: budget + 1 }, (_, count) => Number(count === 0));
  for (const odd of odds) for (let count = budget; count > 0; count--) byCount[count] += odd * byCount[count - 1];
  // Each bit that is set clears one of the others, and it may be any of them.
  let [sum, ways] = [0, 1];
  for (let count = 1; count <= budget; count++) sum += byCount[count] * (ways *= (budget - count + 1) / count);
  return sum;
}

function groupOdds(
  { actions }: Neighbourhood,
  { qubits, budget }: ActionGroup,
  { warmStart, warmSpread, mixer }: QuantumOptions,
  incumbent: string,
): number[] {
  if (warmStart === "dicke") return qubits.map(() => 1);
  const costs = qubits.map((qubit) => actions.get(qubit)?.costChange ?? 0);
  const { min, deviation } = statisticsOf(costs);
  const appeal = costs.map((cost) => (warmStart === "product" && deviation ? 1 / (1 + (cost - min) / deviation) : 1));
  const others = appeal.filter((_, at) => incumbent[qubits[at]] === "0");
  // Bisection finds the factor on the appeals that puts the spread off the incumbent.
  let [low, high] = [0, 1000];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    const change = oddsOfChange(
      others.map((share) => share * middle),
      budget,
    );
    if (change < warmSpread / (1 - warmSpread)) low = middle;
    else high = middle;
  }
  const odds = qubits.map((qubit, at) => (incumbent[qubit] === "1" ? 1 : appeal[at] * low));
  // Free qubits cannot be tied together, so each takes the chance that it would have in its one-hot group.
  return mixer === "x" ? odds.map((odd) => odd / (1 / (1 - warmSpread) - odd)) : odds;
}

/** By qubit: the odds of a first state that leans to the bitstring `incumbent`. A slack bit has even odds. */
export function warmOdds(neighbourhood: Neighbourhood, options: QuantumOptions, incumbent: string): number[] {
  const odds = neighbourhood.groups.flatMap((group) => groupOdds(neighbourhood, group, options, incumbent));
  return [...incumbent].map((_, qubit) => odds[qubit] ?? 1);
}
