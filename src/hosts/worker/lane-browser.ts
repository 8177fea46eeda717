import { expose } from "comlink";
import { localLane } from "../../search/lanes/lane";
import { loadBrowserHighs } from "./highs-browser";

expose(localLane(loadBrowserHighs));
