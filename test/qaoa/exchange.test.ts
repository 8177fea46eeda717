import { readFileSync } from "node:fs";
import path from "node:path";
import { decodeMeasurements } from "../../src/analysis/exchange/decode";
import { anglesFor, exportCircuit } from "../../src/analysis/exchange/export";
import { exportOptions } from "../../src/analysis/exchange/first-neighbourhood";
import { readMeasurements } from "../../src/analysis/exchange/measurements";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { bitstringOf } from "../../src/quantum/register";
import { simulatorOf } from "../../src/quantum/simulator";
import { decodedJson, decodedSheets } from "../../src/report/qaoa/hamiltonian-decoded";
import { checkAllocation } from "../../src/rules/check";
import { bitsOf, expectSameDistribution, range } from "../quantum/problems";
import { probabilitiesOfQasm } from "../support/qasm";
import { bookIn, rowsOf, sampleBook, simpleBook } from "../support/results";
import { inlineSolvers } from "../support/solvers";
import { build, MIXERS, started } from "./books";

const SMALL = { neighbourhoodSize: 7, depth: 2 };
const book = sampleBook("hybrid");
let hybrid;
beforeAll(async () => (hybrid = await started(book)));

it.each([
  ...[...MIXERS, "x"].map((mixer) => ({ mixer })),
  { mixer: "combined", topology: "ring" },
  { neighbourhoodSize: 4, slackBits: 2 },
])("exports a circuit for %j that an independent simulator runs to our probabilities", async (given) => {
  const options = exportOptions({ ...SMALL, ...given });
  const hamiltonian = build(hybrid, options);
  const exported = await exportCircuit(book, "qasm2", options, inlineSolvers);
  expectSameDistribution(exported, simulatorOf(hamiltonian.ansatz), anglesFor(hamiltonian, options).angles);
});

it("exports 128 qubits with their gate counts, and certifies a bitstring that comes back", async () => {
  const circuit = await exportCircuit(book, "qasm3", { neighbourhoodSize: 128, depth: 1 }, inlineSolvers);
  const count = (pattern) => circuit.match(pattern).length;
  expect(circuit).toContain(`// 128 qubits, ${count(/^(x|r[xyz]|cx)\b/gm)} gates, ${count(/^cx /gm)} two-qubit gates`);
  expect(circuit).toContain("tuned on a simulation of 28 qubits");
  const keeps = [...circuit.matchAll(/Exactly 1 of (\d+)/g)].map(([, qubit]) => Number(qubit));
  const shot = bitstringOf([...keeps.slice(0, -1), 127], 128);
  const { best, qubits, metrics } = await decodeMeasurements(book, circuit, shot, inlineSolvers, "left");
  expect(checkAllocation(hybrid.model, best.allocation)).toMatchObject({
    valid: true,
    cost: { total: expect.closeTo(hybrid.startCost + qubits[127].costChange, 4) },
  });
  expect(metrics.exactEnergy).toBeNull();
});

describe("an export of release 1.0.0", () => {
  // The release wrote each file, and decoded.json holds what it made of some bitstrings.
  const folder = path.join(__dirname, "../fixtures/exports-1.0.0");
  const read = (name) => readFileSync(path.join(folder, name), "utf8");

  it.each(Object.entries(JSON.parse(read("decoded.json"))))("%s decodes as it did then", async (name, then) => {
    const own = bookIn(workbookFromPath(path.join(folder, "book")));
    const now = decodedJson(await decodeMeasurements(own, read(name), JSON.stringify(then.counts), inlineSolvers));
    const near = (amount) => (amount === null ? null : expect.closeTo(amount, 6));
    expect(now).toMatchObject({
      startCost: near(then.startCost),
      objective: { total: near(then.total) },
      metrics: { exactEnergy: near(then.exactEnergy) },
      qubits: then.qubits,
    });
    expect(now.samples).toHaveLength(then.samples.length);
    expect(now.samples).toEqual(
      expect.arrayContaining(then.samples.map((sample) => ({ ...sample, costChange: near(sample.costChange) }))),
    );
  });

  it("is refused for another book", async () => {
    await expect(decodeMeasurements(sampleBook("starter"), read("default.qasm"), "0", inlineSolvers)).rejects.toThrow(
      /another book/,
    );
  });
});

it("certifies what another simulator measured", async () => {
  const circuit = await exportCircuit(book, "qasm2", { ...SMALL, seed: 4 }, inlineSolvers);
  const counts = probabilitiesOfQasm(circuit).map((p, state) => [
    state.toString(2).padStart(7, "0"),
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
      bitsOf(energies.indexOf(lowest), width).join(""),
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
  await expect(
    decodeMeasurements(book, circuit.replace("neighbourhood 2", "neighbourhood 3"), "0010001", inlineSolvers),
  ).rejects.toThrow(/later release/);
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
