import { valueBook } from "../../src/book/valuation";
import { randomOf } from "../../src/quantum/random";
import { checkAllocation } from "../../src/rules/check";
import { hqlaOf } from "../support/brute-force";
import { agreement, allocationOf, bookOf, line, position } from "../support/tiny-book";

const reserve = (measure) => [{ name: "Buffer", minAmount: 500, groupBy: "", value: "", measure }];

function hqlaLeft(amounts) {
  const positions = [
    ...["1", "2A", "2B"].map((hqlaLevel, p) => position(hqlaLevel, amounts[p], { hqlaLevel })),
    position("Other", 999),
  ];
  const valued = valueBook(bookOf({ positions, agreements: [agreement("G", 0)], reserves: reserve("HQLA") }));
  return checkAllocation(valued, valued.today).reserves[0];
}

test.each([
  ["no cap binds", [1000, 200, 100], 1000 + 170 + 50],
  ["Level 2B is held to 15%", [850, 0, 1000], 1000],
  ["Level 2 is held to 40%", [600, 1000, 100], 1000],
  ["there is no Level 1", [0, 1000, 1000], 0],
])("HQLA where %s", (_, amounts, stock) => expect(hqlaLeft(amounts)).toBeCloseTo(stock, 9));

test("HQLA equals Basel's own form, with its two adjustments", () => {
  const random = randomOf(7);
  for (let trial = 0; trial < 200; trial++) {
    const amounts = [0, 1, 2].map(() => Math.round(1e4 * random() ** 2));
    expect(hqlaLeft(amounts)).toBeCloseTo(hqlaOf(...amounts), 8);
  }
});

test("a reserve counts neither what is posted, nor unavailable, nor on its way back", () => {
  const pending = [{ ...line(0, 0, -100), instructed: null, settled: false, place: { table: "Pending" } }];
  const positions = [position("A", 1000, { unavailable: 250 })];
  const book = bookOf({
    positions,
    agreements: [agreement("G", 200)],
    posted: [line(0, 0, 300)],
    pending,
    reserves: reserve("Market Value"),
  });
  const { reserves, breaches } = checkAllocation(valueBook(book), allocationOf(book, { 0: { 0: 200 } }));
  expect([reserves, breaches.map(({ message }) => message)]).toEqual([
    [450],
    ['The reserve "Buffer" is 50.00 USD short of its minimum of 500.00.'],
  ]);
});
