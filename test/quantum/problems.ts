import { randomOf } from "../../src/quantum/random";
import { edgesOf } from "../../src/quantum/register";

export const range = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);
export const bitsOf = (state, count) => range(count).map((qubit) => (state >> qubit) & 1);
export const group = (qubits, weight, topology = "ring") => ({ qubits, weight, edges: edgesOf(qubits, topology) });

/** Random terms of orders 0 to 4, so that no two qubits are alike. */
export function randomTerms(qubits, count, seed) {
  const random = randomOf(seed);
  return range(count).map((at) => ({
    qubits: [...new Set(range(at % 5).map(() => Math.floor(qubits * random())))],
    coefficient: 2 * random() - 1,
  }));
}

export function randomAnsatz(groups, seed = 1) {
  const qubits = groups.flatMap((each) => each.qubits).length;
  const random = randomOf(seed);
  return { groups, odds: range(qubits).map(() => 0.2 + random()), phase: randomTerms(qubits, 15, seed) };
}

/** Whether every group that keeps a weight has that many bits set. */
export const inSubspace = (groups, state) =>
  groups.every(
    ({ qubits, weight }) => weight === null || qubits.filter((qubit) => (state >> qubit) & 1).length === weight,
  );
