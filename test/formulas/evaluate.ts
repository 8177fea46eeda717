import { createEvaluator } from "../../src/formulas/evaluator";
import { FORMULA_BOOK } from "../support/formula-book";
import { inlineSolvers } from "../support/solvers";

export const workbookOf = (sheets) => ({
  dateSystem: 1900,
  sheets: Object.entries({ ...FORMULA_BOOK, ...sheets }).map(([name, rows]) => ({
    name,
    origin: { row: 0, column: 0 },
    rows,
  })),
});

/** A formula on the paper book with these sheets replaced. It gives the spill, or the error as one string. */
export function formulasOn(sheets = {}) {
  const evaluator = createEvaluator(inlineSolvers.loadHighs);
  evaluator.load(workbookOf(sheets));
  return async (name, ...given) => {
    const values = Array.from({ length: 6 }, (_, i) => given[i] ?? null);
    const [answer] = await evaluator.answer([{ name, values }]);
    return answer.spill ?? `${answer.code} ${answer.message}`;
  };
}
