/** HiGHS on a few agreements at a time, and on a small book whole. */
import type { Highs } from "highs";
import type { Allocation } from "../book/types";
import {
  allocationFrom,
  FINE_SHARE,
  formulate,
  openLines,
  type Scope,
  valuesFor,
  wholeBook,
} from "../master/formulation";
import type { OfferedLine } from "../master/line-columns";
import type { Prices } from "../master/prices";
import { type Effort, type Ranked, solveWhole } from "../master/solve";
import { type CostModel, freeStock } from "../model/cost-model";
import {
  evaluated,
  faultyAgreements,
  isBetter,
  isFaultless,
  ROW_FAULT,
  type Score,
  scoreAllocation,
  TICKET_FAULT,
} from "../model/score";
import { restrict, subproblemOf, withAgreements } from "../model/subproblem";
import { groupBy } from "../tables/group";
import { rankCandidates } from "./candidates";

export interface SolveSettings {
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
const NO_RESTARTS = { mip_allow_restart: false, mip_detect_symmetry: false, mip_pscost_minreliable: 0 };
const QUICK = { ...NO_HEURISTICS, ...NO_RESTARTS };

/**
 * The faults to allow, in the order to try them. A graver fault may be mended at the price of a lesser one, never the
 * other way. A hard row is given up only where nothing else has a solution.
 */
function faultsToAllow(score: Score | null): ((level: number) => boolean)[] {
  const gravest = score ? score.faults.findIndex((fault) => fault > 0) : ROW_FAULT;
  const firsts = gravest === ROW_FAULT ? [TICKET_FAULT, ROW_FAULT] : gravest < 0 ? [] : [gravest];
  return firsts.map((first) => (level) => level >= first);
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

/** The positions that an account may take: its own, the best by price, and the best of those that the model's other accounts hold. */
function offeredTo(
  model: CostModel,
  start: Allocation,
  settings: SolveSettings,
  account: number,
  faulty: boolean,
): number[] {
  const { candidates } = settings;
  const held = start[account];
  const ranked = rankCandidates(model, settings.prices, account, settings.ticketPrice).filter((p) => !held.has(p));
  const shared = (faulty ? ranked : ranked.slice(0, 40 * candidates)).filter((p) =>
    model.open.some((other) => start[other].has(p)),
  );
  const offered = [
    ...held.keys(),
    ...ranked.slice(0, candidates),
    ...shared.slice(0, candidates + (faulty ? 2 * candidates : held.size)),
  ];
  if (!faulty) return offered;

  // To be covered at all it may need large positions, to be covered exactly small lots, and for a floor some of that group.
  const { value } = model.ratesOf(account);
  const size = (p: number): number => value[p] * model.stock[p];
  const lot = (p: number): number =>
    value[p] * Math.max(model.book.positions[p].lotSize, model.book.positions[p].minQuantity);
  const bySize = ranked.toSorted((p, q) => size(q) - size(p));
  const few = Math.ceil(candidates / 2);
  const forFloors = model
    .familiesOf(account)
    .filter(({ sign }) => sign < 0)
    .flatMap(({ groupOf }) =>
      [...groupBy(bySize, (p) => groupOf[p])].flatMap(([group, own]) => (group < 0 ? [] : own.slice(0, few))),
    );
  return [...offered, ...bySize.slice(0, few), ...ranked.toSorted((p, q) => lot(p) - lot(q)).slice(0, 2), ...forFloors];
}

/** Solves a subproblem's model again as a small MILP over its lines and a few more. Returns the start where that is no better. */
export function solveSubproblem(
  highs: Highs,
  model: CostModel,
  start: Allocation,
  settings: SolveSettings,
): Allocation {
  const score = scoreAllocation(model, start);
  const faulty = !isFaultless(score);
  const linesOf = (account: number): OfferedLine[] =>
    openLines(model, account, offeredTo(model, start, settings, account, faulty));
  const scope = { linesOf, fineShare: 20 * FINE_SHARE, ticketPrice: settings.ticketPrice };
  const effort = { ...settings, gap: 1e-4, options: faulty ? { mip_allow_restart: false } : QUICK };
  // Most faults can be mended outright, which takes one solve and not one for each level.
  let found = solveScope(highs, model, scope, start, effort).allocation;
  for (const mayFault of faultsToAllow(score))
    found ??= solveScope(highs, model, { ...scope, mayFault }, start, effort).allocation;
  return found && isBetter(scoreAllocation(model, found), score, settings.ticketPrice) ? found : start;
}

/** The same where only the offered lines may move. Most lots are solved as continuous, which lets HiGHS take many agreements at once. */
export function solveOffered(
  highs: Highs,
  model: CostModel,
  start: Allocation,
  offers: ReadonlyMap<number, ReadonlySet<number>>,
  settings: Pick<Effort, "seed" | "deadline">,
): Allocation {
  const linesOf = (account: number): OfferedLine[] =>
    openLines(model, account, offers.get(account)!).map((line) => {
      const before = model.today[account].get(line.position) ?? 0;
      return offers.get(account)!.has(line.position) ? line : { ...line, least: before, most: before };
    });
  const effort = { ...settings, nodes: 40, gap: 1e-3, options: NO_RESTARTS };
  return solveScope(highs, model, { linesOf, fineShare: 0.01 }, start, effort).allocation ?? start;
}

/** Solves again, one at a time and on what the model's other agreements leave, each agreement that breaks a rule. */
export function mendAgreements(
  highs: Highs,
  model: CostModel,
  allocation: Allocation,
  settings: SolveSettings,
): Allocation {
  const broken = faultyAgreements(evaluated(model, allocation));
  // An anneal that went badly wrong is quicker done again than mended.
  if (broken.length > Math.max(3, model.agreements.length / 5)) return allocation;
  let mended = allocation;
  for (const agreement of broken) {
    if (Date.now() >= settings.deadline) break;
    const alone = subproblemOf(model, mended, [agreement], { free: freeStock(model, mended), tickets: Infinity });
    mended = withAgreements(mended, solveSubproblem(highs, restrict(model, alone), mended, settings), [agreement]);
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
  const score = scoreAllocation(model, start);
  const valid = isFaultless(score);
  const scope = { ...wholeBook(model), ticketPrice };
  let solved = solveScope(highs, model, scope, start, { ...effort, options: valid ? NO_HEURISTICS : {} });
  for (const mayFault of faultsToAllow(score)) {
    if (!solved.allocation) solved = solveScope(highs, model, { ...scope, mayFault }, start, effort);
  }
  const { allocation, bound, complete, levelsProven } = solved;
  return { allocation, bound, complete, faultsProven: levelsProven };
}
