import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { certify } from "../../src/master/certificate";
import { randomOf } from "../../src/quantum/random";
import { judgedAllocations } from "../support/brute-force";
import { inlineSolvers } from "../support/solvers";
import { agreement, allocationOf, bookOf, limit, line, position, rule, tinyBook } from "../support/tiny-book";

const judge = async (book, allocation) =>
  certify(await inlineSolvers.loadHighs(), costModelOf(valueBook(book)), allocation);

const bookWith = (terms = {}, rest = {}) =>
  bookOf({
    positions: [
      position("A", 1000, { lotSize: 10, fundingBps: 12_000 }),
      position("B", 1000, { lotSize: 10, minQuantity: 50 }),
      position("Junk", 1000),
    ],
    haircuts: [rule(0), rule("Ineligible", { assetId: "Junk" })],
    agreements: [agreement("G", 500, terms), agreement("Closed", 0), agreement("Unstated", null)],
    posted: [line(0, 0, 305), line(2, 1, 100)],
    ...rest,
  });
const frozen = { 4: { 1: 100 } };

test("a valid allocation is certified at its cost worked by hand", async () => {
  const book = bookWith();
  const { certificate } = await judge(book, allocationOf(book, { 0: { 0: 505 }, ...frozen }));
  // Carry 505 × 120% × 30/360, a ticket, a batch, and overshoot 5 × 0.5% × 30/360.
  const cost = 50.5 + 25 + 50 + 0.025 / 12;
  expect(certificate.certified).toBe(true);
  expect(certificate.exact.cost).toBeCloseTo(cost, 9);
  expect(certificate.highs.cost).toBeCloseTo(cost, 6);
});

test("recalling a whole line is allowed though it is no whole number of lots", async () => {
  const book = bookWith();
  expect((await judge(book, allocationOf(book, { 0: { 1: 500 }, ...frozen }))).certificate.certified).toBe(true);
});

test.each([
  ["shortfall", bookWith(), { 0: { 0: 495 } }],
  ["ineligible", bookWith(), { 0: { 0: 505, 2: 1 } }],
  ["not-required", bookWith(), { 0: { 0: 505 }, 2: { 0: 10 } }],
  ["frozen", bookWith(), { 0: { 0: 505 }, 4: {} }],
  ["inventory", bookWith(), { 0: { 0: 305, 1: 910 } }],
  ["lot", bookWith(), { 0: { 0: 500 } }],
  ["min-quantity", bookWith(), { 0: { 0: 465, 1: 40 } }],
  ["limit", bookWith({}, { limits: [limit("Asset ID", { maxShare: 0.6 })] }), { 0: { 0: 305, 1: 200 } }],
  ["limit", bookWith({}, { limits: [limit("Asset ID", { maxAmount: 504.99 })] }), { 0: { 0: 505 } }],
  [
    "limit",
    bookWith({}, { limits: [limit("Asset ID", { maxShare: 0.1, allowance: 300 })] }),
    { 0: { 0: 305, 1: 200 } },
  ],
  ["substitution", bookWith({ substitutionAllowed: false }), { 0: { 1: 500 } }],
  ["tickets", bookWith({ maxTickets: 1 }), { 0: { 1: 500 } }],
  ["tickets", bookWith({}, { settings: { maxTickets: 1 } }), { 0: { 1: 500 } }],
])("both checks refuse a breach of %s, and of nothing else", async (code, book, holdings) => {
  const { certificate, assessment } = await judge(book, allocationOf(book, { ...frozen, ...holdings }));
  expect(assessment.breaches.map((breach) => breach.code)).toEqual([code]);
  expect(certificate).toMatchObject({ certified: false, exact: { valid: false }, highs: { valid: false } });
});

test("a cent short of five billion is refused, and four tenths of a cent is not", async () => {
  const book = bookOf({ positions: [position("Cash", 6e9, { lotSize: 0.001 })], agreements: [agreement("G", 5e9)] });
  expect((await judge(book, allocationOf(book, { 0: { 0: 4_999_999_999.99 } }))).certificate.certified).toBe(false);
  expect((await judge(book, allocationOf(book, { 0: { 0: 4_999_999_999.996 } }))).certificate.certified).toBe(true);
});

test("on random allocations of random books, both checks give the verdict and cost of an independent judge", async () => {
  const seen = new Set();
  for (let seed = 1; seed <= 60; seed++) {
    const book = tinyBook(seed);
    for (const { quantities, valid, cost } of judgedAllocations(book, randomOf(seed))) {
      const allocation = quantities.map((own) => new Map([...own.entries()].filter(([, quantity]) => quantity > 0)));
      const { certificate, assessment } = await judge(book, allocation);
      expect([seed, certificate.exact.valid, certificate.highs.valid, certificate.certified]).toEqual([
        seed,
        valid,
        valid,
        valid,
      ]);
      if (valid) expect(certificate.exact.cost).toBeCloseTo(cost, 6);
      for (const { code } of assessment.breaches) seen.add(code);
    }
  }
  expect([...seen]).toEqual(
    expect.arrayContaining(["shortfall", "inventory", "lot", "limit", "substitution", "tickets"]),
  );
});
