import { costModelOf } from "../../src/model/cost-model";
import { valueBook } from "../../src/book/valuation";
import { exportMaster } from "../../src/master/export";
import { bruteForce } from "../support/brute-force";
import { inlineSolvers } from "../support/solvers";
import { tinyBook } from "../support/tiny-book";

test.each(["lp", "mps"])("HiGHS reads the %s export back to the optimum of brute force", async (format) => {
  const highs = await inlineSolvers.loadHighs();
  for (let seed = 1; seed <= 25; seed++) {
    const book = tinyBook(seed);
    const { best } = bruteForce(book);
    const data = exportMaster(highs, costModelOf(valueBook(book)), format);
    const cost = highs.withModel((model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0 });
      model.readModel({ format, data });
      return model.run().modelStatus === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : null;
    });
    expect([seed, cost]).toEqual([seed, best?.shortfall === 0 ? expect.closeTo(best.cost, 2) : null]);
  }
});
