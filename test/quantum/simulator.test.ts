import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { energyOf } from "../../src/quantum/polynomial";
import { bitstringAt, diagonalOf, subspaceOf } from "../../src/quantum/subspace";
import { drawShots, randomOf } from "../../src/quantum/random";
import { freeGroup } from "../../src/quantum/register";
import { meanOf, simulatorOf, tailOf, valueOf } from "../../src/quantum/simulator";
import { angleOfOdds, sinCos } from "../../src/quantum/trig";
import { group, randomAnsatz, randomTerms, range } from "./problems";

const ROOT = path.join(__dirname, "../..");
const ANGLES = { gammas: [0.7, -1.1, 0.3], betas: [-0.4, 0.9, 0.2] };

afterEach(() => jest.restoreAllMocks());

it("has a sine and cosine as good as the engine's", () => {
  const [random, turn] = [randomOf(1), new Float64Array(2)];
  for (const angle of [0, Math.PI, -Math.PI / 2, ...range(2000).map((at) => (random() - 0.5) * 10 ** (at % 7))]) {
    sinCos(angle, turn);
    expect(Math.hypot(turn[0] - Math.cos(angle), turn[1] - Math.sin(angle))).toBeLessThan(2e-15);
  }
  for (const [set, clear] of [
    [0, 1],
    [1, 0],
    [1, 3],
    [1e-9, 2],
  ]) {
    expect(angleOfOdds(set, clear)).toBeCloseTo(Math.atan2(Math.sqrt(set), Math.sqrt(clear)), 14);
  }
});

it("uses no arithmetic whose last bits differ between engines", () => {
  const files = ["src/quantum", "src/qaoa", "src/analysis/study", "src/analysis/exchange"].flatMap((folder) =>
    readdirSync(path.join(ROOT, folder), { recursive: true }).map((name) => path.join(ROOT, folder, name)),
  );
  const unportable = /Math\.(a?sinh?|a?cosh?|a?tanh?|atan2|exp|expm1|log\w*|pow|cbrt|hypot|random)\(|[\w)] \*\* /;
  expect(files.filter((file) => file.endsWith(".ts") && unportable.test(readFileSync(file, "utf8")))).toEqual([]);
});

it("has a WebAssembly kernel built from its present source", () => {
  expect(() => execFileSync(process.execPath, [path.join(ROOT, "kernel/build.js"), "--check"])).not.toThrow();
});

it.each([1, 2, 7, 10])("gives the same bits at %i qubits where WebAssembly is refused", (qubits) => {
  const ansatz = randomAnsatz([freeGroup(range(qubits))]);
  const simd = simulatorOf(ansatz);
  jest.spyOn(WebAssembly, "Instance").mockImplementation(() => {
    throw new WebAssembly.CompileError("No SIMD");
  });
  const fallback = simulatorOf(ansatz);
  expect([simd.kernel, fallback.kernel]).toEqual(["simd", "subspace"]);
  expect([...fallback.probabilities(ANGLES)]).toEqual([...simd.probabilities(ANGLES)]);
  const objective = meanOf(simd.diagonal);
  expect(fallback.gradient(ANGLES, objective)).toEqual(simd.gradient(ANGLES, objective));
});

describe.each([
  ["X", [freeGroup(range(7))]],
  ["aligned mixers", [group(range(4), 1, "aligned"), group(range(4, 4), 2, "aligned"), freeGroup([8])]],
  ["XY", [group(range(5), 2), group(range(3, 5), 1, "clique"), freeGroup([8])]],
])("the adjoint gradient under %s", (_, groups) => {
  it.each([
    ["energy", meanOf],
    ["CVaR", (energies) => tailOf(energies, 0.3)],
  ])("equals finite differences of the %s", (_, objectiveOf) => {
    const simulator = simulatorOf(randomAnsatz(groups));
    const objective = objectiveOf(Float64Array.from(simulator.diagonal, randomOf(5)));
    const at = (index, shift) => {
      const point = [...ANGLES.gammas, ...ANGLES.betas].map((angle, own) => (own === index ? angle + shift : angle));
      return valueOf(objective, simulator.probabilities({ gammas: point.slice(0, 3), betas: point.slice(3) }));
    };
    const { value, slopes } = simulator.gradient(ANGLES, objective);
    expect(value).toBe(at(0, 0));
    slopes.forEach((slope, index) => expect(slope).toBeCloseTo((at(index, 1e-6) - at(index, -1e-6)) / 2e-6, 7));
  });
});

it("has the diagonal of 40 qubits in ten one-hot groups", () => {
  const subspace = subspaceOf(range(10).map((at) => group(range(4, 4 * at), 1)));
  const terms = randomTerms(40, 30, 1);
  const diagonal = diagonalOf(terms, subspace);
  expect(bitstringAt(subspace, diagonal.length - 1)).toBe("0001".repeat(10));
  for (const at of range(200).map((step) => (step * 104_729) % 4 ** 10))
    expect(diagonal[at]).toBeCloseTo(energyOf(terms, [...bitstringAt(subspace, at)].map(Number)), 12);
});

it("takes CVaR as the mean of the lowest share", () => {
  const [energies, probabilities] = [Float64Array.of(5, 1, 3), Float64Array.of(0.7, 0.1, 0.2)];
  expect(valueOf(tailOf(energies, 0.25), probabilities)).toBeCloseTo((0.1 * 1 + 0.15 * 3) / 0.25, 12);
  expect(valueOf(tailOf(energies, 1), probabilities)).toBeCloseTo(4.2, 12);
});

it("draws shots in proportion, and never an impossible state", () => {
  const shots = drawShots(Float64Array.of(0, 0.25, 0, 0.75, 0), 20_000, randomOf(0));
  expect([shots.length, new Set(shots)]).toEqual([20_000, new Set([1, 3])]);
  expect(shots.slice(0, 10_000).filter((shot) => shot === 1).length / 10_000).toBeCloseTo(0.25, 1.7);
});
