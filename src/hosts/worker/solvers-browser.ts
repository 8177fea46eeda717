import type { Lane, Solvers } from "../../search/lanes/solvers";
import { loadBrowserHighs } from "./highs-browser";
import { remoteLane } from "./lane-client";

function startLane(): Lane {
  const worker = new Worker(new URL("./lane-browser.ts", import.meta.url));
  const died = new Promise<never>((_, reject) =>
    worker.addEventListener("error", (event) => {
      // Left alone, the error would go on to end the worker that runs the search.
      event.preventDefault();
      reject(new Error(event.message || "a worker could not start"));
    }),
  );
  return remoteLane(worker, died, () => worker.terminate());
}

/** For use inside a worker. Where that cannot start workers of its own, as in older Safari, it does all the work itself. */
export function browserSolvers(): Solvers {
  const cores = navigator.hardwareConcurrency || 2;
  return { loadHighs: loadBrowserHighs, cores, ...(typeof Worker === "function" && { startLane }) };
}
