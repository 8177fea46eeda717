import fc from "fast-check";
import { valueBook } from "../../src/book/valuation";
import { ticketsOf } from "../../src/day/tickets";
import { simpleBook } from "../support/results";

const ASSETS = ["X", "Y", "Z", "JUNK"];
const NAMES = ["A", "B", "C", "D"];

/** Every unit is worth 1, but for JUNK, which is ineligible. `before` and `after` are quantities by agreement and asset. */
function settle({ stock, required, before, after }) {
  const posted = before.flatMap((row, g) => row.flatMap((q, p) => (q ? `${NAMES[g]},VM,${ASSETS[p]},${q}` : [])));
  const book = simpleBook({
    Inventory: [
      "Asset ID,Asset Class,Currency,Quantity,Price",
      ...stock.map((q, p) => `${ASSETS[p]},${p < 3 ? "Equity" : "Junk"},USD,${q},1`),
    ].join("\n"),
    Haircuts: "Asset Class,Haircut\nEquity,0%",
    Requirements: ["Agreement,Route,Exposure", ...required.map((amount, g) => `${NAMES[g]},VM,${amount}`)].join("\n"),
    Posted: ["Agreement,Side,Asset ID,Quantity", ...posted].join("\n"),
  });
  const allocation = after.flatMap((row) => [new Map([...row.entries()].filter(([, q]) => q)), new Map()]);
  return ticketsOf(valueBook(book), allocation);
}

const brief = (tickets) =>
  tickets.map((t) => `${t.wave}: ${t.action} ${ASSETS[t.position]} ${NAMES[t.account / 2]} after [${t.waitsFor}]`);

test("a substitute arrives before its recall, and a recall before the pledge that needs its asset", () => {
  const tickets = settle({ stock: [5, 5], required: [5, 5], before: [[5, 0], []], after: [[0, 5], [5]] });
  expect(brief(tickets)).toEqual(["1: Pledge Y A after []", "2: Recall X A after [1]", "3: Pledge X B after [2]"]);
  expect(tickets.map(({ cycle }) => cycle)).toEqual([null, null, null]);
});

test("a pledge of what is free waits for no recall", () => {
  const tickets = settle({ stock: [10, 5], required: [5, 5], before: [[5, 0], []], after: [[0, 5], [5]] });
  expect(brief(tickets)).toContain("1: Pledge X B after []");
});

test("an ineligible holding is recalled at once", () => {
  const tickets = settle({ stock: [5, 1, 1, 5], required: [5], before: [[0, 0, 0, 5]], after: [[5]] });
  expect(tickets.map(({ wave }) => wave)).toEqual([1, 1]);
});

test("two accounts that swap their assets are one cycle", () => {
  const tickets = settle({ stock: [5, 5], required: [5, 5], before: [[5], [0, 5]], after: [[0, 5], [5]] });
  expect(tickets.map(({ wave, cycle }) => [wave, cycle])).toEqual(Array(4).fill([1, 1]));
});

test("a swap is no cycle where one account can spare its asset first", () => {
  const tickets = settle({
    stock: [5, 5, 5],
    required: [5, 5],
    before: [
      [5, 0, 5],
      [0, 5],
    ],
    after: [[0, 5, 5], [5]],
  });
  expect(brief(tickets)).toEqual([
    "1: Recall X A after []",
    "2: Pledge X B after [1]",
    "3: Recall Y B after [2]",
    "4: Pledge Y A after [3]",
  ]);
});

test("in any order that honours Waits For, no asset is overdrawn and no account is uncovered", () => {
  const holdings = fc.array(fc.array(fc.nat(3), { minLength: 3, maxLength: 3 }), { minLength: 4, maxLength: 4 });
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  let cycles = 0;
  const property = fc.property(holdings, holdings, fc.infiniteStream(fc.nat()), (before, after, dice) => {
    const used = (rows, p) => sum(rows.map((row) => row[p]));
    const stock = [0, 1, 2].map((p) => Math.max(1, used(before, p), used(after, p)));
    const required = after.map(sum);
    const tickets = settle({ stock, required, before, after });
    cycles += Number(tickets.some(({ cycle }) => cycle));
    for (const t of tickets) for (const other of t.waitsFor) expect(tickets[other - 1].wave).toBeLessThan(t.wave);

    const now = before.map((row) => [...row]);
    const groupOf = (t) => (t.cycle ? tickets.filter(({ cycle }) => cycle === t.cycle) : [t]);
    const done = new Set();
    while (done.size < tickets.length) {
      const isReady = (t) =>
        !done.has(t.number) && groupOf(t).every(({ waitsFor }) => waitsFor.every((n) => done.has(n)));
      const ready = tickets.filter(isReady);
      for (const t of groupOf(ready[dice.next().value % ready.length])) {
        now[t.account / 2][t.position] += t.action === "Pledge" ? t.quantity : -t.quantity;
        done.add(t.number);
      }
      stock.forEach((quantity, p) => expect(used(now, p)).toBeLessThanOrEqual(quantity));
      now.forEach((row, g) => expect(sum(row)).toBeGreaterThanOrEqual(Math.min(sum(before[g]), required[g])));
    }
    expect(now).toEqual(after);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
  expect(cycles).toBeGreaterThan(20);
});

test("a pledge of an over-used position also waits for the recall that ends the over-use", () => {
  const tickets = settle({ stock: [5], required: [0, 0, 3], before: [[5], [5], []], after: [[], [], [3]] });
  expect(brief(tickets)).toContain("2: Pledge X C after [1,2]");
});
