import { linesOf } from "../../src/book/allocation";
import { checkAllocation } from "../../src/rules/check";
import { OptionError } from "../../src/tables/option-spec";
import { lowestCostChange } from "../../src/analysis/study/enumeration";
import { judgeOf } from "../../src/qaoa/judge";
import { runQaoa } from "../../src/qaoa/rounds";
import { randomOf } from "../../src/quantum/random";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { range } from "../quantum/problems";
import { sampleBook, simpleBook } from "../support/results";
import { awkwardBook, build, MIXERS, modelOf, runStage, started } from "./books";

let starter;
beforeAll(async () => (starter = await started(sampleBook("starter"))));

describe("from a poor start", () => {
  it("finds the optimum of a book of two assets", async () => {
    const book = await started(simpleBook());
    const { best, report } = runStage(book, { neighbourhoods: 2 });
    // 4m of cash at 60 bps for 30 days; then 5m of the bond at 12 bps, two tickets, a batch and a substitution.
    expect(report.startCost).toBeCloseTo(2000, 6);
    expect(report.bestCost).toBeCloseTo(500 + 2 * 25 + 50 + 100, 6);
    expect([...best[0]]).toEqual([[1, 5_000_000]]);
  });

  it("moves only by what it samples", () => {
    // One shot that is rejected or no cheaper leaves the start, although the neighbourhood holds a saving.
    const settings = {
      neighbourhoods: 1,
      neighbourhoodSize: 16,
      shots: 1,
      angleEvaluations: 1,
      depth: 1,
      warmStart: "dicke",
    };
    const misses = range(6).filter((seed) => {
      const [{ samples, costAfter, costBefore }] = runStage(starter, settings, { seed }).report.neighbourhoods;
      expect(costAfter - costBefore).toBeCloseTo(Math.min(0, samples[0].costChange ?? 0), 6);
      return costAfter - costBefore > lowestCostChange(build(starter, settings, seed).neighbourhood) + 1;
    });
    expect(misses).not.toEqual([]);
  });

  /** Each shot's cost change, or null where it breaks a rule. */
  function sampled(given, circuit = true) {
    const hamiltonian = build(starter, given);
    const judge = judgeOf(hamiltonian.neighbourhood);
    const setup = {
      options: resolveQuantumOptions(given),
      carried: null,
      random: randomOf(1),
      shouldStop: () => false,
    };
    const { shots } = runQaoa(hamiltonian, judge, setup, circuit);
    return shots.map((shot) => (judge.verdict(shot).rejection ? null : judge.verdict(shot).costChange));
  }
  const meanSaving = (changes) => -changes.reduce((sum, change) => sum + (change ?? 0), 0) / changes.length;

  it("samples far more valid and cheaper choices with the circuit than with its first state alone", () => {
    const [ours, without] = [true, false].map((circuit) => sampled({ warmRounds: 1 }, circuit));
    const failures = (changes) => changes.filter((change) => change === null).length;
    expect(failures(ours)).toBeLessThan(failures(without) / 2);
    expect(meanSaving(ours)).toBeGreaterThan(1.5 * meanSaving(without));
  });

  it("lowers the energy by tuning", () => {
    const [ramp, tuned] = [1, 60].map((angleEvaluations) =>
      sampled({ neighbourhoodSize: 16, warmRounds: 1, depth: 2, angleEvaluations }),
    );
    expect(meanSaving(tuned)).toBeGreaterThan(meanSaving(ramp));
  });

  it("starts each round from the best sample so far", () => {
    // With so small a spread and no circuit, most shots repeat the state that their round leans to.
    const changes = sampled({ warmSpread: 0.02, warmRounds: 4, shots: 400 }, false);
    for (const round of [1, 2, 3]) {
      const best = Math.min(...changes.slice(0, 100 * round).map((change) => change ?? 0));
      expect(best).toBeLessThan(0);
      expect(changes.slice(100 * round, 100 * round + 100).filter((change) => change === best).length).toBeGreaterThan(
        70,
      );
    }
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
  { neighbourhoodSize: 32, angleEvaluations: 1 },
])("improves the start with %j", (options) => {
  const { best, report } = runStage(starter, { neighbourhoods: 1, neighbourhoodSize: 16, ...options });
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
  const { best, alternatives } = runStage(
    { model, start },
    { neighbourhoods: 3, neighbourhoodSize: 20, alternatives: 4 },
    { seed },
  );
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
  const [first, again, other] = [7, 7, 8].map(
    (seed) => runStage(starter, { neighbourhoods: 2, neighbourhoodSize: 16 }, { seed }).report,
  );
  expect(JSON.stringify(again)).toBe(JSON.stringify(first));
  expect(JSON.stringify(first)).not.toMatch(/"(coefficient|residual|scale|\w+Rate|(best|cvar)Energy)":null/);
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
  expect(runStage(book, { neighbourhoods: 3 })).toMatchObject({
    best: book.start,
    alternatives: [],
    report: { neighbourhoods: [], stopped: false },
  });
});

it.each([
  [{ neighbourhoodSize: 41 }, /need 41 qubits, and at most 40 can be simulated.*export/],
  [
    { neighbourhoodSize: 36, slackBits: 2 },
    /40 qubits \(36 for actions and 4 for slack\), whose groups have 4,194,304 amplitudes/,
  ],
  [{ neighbourhoodSize: 28, mixer: "side", actionBudget: 6 }, /9,018,009 amplitudes, and at most 1,200,000/],
  [{ neighbourhoodSize: 22, mixer: "x" }, /at most 20 can be simulated with the x mixer/],
  [{ neighbourhoodSize: "many" }, /whole number from 2 to 128/],
  [{ order: 5 }, /from 2 to 4/],
])("refuses %j", (options, message) => {
  expect(() => resolveQuantumOptions(options)).toThrow(OptionError);
  expect(() => resolveQuantumOptions(options)).toThrow(message);
});

it("takes 40 qubits in one-hot groups, and every size that release 1.0.0 took", () => {
  expect(resolveQuantumOptions({ neighbourhoodSize: 40 }).neighbourhoodSize).toBe(40);
  for (const mixer of [...MIXERS, "x"]) {
    for (const [slackBits, actionBudget] of range(24).map((at) => [at % 4, 1 + (at >> 2)])) {
      for (const neighbourhoodSize of [undefined, (mixer === "x" ? 20 : 24) - 2 * slackBits]) {
        if (mixer !== "x" || slackBits < 3 || neighbourhoodSize)
          expect(() => resolveQuantumOptions({ mixer, slackBits, actionBudget, neighbourhoodSize })).not.toThrow();
      }
    }
  }
});
