import type { Highs } from "highs";
import type { CostModel } from "../../book/cost-model";
import { isFaultless, type Merit, meritOf } from "../../book/merit";
import type { Allocation } from "../../book/types";
import {
  allocationFrom,
  FINE_SHARE,
  formulate,
  openLines,
  type Scope,
  valuesFor,
  wholeBook,
} from "../../master/formulation";
import type { LineRange } from "../../master/line-columns";
import type { Prices } from "../../master/prices";
import { type Effort, type Ranked, solveWhole } from "../../master/solve";
import {
  betterForPart,
  faultyAmong,
  meritOfPart,
  openAccounts,
  type Part,
  rankCandidates,
  withAgreements,
} from "./part";

export interface PartPlan {
  readonly prices: Prices;
  readonly ticketPrice: number;
  /** New positions offered to each account. */
  readonly candidates: number;
  readonly nodes: number;
  readonly seed: number;
  readonly deadline: number;
}

/** HiGHS's own sub-searches cost more than they find on a small model that starts from a good allocation. */
const NO_HEURISTICS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
};
const QUICK = { ...NO_HEURISTICS, mip_allow_restart: false, mip_detect_symmetry: false, mip_pscost_minreliable: 0 };

/** A graver fault may be mended at the price of a lesser one, never the other way. */
function faultsAllowed(merit: Merit | null): (level: number) => boolean {
  const gravest = merit ? merit.faults.findIndex((fault) => fault > 0) : 0;
  return (level) => gravest >= 0 && level >= gravest;
}

function solveScope(
  highs: Highs,
  model: CostModel,
  scope: Scope,
  start: Allocation,
  effort: Effort,
): Ranked & { allocation: Allocation | null } {
  const master = formulate(model, scope);
  const solved = solveWhole(highs, master.program, master.levels, effort, valuesFor(master, start) ?? undefined);
  return { ...solved, allocation: solved.values && allocationFrom(master, solved.values, start) };
}

/** The positions that an account may take: its own, the best by price, and the best of those that the part's other accounts hold. */
function offeredTo(model: CostModel, part: Part, plan: PartPlan, account: number, faulty: boolean): number[] {
  const { candidates } = plan;
  const held = part.start[account];
  const ranked = rankCandidates(model, plan.prices, account, part.stock, plan.ticketPrice).filter((p) => !held.has(p));
  const others = openAccounts(model, part.agreements).map((other) => part.start[other]);
  const shared = (faulty ? ranked : ranked.slice(0, 40 * candidates)).filter((p) =>
    others.some((holdings) => holdings.has(p)),
  );
  const offered = [
    ...held.keys(),
    ...ranked.slice(0, candidates),
    ...shared.slice(0, candidates + (faulty ? 2 * candidates : held.size)),
  ];
  if (!faulty) return offered;

  // To be covered at all it may need large positions, and to be covered exactly, small lots.
  const { value } = model.ratesOf(account);
  const size = (p: number): number => value[p] * part.stock[p];
  const lot = (p: number): number =>
    value[p] * Math.max(model.book.positions[p].lotSize, model.book.positions[p].minQuantity);
  const largest = ranked.toSorted((p, q) => size(q) - size(p)).slice(0, Math.ceil(candidates / 2));
  return [...offered, ...largest, ...ranked.toSorted((p, q) => lot(p) - lot(q)).slice(0, 2)];
}

/** Solves a part again as a small MILP over its lines and a few more. Returns the start where that is no better. */
export function solvePart(highs: Highs, model: CostModel, part: Part, plan: PartPlan): Allocation {
  const merit = meritOfPart(model, part, part.start);
  const faulty = !merit || !isFaultless(merit);
  const linesOf = (account: number): LineRange[] =>
    openLines(model, account, offeredTo(model, part, plan, account, faulty), part.stock);
  const scope = { ...part, linesOf, fineShare: 20 * FINE_SHARE, ticketPrice: plan.ticketPrice };
  const effort = { ...plan, gap: 1e-4, options: faulty ? { mip_allow_restart: false } : QUICK };
  // Most faults can be mended outright, which takes one solve and not one for each level.
  let found = solveScope(highs, model, scope, part.start, effort).allocation;
  if (faulty)
    found ??= solveScope(highs, model, { ...scope, mayFault: faultsAllowed(merit) }, part.start, effort).allocation;
  return betterForPart(model, part, found, part.start, plan.ticketPrice);
}

/** Solves again, one at a time and on what the rest of the part leaves, each agreement that breaks a rule. */
export function mendPart(
  highs: Highs,
  model: CostModel,
  part: Part,
  allocation: Allocation,
  plan: PartPlan,
): Allocation {
  const broken = faultyAmong(model, part.agreements, allocation);
  // An anneal that went badly wrong is quicker done again than mended.
  if (broken.length > Math.max(3, part.agreements.length / 5)) return allocation;
  let mended = allocation;
  for (const agreement of broken) {
    if (Date.now() >= plan.deadline) break;
    const stock = part.stock.slice();
    const others = part.agreements.filter((other) => other !== agreement);
    for (const account of openAccounts(model, others))
      for (const [p, quantity] of mended[account]) stock[p] -= quantity;
    const solved = solvePart(highs, model, { agreements: [agreement], start: mended, stock, ticketCap: null }, plan);
    mended = withAgreements(mended, solved, [agreement]);
  }
  return mended;
}

export interface WholeSolve {
  readonly allocation: Allocation | null;
  /** On the cost plus the ticket price, among allocations with no more faults than the one found. */
  readonly bound: number;
  /** No allocation has fewer faults. */
  readonly faultsProven: boolean;
  readonly complete: boolean;
}

/** HiGHS on every line of the book. */
export function solveBook(
  highs: Highs,
  model: CostModel,
  start: Allocation,
  ticketPrice: number,
  effort: Effort,
): WholeSolve {
  const merit = meritOf(model, start);
  const valid = merit !== null && isFaultless(merit);
  const scope = { ...wholeBook(model), ticketPrice };
  const outright = solveScope(highs, model, scope, start, { ...effort, options: valid ? NO_HEURISTICS : {} });
  if (outright.allocation || valid) {
    return { allocation: outright.allocation, bound: outright.bound, complete: outright.complete, faultsProven: true };
  }
  const { allocation, bound, levelsProven, complete } = solveScope(
    highs,
    model,
    { ...scope, mayFault: faultsAllowed(merit) },
    start,
    effort,
  );
  return { allocation, bound, faultsProven: levelsProven, complete };
}
