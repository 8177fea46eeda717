import type { SolverWorker, Solvers } from "../../search/workers/solvers";
import { loadBrowserHighs } from "./highs-browser";
import { remoteWorker } from "./solver-worker-client";

function startWorker(): SolverWorker {
  const worker = new Worker(new URL("./solver-worker-browser.ts", import.meta.url));
  const died = new Promise<never>((_, reject) =>
    worker.addEventListener("error", (event) => {
      // Left alone, the error would go on to end the worker that runs the search.
      event.preventDefault();
      reject(new Error(event.message || "a worker could not start"));
    }),
  );
  return remoteWorker(worker, died, () => worker.terminate());
}

/** For use inside a worker. Where that cannot start workers of its own, as in older Safari, it does all the work itself. */
export function browserSolvers(): Solvers {
  const cores = navigator.hardwareConcurrency || 2;
  return { loadHighs: loadBrowserHighs, cores, ...(typeof Worker === "function" && { startWorker }) };
}
