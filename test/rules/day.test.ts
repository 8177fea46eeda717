import { availableQuantities } from "../../src/book/stock";
import { valueBook } from "../../src/book/valuation";
import { checkAllocation } from "../../src/rules/check";
import { bookProblems } from "../../src/rules/problems";
import { agreement, allocationOf, bookOf, line, position, rule } from "../support/tiny-book";

const at = (table, cell) => ({ table, cell });
const override = (rule, cell, own = {}) => ({
  ...{ agreement: 0, side: "VM", assetId: "A", custodian: "", rule, quantity: null, place: at("Overrides", cell) },
  ...own,
});
const transfer = (quantity) => ({
  ...line(0, 0, quantity),
  instructed: null,
  settled: false,
  place: at("Pending", "A2"),
});

/** G needs 600 and holds 500 of A. H needs nothing more than the 100 of B that it holds. */
const dayBook = ({ A = {}, B = {}, terms = {}, ...own } = {}) =>
  bookOf({
    positions: [position("A", 1000, A), position("B", 1000, B)],
    agreements: [agreement("G", 600, terms), agreement("H", 100)],
    posted: [line(0, 0, 500), line(1, 1, 100)],
    ...own,
  });
const codesOf = (own, g, h = { 1: 100 }) => {
  const book = dayBook(own);
  return checkAllocation(valueBook(book), allocationOf(book, { 0: g, 2: h })).breaches.map(({ code }) => code);
};
const problemsOf = (own) =>
  bookProblems(valueBook(dayBook(own))).map(({ severity, cell, message }) => `${severity} ${cell} ${message}`);

test.each([
  ["a pending pledge is not recalled", { pending: [transfer(100)] }, [{ 0: 500, 1: 100 }], "pending"],
  ["a pending recall is not pledged again", { pending: [transfer(-100)] }, [{ 0: 600 }], "pending"],
  ["what it brings back is not free yet", { pending: [transfer(-100)] }, [{ 0: 400, 1: 200 }, { 0: 501 }], "returning"],
  ["what is on repo is not posted", { A: { unavailable: 450 } }, [{ 0: 600 }], "unavailable"],
  [
    "a call takes nothing that settles too late",
    { B: { settlementDays: 2 }, terms: { deliveryDays: 1 } },
    [{ 0: 500, 1: 100 }],
    "too-slow",
  ],
  ["No More stops a line growing", { overrides: [override("No More", "A2")] }, [{ 0: 600 }], "override"],
  [
    "Calls Only leaves an account at its target alone",
    { settings: { scope: "Calls Only" } },
    [{ 0: 600 }, { 1: 200 }],
    "calls-only",
  ],
  [
    "without reuse, a recall frees nothing for today",
    { settings: { reuseRecalls: false } },
    [{ 1: 600 }, { 0: 501 }],
    "reuse",
  ],
])("%s", (_, own, holdings, code) => {
  expect(codesOf(own, ...holdings)).toEqual([code]);
  expect(codesOf({}, ...holdings)).toEqual([]);
});

test("a bond that was sold while posted, and is on its way back, is not recalled twice", () => {
  const book = dayBook({ A: { unavailable: 700 }, pending: [transfer(-200)] });
  expect(availableQuantities(valueBook(book))[0]).toBe(300);
});

test("under Calls Only an account that holds an over-used position is free to substitute", () => {
  expect(codesOf({ A: { unavailable: 700 }, settings: { scope: "Calls Only" } }, { 0: 300, 1: 300 })).toEqual([]);
});

test("an ineligible line that is kept stays, with a warning", () => {
  const own = { haircuts: [rule(0, { assetId: "B" })], overrides: [override("Keep", "A2")] };
  expect(codesOf(own, { 0: 500, 1: 600 })).toEqual([]);
  expect(problemsOf(own)).toEqual([
    expect.stringMatching(/^warning A2 G VM, A: it would be recalled .* stays because of the override "Keep"/),
  ]);
});

test.each([
  [
    "each other",
    { overrides: [override("Keep", "A2"), override("Never", "A3")] },
    /Overrides!A2 contradicts .*Overrides!A3/,
  ],
  [
    "a pending pledge",
    { overrides: [override("Never", "A3")], pending: [transfer(100)] },
    /Pending!A2 contradicts .*Overrides!A3/,
  ],
  [
    "eligibility",
    {
      haircuts: [{ ...rule("Ineligible", { assetId: "A" }), place: at("Haircuts", "C4") }, rule(0)],
      overrides: [override("At Least", "A2", { quantity: 600 })],
    },
    /Overrides!A2 asks for .*Haircuts!C4/,
  ],
  [
    "the lots",
    { A: { lotSize: 100 }, overrides: [override("Exactly", "A2", { quantity: 650 })] },
    /Overrides!A2 cannot be met in whole lots.*700/,
  ],
  [
    "the stock",
    { overrides: [override("At Least", "A2", { quantity: 1200 })] },
    /1,200 must stay posted because of .*Overrides!A2, and only 1,000/,
  ],
])("overrides that contradict %s are an error that names the cells", (_, own, message) => {
  expect(problemsOf(own).filter((problem) => problem.startsWith("error"))).toEqual([expect.stringMatching(message)]);
});

test("under Calls Only, what today's pledge brought above the target stays until the next day", () => {
  const withPledge = (instructed) => ({
    settings: { scope: "Calls Only", valuationDate: "2026-12-18" },
    pending: [{ ...transfer(300), position: 1, instructed }],
  });
  expect(codesOf(withPledge("2026-12-18"), { 0: 500, 1: 300 })).toEqual([]);
  expect(codesOf(withPledge("2026-12-18"), { 0: 300, 1: 300 })).toEqual(["calls-only"]);
  expect(codesOf(withPledge("2026-12-17"), { 0: 300, 1: 300 })).toEqual([]);
});
