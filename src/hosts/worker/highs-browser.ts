import loadHighs, { type Highs } from "highs";

export const loadBrowserHighs = (): Promise<Highs> =>
  loadHighs({ locateFile: () => new URL("highs/runtime", import.meta.url).href });
