import { generateBook } from "../../bench/generate";
import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { resolveQuantumOptions } from "../../src/qaoa/options";
import { runQuantumStage } from "../../src/qaoa/stage";
import { hamiltonianOf } from "../../src/qaoa/hamiltonian";
import { firstNeighbourhood } from "../../src/analysis/exchange/first-neighbourhood";
import { plainStart } from "../../src/analysis/plain-start";
import { checkAllocation } from "../../src/rules/check";
import { inlineSolvers } from "../support/solvers";

export const MIXERS = ["one-hot", "cardinality", "side", "substitution", "batch", "combined"];

export const modelOf = (book) => costModelOf(valueBook(book));

/** A book with its greedy allocation, or HiGHS's first. */
export async function started(book) {
  const model = modelOf(book);
  const { plan } = plainStart(await inlineSolvers.loadHighs(), model, Infinity);
  return { model, start: plan.allocation, startCost: plan.assessment.cost.total, tickets: plan.assessment.tickets };
}

export const runStage = ({ model, start }, options = {}, more = {}) =>
  runQuantumStage({
    model,
    start,
    prices: null,
    options: resolveQuantumOptions(options),
    seed: 1,
    shouldStop: () => false,
    ...more,
  });

/** The Hamiltonian of a book's first neighbourhood. */
export function build({ model, start }, given, seed = 1) {
  const options = resolveQuantumOptions(given);
  return hamiltonianOf(firstNeighbourhood(model, start, options, seed), options);
}

/** A group of "keep" and one action for each list of [position, change] in the first account. Action i is qubit 2i + 1. */
export function byHand(model, changes) {
  const lineOf = ([position, change]) => {
    const before = model.today[0].get(position) ?? 0;
    return { account: 0, position, before, after: before + change };
  };
  return {
    model,
    start: model.today,
    groups: changes.map((_, at) => ({ family: "one-hot", label: "", budget: 1, qubits: [2 * at, 2 * at + 1] })),
    actions: new Map(
      changes.map((lines, at) => [
        2 * at + 1,
        { kind: "substitution", lines: lines.map(lineOf), costChange: 0, score: 0 },
      ]),
    ),
  };
}

/** Adds pooled limits, a floor, a reserve and caps, each with a little room at the start, which stays valid. */
export function withDeskRules({ model, start, tickets }, seed) {
  const { book } = model;
  const place = book.positions[0].place;
  const sum = (of) =>
    start.reduce(
      (total, holdings, a) =>
        [...holdings].reduce((own, [p, q]) => own + q * of(book.positions[p], model.unitOf(a, p).value), total),
      0,
    );
  const shareOf = (name) =>
    sum(({ assetClass }, value) => (assetClass === name ? value : 0)) / sum((_, value) => value);
  const limit = (value, own) => ({
    groupBy: "Asset Class",
    value,
    assetClasses: [],
    agreement: null,
    side: null,
    maxShare: null,
    allowance: null,
    maxAmount: null,
    softShare: null,
    scope: "Book",
    place,
    ...own,
  });
  const unit = ({ price, currency }) => (price.amount * book.fx[currency]) / price.per;
  const free = book.positions.reduce((total, position) => total + position.quantity * unit(position), 0) - sum(unit);
  const changed = modelOf({
    ...book,
    positions: book.positions.map((position) => ({
      ...position,
      groups: { ...position.groups, "Asset Class": position.assetClass },
    })),
    settings: { ...book.settings, maxTickets: seed % 2 ? tickets + 2 : null },
    limits: [
      ...book.limits,
      limit("Government", { maxShare: shareOf("Government") + 0.1, softShare: shareOf("Government") + 0.02 }),
      limit("Cash", { minShare: shareOf("Cash") / 2 }),
    ],
    reserves: [{ name: "All", minAmount: 0.995 * free, groupBy: "", value: "", measure: "Market Value", place }],
  });
  expect(checkAllocation(changed, start).breaches).toEqual([]);
  return { model: changed, start };
}

/** A generated book, bent to meet the awkward rules: odd lots, large minimums, frozen and one-way accounts. */
export function awkwardBook(seed) {
  const book = generateBook({
    seed,
    positions: 16,
    agreements: 3,
    cashInCents: seed % 2 === 0,
    largeLots: seed % 3 === 0,
  });
  return {
    ...book,
    positions: book.positions.map((position, p) => ({
      ...position,
      lotSize: p % 4 === 1 ? Number((position.lotSize * 0.7 + 0.1).toFixed(1)) : position.lotSize,
      minQuantity: p % 5 === 2 ? 2.5 * position.lotSize : position.minQuantity,
    })),
    agreements: book.agreements.map((agreement, g) => ({
      ...agreement,
      maxTickets: g === 0 ? 12 : null,
      substitutionAllowed: g !== 1 || seed % 2 === 0,
      requirement:
        g === 2
          ? { ...agreement.requirement, required: { ...agreement.requirement.required, IM: null } }
          : agreement.requirement,
    })),
  };
}
