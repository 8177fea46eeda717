import { readFileSync } from "node:fs";
import { freeGroup } from "../../src/quantum/register";
import { simulatorOf } from "../../src/quantum/simulator";
import { range } from "../quantum/problems";
import { sharedPath } from "../support/shared";

const rowsOf = (file) => Object.values(JSON.parse(readFileSync(sharedPath("public/qokit", file), "utf8")));
const spin = (state, qubit) => 1 - 2 * ((state >> qubit) & 1);

/** A product of spins s = 1 − 2x, as hyperedges. */
const spinProduct = (coefficient, qubits) =>
  qubits.reduce(
    (terms, qubit) =>
      terms.flatMap((term) => [term, { qubits: [...term.qubits, qubit], coefficient: -2 * term.coefficient }]),
    [{ qubits: [], coefficient }],
  );

/** QOKit starts in |+⟩, and its phase is exp(−i(γ/2)C). */
function expectationOf(size, phase, { gamma, beta }) {
  const simulator = simulatorOf({ groups: [freeGroup(range(size))], odds: range(size).map(() => 1), phase });
  const probabilities = simulator.probabilities({ gammas: gamma.map((angle) => angle / 2), betas: beta });
  return (value) => probabilities.reduce((sum, probability, at) => sum + probability * value(at), 0);
}

const labs = rowsOf("best_LABS_QAOA_parameters_wrt_overlap.json").filter(({ N, p }) => N <= 16 && p <= 6);
const cuts = rowsOf("sample_from_weighted_Shaydulin_Lotshaw_2022.json");

it("has every published row in range", () => expect([labs.length, cuts.length]).toEqual([66, 10]));

it.each(labs)("reproduces LABS at N = $N, p = $p", (row) => {
  const { N } = row;
  const lags = range(N - 1, 1);
  const phase = lags.flatMap((k) =>
    range(N - k).flatMap((i) => range(N - k).flatMap((j) => spinProduct(1, [i, i + k, j, j + k]))),
  );
  const energies = range(1 << N).map((state) => {
    let energy = 0;
    for (const k of lags) {
      let correlation = 0;
      for (let i = 0; i < N - k; i++) correlation += spin(state, i) * spin(state, i + k);
      energy += correlation * correlation;
    }
    return energy;
  });
  const lowest = energies.reduce((a, b) => Math.min(a, b));
  const mean = expectationOf(N, phase, row);
  expect(Math.abs(mean((state) => Number(energies[state] === lowest)) - row.overlap)).toBeLessThan(1e-8);
  expect(Math.abs(mean((state) => (N * N) / (2 * energies[state])) - row["merit factor"])).toBeLessThan(1e-8);
});

it.each(cuts)("reproduces MaxCut row %# at p = $p", (row) => {
  const { nodes, links } = row.G_json;
  const phase = links.flatMap(({ source, target, weight }) => [
    { qubits: [], coefficient: weight / 2 },
    ...spinProduct(-weight / 2, [source, target]),
  ]);
  const cut = (state) =>
    links.reduce(
      (sum, { source, target, weight }) => (spin(state, source) === spin(state, target) ? sum : sum + weight),
      0,
    );
  const mean = expectationOf(nodes.length, phase, row);
  expect(Math.abs(mean(cut) - row["Expected cut of QAOA"])).toBeLessThan(1e-8);
  expect(Math.abs(mean((state) => Number(cut(state) > row["True optimal cut"] - 1e-8)) - row.overlap)).toBeLessThan(
    1e-8,
  );
});
