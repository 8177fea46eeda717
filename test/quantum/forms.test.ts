import { anneal } from "../../src/quantum/annealing";
import { bitCount, maskOf } from "../../src/quantum/bits";
import { diagonalOf, energyOf, termCount, toPauli } from "../../src/quantum/polynomial";
import { project } from "../../src/quantum/projection";
import { quadratise, quboText } from "../../src/quantum/qubo";
import { randomOf } from "../../src/quantum/random";
import { bitsOf, group, randomTerms, range } from "./problems";

const sign = (mask, state) => (bitCount(mask & state) % 2 ? -1 : 1);

it.each([1, 2, 3, 4])(
  "has a hypergraph, Pauli form, diagonal and QUBO that agree on every bitstring (seed %i)",
  (seed) => {
    const terms = randomTerms(6, 40, seed);
    const [pauli, qubo] = [toPauli(terms), quadratise(terms, 6)];
    const diagonal = diagonalOf(terms, 6, Int32Array.from(range(64)));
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
      expect(pauli.reduce((sum, term) => sum + term.coefficient * sign(maskOf(term.qubits), state), 0)).toBeCloseTo(
        energy,
        12,
      );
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

describe("projection", () => {
  const cube = range(64);
  const values = Float64Array.from(cube, randomOf(3));

  it.each([2, 3, 4])("over all bitstrings keeps exactly the Walsh terms up to order %i", (order) => {
    const walsh = cube.map((mask) => cube.reduce((sum, state) => sum + values[state] * sign(mask, state), 0) / 64);
    const { terms, residual } = project(cube, values, order, 1000);
    const pauli = toPauli(terms);
    expect(pauli).toHaveLength(1 + termCount(6, order));
    for (const { qubits, coefficient } of pauli) expect(coefficient).toBeCloseTo(walsh[maskOf(qubits)], 7);
    const power = (from) =>
      walsh.reduce((sum, weight, mask) => (bitCount(mask) >= from ? sum + weight * weight : sum), 0);
    expect(residual).toBeCloseTo(Math.sqrt(power(order + 1) / power(1)), 7);
  });

  it("is exact on three one-hot groups at order 3, and not at order 2", () => {
    const sets = cube.filter((set) => [3, 12, 48].every((pair) => (set & pair) !== pair));
    const own = Float64Array.from(sets, (set) => values[set]);
    const { terms, residual } = project(sets, own, 3, 1000);
    sets.forEach((set) => expect(energyOf(terms, bitsOf(set, 6))).toBeCloseTo(values[set], 9));
    expect(residual).toBe(0);
    expect(project(sets, own, 2, 1000).residual).toBeGreaterThan(0.1);
  });

  it("keeps the largest terms", () => {
    const terms = [
      { qubits: [0], coefficient: 0.001 },
      { qubits: [1], coefficient: 4 },
      { qubits: [2, 3, 4], coefficient: -9 },
    ];
    const found = project(cube, diagonalOf(terms, 6, Int32Array.from(cube)), 4, 2);
    expect(found.terms.map(({ qubits }) => qubits)).toEqual([[], [1], [2, 3, 4]]);
    expect(found.residual).toBeGreaterThan(0);
  });
});

it("anneals to the minimum of a QUBO on two groups most often", () => {
  // Qubits 2 and 4 are each the best of their group, and clash.
  const costs = [0, 0.2, -0.9, 0, -0.5, -0.3].map((coefficient, qubit) => ({ qubits: [qubit], coefficient }));
  const groups = [group(range(3), 1), group(range(3, 3), 1)];
  const counts = anneal([...costs, { qubits: [2, 4], coefficient: 2 }], groups, 0b001001, 400, randomOf(1));
  expect(counts.get(0b100100)).toBeGreaterThan(240);
  expect([...counts.keys()].every((state) => bitCount(state & 7) === 1 && bitCount(state >> 3) === 1)).toBe(true);
});
