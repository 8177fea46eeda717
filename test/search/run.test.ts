import { generateBook } from "../../bench/generate";
import { localWorker } from "../../src/search/workers/local-worker";
import { optimize } from "../../src/search/optimize";
import { inlineSolvers } from "../support/solvers";
import { agreement, bookOf, position } from "../support/tiny-book";

const book = generateBook({ seed: 3, positions: 120, agreements: 6 });
const patient = { timeLimit: 3600, frontierPoints: 0, neighbourhoods: 0 };

/** Workers on this thread, whose `run` passes through `wrap`. */
const solversWith = (wrap) => ({
  ...inlineSolvers,
  startWorker() {
    const worker = localWorker(inlineSolvers.loadHighs);
    return { ...worker, run: (task) => wrap(task, () => worker.run(task)) };
  },
});

test("the result follows from the seed, however many workers there are and whichever finishes first", async () => {
  let turn = 0;
  const uneven = solversWith(async (_, run) => {
    const output = await run();
    await new Promise((resume) => setTimeout(resume, turn++ % 2 ? 0 : 150));
    return output;
  });
  const options = { ...patient, gap: 0.02, frontierPoints: 3, neighbourhoods: 2 };
  const [one, three] = [
    await optimize(book, options, inlineSolvers),
    await optimize(book, { ...options, workers: 3 }, uneven),
  ];
  expect([one.stoppedBy, three.stoppedBy]).toEqual(["gap", "gap"]);
  expect(three.best.allocation).toEqual(one.best.allocation);
  expect(three.frontier.map((plan) => plan.allocation)).toEqual(one.frontier.map((plan) => plan.allocation));
  expect((await optimize(book, { ...options, seed: 2 }, inlineSolvers)).best.allocation).not.toEqual(
    one.best.allocation,
  );
});

test("the stages' savings add up to the fall from the first certified cost", async () => {
  const { stages, best, baselines, lowerBound, gap } = await optimize(book, { ...patient, gap: 0.02 }, inlineSolvers);
  const cost = best.assessment.cost.total;
  expect(stages[0]).toMatchObject({ stage: "greedy", cost: expect.closeTo(baselines.greedy.assessment.cost.total, 2) });
  expect(stages.reduce((left, { saving }) => left - saving, stages[0].cost)).toBeCloseTo(cost, 2);
  expect(gap).toBeCloseTo((cost - lowerBound) / cost, 12);
});

test("a run that is stopped returns its best certified plan", async () => {
  const stop = new AbortController();
  const costs = [];
  const onProgress = ({ stage, cost }) => {
    costs.push(cost);
    if (stage === "highs") stop.abort();
  };
  const result = await optimize(book, patient, inlineSolvers, { signal: stop.signal, onProgress });
  expect([result.status, result.stoppedBy]).toEqual(["certified", "cancel"]);
  expect(result.best.assessment.cost.total).toBeLessThanOrEqual(Math.min(...costs));
  expect(result.best.assessment.cost.total).toBeLessThan(costs[0]);
});

test("a worker that dies leaves the best certified plan, and a warning", async () => {
  const dying = solversWith((task, run) =>
    task.job === "subproblem" ? Promise.reject(new Error("Aborted(OOM)")) : run(),
  );
  const result = await optimize(book, patient, dying);
  expect([result.status, result.stoppedBy]).toEqual(["certified", "failure"]);
  expect(result.best.assessment.cost.total).toBeLessThan(result.baselines.greedy.assessment.cost.total);
  expect(result.warnings).toEqual([expect.stringContaining("Aborted(OOM)")]);
});

test("a worker that never answers cannot hold a run past its time limit, and the result still has a bound", async () => {
  const result = await optimize(
    book,
    { ...patient, timeLimit: 0.5 },
    solversWith(() => new Promise(() => {})),
  );
  expect([result.status, result.stoppedBy]).toEqual(["certified", "time"]);
  expect(result.lowerBound).toBeGreaterThan(0);
  expect(result.lowerBound).toBeLessThan(result.best.assessment.cost.total);
});

test("a cap on the run's tickets holds, and the frontier goes on past it", async () => {
  const result = await optimize(book, { ...patient, gap: 0.2, frontierPoints: 3, maxTickets: 30 }, inlineSolvers);
  expect(result.status).toBe("certified");
  expect(result.best.assessment.tickets).toBeLessThanOrEqual(30);
  expect(result.leastTickets).toBeLessThan(30);
  expect(result.frontier.at(-1).assessment.tickets).toBeGreaterThan(30);
  expect(result.frontier.at(-1).assessment.cost.total).toBeLessThan(result.best.assessment.cost.total);
});

test.each([
  ["no requirement", bookOf({ positions: [position("A", 1)], agreements: [agreement("G", 0)] }), "certified"],
  ["no inventory", bookOf({ positions: [], agreements: [agreement("G", 5)] }), "shortfall"],
])("a book with %s gets an answer", async (_, empty, status) => {
  const result = await optimize(empty, { timeLimit: 3600 }, inlineSolvers);
  expect([result.status, result.best.assessment.cost.total, result.stoppedBy === "failure"]).toEqual([
    status,
    0,
    false,
  ]);
});

test("a setting out of range is refused by name", async () => {
  await expect(optimize(book, { timeLimit: -1 }, inlineSolvers)).rejects.toThrow(/Time limit must be a number from/);
});
