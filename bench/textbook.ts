import loadHighs from "highs";
import { valueBook } from "../src/book/valuation";
import { loadBook } from "../src/hosts/files/open";
import { formulate, wholeBook } from "../src/master/formulation";
import { toModelData } from "../src/master/program";
import { costModelOf, withTicketCap } from "../src/model/cost-model";

export interface TextbookRun {
  /** Infinity where it found no allocation. */
  readonly cost: number;
  readonly bound: number;
  readonly seconds: number;
  readonly columns: number;
}

/** HiGHS with its own defaults on every line, in whole lots. */
export async function textbook(
  book: string,
  limits: Record<string, number>,
  ticketCap = Infinity,
): Promise<TextbookRun> {
  const model = withTicketCap(costModelOf(valueBook(loadBook(book).book)), ticketCap);
  const { program } = formulate(model, wholeBook(model, 0));
  const highs = await loadHighs();
  return highs.withModel((solver) => {
    solver.options.set({ output_flag: false, ...limits });
    solver.passModel(toModelData(program));
    solver.run();
    const found = solver.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
    const [cost, bound] = [found ? solver.getObjectiveValue() : Infinity, Number(solver.info.get("mip_dual_bound"))];
    return { cost, bound, seconds: solver.getRunTime(), columns: program.columns.length };
  });
}
