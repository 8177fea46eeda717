import type { Highs } from "highs";
import type { CostModel } from "../model/cost-model";
import { formulate, wholeBook } from "./formulation";
import { toModelData } from "./program";

/** The master model of the whole book with every lot whole, for another solver. Its names are in docs/search.md. */
export function exportMaster(highs: Highs, model: CostModel, format: "lp" | "mps"): string {
  const { program } = formulate(model, wholeBook(model, 0));
  const names = { colNames: program.columns.map(({ name }) => name), rowNames: program.rows.map(({ name }) => name) };
  return highs.withModel((solver) => {
    solver.options.set({ output_flag: false, small_matrix_value: 1e-12 });
    solver.passModel({ ...toModelData(program), ...names, modelName: "crho" });
    return format === "lp" ? solver.exportModel("lp") : new TextDecoder().decode(solver.exportModel("mps"));
  });
}
