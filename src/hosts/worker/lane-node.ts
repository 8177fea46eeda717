import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import loadHighs from "highs";
import { localLane } from "../../search/lanes/lane";

expose(
  localLane(() => loadHighs()),
  nodeEndpoint(parentPort!),
);
