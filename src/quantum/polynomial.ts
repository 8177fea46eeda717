/** A coefficient times the product of its qubits: as bits in a hypergraph, as Z operators in the Pauli form. */
export interface Term {
  readonly qubits: readonly number[];
  readonly coefficient: number;
}

const CONSTANT = { x: "constant", Z: "I" };

/** A product of bits, `x0 x3`, or of Pauli operators, `Z0 Z3`. */
export const termText = (letter: keyof typeof CONSTANT, qubits: readonly number[]): string =>
  qubits.map((qubit) => letter + qubit).join(" ") || CONSTANT[letter];

export function byOrder(a: Term, b: Term): number {
  const differing = a.qubits.findIndex((qubit, at) => qubit !== b.qubits[at]);
  return a.qubits.length - b.qubits.length || (differing < 0 ? 0 : a.qubits[differing] - b.qubits[differing]);
}

/** Adds up terms on the same qubits and drops those that cancel. The lowest order comes first. */
export function mergeTerms(terms: readonly Term[]): Term[] {
  const merged = new Map<string, { qubits: number[]; coefficient: number; size: number }>();
  for (const term of terms) {
    const qubits = [...new Set(term.qubits)].sort((a, b) => a - b);
    const key = qubits.join();
    const sum = merged.get(key) ?? { qubits, coefficient: 0, size: 0 };
    sum.coefficient += term.coefficient;
    sum.size += Math.abs(term.coefficient);
    merged.set(key, sum);
  }
  return [...merged.values()]
    .filter(({ coefficient, size }) => Math.abs(coefficient) > 1e-14 * size)
    .map(({ qubits, coefficient }) => ({ qubits, coefficient }))
    .sort(byOrder);
}

/** Substitutes x = (1 − Z) / 2. */
export function toPauli(hyperedges: readonly Term[]): Term[] {
  return mergeTerms(
    mergeTerms(hyperedges).flatMap(({ qubits, coefficient }) =>
      qubits.reduce<Term[]>(
        (terms, qubit) =>
          terms.flatMap((term) => [
            { qubits: term.qubits, coefficient: term.coefficient / 2 },
            { qubits: [...term.qubits, qubit], coefficient: -term.coefficient / 2 },
          ]),
        [{ qubits: [], coefficient }],
      ),
    ),
  );
}

/** The hypergraph's value where `bits[i]` is qubit i. */
export function energyOf(hyperedges: readonly Term[], bits: ArrayLike<number>): number {
  return hyperedges.reduce(
    (sum, { qubits, coefficient }) => (qubits.every((qubit) => bits[qubit]) ? sum + coefficient : sum),
    0,
  );
}

/** T(N, K): how many sets of 1 to K out of N qubits there are. */
export function termCount(n: number, k: number): number {
  let [count, choices] = [0, 1];
  for (let order = 1; order <= Math.min(n, k); order++) count += choices = (choices * (n - order + 1)) / order;
  return count;
}

/** weight × (constant + Σ coefficient × bit)². */
export function squareOf(
  weight: number,
  constant: number,
  linear: readonly (readonly [qubit: number, coefficient: number])[],
): Term[] {
  const parts: Term[] = [
    { qubits: [], coefficient: constant },
    ...linear.map(([qubit, coefficient]) => ({ qubits: [qubit], coefficient })),
  ];
  return mergeTerms(
    parts.flatMap((a) =>
      parts.map((b) => ({ qubits: [...a.qubits, ...b.qubits], coefficient: weight * a.coefficient * b.coefficient })),
    ),
  );
}

/** Every way to take `size` of the items, each in the items' own order. */
export function subsetsOf(items: readonly number[], size: number): number[][] {
  const subsets: number[][] = [];
  const extend = (taken: number[], from: number): void => {
    if (taken.length === size) subsets.push(taken);
    else for (let at = from; at <= items.length - size + taken.length; at++) extend([...taken, items[at]], at + 1);
  };
  extend([], 0);
  return subsets;
}
