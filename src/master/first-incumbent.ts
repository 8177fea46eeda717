import type { Highs } from "highs";
import type { CostModel } from "../model/cost-model";
import type { Allocation } from "../book/types";
import { isFaultless, scoreAllocation } from "../model/score";
import { allocationFrom, formulate, wholeBook } from "./formulation";
import { solveWhole } from "./solve";

/** The first valid allocation that HiGHS finds on the master model of the whole book. */
export function firstIncumbent(highs: Highs, model: CostModel, deadline = Infinity): Allocation | null {
  const master = formulate(model, wholeBook(model));
  // An early solution may not survive the rounding of its fine lots; a later one then takes its place.
  for (const solutions of [1, 3, 1000]) {
    const effort = { nodes: 10_000, gap: 1e-4, deadline, options: { mip_max_improving_sols: solutions } };
    const { values, bound } = solveWhole(highs, master.program, [], effort);
    if (bound === Infinity) break;
    const allocation = values && allocationFrom(master, values, model.today);
    if (allocation && isFaultless(scoreAllocation(model, allocation))) return allocation;
  }
  return null;
}
