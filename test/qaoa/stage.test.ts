import { linesOf } from "../../src/book/allocation";
import { checkAllocation } from "../../src/book/check";
import { OptionError } from "../../src/tables/option-spec";
import { firstNeighbourhood } from "../../src/qaoa/inspect";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { range } from "../quantum/problems";
import { sampleBook, simpleBook } from "../support/results";
import { awkwardBook, modelOf, runStage, started } from "./books";

let starter;
beforeAll(async () => (starter = await started(sampleBook("starter"))));

describe("from a poor start", () => {
  it("finds the optimum of a book of two assets", async () => {
    const book = await started(simpleBook());
    const { best, report } = runStage(book);
    // 4m of cash at 60 bps for 30 days; then 5m of the bond at 12 bps, two tickets, a batch and a substitution.
    expect(report.startCost).toBeCloseTo(2000, 6);
    expect(report.bestCost).toBeCloseTo(500 + 2 * 25 + 50 + 100, 6);
    expect([...best[0]]).toEqual([[1, 5_000_000]]);
  });

  it("improves only through what the circuit samples, and the tuned circuit far more than its first state", () => {
    // With a spread of 1% the first state nearly always keeps everything, so a saving is the layers' work.
    const settings = { neighbourhoods: 1, warmSpread: 0.01, shots: 2000 };
    const { metrics } = runStage(starter, settings).report.neighbourhoods[0];
    expect(metrics.improvedRate).toBeGreaterThan(10 * 4 * 0.01);
    // One shot that is rejected or no cheaper leaves the start, although the neighbourhood holds a saving.
    const singles = range(12).map((seed) =>
      runStage(starter, { neighbourhoods: 1, shots: 1, angleEvaluations: 1, warmStart: "dicke" }, { seed }),
    );
    for (const { report } of singles) {
      const [{ samples, costAfter, costBefore }] = report.neighbourhoods;
      expect(costAfter - costBefore).toBeCloseTo(Math.min(0, samples[0].costChange ?? 0), 6);
    }
    expect(
      singles.some(
        ({ report }) => report.bestCost - report.startCost > report.neighbourhoods[0].metrics.exactEnergy + 1,
      ),
    ).toBe(true);
  });

  it("concentrates a uniform state on low energies by tuning", () => {
    const ratio = (angleEvaluations) =>
      runStage(starter, { neighbourhoods: 1, warmStart: "dicke", angleEvaluations }).report.neighbourhoods[0].metrics
        .approximationRatio;
    const { energies, lowest, highest } = firstNeighbourhood(
      starter.model,
      starter.start,
      resolveQuantumOptions({}),
      1,
    );
    const uniform = (highest - energies.reduce((sum, energy) => sum + energy) / energies.length) / (highest - lowest);
    expect(ratio(1)).toBeGreaterThan(uniform + 0.1);
    expect(ratio(60)).toBeGreaterThan(ratio(1));
  });
});

it.each([
  { mixer: "cardinality", topology: "line" },
  { mixer: "side", topology: "clique", warmStart: "dicke" },
  { mixer: "substitution", angleOptimizer: "cobyla", depth: 1 },
  { mixer: "batch", angleOptimizer: "spsa", warmStart: "product" },
  { mixer: "combined", angleOptimizer: "grid", order: 3 },
  { mixer: "x", neighbourhoodSize: 10, order: 2 },
  { slackBits: 2, angleObjective: "cvar", depth: 5, neighbourhoodSize: 12 },
  { neighbourhoodSize: 24 },
])("improves the start with %j", (options) => {
  const { best, report } = runStage(starter, { neighbourhoods: 2, ...options });
  const { valid, cost } = checkAllocation(starter.model, best);
  expect(valid).toBe(true);
  expect(cost.total).toBeCloseTo(report.bestCost, 4);
  expect(cost.total).toBeLessThan(starter.startCost - 1);
  expect(report.neighbourhoods[0].leakage > 0).toBe(options.mixer === "x");
});

it.each(range(6, 11))("keeps every rule of awkward book %i, and the run's cap on tickets", async (seed) => {
  const book = awkwardBook(seed);
  const { start, tickets } = await started(book);
  const model = modelOf({ ...book, settings: { ...book.settings, maxTickets: tickets + (seed % 3) } });
  const { best, alternatives } = runStage({ model, start }, { neighbourhoods: 5, alternatives: 4 }, { seed });
  const checked = [best, ...alternatives].map((allocation) => checkAllocation(model, allocation));
  const costs = checked.map(({ cost }) => Number(cost.total.toFixed(2)));
  expect(checked.flatMap(({ breaches }) => breaches)).toEqual([]);
  const ticketsOf = (allocation) =>
    linesOf(model.today, allocation)
      .filter(({ before, after }) => after !== before)
      .map(({ account, position, before, after }) => [account, position, after > before])
      .join();
  expect(new Set([best, ...alternatives].map(ticketsOf)).size).toBe(5);
  expect(costs).toEqual(costs.toSorted((a, b) => a - b));
});

it("gives the same plain report for the same seed, and another for another", () => {
  const [first, again, other] = [7, 7, 8].map((seed) => runStage(starter, { neighbourhoods: 2 }, { seed }).report);
  expect(JSON.stringify(again)).toBe(JSON.stringify(first));
  expect(JSON.stringify(first)).not.toMatch(/"(coefficient|residual|scale|\w+Rate|\w+Energy)":null/);
  expect(other.neighbourhoods[0].gammas).not.toEqual(first.neighbourhoods[0].gammas);
  const rejected = first.rejections.reduce((sum, { shots }) => sum + shots, 0);
  expect(rejected / 2048).toBeCloseTo(1 - first.rates.acceptanceRate, 12);
});

it.each([0, 3, 20, 60, 150])("returns a valid allocation when stopped at poll %i", (polls) => {
  let left = polls;
  const { best, report } = runStage(starter, { neighbourhoods: 50 }, { shouldStop: () => left-- <= 0 });
  expect(report.stopped).toBe(true);
  expect(report.neighbourhoods.length).toBeLessThan(5);
  expect(checkAllocation(starter.model, best).valid).toBe(true);
});

it.each([
  ["no ticket is allowed", { Settings: "Setting,Value\nValuation Date,2026-12-18\nMax Tickets,0" }],
  ["every account is frozen", { Requirements: "Agreement,Route\nA,Abstain" }],
])("returns the start where %s", async (_, tables) => {
  const book = await started(simpleBook(tables));
  expect(runStage(book)).toMatchObject({
    best: book.start,
    alternatives: [],
    report: { neighbourhoods: [], stopped: false },
  });
});

it.each([
  [{ neighbourhoodSize: 30 }, /need 30 qubits, and at most 24/],
  [{ neighbourhoodSize: 20, slackBits: 3 }, /26 qubits \(20 for actions and 6 for slack\), and at most 24/],
  [{ neighbourhoodSize: 22, mixer: "x" }, /at most 20 can be simulated with the x mixer/],
  [{ neighbourhoodSize: "many" }, /whole number from 2 to 24/],
  [{ order: 5 }, /from 2 to 4/],
])("refuses %j", (options, message) => {
  expect(() => resolveQuantumOptions(options)).toThrow(OptionError);
  expect(() => resolveQuantumOptions(options)).toThrow(message);
});
