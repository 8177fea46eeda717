import { expose } from "comlink";
import { createEvaluator } from "../src/formulas/evaluator";

expose(createEvaluator(async () => (await import("../src/hosts/worker/highs-browser")).loadBrowserHighs()));
