import { BoxedLp } from "../../src/master/decomposition/boxed-lp";

/** min x + 3y, where x + y = 10 and x ≤ 4. */
function twoSources() {
  const lp = new BoxedLp(10, 10);
  for (const column of [lp.addColumn(1, 4, 1), lp.addColumn(3, 20, 1)]) lp.addEntry(column, 0, 1);
  lp.addRow(10, 0);
  return lp;
}

test("the optimum takes all of the cheap source", () => {
  const lp = twoSources();
  expect(lp.solve(Int32Array.of(0, 1, 2), 3)).toBe(4 * 1 + 6 * 3);
  expect([lp.isSolved, lp.value[0], lp.value[1]]).toEqual([true, 4, 6]);
});

test("a solve that runs out of pivots has a true bound, and does not pass its values off as a solution", () => {
  const lp = twoSources();
  expect(lp.solve(Int32Array.of(0, 1, 2), 3, 0)).toBeLessThan(22);
  expect(lp.isSolved).toBe(false);
});
