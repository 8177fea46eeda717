import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import loadHighs from "highs";
import { localWorker } from "../../search/workers/local-worker";

expose(
  localWorker(() => loadHighs()),
  nodeEndpoint(parentPort!),
);
