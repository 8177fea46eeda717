import { checkAllocation } from "../../src/rules/check";
import { hamiltonianSheet } from "../../src/report/qaoa/hamiltonian";
import { studyJson, studySheets } from "../../src/report/qaoa/study";
import { runStudy } from "../../src/analysis/study/study";
import { rowsOf, SIMPLE, simpleBook, solve } from "../support/results";
import { inlineSolvers } from "../support/solvers";
import { modelOf } from "./books";

// Three agreements want the one cheap bond, which covers only two of them.
const RIVALS = {
  Inventory: `${SIMPLE.Inventory.replace("10000000,,", "20000000,,")}\nNOTE,Government,USD,3000000,100,Per 100,500000,30`,
  Requirements: "Agreement,Route,Exposure\nA,VM,4000000\nB,VM,3000000\nC,VM,5000000",
  Posted: "Agreement,Side,Asset ID,Quantity\nA,VM,CASH,4000000\nB,VM,CASH,3000000\nC,VM,CASH,4500000",
};
const QUICK = { timeLimit: 150, seeds: 2, studyNeighbourhoods: 2, neighbourhoodSize: 12, shots: 256 };
const book = simpleBook(RIVALS);
const row = (study, method) => study.methods.find((each) => each.method === method);

describe("a study", () => {
  let study;
  beforeAll(async () => (study = await runStudy(book, QUICK, inlineSolvers)));

  it("compares every method from the greedy start, against a proven optimum", () => {
    expect(study.methods.map(({ method }) => method)).toEqual([
      "current",
      "greedy",
      "highs",
      "random",
      "annealing",
      "no-circuit",
      "sa-qubo",
      "qubo-qaoa",
      "xy-qaoa",
      "cr-ho-qaoa",
    ]);
    expect(row(study, "current")).toMatchObject({ certified: false, feasibleRate: 0, gap: null });
    expect(study.start).toMatchObject({ source: "greedy", gap: row(study, "greedy").gap });
    expect(study.reference.gap).toBeLessThanOrEqual(1e-4);
    for (const each of study.methods.slice(3)) {
      expect(each.gap).toBeCloseTo(each.cost / row(study, "highs").cost - 1, 12);
      expect(each.gap).toBeGreaterThan(-1e-4);
      expect(each.gap).toBeLessThan(study.start.gap);
      expect(each.acceptanceRate).toBeGreaterThanOrEqual(each.feasibleRate);
      expect(each.rejections.reduce((sum, { shots }) => sum + shots, 0) / (2 * 2 * 256)).toBeCloseTo(
        1 - each.acceptanceRate,
        12,
      );
      expect(each.spread.approximationRatio).toBeGreaterThan(0);
    }
  });

  it("has every figure for CR-HO-QAOA, and leakage only under the X mixer", () => {
    expect(Object.entries(row(study, "cr-ho-qaoa")).filter(([, value]) => value === null)).toEqual([]);
    expect(row(study, "cr-ho-qaoa").leakage).toBe(0);
    expect(row(study, "qubo-qaoa").leakage).toBeGreaterThan(0.01);
    expect(row(study, "cr-ho-qaoa").feasibleRate).toBeGreaterThan(row(study, "random").feasibleRate);
  });

  it("gives every sampler the same evaluations of the true cost, and counts the tuning apart", () => {
    for (const { method, costEvaluations, evaluations, optimumRate, shotsToOptimum } of study.methods.slice(3)) {
      expect(costEvaluations).toBe(256);
      expect(evaluations > 0).toBe(method.endsWith("qaoa"));
      expect([optimumRate > 0, shotsToOptimum >= 1, shotsToOptimum <= 256]).toEqual([true, true, true]);
    }
    // 256 shots nearly exhaust 64 choices, but a uniform sampler needs many more of them.
    expect(row(study, "cr-ho-qaoa").shotsToOptimum).toBeLessThan(row(study, "random").shotsToOptimum);
  });

  it("chooses the setting with the lowest gap once resources are charged", () => {
    expect(study.ablation.map(({ n, k }) => `${n}/${k}`).join(" ")).toBe("8/2 8/3 8/4 12/2 12/3 12/4 16/2 16/3 16/4");
    const scores = study.ablation.map(
      ({ gap, evaluations, twoQubitGates }) => gap + evaluations * 1e-5 + twoQubitGates * 2e-6,
    );
    expect(study.ablation.filter(({ chosen }) => chosen)).toEqual([
      study.ablation[scores.indexOf(Math.min(...scores))],
    ]);
  });

  it("has a distribution that adds up for each sampler", () => {
    for (const { method } of study.methods.slice(3))
      expect(study.distribution.reduce((sum, { shares }) => sum + shares[method], 0)).toBeCloseTo(1, 12);
  });

  it("sweeps to valid allocations, costed at the book's own weights", () => {
    const model = modelOf(book);
    expect(study.sweep.filter(({ pareto }) => pareto).length).toBeGreaterThan(1);
    for (const { allocation, cost } of study.sweep) {
      const holdings = model.accounts.map(({ agreement, side }) => {
        const lines = allocation.filter(
          (line) => line.agreement === agreement.name && line.side === side && line.after,
        );
        return new Map(
          lines.map(({ assetId, after }) => [
            book.positions.findIndex((position) => position.assetId === assetId),
            after,
          ]),
        );
      });
      expect(checkAllocation(model, holdings)).toMatchObject({ valid: true, cost });
    }
  });

  it("lays out its figures on sheets with charts, and as JSON", () => {
    const sheets = studySheets(study);
    expect(sheets.map(({ name, tables }) => [name, tables.flatMap(({ charts = [] }) => charts).length])).toEqual([
      ["Study", 2],
      ["Study Metrics", 1],
      ["Study Ablation", 2],
      ["Study Sweep", 1],
    ]);
    for (const { charts = [] } of sheets.flatMap(({ tables }) => tables))
      expect(charts.flatMap(({ category, series }) => [category, ...series])).not.toContain(-1);
    expect(rowsOf(sheets, "Study", "Method comparison").at(-1)).toMatchObject({
      Method: "CR-HO-QAOA",
      Gap: row(study, "cr-ho-qaoa").gap,
    });
    expect(studyJson(study)).toMatchObject({ status: "certified", objective: { total: row(study, "highs").cost } });
  });
});

it("keeps the finished rows of a study that is stopped", async () => {
  const stopper = new AbortController();
  const onProgress = ({ label }) => label.includes("QUBO-QAOA") && stopper.abort();
  const study = await runStudy(book, QUICK, inlineSolvers, { onProgress, signal: stopper.signal });
  expect(study.methods.map(({ method }) => method).slice(3)).toEqual(["random", "annealing", "no-circuit", "sa-qubo"]);
  expect(studySheets(study)[0].notes[0]).toMatch(/stopped early/);
});

it("samples nothing where the book cannot be covered", async () => {
  const study = await runStudy(
    simpleBook({ Requirements: "Agreement,Route,Exposure\nA,VM,90000000" }),
    QUICK,
    inlineSolvers,
  );
  expect(study).toMatchObject({ status: "shortfall", start: null, ablation: [] });
  expect(studySheets(study)[0].notes).toEqual([expect.stringMatching(/No certified allocation/)]);
});

it("says so where the book allows no action", async () => {
  const study = await runStudy(simpleBook({ Requirements: "Agreement,Route\nA,Abstain" }), QUICK, inlineSolvers);
  expect(studySheets(study)[0].notes).toContainEqual(expect.stringMatching(/no action to choose/));
});

describe("the Hamiltonian sheet", () => {
  it("has Pauli terms that give each listed sample the energy of the hyperedges, which is its cost", async () => {
    const result = await solve(book, { neighbourhoods: 1, neighbourhoodSize: 16, frontierPoints: 0 });
    const sheets = [hamiltonianSheet(result)];
    const sum = (title, factor) =>
      rowsOf(sheets, "Hamiltonian", title).reduce(
        (total, { Term, Coefficient }) =>
          total + [...Term.matchAll(/[xZ](\d+)/g)].reduce((product, [, qubit]) => product * factor(qubit), Coefficient),
        0,
      );
    const [{ Bitstring, "Cost Change": change }] = rowsOf(sheets, "Hamiltonian", "Best and commonest samples").filter(
      (sample) => sample["Cost Change"] > 0,
    );
    expect(sum("Hyperedges", (qubit) => Number(Bitstring[qubit]))).toBeCloseTo(change, 4);
    expect(sum("Pauli terms", (qubit) => 1 - 2 * Bitstring[qubit])).toBeCloseTo(change, 4);
    expect(sheets[0].notes[1]).toMatch(/^Warning: It found nothing cheaper/);
  });

  it("says why the stage did not run", async () => {
    expect(hamiltonianSheet(await solve(simpleBook(), { neighbourhoods: 0 })).notes).toEqual([
      "CR-HO-QAOA did not run: Neighbourhoods is set to 0.",
    ]);
  });
});
