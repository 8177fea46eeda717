/** Turns a function of a few qubits into hyperedges. */
import { mergeTerms, squareOf, subsetsOf, type Term, termCount } from "./polynomial";
import { dot, statisticsOf } from "./vectors";

/** Qubits of which at most `budget` are set at once. */
export interface Choice {
  readonly qubits: readonly number[];
  readonly budget: number;
}

export const setsOf = ({ qubits, budget }: Choice): number[][] =>
  Array.from({ length: budget + 1 }, (_, size) => subsetsOf(qubits, size)).flat();

/** How many sets of qubits the choices allow. */
export const setCount = (choices: readonly Choice[]): number =>
  choices.reduce((count, { qubits, budget }) => count * (1 + termCount(qubits.length, budget)), 1);

/** The sum of the terms whose qubits are all in the set. */
export function energyAt(terms: readonly Term[], set: readonly number[]): number {
  let sum = 0;
  for (const { qubits, coefficient } of terms) if (qubits.every((qubit) => set.includes(qubit))) sum += coefficient;
  return sum;
}

/**
 * Möbius inversion: the hyperedges whose sum is `valueAt(set)` at every set of qubits that the choices allow.
 * Each set's coefficient is its value less `fromSubsets`, the sum of the coefficients of its subsets. For two qubits
 * that is f(both) − f(first) − f(second) + f(neither). Where any large value will do, as for a penalty, returning
 * `fromSubsets` saves a term.
 */
export function expand(
  choices: readonly Choice[],
  valueAt: (set: readonly number[], fromSubsets: number) => number,
): Term[] {
  // In this order every set comes after its subsets.
  const sets = choices
    .map(setsOf)
    .reduce((all, own) => own.flatMap((set) => all.map((others) => [...others, ...set])), [[]]);
  const terms: Term[] = [];
  let noise = 1e-8;
  for (const qubits of sets) {
    const fromSubsets = energyAt(terms, qubits);
    const value = valueAt(qubits, fromSubsets);
    noise = Math.max(noise, 1e-11 * Math.abs(value));
    if (Math.abs(value - fromSubsets) > noise) terms.push({ qubits, coefficient: value - fromSubsets });
  }
  return terms;
}

/**
 * Replaces each term above `order` by the terms up to that order that are nearest to it in the mean square, where each
 * qubit is set with its own chance. It writes x = chance + y, and drops the products of more than `order` of the y.
 */
export function lowerOrder(terms: readonly Term[], order: number, chanceOf: (qubit: number) => number): Term[] {
  return mergeTerms(
    terms.flatMap((term) => {
      const { qubits, coefficient } = term;
      if (qubits.length <= order) return term;
      const lower: Term[] = [];
      // A subset's share is (−1)^k × C(m − size − 1, k), for a term of m qubits and k = order − size.
      for (let size = order, share = coefficient; size >= 0; size--) {
        for (const kept of subsetsOf(qubits, size)) {
          const chance = qubits.reduce(
            (product, qubit) => (kept.includes(qubit) ? product : product * chanceOf(qubit)),
            1,
          );
          lower.push({ qubits: kept, coefficient: share * chance });
        }
        share *= -(qubits.length - size) / (order - size + 1);
      }
      return lower;
    }),
  );
}

/**
 * For a function of too many qubits to expand, which follows one sum of them, such as a count of tickets: the parabola
 * in that sum that is nearest to it over some `draws` of set qubits.
 */
export function parabolaOf(
  weights: ReadonlyMap<number, number>,
  valueAt: (set: readonly number[]) => number,
  draws: readonly (readonly number[])[],
): Term[] {
  const values = draws.map(valueAt);
  const sums = draws.map((set) => set.reduce((sum, qubit) => sum + (weights.get(qubit) ?? 0), 0));
  const { mean, deviation } = statisticsOf(sums);
  const level = statisticsOf(values).mean;
  if (!deviation) return [{ qubits: [], coefficient: level }];
  // 1, u and u² − skew × u − 1 are orthogonal over the draws, so each has its own coefficient.
  const u = sums.map((sum) => (sum - mean) / deviation);
  const skew =
    dot(
      u,
      u.map((x) => x * x),
    ) / u.length;
  const bends = u.map((x) => x * x - skew * x - 1);
  const bend = dot(bends, bends) > 1e-9 ? dot(values, bends) / dot(bends, bends) : 0;
  const slope = dot(values, u) / u.length - bend * skew;
  const linear = [...weights].map(([qubit, weight]) => [qubit, weight / deviation] as const);
  return mergeTerms([
    { qubits: [], coefficient: level - bend - (slope * mean) / deviation },
    ...linear.map(([qubit, weight]) => ({ qubits: [qubit], coefficient: slope * weight })),
    ...squareOf(bend, -mean / deviation, linear),
  ]);
}
