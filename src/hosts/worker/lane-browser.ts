import { expose } from "comlink";
import { localLane } from "../../search/lane";
import { loadBrowserHighs } from "./highs-browser";

expose(localLane(loadBrowserHighs));
