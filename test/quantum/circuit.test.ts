import { circuitOf, countsOf } from "../../src/quantum/circuit";
import { qasmOf } from "../../src/quantum/qasm";
import { freeGroup, isAligned } from "../../src/quantum/register";
import { simulatorOf } from "../../src/quantum/simulator";
import { probabilitiesOfQasm, runWithQdk } from "../support/qasm";
import { expectSameDistribution, group, probabilitiesByBitstring, randomAnsatz, range } from "./problems";

const ANGLES = { gammas: [0.7, -1.1], betas: [-0.4, 0.9] };
const NO_LAYERS = { gammas: [], betas: [] };

const REGISTERS = [
  ["one-hot rings", [group(range(4), 1), group(range(3, 4), 1)]],
  ["a one-hot line", [group(range(5), 1, "line"), group([5, 6], 1)]],
  ["a one-hot clique", [group([4, 0, 2, 1, 3], 1, "clique")]],
  ["weight 3 of 7", [group(range(7), 3)]],
  ["weight 4 of 6 on a clique", [group(range(6), 4, "clique")]],
  ["aligned one-hot groups", [group(range(4), 1, "aligned"), group([6, 4, 5], 1, "aligned")]],
  ["aligned weight 3 of 6, and a slack bit", [group(range(6), 3, "aligned"), freeGroup([6])]],
  ["X", [freeGroup(range(5))]],
  ["groups with free slack bits", [group(range(4), 2), freeGroup([4, 5])]],
];

describe.each(REGISTERS)("%s", (_, groups) => {
  const ansatz = randomAnsatz(groups);

  it("gives the same probabilities as an independent simulator of the exported circuit, and does not leak", () => {
    expectSameDistribution(qasmOf(circuitOf(ansatz, ANGLES), 2, ["A note"]), simulatorOf(ansatz), ANGLES);
  });

  // An aligned mixer keeps its own first state, so it reaches only what that state holds.
  if (groups.some(isAligned)) return;

  it("connects its subspace", () => {
    // Nearly all of the first state is on one bitstring.
    const odds = ansatz.odds.map((_, qubit) =>
      groups.some(({ qubits, weight }) => qubits.indexOf(qubit) >= 0 && qubits.indexOf(qubit) < weight) ? 1 : 1e-30,
    );
    const simulator = simulatorOf({ ...ansatz, odds });
    expect(Math.max(...simulator.probabilities(NO_LAYERS))).toBeCloseTo(1, 12);
    expect(
      Math.min(...simulator.probabilities({ gammas: [1, 2, 1, 2, 1], betas: [0.7, 0.6, 0.8, 0.5, 0.7] })),
    ).toBeGreaterThan(1e-8);
  });
});

describe("warm starts", () => {
  const prepared = (groups, odds) =>
    probabilitiesOfQasm(qasmOf(circuitOf({ groups, odds, phase: [] }, NO_LAYERS), 2, []));

  it("prepares a Dicke state", () => {
    const found = prepared([group(range(6), 3)], [1, 1, 1, 1, 1, 1]);
    expect(found.filter((p) => Math.abs(p - 1 / 20) < 1e-12)).toHaveLength(20);
  });

  it("prepares a one-hot state", () => {
    const found = prepared([group(range(3), 1)], [6, 3, 1]);
    [0.6, 0.3, 0.1].forEach((p, qubit) => expect(found[1 << qubit]).toBeCloseTo(p, 12));
  });

  it("prepares a biased product state", () => {
    const found = prepared([freeGroup([0, 1])], [1 / 9, 3]);
    [0.9 * 0.25, 0.1 * 0.25, 0.9 * 0.75, 0.1 * 0.75].forEach((p, state) => expect(found[state]).toBeCloseTo(p, 12));
  });
});

it("leaves the warm state as it is under the aligned mixer, which an XY ring does not", () => {
  const mixed = (topology) =>
    simulatorOf({ groups: [group(range(3), 1, topology)], odds: [6, 3, 1], phase: [] }).probabilities(ANGLES);
  expect([...mixed("aligned")]).toEqual([0.6, 0.3, 0.1].map((p) => expect.closeTo(p, 12)));
  expect(mixed("ring")[0]).not.toBeCloseTo(0.6, 2);
});

it("turns a marked state of four into certainty with one aligned layer, as Grover's search does", () => {
  const ansatz = {
    groups: [group(range(4), 1, "aligned")],
    odds: [1, 1, 1, 1],
    phase: [{ qubits: [2], coefficient: 1 }],
  };
  expect(simulatorOf(ansatz).probabilities({ gammas: [Math.PI], betas: [Math.PI] })[2]).toBeCloseTo(1, 12);
});

it("counts gates and depth from the circuit", () => {
  const ansatz = { groups: [freeGroup([0, 1])], odds: [1, 1], phase: [{ qubits: [0, 1], coefficient: 1 }] };
  // Two RY; RZ on 0; CX, RZ, CX for Z0 Z1; RZ on 1; two RX.
  expect(countsOf(circuitOf(ansatz, { gammas: [1], betas: [1] }))).toEqual({
    qubits: 2,
    depth: 7,
    gates: 9,
    twoQubitGates: 2,
  });
});

it("writes OpenQASM 2 and 3 that Microsoft's compiler runs to our distribution", () => {
  const ansatz = randomAnsatz([group(range(3), 1), freeGroup([3])]);
  const angles = { gammas: [0.7, 1e-7], betas: [-0.4, 1] };
  const programs = [2, 3].map((version) => qasmOf(circuitOf(ansatz, angles), version, ["A note"]));
  const [broken, ...outcomes] = runWithQdk([programs[1].replace("cx", "cz2"), ...programs], 600);
  expect(broken.error).toBeDefined();
  const ours = probabilitiesByBitstring(simulatorOf(ansatz), angles);
  for (const { error, shots } of outcomes) {
    expect(error).toBeUndefined();
    const states = shots.map((shot) =>
      shot
        .match(/Zero|One/g)
        .map((bit) => Number(bit === "One"))
        .join(""),
    );
    expect(states.filter((state) => !ours.has(state))).toEqual([]);
    // Its shots are not seeded, so allow seven standard errors.
    for (const [state, p] of ours)
      expect(Math.abs(states.filter((seen) => seen === state).length / 600 - p)).toBeLessThan(0.15);
  }
});
