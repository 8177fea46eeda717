import { valueBook } from "../../src/book/valuation";
import { noPrices } from "../../src/master/prices";
import { relax } from "../../src/master/relaxation";
import { costModelOf } from "../../src/model/cost-model";
import { checkAllocation } from "../../src/rules/check";
import { inWholeLots, withRoomToRound } from "../../src/search/improve/partition";
import { allocateByTurns } from "../../src/search/turns";
import { bruteForce } from "../support/brute-force";
import { inlineSolvers } from "../support/solvers";
import { tinyBook } from "../support/tiny-book";

const coverable = Array.from({ length: 60 }, (_, index) => tinyBook(index + 1))
  .map((book) => ({ model: costModelOf(valueBook(book)), best: bruteForce(book).best }))
  .filter(({ best }) => best && !best.shortfall);

test("turns alone cover most small books, and reach the optimum of brute force on over half", async () => {
  const highs = await inlineSolvers.loadHighs();
  const excesses = coverable.flatMap(({ model, best }) => {
    const prices = relax(highs, model)?.prices ?? noPrices(model);
    const { valid, cost } = checkAllocation(
      model,
      allocateByTurns(highs, model, { prices, deadline: Infinity }).allocation,
    );
    return valid ? [cost.total - best.cost] : [];
  });
  expect(excesses.length).toBeGreaterThan(0.8 * coverable.length);
  expect(Math.min(...excesses)).toBeGreaterThan(-0.005);
  expect(excesses.filter((excess) => excess < 0.005).length).toBeGreaterThan(0.5 * coverable.length);
});

test("the relaxation's answer in whole lots moves each line by less than one step, and uses no stock that is not there", async () => {
  const highs = await inlineSolvers.loadHighs();
  let linesRounded = 0;
  for (const { model } of coverable) {
    const flows = withRoomToRound(model, relax(highs, model).flows);
    const rounded = inWholeLots(model, flows);
    for (const account of model.open) {
      for (const [position, quantity] of flows[account]) {
        const moved = Math.abs(rounded[account].get(position) - quantity);
        const { lotSize, minQuantity } = model.book.positions[position];
        expect(moved).toBeLessThan(lotSize + minQuantity);
        if (moved > 1e-6) linesRounded++;
      }
    }
    const codes = checkAllocation(model, rounded).breaches.map(({ code }) => code);
    expect(codes.filter((code) => code === "lot" || code === "inventory")).toEqual([]);
  }
  expect(linesRounded).toBeGreaterThan(20);
});
