import { carryTerm } from "./carry";

/** Initial margin is held apart, and cannot be reused. */
export const segregation = carryTerm("segregation", "Segregation", (position, { side }) =>
  side === "IM" ? [position.segregationBps, position.nonReuseBps] : [],
);
