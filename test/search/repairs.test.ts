import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { shortInsteadOfBreaching } from "../../src/search/greedy";
import { withRoomToRound } from "../../src/search/improve/partition";
import { agreement, allocationOf, bookOf, limit, line, position } from "../support/tiny-book";

const modelOf = (book) => costModelOf(valueBook(book));
const positions = [position("Scarce", 1000, { lotSize: 100 }), position("Plenty", 9000, { lotSize: 100 })];

test.each([
  [false, { 0: { 0: 750 }, 2: { 0: 250 } }],
  [true, { 0: { 0: 650 }, 2: { 0: 350 } }],
])(
  "a part recall keeps a lot in hand only where substitution is barred (allowed: %s)",
  (substitutionAllowed, expected) => {
    const agreements = [agreement("Returns", 650, { substitutionAllowed }), agreement("Calls", 350)];
    const book = bookOf({ positions, agreements, posted: [line(0, 0, 1000)] });
    const flows = allocationOf(book, { 0: { 0: 650 }, 2: { 0: 350 } });
    expect(withRoomToRound(modelOf(book), flows)).toEqual(allocationOf(book, expected));
  },
);

test("an account over a limit is cut back to it", () => {
  const limits = [limit("Asset ID", { value: "Scarce", maxAmount: 450 })];
  const book = bookOf({ positions, agreements: [agreement("G", 1000)], limits });
  const cured = shortInsteadOfBreaching(modelOf(book), allocationOf(book, { 0: { 0: 700, 1: 300 } }));
  expect(cured).toEqual(allocationOf(book, { 0: { 0: 400, 1: 300 } }));
});

test("an account that substitutes where it may not loses its pledges, since others may hold what it recalled", () => {
  const agreements = [agreement("G", 1000, { substitutionAllowed: false })];
  const book = bookOf({ positions, agreements, posted: [line(0, 0, 1000)] });
  const cured = shortInsteadOfBreaching(modelOf(book), allocationOf(book, { 0: { 0: 700, 1: 300 } }));
  expect(cured).toEqual(allocationOf(book, { 0: { 0: 700 } }));
});
