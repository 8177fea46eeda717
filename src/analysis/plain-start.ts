import type { Highs } from "highs";
import type { CostModel } from "../model/cost-model";
import { certify, type Plan } from "../master/certificate";
import { firstIncumbent } from "../master/first-incumbent";
import { greedyAllocation } from "../search/greedy";

/** A certified allocation that leaves the samplers something to find: greedy's, or else HiGHS's first. */
export function plainStart(
  highs: Highs,
  model: CostModel,
  deadline: number,
): { source: "greedy" | "first-incumbent"; plan: Plan } | null {
  const greedy = certify(highs, model, greedyAllocation(model));
  if (greedy.certificate.certified) return { source: "greedy", plan: greedy };
  const first = firstIncumbent(highs, model, deadline);
  const plan = first && certify(highs, model, first);
  return plan?.certificate.certified ? { source: "first-incumbent", plan } : null;
}
