import { costModelOf } from "../../src/model/cost-model";
import { mustPledge, onlyRecalls, surplusByRecalls } from "../../src/model/direction";
import { valueBook } from "../../src/book/valuation";
import { agreement, bookOf, limit, line, position } from "../support/tiny-book";

/** An account that may not substitute, and holds 8 million of A and 2 million each of B and C. */
function modelOf(required, limits) {
  const posted = [line(0, 0, 8e6), line(0, 1, 2e6), line(0, 2, 2e6)];
  const positions = ["A", "B", "C"].map((name) => position(name, 9e6));
  const agreements = [agreement("G", required, { substitutionAllowed: false })];
  return costModelOf(valueBook(bookOf({ positions, agreements, posted, limits })));
}
const capOn = (value, cap) => limit("Asset ID", { value, ...cap });

test("within its limits an account can keep all of its surplus, and needs no pledge", () => {
  const model = modelOf(5e6, [capOn("A", { maxShare: 0.7 })]);
  expect([surplusByRecalls(model, 0), onlyRecalls(model, 0), mustPledge(model, 0)]).toEqual([7e6, true, false]);
});

test("each recall lowers a percentage cap, so at 50% no more of A can stay than there is of the rest", () => {
  const model = modelOf(5e6, [capOn("A", { maxShare: 0.5 })]);
  expect(surplusByRecalls(model, 0)).toBeCloseTo(8e6 - 5e6, -2);
  expect([onlyRecalls(model, 0), mustPledge(model, 0)]).toEqual([false, false]);
});

test("two limits that could each be cured by recalls force a pledge together", () => {
  const limits = [capOn("A", { maxAmount: 6e6 }), capOn("B", { maxAmount: 0.5e6 })];
  expect(limits.map((one) => mustPledge(modelOf(9e6, [one]), 0))).toEqual([false, false]);
  expect(surplusByRecalls(modelOf(9e6, limits), 0)).toBeCloseTo(8.5e6 - 9e6, 1);
});
