import fc from "fast-check";
import { energy, pauli, termcount } from "../../src/formulas/terms";

test("terms are read as people write them, by header or from the first two columns", () => {
  const written = [
    ["X0*x1", 4],
    [0, 0],
    ["x1x0", 4],
    ["Constant", 1],
  ];
  const headed = [
    ["Meaning", "Coefficient", "Term"],
    ["both", 8, "x0 x1"],
    ["", 1, "I"],
  ];
  // 1 + 8·(1 − Z0)(1 − Z1) / 4
  const expected = [
    ["Term", "Coefficient"],
    ["I", 3],
    ["Z0", -2],
    ["Z1", -2],
    ["Z0 Z1", 2],
  ];
  expect([pauli(written), pauli(headed)]).toEqual([expected, expected]);
});

test("a bit squared is the bit, and Z squared is 1", () => {
  expect([energy([["x0 x0", 5]], [["1"]]), energy([["Z0 Z0", 5]], [["1"]]), energy([["Z0", 5]], [["1"]])]).toEqual([
    [[5]],
    [[5]],
    [[-5]],
  ]);
});

test("a range and its Pauli form both give the sum of the terms whose bits are all set", () => {
  const term = fc.tuple(fc.subarray([0, 1, 2, 3, 4], { minLength: 1 }), fc.integer({ min: -99, max: 99 }));
  const bits = fc.array(fc.constantFrom(0, 1), { minLength: 5, maxLength: 5 });
  const property = fc.property(fc.array(term, { minLength: 1 }), bits, (terms, set) => {
    const range = terms.map(([qubits, coefficient]) => [qubits.map((qubit) => `x${qubit}`).join(" "), coefficient]);
    const sum = terms.reduce(
      (total, [qubits, coefficient]) => total + (qubits.every((q) => set[q]) ? coefficient : 0),
      0,
    );
    expect([energy(range, [[set.join("")]]), energy(pauli(range), [set])]).toEqual([[[sum]], [[sum]]]);
  });
  fc.assert(property, { seed: 1 });
});

test("T(16, K) is the paper's Table 3", () => {
  expect([2, 3, 4].map((k) => termcount(16, k)[0][0])).toEqual([136, 696, 2516]);
});

const wide = Array.from({ length: 30 }, (_, qubit) => `x${qubit}`).join(" ");

test.each([
  [() => pauli([["x0"]]), /two columns/],
  [() => pauli([[1, 5]]), /Row 1 of the terms is "1"/],
  [() => pauli([["x0 Z1", 5]]), /Write a term like/],
  [() => pauli([["x0", "five"]]), /needs a number/],
  [() => pauli([["Z0", 5]]), /Pauli terms already/],
  [() => pauli([[wide, 1]]), /over 200,000/],
  [() => energy([["x3", 1]], [["101"]]), /need 4 bits/],
  [() => energy([["x0", 1]], [["102"]]), /only 0 and 1/],
  [() => termcount(2.5, 2), /N must be a whole number/],
])("bad terms are refused: %#", (formula, message) => expect(formula).toThrow(message));
