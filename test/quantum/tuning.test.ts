import nlopt from "nlopt-js";
import { cobyla } from "../../src/quantum/optimizers/cobyla";
import { lbfgs } from "../../src/quantum/optimizers/lbfgs";
import { randomOf } from "../../src/quantum/random";
import { meanOf, simulatorOf, valueOf } from "../../src/quantum/simulator";
import { tuneAngles } from "../../src/quantum/tuning";
import { group, randomAnsatz, range } from "./problems";

function lowestFound(optimizer, start, budget, value, slopes?) {
  let [lowest, calls] = [Infinity, 0];
  const note = (point) => {
    calls++;
    lowest = Math.min(lowest, value(point));
    return value(point);
  };
  optimizer(
    { value: note, gradient: (point) => ({ value: note(point), slopes: slopes(point) }), spent: () => calls >= budget },
    start,
  );
  return lowest;
}

const ansatz = randomAnsatz([group(range(4), 1), group(range(5, 4), 2)], 2);
const simulator = simulatorOf(ansatz);
const objective = meanOf(simulator.diagonal);
const energyAt = (angles) => valueOf(objective, simulator.probabilities(angles));
const tune = (optimizer, evaluations, more = {}) =>
  tuneAngles(simulator, objective, {
    optimizer,
    depth: 2,
    scale: 1,
    aligned: false,
    evaluations,
    carried: null,
    random: randomOf(1),
    shouldStop: () => false,
    ...more,
  });

it("solves Rosenbrock's valley by L-BFGS", () => {
  const value = ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2;
  const slopes = ([x, y]) => [2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)];
  expect(lowestFound(lbfgs, [-1.2, 1], 200, value, slopes)).toBeLessThan(1e-10);
});

it("reaches by COBYLA the energy that NLopt's COBYLA does", async () => {
  await nlopt.ready;
  const start = [0.45, 0.9, -0.45, -0.225];
  const value = ([a, b, c, d]) => energyAt({ gammas: [a, b], betas: [c, d] });
  const peer = new nlopt.Optimize(nlopt.Algorithm.LN_COBYLA, 4);
  peer.setMinObjective((point) => value([...point]), 1e-10);
  peer.setMaxeval(300);
  const theirs = peer.optimize(start).value;
  nlopt.GC.flush();
  expect(theirs).toBeLessThan(value(start) - 0.01);
  expect(lowestFound(cobyla, start, 300, value)).toBeLessThan(theirs + 1e-3);
});

it.each(["l-bfgs", "cobyla", "spsa", "grid"])("lowers the energy by %s, within its evaluations", (optimizer) => {
  const { angles, evaluations } = tune(optimizer, 80);
  expect(evaluations).toBeLessThanOrEqual(80);
  expect(energyAt(angles)).toBeLessThan(energyAt(tune(optimizer, 1).angles) - 0.005);
});

it("takes over carried angles only where they are better", () => {
  const { angles } = tune("l-bfgs", 200);
  expect(tune("grid", 10, { carried: angles }).angles).toEqual(angles);
  const reversed = { ...angles, betas: angles.betas.map((beta) => -beta) };
  expect(tune("grid", 2, { carried: reversed }).angles).toEqual(tune("grid", 1).angles);
});

it("stops when told to", () => {
  let polls = 0;
  expect(tune("cobyla", 1000, { shouldStop: () => ++polls > 10 }).evaluations).toBeLessThan(12);
});
