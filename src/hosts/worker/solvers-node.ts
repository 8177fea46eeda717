import { availableParallelism } from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import loadHighs from "highs";
import type { Lane, Solvers } from "../../search/lanes/solvers";
import { remoteLane } from "./lane-client";

/** `laneFile` is the bundle of lane-node.ts, which the build puts beside this one. */
export function nodeSolvers(laneFile = path.join(__dirname, "lane.js")): Solvers {
  const startLane = (): Lane => {
    const worker = new Worker(laneFile);
    const died = new Promise<never>((_, reject) => {
      worker.on("error", reject);
      worker.on("exit", () => reject(new Error("a worker ended")));
    });
    return remoteLane(nodeEndpoint(worker), died, () => void worker.terminate());
  };
  return { loadHighs: () => loadHighs(), startLane, cores: availableParallelism() };
}
