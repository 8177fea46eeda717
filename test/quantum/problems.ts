import { randomOf } from "../../src/quantum/random";
import { edgesOf } from "../../src/quantum/register";
import { bitstringAt } from "../../src/quantum/subspace";
import { probabilitiesOfQasm } from "../support/qasm";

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

export const probabilitiesByBitstring = (simulator, angles) =>
  new Map([...simulator.probabilities(angles)].map((p, at) => [bitstringAt(simulator.subspace, at), p]));

/** Over all bitstrings, so also that the program puts nothing outside the subspace. */
export function expectSameDistribution(program, simulator, angles) {
  const ours = probabilitiesByBitstring(simulator, angles);
  const errors = probabilitiesOfQasm(program).map(
    (p, state) => p - (ours.get(bitsOf(state, simulator.subspace.width).join("")) ?? 0),
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
}
