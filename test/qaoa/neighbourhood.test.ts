import { lowestCostChange } from "../../src/analysis/study/enumeration";
import { qubitRecords } from "../../src/qaoa/describe";
import { rankAccounts } from "../../src/qaoa/guide";
import { judgeOf } from "../../src/qaoa/judge";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { range } from "../quantum/problems";
import { sampleBook, simpleBook } from "../support/results";
import { awkwardBook, build, byHand, MIXERS, modelOf, runStage, started } from "./books";

let hybrid;
beforeAll(async () => (hybrid = await started(sampleBook("hybrid"))));

it.each(range(4, 1))("has actions that are valid alone on awkward book %i", async (seed) => {
  const { neighbourhood } = build(await started(awkwardBook(seed)), { mixer: "combined" }, seed);
  const judge = judgeOf(neighbourhood);
  for (const [qubit, { costChange }] of neighbourhood.actions)
    expect(judge.verdictOn([qubit])).toEqual({ rejection: null, costChange: expect.closeTo(costChange, 6) });
});

it.each([1, 2, 3])("makes it wrong to take each group's best action (seed %i)", (seed) => {
  const { neighbourhood } = build(hybrid, { neighbourhoodSize: 20 }, seed);
  const bests = neighbourhood.groups
    .map(({ qubits }) => qubits[1])
    .filter((qubit) => neighbourhood.actions.get(qubit).costChange < 0);
  const { rejection, costChange } = judgeOf(neighbourhood).verdictOn(bests);
  expect(rejection ? Infinity : costChange).toBeGreaterThan(lowestCostChange(neighbourhood) + 1);
});

it("offers, at a cap on tickets, savings that need the tickets which another action frees", () => {
  const { book } = hybrid.model;
  const model = modelOf({ ...book, settings: { ...book.settings, maxTickets: hybrid.tickets } });
  const { neighbourhood } = build({ model, start: hybrid.start }, {});
  const judge = judgeOf(neighbourhood);
  const qubits = [...neighbourhood.actions.keys()];
  const overCap = qubits.filter((qubit) => judge.verdictOn([qubit]).rejection === "tickets");
  expect(overCap.some((needy) => qubits.some((other) => !judge.verdictOn([needy, other]).rejection))).toBe(true);
});

it.each([2, 3, 4, 5, 6, 7, 9, 13, 16, 17, 20])("fills a register of %i qubits", (size) => {
  const mixer = MIXERS[size % MIXERS.length];
  expect(build(hybrid, { neighbourhoodSize: size }).ansatz.odds).toHaveLength(size);
  expect(build(hybrid, { neighbourhoodSize: size, mixer }).ansatz.odds).toHaveLength(size);
});

it("builds every kind of action", async () => {
  // Far from the optimum the large substitutions win every place, and near it the small actions do.
  const settled = { ...hybrid, start: runStage(hybrid, { neighbourhoods: 6, neighbourhoodSize: 16 }).best };
  const surplus = await started(
    simpleBook({
      Requirements: "Agreement,Route,Exposure,MTA\nA,VM,3999000,0",
      Settings: "Setting,Value\nValuation Date,2026-12-18\nSubstitution Cost,9000",
    }),
  );
  const books = [hybrid, settled, { ...surplus, start: surplus.model.today }];
  const kinds = books.flatMap((book) =>
    range(5).flatMap((seed) =>
      qubitRecords(build(book, { mixer: seed % 4 ? "one-hot" : "combined", slackBits: 1 }, seed)).map(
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
    const { groups, actions } = build(hybrid, { mixer }).neighbourhood;
    return groups.map(({ qubits, budget }) => qubits.slice(budget).map((qubit) => actions.get(qubit).lines));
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
      expect(common(group, (line) => `${line.account} ${hybrid.model.batchOf[line.position]}`)).not.toEqual([]);
    }
  });

  it("are all five under the combined mixer", () => {
    expect(new Set(build(hybrid, { mixer: "combined" }).neighbourhood.groups.map(({ family }) => family))).toEqual(
      new Set(MIXERS.slice(0, 5)),
    );
  });
});

describe("judging actions together", () => {
  // The account holds 4,000,000 of cash, in lots of 1,000, against a target of 3,997,000.
  const model = () => modelOf(simpleBook({ Requirements: "Agreement,Route,Exposure\nA,VM,3997000" }));
  const cash = (change) => [0, change];
  const bond = (change) => [1, change];
  const both = (a, b, book = model()) => judgeOf(byHand(book, [a, b])).outcome("0101");

  it("repairs a shortfall of one lot, and does not call it feasible", () => {
    const { allocation, ...verdict } = both([cash(-2000)], [cash(-2000)]);
    expect(verdict).toMatchObject({ feasible: false, rejection: null });
    expect([...allocation()[0]]).toEqual([[0, 3_997_000]]);
  });

  it.each([
    ["shortfall", [cash(-3000)], [cash(-2000)]],
    ["inventory", [bond(6_000_000)], [bond(5_000_000)]],
    ["double-recall", [cash(-4_000_000), bond(5_000_000)], [cash(-1000)]],
    ["lot", [cash(-500)], [cash(-1000)]],
  ])("rejects with the reason %s", (code, a, b) => expect(both(a, b).rejection).toBe(code));

  it("rejects a choice where only the run's cap on tickets is passed", () => {
    const capped = modelOf(simpleBook({ Settings: "Setting,Value\nValuation Date,2026-12-18\nMax Tickets,1" }));
    expect(both([cash(1000)], [bond(100_000)], capped)).toMatchObject({ feasible: false, rejection: "tickets" });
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
    expect(
      rankAccounts({ model: modelOf({ ...book, agreements }), prices: null, options }, start, () => false)[0],
    ).toBe(2 * chosen + 1);
  }
});
