import { expose } from "comlink";
import { localWorker } from "../../search/workers/local-worker";
import { loadBrowserHighs } from "./highs-browser";

expose(localWorker(loadBrowserHighs));
