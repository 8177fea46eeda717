import { availableParallelism } from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import loadHighs from "highs";
import type { SolverWorker, Solvers } from "../../search/workers/solvers";
import { remoteWorker } from "./solver-worker-client";

/** `workerFile` is the bundle of solver-worker-node.ts, which the build puts beside this one. */
export function nodeSolvers(workerFile = path.join(__dirname, "solver-worker.js")): Solvers {
  const startWorker = (): SolverWorker => {
    const worker = new Worker(workerFile);
    const died = new Promise<never>((_, reject) => {
      worker.on("error", reject);
      worker.on("exit", () => reject(new Error("a worker ended")));
    });
    return remoteWorker(nodeEndpoint(worker), died, () => void worker.terminate());
  };
  return { loadHighs: () => loadHighs(), startWorker, cores: availableParallelism() };
}
