import { annealerOf } from "../../src/quantum/annealing";
import { energyAt, expand, lowerOrder, parabolaOf, setsOf } from "../../src/quantum/expansion";
import { energyOf, mergeTerms, termCount, toPauli } from "../../src/quantum/polynomial";
import { quadratise, quboText } from "../../src/quantum/qubo";
import { randomOf } from "../../src/quantum/random";
import { freeGroup } from "../../src/quantum/register";
import { bitstringAt, diagonalOf, subspaceOf } from "../../src/quantum/subspace";
import { bitsOf, group, randomTerms, range } from "./problems";

/** The product of the qubits' Z at a state. */
const sign = (qubits, state) => qubits.reduce((product, qubit) => product * (1 - 2 * ((state >> qubit) & 1)), 1);
const qubitsOf = (state) => range(6).filter((qubit) => (state >> qubit) & 1);

it.each([1, 2, 3, 4])(
  "has a hypergraph, Pauli form, diagonal and QUBO that agree on every bitstring (seed %i)",
  (seed) => {
    const terms = randomTerms(6, 40, seed);
    const [pauli, qubo] = [toPauli(terms), quadratise(terms, 6)];
    const diagonal = diagonalOf(terms, subspaceOf([freeGroup(range(6))]));
    expect(qubo.auxiliaries.length).toBeGreaterThan(0);
    expect(Math.max(...qubo.terms.map(({ qubits }) => qubits.length))).toBe(2);
    for (const state of range(64)) {
      const energy = terms.reduce(
        (sum, { qubits, coefficient }) => sum + coefficient * qubits.reduce((all, q) => all * ((state >> q) & 1), 1),
        0,
      );
      const overAuxiliaries = range(1 << qubo.auxiliaries.length).map((extra) =>
        energyOf(qubo.terms, bitsOf(state | (extra << 6), qubo.variables)),
      );
      expect(energyOf(terms, bitsOf(state, 6))).toBeCloseTo(energy, 12);
      expect(diagonal[state]).toBeCloseTo(energy, 12);
      expect(pauli.reduce((sum, term) => sum + term.coefficient * sign(term.qubits, state), 0)).toBeCloseTo(energy, 12);
      expect(Math.min(...overAuxiliaries)).toBeCloseTo(energy, 10);
    }
  },
);

it("writes a QUBO in the qbsolv format", () => {
  const terms = [
    { qubits: [0, 1, 2], coefficient: -1 },
    { qubits: [], coefficient: 5 },
  ];
  expect(quboText(quadratise(terms, 3), ["Note"]).split("\n")).toEqual([
    ...["c Note", "c Variable 3 is the product of 0 and 1", "c Constant 5", "p qubo 0 4 4 4"],
    ...["0 0 0", "1 1 0", "2 2 0", "3 3 6", "0 1 2", "0 3 -4", "1 3 -4", "2 3 -1", ""],
  ]);
});

it("counts terms as in the paper's Table 3", () => {
  expect([2, 3, 4, 5].map((order) => termCount(16, order))).toEqual([136, 696, 2516, 6884]);
});

describe("expansion", () => {
  const cube = range(64);
  const values = cube.map(randomOf(3));
  const valueAt = (set) => values[set.reduce((state, qubit) => state + (1 << qubit), 0)];
  const free = range(6).map((qubit) => ({ qubits: [qubit], budget: 1 }));

  it("finds the terms of a function again", () => {
    const terms = mergeTerms(randomTerms(6, 20, 1));
    expect(mergeTerms(expand(free, (set) => energyAt(terms, set)))).toEqual(
      terms.map(({ qubits, coefficient }) => ({ qubits, coefficient: expect.closeTo(coefficient, 12) })),
    );
  });

  it("spends no term on a set that the choices do not allow", () => {
    const terms = expand(
      [
        { qubits: [0, 1], budget: 1 },
        { qubits: [2, 3, 4, 5], budget: 2 },
      ],
      valueAt,
    );
    expect(terms).toHaveLength(3 * 11);
    expect(energyAt(terms, [1, 2, 5])).toBeCloseTo(valueAt([1, 2, 5]), 12);
  });

  it.each([2, 3, 4])("lowered to order %i at even chances keeps exactly the Walsh terms up to that order", (order) => {
    const pauli = toPauli(lowerOrder(expand(free, valueAt), order, () => 0.5));
    expect(pauli).toHaveLength(1 + termCount(6, order));
    for (const { qubits, coefficient } of pauli)
      expect(coefficient).toBeCloseTo(
        cube.reduce((sum, state) => sum + values[state] * sign(qubits, state), 0) / 64,
        10,
      );
  });

  it("lowered on one-hot groups leaves an error that no term of that order could lessen", () => {
    const choices = [0, 2, 4].map((first) => ({ qubits: [first, first + 1], budget: 1 }));
    const lowered = lowerOrder(expand(choices, valueAt), 2, () => 1 / 3);
    const sets = cube.filter((state) => [3, 12, 48].every((pair) => (state & pair) !== pair)).map(qubitsOf);
    for (const term of sets.filter(({ length }) => length <= 2)) {
      const within = sets.filter((set) => term.every((qubit) => set.includes(qubit)));
      expect(within.reduce((sum, set) => sum + valueAt(set) - energyAt(lowered, set), 0)).toBeCloseTo(0, 12);
    }
  });

  it("finds a parabola in a sum exactly, also from lopsided draws", () => {
    const weights = new Map(range(6).map((qubit) => [qubit, qubit - 1]));
    const curve = (set) => 3 * (set.reduce((sum, qubit) => sum + weights.get(qubit), 0) - 2) ** 2 + 7;
    const terms = parabolaOf(weights, curve, setsOf({ qubits: range(6), budget: 2 }));
    for (const set of cube.map(qubitsOf)) expect(energyAt(terms, set)).toBeCloseTo(curve(set), 9);
  });
});

it.each([0, 0.5])("anneals to the minimum of two groups most often, with %f of its steps in pairs", (pairs) => {
  // Qubits 2 and 4 are each the best of their group, and clash.
  const costs = [0, 0.2, -0.9, 0, -0.5, -0.3, 0.4].map((coefficient, qubit) => ({ qubits: [qubit], coefficient }));
  const subspace = subspaceOf([group(range(3), 1), group(range(4, 3), 2)]);
  const energies = diagonalOf([...costs, { qubits: [2, 4], coefficient: 2 }], subspace);
  const anneal = annealerOf(subspace, pairs, randomOf(1));
  const ends = range(200).map(() =>
    bitstringAt(
      subspace,
      anneal((at) => energies[at], { state: 0, energy: energies[0] }, { steps: 200, hot: 1, cold: 0.02 }),
    ),
  );
  expect(ends.filter((end) => end === "0011010").length).toBeGreaterThan(120);
});
