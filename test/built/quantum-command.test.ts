import { writeFileSync } from "node:fs";
import path from "node:path";
import { workbookFromPath } from "../../src/hosts/files/read-path";
import { crho, useFolders } from "../support/command";
import { samplePath } from "../support/results";

const newFolder = useFolders();
const BOOK = samplePath("vm-only");

it("studies a book, as JSON and as sheets", () => {
  const out = path.join(newFolder(), "study.xlsx");
  const { status, json } = crho([
    "study",
    BOOK,
    "--json",
    "--seeds",
    "1",
    "--study-neighbourhoods",
    "1",
    "--gap",
    "0.5",
    "--out",
    out,
  ]);
  const figures = {
    feasibleRate: expect.any(Number),
    acceptanceRate: expect.any(Number),
    gap: expect.any(Number),
    optimumRate: expect.any(Number),
  };
  expect([status, json.status, json.methods.length, json.ablation.length]).toEqual([0, "certified", 10, 9]);
  expect(json.methods.at(-1)).toMatchObject({ method: "cr-ho-qaoa", ...figures });
  expect(json.ablation[0]).toMatchObject({ n: 8, k: 2, ...figures });
  expect(workbookFromPath(out).sheets.map(({ name }) => name)).toEqual([
    "Study",
    "Study Metrics",
    "Study Ablation",
    "Study Sweep",
  ]);
});

it("exports a circuit, and certifies the bitstrings that come back", () => {
  const folder = newFolder();
  const decode = (text, ...flags) => {
    writeFileSync(path.join(folder, "shots.txt"), text);
    return crho(["decode", BOOK, "circuit.qasm", "shots.txt", "--json", ...flags], folder);
  };
  expect(
    crho(["export", BOOK, "--format", "qasm3", "--neighbourhood-size", "4", "--out", "circuit.qasm"], folder).status,
  ).toBe(0);
  // Qubit 0 is "keep", and qubit 1 the action that saves most.
  const { status, json } = decode(Buffer.from("\uFEFF0001 7\r\n0010 3\r\n", "utf16le"));
  expect([status, json.metrics.unchangedRate, json.samples[0].bitstring]).toEqual([0, 0.7, "0100"]);
  expect(json.objective.total).toBeCloseTo(json.startCost + json.qubits[1].costChange, 4);
  expect(decode("1000", "--first-bit", "left").json.metrics.unchangedRate).toBe(1);
  expect(decode("0011")).toMatchObject({ status: 1, json: { status: "breached" } });
  expect(decode("001")).toMatchObject({ status: 2, json: { status: "invalid" } });
});

it.each(["optimize", "study"])("refuses more than 40 qubits in %s before it reads the book", (command) => {
  const { status, stderr } = crho([command, "no-such-book", "--neighbourhood-size", "44"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/44 qubits, and at most 40/)]);
});
