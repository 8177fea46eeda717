import type { Highs } from "highs";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { valueBook } from "../../book/valuation";
import type { SolverWorker } from "./solvers";
import { runTask } from "./tasks";

/** A solver on the thread that calls it. Each of a host's worker threads exposes one of these. */
export function localWorker(loadHighs: () => Promise<Highs>): SolverWorker {
  let opened: Promise<{ highs: Highs; model: CostModel }> | null = null;
  return {
    async open(book) {
      const loading = loadHighs();
      const model = costModelOf(valueBook(book));
      await (opened = loading.then((highs) => ({ highs, model })));
    },
    async run(task) {
      // Where this is the search's own thread, the pause lets a request to stop be heard.
      await new Promise((resume) => setTimeout(resume));
      if (!opened) throw new Error("The worker has no book open.");
      const { highs, model } = await opened;
      return runTask(highs, model, task);
    },
    close() {
      opened = null;
    },
  };
}
