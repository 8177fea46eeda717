import { carryTerm } from "./carry";

/** What it costs not to have the asset at hand. */
export const liquidity = carryTerm("liquidity", "Liquidity", (position) => [position.liquidityBps]);
