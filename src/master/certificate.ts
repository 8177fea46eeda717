import type { Highs } from "highs";
import { type Line, linesOfAccount } from "../book/allocation";
import type { Assessment } from "../rules/assessment";
import { checkAllocation } from "../rules/check";
import type { CostModel } from "../model/cost-model";
import type { Allocation } from "../book/types";
import { formulate, valuesFor } from "./formulation";
import { aroundPoint } from "./program";
import { solveProgram } from "./solve";

/** Two verdicts on one allocation. The exact check has the veto. */
export interface Certificate {
  /** Both checks find it valid, and agree on its cost to a cent or one part in 10⁸. */
  readonly certified: boolean;
  readonly exact: { readonly valid: boolean; readonly cost: number };
  /** HiGHS on the master model with the allocation fixed. The cost is null where it finds no solution. */
  readonly highs: { readonly valid: boolean; readonly cost: number | null };
}

/** An allocation with both verdicts on it. */
export interface Plan {
  readonly allocation: Allocation;
  readonly assessment: Assessment;
  readonly certificate: Certificate;
}

/** The master model's cost with every line fixed, or null where HiGHS finds that infeasible. */
function costByHighs(highs: Highs, model: CostModel, allocation: Allocation): number | null {
  const linesOf = (account: number): Line[] => linesOfAccount(account, model.today[account], allocation[account]);
  const lacksALine = (account: number): boolean =>
    model.linesOf(account).some((p) => !model.today[account].has(p) && !allocation[account].has(p));
  if (model.open.some(lacksALine)) return null;
  // The model has no columns for these accounts, so it cannot express a change to them.
  const outside = model.accounts.filter(({ frozen, active }) => frozen || !active);
  if (outside.some(({ index }) => linesOf(index).some((line) => line.after !== line.before))) return null;

  const master = formulate(model, {
    fineShare: 0,
    linesOf: (account) =>
      linesOf(account).map(({ position, before, after }) => ({
        position,
        least: Math.min(before, after),
        most: Math.max(before, after),
      })),
  });
  const fixed = valuesFor(master, allocation);
  if (!fixed) return null;
  const origin = master.program.columns.map((_, column) => fixed.get(column) ?? 0);
  const program = aroundPoint(master.program, origin, (column) => (fixed.has(column) ? 0 : 1));
  const solved = solveProgram(highs, program, { nodes: 100_000, gap: 0, deadline: Infinity });
  return solved.values && solved.complete ? solved.objective : null;
}

export function certify(highs: Highs, model: CostModel, allocation: Allocation): Plan {
  const assessment = checkAllocation(model, allocation);
  const exact = { valid: assessment.valid, cost: assessment.cost.total };
  const cost = costByHighs(highs, model, allocation);
  const agree = cost !== null && Math.abs(cost - exact.cost) <= Math.max(0.01, 1e-8 * Math.abs(exact.cost));
  const certificate = { certified: exact.valid && agree, exact, highs: { valid: cost !== null, cost } };
  return { allocation, assessment, certificate };
}
