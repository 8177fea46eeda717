import { fullGoals } from "../../model/cost-model";
import { evaluated, faultyAgreements, isBetter, type Score, scoreAllocation } from "../../model/score";
import { deriveSeed, randomOf } from "../../quantum/random";
import type { Incumbent } from "../incumbent";
import type { Run } from "../run";
import type { WholeSolve } from "../subproblems";
import { Decomposing, isSmallEnoughToBranch } from "./decomposing";
import { FewTickets } from "./few-tickets";
import { fewestTickets, traceFrontier } from "./frontier";
import type { Opening } from "./opening";
import { type AnnealPass, annealPass, hasAtMost, highsPass, partWay, type Search, startWholeSolve } from "./passes";
import { trimTickets } from "./trim-tickets";

/** Up to this many lines, HiGHS is given the whole book as well, which can prove an optimum. */
const WHOLE_BOOK_LINES = 600;
/** Rounds in a row without a gain worth waiting for, after which the search has converged. */
const PATIENCE = 3;
/** The frontier's first plan takes as long as this many certificates, in steps that cannot be stopped. */
const FRONTIER_CERTIFICATES = 4;
const WORTHWHILE_GAIN = 1e-4;
/** On a small book with few tickets an anneal is quick, and ends percents apart from seed to seed. So the best of many is taken. */
const TRIES_WITH_FEW_TICKETS = 10;

function gained(before: Score | null, after: Score | null): boolean {
  if (!before || !after) return before !== after;
  const faults = after.faults.map((fault) => fault * (1 + WORTHWHILE_GAIN));
  return (
    isBetter({ ...after, faults, cost: Infinity }, before) ||
    before.cost - after.cost > WORTHWHILE_GAIN * Math.abs(before.cost)
  );
}

/** A quick anneal for an early answer, a thorough one from the relaxation again, then ever longer ones from the best. */
function annealingOf(round: number, { flows, goals }: Opening, { model, valid }: Incumbent, few: boolean): AnnealPass {
  if (round === 0) return { effort: 150, heat: 1, flows, goals, tries: 1 };
  if (round === 1) {
    const tries = few && isSmallEnoughToBranch(model) ? TRIES_WITH_FEW_TICKETS : undefined;
    return { effort: 2500, heat: 1, flows, goals, tries };
  }
  const effort = Math.min(16_000, 1500 * round);
  // Until a book is covered, two rounds in three aim at its targets again: from the best plan, and from the relaxation.
  if (!valid && round % 3 === 2) return { effort, heat: 1, goals: goals ?? fullGoals(model) };
  if (!valid && round % 3 === 0) return { effort, heat: 2, flows, goals };
  return { effort, heat: [0.6, 1, 2][(round - 2) % 3], size: round % 2 ? 90 : 24, tries: 4 };
}

/** HiGHS takes a second or so for each faulty agreement. With many, annealing goes first, and for longer if the book seems coverable. */
function isTimeForHighs(round: number, { goals }: Opening, { model, allocation, valid }: Incumbent): boolean {
  if (valid) return round > 0;
  return round > (goals ? 0 : 2) || faultyAgreements(evaluated(model, allocation)).length <= 8;
}

/** One pass of small MILPs; while there are faults, more for as long as they help. */
async function solveSubproblems(search: Search, round: number, stale: number): Promise<void> {
  const { incumbent, deadline } = search;
  for (let pass = 0; pass < 8 && Date.now() < deadline; pass++) {
    const { score, valid, model } = incumbent;
    const size = 1 + ((round + pass) % 2) + (valid ? 0 : stale);
    await highsPass(search, {
      size,
      count: valid ? Math.max(8, model.book.agreements.length / 8) : 100,
      candidates: 5,
      nodes: 30,
    });
    if (incumbent.valid || (pass > 0 && !gained(score, incumbent.score))) return;
  }
}

/** Takes in HiGHS's answer on the whole book. True where that settles the search. */
function acceptWhole(run: Run, { allocation, bound, complete, faultsProven }: WholeSolve): boolean {
  run.incumbent.offer(allocation, "highs");
  if (run.incumbent.valid && faultsProven) run.bounds.add("highs", bound);
  const sound = faultsProven && allocation !== null && scoreAllocation(run.model, allocation) !== null;
  run.faultsProven ||= sound;
  return sound && complete;
}

/**
 * Improves the incumbent in rounds, until the gap is met, nothing more comes, or the deadline.
 * The first round finds most of the saving, so it may take the time of later stages too, up to `end`.
 */
export async function improve(run: Run, opening: Opening, end: number): Promise<"gap" | "converged" | "time"> {
  const { model, incumbent, options } = run;
  const { search } = opening;
  const { deadline } = search;
  const cap = model.ticketCap;
  const small = hasAtMost(model, WHOLE_BOOK_LINES);
  let wholeNodes = small ? (hasAtMost(model, 60) ? 5000 : 200) : 0;
  let [settled, stale, traced] = [false, 0, options.frontierPoints === 0];
  let fewest: Incumbent | undefined;
  const decomposing = new Decomposing(run, search);
  const fewTickets = new FewTickets(run, search, decomposing);
  const done = (): boolean => settled || run.gap <= options.gap;
  const ticketsDecide = (): boolean => !opening.goals && decomposing.hasFewTickets;

  const trace = async (until: number): Promise<void> => {
    if (traced || !(incumbent.valid || fewest?.valid)) return;
    if (until - Date.now() < FRONTIER_CERTIFICATES * run.certifyTime) return void (search.pool.hurried = true);
    traced = true;
    run.enter("frontier");
    await traceFrontier(run, { ...search, random: randomOf(deriveSeed(options.seed, 1)), deadline: until }, fewest);
    run.checkpoint();
  };

  // On a small book over its cap, a quick anneal has a first valid plan well before the turns do.
  if (!incumbent.valid && ticketsDecide() && isSmallEnoughToBranch(model)) {
    run.enter("annealing");
    await annealPass({ ...opening.annealing, deadline: end }, annealingOf(0, opening, incumbent, true));
    if (incumbent.valid) run.checkpoint(true);
  }

  const deadlineOf = (round: number): number => (round === 0 ? end : deadline);
  for (let round = 0; !done() && stale < PATIENCE && Date.now() < deadlineOf(round); round++) {
    const [scoreBefore, gapBefore] = [incumbent.score, run.gap];
    const few = ticketsDecide();
    const isBranching = few && incumbent.valid && decomposing.isBranching;
    // HiGHS proves most from a good start, so on all but the smallest books it waits for the thorough anneal.
    // It also waits for branch and price, which proves more where tickets are few.
    const isTimeForWhole = wholeNodes > 200 ? round >= 1 : wholeNodes > 0 && round >= 2 && !isBranching;
    const whole = isTimeForWhole ? startWholeSolve(search, wholeNodes, options.gap / 2) : null;
    let decomposed = opening.goals ? null : decomposing.start(round, fewTickets.ticketPrice);
    if (few) {
      run.enter("decomposition");
      await fewTickets.takeTurns(deadlineOf(round));
      if (round > 0) decomposed ??= decomposing.start(round, fewTickets.ticketPrice);
    }
    // The turns see lots only when they round. That matters where they fail, and on a small book.
    if (!few || !incumbent.valid || isSmallEnoughToBranch(model)) {
      run.enter("annealing");
      const guide = few ? decomposing.last : null;
      const pass = annealingOf(round, { ...opening, flows: guide?.flows ?? opening.flows }, incumbent, few);
      const prices = guide?.prices ?? opening.annealing.prices;
      await annealPass({ ...opening.annealing, prices, deadline: deadlineOf(round) }, pass);
    }
    await opening.bounding;
    run.checkpoint(small);
    // While the fewest tickets found are only a little over the cap, another try may get under it.
    if (cap < Infinity && !incumbent.valid && (fewest?.score?.tickets ?? 0) <= 1.15 * cap + 1) {
      fewest = await fewestTickets({ ...search, deadline: partWay(deadline, 0.5) }, fewest);
      incumbent.offer(trimTickets(model, fewest.allocation), "annealing");
    }

    run.enter("highs");
    if (whole) {
      const solved = await whole;
      settled = acceptWhole(run, solved);
      // More nodes are worth the wait only where they stand to close the gap, or to cover the book.
      const promising = incumbent.valid ? run.gap < options.gap + 0.002 : !run.faultsProven;
      wholeNodes = !solved.complete && promising && wholeNodes < 20_000 ? 10 * wholeNodes : 0;
    }
    const withHighs = isTimeForHighs(round, opening, incumbent);
    if (!done() && withHighs)
      await (few && incumbent.valid ? fewTickets.combine(stale) : solveSubproblems(search, round, stale));
    run.checkpoint();
    // Where this round showed that tickets are few, the next has much to gain, and goes before the frontier.
    const turnsAreDue = !few && ticketsDecide();
    if (round >= 1 && !done() && !turnsAreDue) await trace(partWay(deadline, 0.8));
    await decomposed?.();
    run.checkpoint();
    if (gained(scoreBefore, incumbent.score) || run.gap < 0.9 * gapBefore) stale = 0;
    else if (withHighs || incumbent.valid) stale++;
  }
  if (Date.now() < deadline) await trace(deadline);
  else if (!done()) return "time";
  return run.gap <= options.gap ? "gap" : "converged";
}
