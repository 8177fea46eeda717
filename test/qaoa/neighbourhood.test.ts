import { checkAllocation } from "../../src/book/check";
import { energyOf } from "../../src/quantum/polynomial";
import { quadratise } from "../../src/quantum/qubo";
import { simulatorOf } from "../../src/quantum/simulator";
import { qubitRecords } from "../../src/qaoa/describe";
import { guideOf } from "../../src/qaoa/guide";
import { hamiltonianOf } from "../../src/qaoa/hamiltonian";
import { firstNeighbourhood, NEVER } from "../../src/qaoa/inspect";
import { judgeOf } from "../../src/qaoa/judge";
import { rankAccounts } from "../../src/qaoa/neighbourhood";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { standingOf } from "../../src/qaoa/standing";
import { bitsOf, range } from "../quantum/problems";
import { sampleBook, simpleBook } from "../support/results";
import { awkwardBook, modelOf, runStage, started } from "./books";

const MIXERS = ["one-hot", "cardinality", "side", "substitution", "batch", "combined"];

function build({ model, start }, given, seed = 1) {
  const options = resolveQuantumOptions(given);
  const enumeration = firstNeighbourhood(model, start, options, seed);
  return { ...enumeration, ...enumeration.neighbourhood, hamiltonian: hamiltonianOf(enumeration, options) };
}

let hybrid;
beforeAll(async () => (hybrid = await started(sampleBook("hybrid"))));

it.each(MIXERS.map((mixer, seed) => [mixer, seed + 1]))(
  "judges every choice under the %s mixer as the exact check does",
  async (mixer, seed) => {
    const book = await started(awkwardBook(seed));
    const { choices, judge, actions } = build(book, { mixer, neighbourhoodSize: 12 }, seed);
    for (const choice of choices) {
      const { verdict, allocation } = judge.outcome(choice);
      if (verdict.rejection === "lot" || verdict.rejection === "double-recall") continue;
      const { breaches, cost } = checkAllocation(book.model, allocation());
      expect(breaches.map(({ code }) => code)).toEqual(
        verdict.rejection ? expect.arrayContaining([verdict.rejection]) : [],
      );
      expect(book.startCost + verdict.costChange).toBeCloseTo(cost.total, 4);
    }
    for (const qubit of actions.keys()) expect(judge.verdict(1 << qubit).rejection).toBeNull();
  },
);

it.each(range(19, 2))("fills a register of %i qubits", (size) => {
  const mixer = MIXERS[size % MIXERS.length];
  expect(build(hybrid, { neighbourhoodSize: size }).hamiltonian.ansatz.odds).toHaveLength(size);
  expect(build(hybrid, { neighbourhoodSize: size, mixer }).hamiltonian.ansatz.odds).toHaveLength(size);
});

it("builds every kind of action", async () => {
  // Far from the optimum the large substitutions win every place, and near it the small actions do.
  const settled = { ...hybrid, start: runStage(hybrid, { neighbourhoods: 6 }).best };
  const surplus = await started(
    simpleBook({
      Requirements: "Agreement,Route,Exposure,MTA\nA,VM,3999000,0",
      Settings: "Setting,Value\nValuation Date,2026-12-18\nSubstitution Cost,9000",
    }),
  );
  const books = [hybrid, settled, { ...surplus, start: surplus.model.today }];
  const kinds = books.flatMap((book) =>
    range(8).flatMap((seed) =>
      qubitRecords(build(book, { mixer: seed % 4 ? "one-hot" : "combined", slackBits: 1 }, seed).hamiltonian).map(
        ({ kind }) => kind,
      ),
    ),
  );
  expect(new Set(kinds)).toEqual(
    new Set(["keep", "idle", "ladder", "pledge", "recall", "substitution", "batch", "slack", "swap"]),
  );
});

describe("each mixer's groups", () => {
  const groupsUnder = (mixer) => {
    const { blocks, actions } = build(hybrid, { mixer });
    return blocks.map(({ qubits, budget }) => qubits.slice(budget).map((qubit) => actions.get(qubit).lines));
  };
  const common = (group, keysOf) =>
    group.map((lines) => lines.flatMap(keysOf)).reduce((a, b) => a.filter((key) => b.includes(key)));

  it("keep VM from IM under the side mixer", () => {
    const sides = groupsUnder("side").map((group) => [
      ...new Set(group.flat().map(({ account }) => hybrid.model.accounts[account].side)),
    ]);
    expect(sides.sort()).toEqual([["IM"], ["VM"]]);
  });

  it("release the same line under the substitution mixer", () => {
    for (const group of groupsUnder("substitution")) {
      expect(common(group, (line) => (line.after < line.before ? `${line.account} ${line.position}` : []))).not.toEqual(
        [],
      );
    }
  });

  it("move the same custody batch under the batch mixer", () => {
    for (const group of groupsUnder("batch")) {
      expect(common(group, (line) => `${line.account} ${hybrid.model.custodianOf[line.position]}`)).not.toEqual([]);
    }
  });

  it("are all five under the combined mixer", () => {
    expect(new Set(build(hybrid, { mixer: "combined" }).blocks.map(({ family }) => family))).toEqual(
      new Set(MIXERS.slice(0, 5)),
    );
  });
});

it("has hyperedges that equal the true energy at order 4, and a QUBO that equals them", () => {
  const { choices, energies, hamiltonian } = build(hybrid, { maxHyperedges: 1000 });
  const qubo = quadratise(hamiltonian.hyperedges, 16);
  expect(hamiltonian.residual).toBe(0);
  expect(qubo.auxiliaries.length).toBeGreaterThan(0);
  choices.forEach((choice, at) => {
    const bits = bitsOf(choice, 16);
    expect(energyOf(hamiltonian.hyperedges, bits)).toBeCloseTo(energies[at], 4);
    for (const [a, b] of qubo.auxiliaries) bits.push(bits[a] * bits[b]);
    expect(energyOf(qubo.terms, bits)).toBeCloseTo(energies[at], 4);
  });
});

it("misses less of the energy as the order rises", () => {
  const [two, three, four] = [2, 3, 4].map(
    (order) => build(hybrid, { order, maxHyperedges: 1000 }).hamiltonian.residual,
  );
  expect(two).toBeGreaterThan(three);
  expect(three).toBeGreaterThanOrEqual(four);
});

it.each([
  ["one-hot", "one-hot", 0.7],
  ["one-hot", "product", 0.7],
  ["one-hot", "dicke", 1 / 4],
  ["cardinality", "one-hot", 0.7],
  ["x", "one-hot", 0.7 * 0.9 * 0.9 * 0.9],
])("starts the %s mixer's %s state with its share on the present allocation", (mixer, warmStart, share) => {
  const { hamiltonian, indexOf } = build(hybrid, {
    mixer,
    warmStart,
    warmSpread: 0.3,
    neighbourhoodSize: mixer === "cardinality" ? 9 : 4,
  });
  const simulator = simulatorOf(hamiltonian.ansatz);
  expect(
    simulator.probabilities({ gammas: [], betas: [] })[simulator.states.findIndex((state) => indexOf(state) === 0)],
  ).toBeCloseTo(share, 10);
});

it("has a slack ladder that absorbs a surplus and not a shortfall", () => {
  const { choices, judge, hamiltonian } = build(hybrid, { slackBits: 3, mixer: "cardinality" });
  expect(hamiltonian.ladders.map(({ qubits }) => qubits)).toEqual([
    [16, 17, 18],
    [19, 20, 21],
  ]);
  for (const { account, qubits, step, terms } of hamiltonian.ladders) {
    const weight =
      terms.find((term) => term.qubits.join() === qubits.slice(0, 2).join()).coefficient / (4 * step * step);
    for (const choice of choices
      .filter((each) => ["inventory", "shortfall", "limit", null].includes(judge.verdict(each).rejection))
      .slice(0, 60)) {
      if (judge.verdict(choice).rejection !== judge.outcome(choice).verdict.rejection) continue;
      const surplus =
        checkAllocation(hybrid.model, judge.outcome(choice).allocation()).accounts[account].covered -
        hybrid.model.accounts[account].target;
      const least = Math.min(...range(8).map((rungs) => energyOf(terms, bitsOf(choice | (rungs << qubits[0]), 22))));
      const unabsorbed = surplus < 0 ? surplus : surplus - step * Math.round(surplus / step);
      expect(least).toBeCloseTo(weight * unabsorbed * unabsorbed, 5);
    }
  }
});

describe("judging actions together", () => {
  // The account holds 4,000,000 of cash, in lots of 1,000, against a target of 3,997,000.
  const model = () => modelOf(simpleBook({ Requirements: "Agreement,Route,Exposure\nA,VM,3997000" }));
  const cash = (change) => ({ account: 0, position: 0, before: 4_000_000, after: 4_000_000 + change });
  const bond = (after) => ({ account: 0, position: 1, before: 0, after });
  const both = (a, b, book = model()) =>
    judgeOf(
      standingOf(book, book.today),
      new Map([
        [0, a],
        [1, b],
      ]),
    ).outcome(3);

  it("repairs a shortfall of one lot, and does not call it feasible", () => {
    const { verdict, allocation } = both([cash(-2000)], [cash(-2000)]);
    expect(verdict).toMatchObject({ feasible: false, rejection: null });
    expect([...allocation()[0]]).toEqual([[0, 3_997_000]]);
  });

  it.each([
    ["shortfall", [cash(-3000)], [cash(-2000)]],
    ["inventory", [bond(6_000_000)], [bond(5_000_000)]],
    ["double-recall", [cash(-4_000_000), bond(5_000_000)], [cash(-1000)]],
    ["lot", [cash(-500)], [cash(-1000)]],
  ])("rejects with the reason %s", (code, a, b) => expect(both(a, b).verdict.rejection).toBe(code));

  it("calls a choice feasible and rejects it where only the run's cap on tickets is passed", () => {
    const capped = modelOf(simpleBook({ Settings: "Setting,Value\nValuation Date,2026-12-18\nMax Tickets,1" }));
    expect(both([cash(1000)], [bond(100_000)], capped).verdict).toMatchObject({ feasible: true, rejection: "tickets" });
  });
});

it("leads with the account that has the largest SIMM bucket, where only that is scored", async () => {
  const book = sampleBook("external-simm");
  const { start } = await started(book);
  const options = resolveQuantumOptions({
    scoreReducedCost: 0,
    scoreImCost: 0,
    scoreSegregation: 0,
    scoreCapPressure: 0,
  });
  for (const chosen of [0, 1, 2]) {
    const agreements = book.agreements.map((agreement, g) => ({
      ...agreement,
      requirement: { ...agreement.requirement, attribution: [{ label: "Rates", amount: g === chosen ? 1e7 : 1 }] },
    }));
    expect(rankAccounts(guideOf(modelOf({ ...book, agreements }), null, options), start, NEVER)[0]).toBe(
      2 * chosen + 1,
    );
  }
});
