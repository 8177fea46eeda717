import { diagonalOf, mergeTerms, type Term } from "../quantum/polynomial";
import { project } from "../quantum/projection";
import { type Ansatz, edgesOf, freeGroup, type Group, subspaceOf, weightPenalty } from "../quantum/register";
import { statisticsOf } from "../quantum/vectors";
import type { Enumeration } from "./enumeration";
import { type Ladder, laddersOf } from "./ladder";
import type { Block, Neighbourhood } from "./neighbourhood";
import type { QuantumOptions } from "./options";

/** A neighbourhood as a problem on qubits. */
export interface Hamiltonian {
  readonly enumeration: Enumeration;
  /** In money. Under the X mixer they include the penalties that stand in for the blocks. */
  readonly hyperedges: readonly Term[];
  /** With those penalties in any case: for a QUBO solver. */
  readonly penalised: readonly Term[];

  readonly residual: number;
  readonly ladders: readonly Ladder[];
  /** The blocks, whatever the mixer. */
  readonly constraints: readonly Group[];
  /** The standard deviation of the hyperedges' energy over the blocks' subspace. */
  readonly scale: number;
  /** Its phase is the hyperedges over `scale`. */
  readonly ansatz: Ansatz;
}

/** The ways to take some of a block's actions, summed by their odds, against 1 for taking none. */
function oddsOfChange(odds: readonly number[], budget: number): number {
  const byCount = Array.from({ length: budget + 1 }, (_, count) => Number(count === 0));
  for (const odd of odds) for (let count = budget; count > 0; count--) byCount[count] += odd * byCount[count - 1];
  // Each action taken frees one idle bit, and it may be any of them.
  let [sum, ways] = [0, 1];
  for (let count = 1; count <= budget; count++) sum += byCount[count] * (ways *= (budget - count + 1) / count);
  return sum;
}

function warmOdds(
  { actions }: Neighbourhood,
  { qubits, budget }: Block,
  { warmStart, warmSpread, mixer }: QuantumOptions,
): number[] {
  if (warmStart === "dicke") return qubits.map(() => 1);
  const costs = qubits.slice(budget).map((qubit) => actions.get(qubit)!.costChange);
  const { min, deviation } = statisticsOf([0, ...costs]);
  const appeal = costs.map((cost) => (warmStart === "product" && deviation ? 1 / (1 + (cost - min) / deviation) : 1));
  let [low, high] = [0, 1000];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (
      oddsOfChange(
        appeal.map((share) => share * middle),
        budget,
      ) <
      warmSpread / (1 - warmSpread)
    )
      low = middle;
    else high = middle;
  }
  const odds = [...qubits.slice(0, budget).map(() => 1), ...appeal.map((share) => share * low)];
  // Free qubits cannot be tied together, so each takes the chance that it would have in its one-hot group.
  return mixer === "x" ? odds.map((odd) => odd / (1 / (1 - warmSpread) - odd)) : odds;
}

export function hamiltonianOf(enumeration: Enumeration, options: QuantumOptions): Hamiltonian {
  const { neighbourhood, choices, verdicts, energies } = enumeration;
  const { blocks, actions } = neighbourhood;
  const ladders = laddersOf(enumeration, options.slackBits);
  // A shortfall that a ladder penalises is not penalised twice.
  const values = energies.map((energy, at) => {
    const { onlyShort, shortAccounts, costChange } = verdicts[at];
    return onlyShort && shortAccounts.every((short) => ladders.some(({ account }) => account === short))
      ? costChange
      : energy;
  });
  const { terms, residual } = project(choices, values, options.order, options.maxHyperedges);
  const costs = mergeTerms([...terms, ...ladders.flatMap((ladder) => ladder.terms)]);

  const constraints = blocks.map(({ qubits, budget }) => ({
    qubits,
    weight: budget,
    edges: edgesOf(qubits, options.topology),
  }));
  const slack = ladders.map(({ qubits }) => freeGroup(qubits));
  const odds = [
    ...blocks.flatMap((block) => warmOdds(neighbourhood, block, options)),
    ...slack.flatMap(({ qubits }) => qubits.map(() => 1)),
  ];
  const { deviation, min, max } = statisticsOf(
    diagonalOf(costs, odds.length, subspaceOf([...constraints, ...slack]).states),
  );
  const scale = deviation > 1e-9 ? deviation : 1;
  // Above what any one action can gain, so that the lowest energy of all bitstrings is inside the subspace.
  const gainOf = (qubit: number): number =>
    costs.reduce((sum, term) => (term.qubits.includes(qubit) ? sum - Math.min(0, term.coefficient) : sum), 0);
  const penalty = Math.max(scale, (max - min) / 2, ...[...actions.keys()].map((qubit) => 1.1 * gainOf(qubit)));
  const penalised = mergeTerms([...costs, ...weightPenalty(constraints, penalty)]);
  const free = options.mixer === "x";
  const hyperedges = free ? penalised : costs;
  const groups = [...(free ? blocks.map(({ qubits }) => freeGroup(qubits)) : constraints), ...slack];
  const phase = hyperedges.map(({ qubits, coefficient }) => ({ qubits, coefficient: coefficient / scale }));
  return {
    enumeration,
    hyperedges,
    penalised,
    residual,
    ladders,
    constraints,
    scale,
    ansatz: { groups, odds, phase },
  };
}
