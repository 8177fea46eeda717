import { type Remote, wrap } from "comlink";
import type { Answer, Call, Evaluator } from "../src/formulas/evaluator";
import type { Workbook } from "../src/tables/workbook";

/** The evaluator in a worker, since Excel restarts an add-in that blocks its runtime for five seconds. */
export interface Calculator {
  /** True where any answer may differ for this workbook. */
  load(workbook: Workbook): Promise<boolean>;
  answer(calls: readonly Call[]): Promise<Answer[]>;
}

const LOST = "CRHO could not start its calculation. Check the connection, then enter the formula again.";

/** The worker starts with the first call, and again after it has failed. */
export function createCalculator(): Calculator {
  let thread: { evaluator: Remote<Evaluator>; lost: Promise<never> } | undefined;
  let loaded: Workbook | undefined;

  function ask<T>(question: (evaluator: Remote<Evaluator>) => Promise<T>): Promise<T> {
    if (!thread) {
      const worker = new Worker(new URL("./thread.ts", import.meta.url), { name: "crho-formulas" });
      const lost = new Promise<never>((_, reject) => worker.addEventListener("error", () => reject(new Error(LOST))));
      lost.catch(() => {
        worker.terminate();
        [thread, loaded] = [undefined, undefined];
      });
      thread = { evaluator: wrap<Evaluator>(worker), lost };
    }
    return Promise.race([question(thread.evaluator), thread.lost]);
  }

  return {
    async load(workbook) {
      if (workbook === loaded) return false;
      const changed = await ask((evaluator) => evaluator.load(workbook));
      loaded = workbook;
      return changed;
    },
    answer: (calls) => ask((evaluator) => evaluator.answer(calls)),
  };
}
