import { firstNeighbourhood } from "../../src/analysis/exchange/first-neighbourhood";
import { Exact } from "../../src/margin/exact";
import { hyperedgeRecords } from "../../src/qaoa/describe";
import { actionQubits } from "../../src/qaoa/groups";
import { hamiltonianOf } from "../../src/qaoa/hamiltonian";
import { judgeOf } from "../../src/qaoa/judge";
import { resolveExportOptions } from "../../src/qaoa/options";
import { energyAt, setsOf } from "../../src/quantum/expansion";
import { simulatorOf } from "../../src/quantum/simulator";
import { checkAllocation } from "../../src/rules/check";
import { COST_TERMS } from "../../src/rules/terms";
import { greedyAllocation } from "../../src/search/greedy";
import { probabilitiesByBitstring, range } from "../quantum/problems";
import { deskBook } from "../support/desk-book";
import { sampleBook, simpleBook } from "../support/results";
import { awkwardBook, build, byHand, MIXERS, modelOf, started, withDeskRules } from "./books";

const TERMS = COST_TERMS.map(({ key }) => key);
const EVERY_ORDER = { ...resolveExportOptions({}), order: Infinity, maxHyperedges: Infinity };

const choicesOf = ({ groups }) =>
  groups
    .map((group) => setsOf({ qubits: actionQubits(group), budget: group.budget }))
    .reduce((all, own) => own.flatMap((set) => all.map((others) => [...others, ...set])));

/** The actions added up in decimals, with none of the stage's own code. */
function allocationAfter({ start, actions }, taken) {
  const allocation = start.map((holdings) => new Map(holdings));
  for (const { account, position, before, after } of taken.flatMap((qubit) => actions.get(qubit).lines)) {
    const quantity = new Exact(allocation[account].get(position) ?? 0).plus(after).minus(before).toNumber();
    if (quantity) allocation[account].set(position, quantity);
    else allocation[account].delete(position);
  }
  return allocation;
}

let hybrid;
beforeAll(async () => (hybrid = await started(sampleBook("hybrid"))));

describe("with every order kept, a valid choice's energy is its exact cost, term by term, and any other pays a penalty", () => {
  /** Returns what it met: "valid", the codes of rejections, and the cost terms that have a hyperedge. */
  function checkEveryChoice(neighbourhood) {
    const { model, start } = neighbourhood;
    const hamiltonian = hamiltonianOf(neighbourhood, EVERY_ORDER);
    const [penalties, ...costs] = ["penalty", ...TERMS].map((key) => hyperedgeRecords(hamiltonian, key));
    const before = checkAllocation(model, start).cost;
    const judge = judgeOf(neighbourhood);
    const met = choicesOf(neighbourhood).map((taken) => {
      const { valid, cost, breaches } = checkAllocation(model, allocationAfter(neighbourhood, taken));
      const { rejection, costChange } = judge.verdictOn(taken);
      if (!valid) {
        expect(energyAt(penalties, taken)).toBeGreaterThan(1);
        expect(breaches.map(({ code }) => code)).toContain(rejection === "double-recall" ? "inventory" : rejection);
        return rejection;
      }
      const errors = [
        energyAt(hamiltonian.hyperedges, taken) - (cost.total - before.total),
        costChange - (cost.total - before.total),
        ...TERMS.map((key, at) => energyAt(costs[at], taken) - (cost[key] - before[key])),
      ];
      expect([rejection, Math.max(...errors.map(Math.abs)) < 1e-4]).toEqual([null, true]);
      return "valid";
    });
    return [...met, ...TERMS.filter((_, at) => costs[at].length)];
  }

  it("on awkward books, under each mixer", async () => {
    const met = [];
    for (const seed of range(12, 1)) {
      const plain = await started(awkwardBook(seed));
      const mixer = MIXERS[seed % MIXERS.length];
      const options = { mixer, neighbourhoodSize: mixer === "cardinality" ? 12 : 15 };
      met.push(...checkEveryChoice(build(seed > 4 ? withDeskRules(plain, seed) : plain, options, seed).neighbourhood));
    }
    expect(met.filter((each) => each === "valid").length).toBeGreaterThan(300);
    expect(met).toEqual(
      expect.arrayContaining([...TERMS, "inventory", "shortfall", "limit", "tickets", "double-recall"]),
    );
  });

  it("on tiny books with each of the desk's optional rules", () => {
    const options = resolveExportOptions({ neighbourhoodSize: 10 });
    const met = range(90).flatMap((seed) => {
      const model = modelOf(deskBook(seed));
      const start = greedyAllocation(model);
      const neighbourhood = checkAllocation(model, start).valid && firstNeighbourhood(model, start, options, seed);
      return neighbourhood ? checkEveryChoice(neighbourhood) : [];
    });
    expect(met).toEqual(expect.arrayContaining(["valid", "reuse", "min-quantity", "lot", "floor", "tickets"]));
  });
});

describe("hyperedges worked out by hand", () => {
  // A holds 4,000,000 of cash. Each action turns 800,000 of it into 1,000,000 of a bond, which is 20% of the cover.
  const tables = {
    Inventory: `Asset ID,Asset Class,Issuer,Currency,Quantity,Price,Price Basis,Lot Size,Funding bps
      CASH,Cash,,USD,10000000,,,1000,60
      BOND,Government,X,USD,3500000,100,Per 100,100000,12`,
    Limits: "Group By,Value,Soft %\nIssuer,X,50%",
    Settings: "Setting,Value\nValuation Date,2026-12-18\nConcentration bps,120",
  };
  const action = [
    [0, -800_000],
    [1, 1_000_000],
  ];
  const edges = (term) => {
    const hamiltonian = hamiltonianOf(
      byHand(modelOf(simpleBook(tables)), [action, action, action, action]),
      resolveExportOptions({}),
      5000,
    );
    return Object.fromEntries(hyperedgeRecords(hamiltonian, term).map((edge) => [edge.qubits.join(" "), edge]));
  };

  it("split one action's cost by term", () => {
    // Cash of 800,000 at 60 bps goes, and a bond of 1,000,000 at 12 bps comes, for 30 days. Two tickets and a batch.
    expect(edges()["1"].components).toEqual({
      funding: expect.closeTo(-400 + 100, 6),
      movement: 100,
      substitution: 100,
    });
  });

  it("give a second action the first one's tickets, batch and substitution", () => {
    expect(edges()["1 3"].components).toEqual({ movement: expect.closeTo(-100, 6), substitution: -100 });
  });

  it("charge three together for the soft limit", () => {
    // 60% of the cover is 400,000 above 50%, at 120 bps for 30 days.
    expect(edges("concentration")["1 3 5"].meaning).toMatch(
      /^These three together go past Issuer "X" soft 50% in A VM: concentration 400.00$/,
    );
    expect(edges("concentration")["1 3"]).toBeUndefined();
  });

  it("penalise four together for the inventory", () => {
    expect(Object.values(edges("penalty")).map(({ meaning }) => meaning)).toEqual([
      "These four together overdraw BOND: penalty 5,000.00",
    ]);
  });
});

it("misses less of the energy as the order rises, and reports what it misses", () => {
  const { neighbourhood } = build(hybrid, { neighbourhoodSize: 16 });
  const at = (more) => hamiltonianOf(neighbourhood, resolveExportOptions(more));
  const [two, three, four] = [2, 3, 4].map((order) => at({ order }));
  expect([two.residual() > three.residual(), four.residual()]).toEqual([true, 0]);
  expect(Math.max(...two.hyperedges.map(({ qubits }) => qubits.length))).toBe(2);
  const cut = at({ maxHyperedges: 20 });
  expect(cut.hyperedges).toHaveLength(20);
  const exact = choicesOf(neighbourhood).map((taken) => [
    energyAt(four.hyperedges, taken),
    energyAt(cut.hyperedges, taken),
  ]);
  const mean = (figure) => exact.reduce((sum, pair) => sum + figure(...pair), 0) / exact.length;
  const spread = mean((energy) => energy ** 2) - mean((energy) => energy) ** 2;
  expect(cut.residual() / Math.sqrt(mean((energy, kept) => (energy - kept) ** 2) / spread)).toBeCloseTo(1, 0.4);
});

it("builds a cap on tickets over 32 groups, whose 2^32 choices could not be tried", () => {
  const inventory = range(32).map((p) => `B${p},Government,USD,10000000,100,Per 100,100000,12`);
  const book = simpleBook({
    Inventory: [
      "Asset ID,Asset Class,Currency,Quantity,Price,Price Basis,Lot Size,Funding bps",
      "CASH,Cash,USD,10000000,,,1000,60",
      ...inventory,
    ].join("\n"),
    Settings: "Setting,Value\nValuation Date,2026-12-18\nMax Tickets,14",
  });
  const hamiltonian = hamiltonianOf(
    byHand(
      modelOf(book),
      range(32).map((p) => [[p + 1, 100_000]]),
    ),
    resolveExportOptions({}),
    1000,
  );
  const penalty = (count) =>
    energyAt(
      hyperedgeRecords(hamiltonian, "penalty"),
      range(count).map((group) => 2 * group + 1),
    );
  // One penalty for each ticket over the cap, to within what a parabola can follow.
  expect([14, 17, 20].map(penalty)).toEqual([0, 3000, 6000].map((exact) => expect.closeTo(exact, -3.3)));
  expect(hamiltonian.residual()).toBeGreaterThan(0);
});

it.each([
  ["one-hot", "one-hot", 0.7],
  ["one-hot", "product", 0.7],
  ["one-hot", "dicke", 1 / 4],
  ["cardinality", "one-hot", 0.7],
  ["x", "one-hot", 0.7 * 0.9 * 0.9 * 0.9],
])("starts the %s mixer's %s state with its share on the present allocation", (mixer, warmStart, share) => {
  const { ansatz, unchanged } = build(hybrid, {
    mixer,
    warmStart,
    warmSpread: 0.3,
    neighbourhoodSize: mixer === "cardinality" ? 9 : 4,
  });
  expect(probabilitiesByBitstring(simulatorOf(ansatz), { gammas: [], betas: [] }).get(unchanged)).toBeCloseTo(
    share,
    10,
  );
});

it("has a slack ladder that absorbs a surplus and not a shortfall", () => {
  const { neighbourhood, ladders } = build(hybrid, { slackBits: 3, mixer: "cardinality" });
  expect(ladders.map(({ qubits }) => qubits)).toEqual([
    [16, 17, 18],
    [19, 20, 21],
  ]);
  for (const { account, qubits, step, contributions: terms } of ladders) {
    const weight =
      terms.find((term) => term.qubits.join() === qubits.slice(0, 2).join()).coefficient / (4 * step * step);
    const { value } = hybrid.model.ratesOf(account);
    for (const taken of choicesOf(neighbourhood)) {
      const held = [...allocationAfter(neighbourhood, taken)[account]];
      const surplus = held.reduce(
        (sum, [p, quantity]) => sum + value[p] * quantity,
        -hybrid.model.accounts[account].target,
      );
      const least = Math.min(...setsOf({ qubits, budget: 3 }).map((rungs) => energyAt(terms, [...taken, ...rungs])));
      const unabsorbed = surplus < 0 ? surplus : surplus - step * Math.round(surplus / step);
      expect(least).toBeCloseTo(weight * unabsorbed * unabsorbed, 4);
    }
  }
});
