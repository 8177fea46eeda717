import { calculate, followSlowly } from "../runtime";

/**
 * The actions of one QAOA neighbourhood of the book, a row for each qubit.
 * @customfunction ACTIONS
 * @param [n] The neighbourhood's size in qubits. By default 16.
 * @param [seed] Another seed may choose another neighbourhood. By default 1.
 */
export function actions(n: unknown, seed: unknown, invocation: CustomFunctions.StreamingInvocation<unknown[][]>): void {
  followSlowly("actions", [n, seed], invocation);
}

/**
 * The hyperedges of that neighbourhood's cost, each with its meaning.
 * @customfunction HAMILTONIAN
 * @param [n] The neighbourhood's size in qubits. By default 16.
 * @param [k] The most qubits in one term, from 2 to 4. By default 4.
 * @param [seed] Another seed may choose another neighbourhood. By default 1.
 * @param [term] Shows one component only: a cost term such as "concentration", or "penalty". By default their sum.
 */
export function hamiltonian(
  n: unknown,
  k: unknown,
  seed: unknown,
  term: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  followSlowly("hamiltonian", [n, k, seed, term], invocation);
}

/**
 * The Pauli-Z form of a range of terms, by x = (1 - Z) / 2.
 * @customfunction PAULI
 * @param terms A range of terms such as "x0 x3" with their coefficients, for example the result of CRHO.HAMILTONIAN.
 */
export function pauli(terms: unknown[][]): Promise<unknown[][]> {
  return calculate("pauli", [terms]);
}

/**
 * The energy of a bitstring under a range of terms, in bits or in Pauli-Z form.
 * @customfunction ENERGY
 * @param terms A range of terms such as "x0 x3" with their coefficients, for example the result of CRHO.HAMILTONIAN.
 * @param bitstring Text such as "0110" with qubit 0 on the left, or a range of 0s and 1s.
 */
export function energy(terms: unknown[][], bitstring: unknown[][]): Promise<unknown[][]> {
  return calculate("energy", [terms, bitstring]);
}

/**
 * T(N, K): the most terms that N qubits can have up to order K, the constant aside.
 * @customfunction TERMCOUNT
 * @param n The number of qubits.
 * @param k The highest order.
 */
export function termcount(n: unknown, k: unknown): Promise<unknown[][]> {
  return calculate("termcount", [n, k]);
}
