import { checkAllocation } from "../../src/book/check";
import { bitstringOf } from "../../src/quantum/bits";
import { randomOf } from "../../src/quantum/random";
import { simulatorOf } from "../../src/quantum/simulator";
import { decodedJson, decodedSheets } from "../../src/report/qaoa/hamiltonian-decoded";
import { decodeMeasurements, exportCircuit } from "../../src/qaoa/exchange";
import { hamiltonianOf } from "../../src/qaoa/hamiltonian";
import { firstNeighbourhood, NEVER } from "../../src/qaoa/inspect";
import { readMeasurements } from "../../src/qaoa/measurements";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { runQaoa } from "../../src/qaoa/sampling";
import { inSubspace, range } from "../quantum/problems";
import { probabilitiesOfQasm } from "../support/qasm";
import { rowsOf, sampleBook, simpleBook } from "../support/results";
import { inlineSolvers } from "../support/solvers";
import { started } from "./books";

const SMALL = { neighbourhoodSize: 7, depth: 2 };
const reversed = (bits) => [...bits].reverse().join("");
const book = sampleBook("hybrid");
let hybrid;
beforeAll(async () => (hybrid = await started(book)));

it.each([
  ...["one-hot", "cardinality", "side", "substitution", "batch", "combined", "x"].map((mixer) => ({ mixer })),
  { neighbourhoodSize: 4, slackBits: 2 },
])("exports a circuit for %j that an independent simulator runs to our probabilities", async (given) => {
  const options = resolveQuantumOptions({ ...SMALL, ...given });
  const theirs = probabilitiesOfQasm(await exportCircuit(book, "qasm2", options, inlineSolvers));
  const hamiltonian = hamiltonianOf(firstNeighbourhood(hybrid.model, hybrid.start, options, 1), options);
  const simulator = simulatorOf(hamiltonian.ansatz);
  const ours = simulator.probabilities(runQaoa(hamiltonian, options, null, randomOf(1), NEVER).angles);
  simulator.states.forEach((state, at) => expect(Math.abs(ours[at] - theirs[state])).toBeLessThan(1e-10));
  expect(
    theirs.reduce((sum, p, state) => (inSubspace(hamiltonian.ansatz.groups, state) ? sum : sum + p), 0),
  ).toBeLessThan(1e-12);
});

it("certifies what another simulator measured", async () => {
  const circuit = await exportCircuit(book, "qasm2", { ...SMALL, seed: 4 }, inlineSolvers);
  const counts = probabilitiesOfQasm(circuit).map((p, state) => [
    reversed(bitstringOf(state, 7)),
    Math.round(1000 * p),
  ]);
  const decoded = await decodeMeasurements(
    book,
    circuit,
    JSON.stringify({ ...Object.fromEntries(counts), 1111111: 3 }),
    inlineSolvers,
  );
  expect(decoded.best.certificate.certified).toBe(true);
  expect(checkAllocation(hybrid.model, decoded.best.allocation).cost.total).toBeCloseTo(
    hybrid.startCost + decoded.samples[0].costChange,
    4,
  );
  expect(decoded.samples[0].costChange).toBeLessThan(0);
  expect(decoded.rejections).toContainEqual({ code: "subspace", shots: 3 });
  expect(rowsOf(decodedSheets(decoded), "Decoded", "Samples")[0]).toMatchObject({ Certified: "Yes" });
});

it.each([1, 2, 3])(
  "exports a QUBO whose lowest bitstring decodes to the neighbourhood's optimum (seed %i)",
  async (seed) => {
    const text = await exportCircuit(book, "qubo", { neighbourhoodSize: 9, mixer: "combined", seed }, inlineSolvers);
    const width = Number(text.match(/^p qubo 0 (\d+)/m)[1]);
    const entries = text
      .split("\n")
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split(" ").map(Number));
    const energies = range(1 << width).map((state) =>
      entries.reduce((sum, [i, j, q]) => sum + q * ((state >> i) & (state >> j) & 1), 0),
    );
    const lowest = energies.reduce((a, b) => Math.min(a, b));
    const { metrics, samples } = await decodeMeasurements(
      book,
      text,
      bitstringOf(energies.indexOf(lowest), width),
      inlineSolvers,
    );
    expect(samples[0].costChange).toBeCloseTo(metrics.exactEnergy, 6);
    expect(lowest + Number(text.match(/^c Constant (.*)/m)[1])).toBeCloseTo(metrics.exactEnergy, 4);
  },
);

it("names nothing of the book in an export", async () => {
  const names = [
    ...book.positions.flatMap(({ assetId, custodian }) => [assetId, custodian]),
    ...book.agreements.map(({ name }) => name),
  ];
  for (const format of ["qasm3", "qubo"]) {
    const text = await exportCircuit(book, format, SMALL, inlineSolvers);
    expect(names.filter((name) => name && text.includes(name))).toEqual([]);
  }
});

it("refuses another book, and a circuit without its stamp; and certifies no bitstring outside the subspace", async () => {
  const circuit = await exportCircuit(book, "qasm3", SMALL, inlineSolvers);
  await expect(decodeMeasurements(sampleBook("starter"), circuit, "0010001", inlineSolvers)).rejects.toThrow(
    /another book/,
  );
  await expect(decodeMeasurements(book, circuit.replace(/\/\/.*/g, ""), "0010001", inlineSolvers)).rejects.toThrow(
    /as CRHO exported it/,
  );
  const decoded = await decodeMeasurements(book, circuit, "0000000", inlineSolvers);
  expect(decodedJson(decoded)).toMatchObject({ status: "breached", objective: null, allocation: [] });
  expect(decoded.warnings).toEqual([expect.stringMatching(/which end holds qubit 0/)]);
});

it("says why a book has no circuit", async () => {
  const short = simpleBook({ Requirements: "Agreement,Route,Exposure\nA,VM,90000000" });
  await expect(exportCircuit(short, "qasm2", {}, inlineSolvers)).rejects.toThrow(/No valid allocation/);
});

it.each([
  "0011\n0011\n1000\n",
  "\uFEFFbitstring,count\r\n0011,2\r\n1000,1\r\n",
  '"0011";2\n"1000";1',
  "0 0 1 1\n0 0 1 1\n1 0 0 0",
  '{"0011": 2, "1000": 1, "1111": 0}',
  "{'0011': 2, '1000': 1}",
  '{"counts": {"0x3": 2, "0x8": 1}}',
  '["0011", "1000", "0011"]',
  "[[0,0,1,1],[0,0,1,1],[1,0,0,0]]",
])("reads measurements written as %j", (text) => {
  expect(Object.fromEntries(readMeasurements(text, 4, "right"))).toEqual({ 1100: 2, "0001": 1 });
});

it.each([
  ["", /no measurements/],
  ["11,5", /has 2 bits.*leading zeros/],
  ["0011\n0021", /"0021" is not a bitstring/],
  ['{"0011": 0.5}', /whole number of shots/],
  ['{"0011": ', /not valid JSON/],
])("refuses measurements written as %j", (text, message) =>
  expect(() => readMeasurements(text, 4, "left")).toThrow(message),
);
