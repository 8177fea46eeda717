/** Whether every call of a book can be met, at any cost and whatever the reserves. The quickest ways are tried first. */
import type { Highs } from "highs";
import { roundDown, stepsOf } from "../../book/lots";
import type { Allocation, Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { relaxCover, type RelaxedCover } from "../../master/cover-relaxation";
import { firstIncumbent } from "../../master/first-incumbent";
import { noPrices } from "../../master/prices";
import { type CostModel, costModelOf, withGoals } from "../../model/cost-model";
import { greedyAllocation } from "../../search/greedy";
import { withRoomToRound } from "../../search/improve/partition";
import { hasAtMost } from "../../search/improve/passes";
import { trimTickets } from "../../search/improve/trim-tickets";
import { Incumbent } from "../../search/incumbent";
import { mendAgreements } from "../../search/subproblems";

/** Up to this many lines, HiGHS is given the whole book. */
const WHOLE_BOOK_LINES = 600;
/** The share of each target that the relaxation is asked to cover in excess, to leave room for whole lots. */
const ROUNDING_MARGIN = 0.001;
/** What HiGHS is given at most, where the quicker ways have failed. */
const HIGHS_MS = 3000;

export interface Cover {
  readonly covered: boolean;
  /** It is not covered, and a full search may yet cover it. */
  readonly inDoubt: boolean;
  /** The best that was found. Unless `covered`, it is short or breaks a rule. */
  readonly allocation: Allocation;
  /** Null where a rule of thumb was enough. */
  readonly relaxed: RelaxedCover | null;
}

export const isSmall = (model: CostModel): boolean => hasAtMost(model, WHOLE_BOOK_LINES);

/** Reserves give way to calls, and a Soft % is only a cost, so neither bears on cover. */
export function coverModelOf(book: Book): CostModel {
  const limits = book.limits.map((limit) => ({ ...limit, softShare: null }));
  return costModelOf(valueBook({ ...book, limits, reserves: undefined }));
}

function inWholeLots(model: CostModel, flows: Allocation): Allocation {
  const { book, today } = model;
  return withRoomToRound(model, flows).map((holdings, account) => {
    const lines = [...holdings].map(([p, quantity]): [number, number] => [
      p,
      roundDown(stepsOf(book.positions[p], today[account].get(p) ?? 0), quantity * (1 + 1e-12)),
    ]);
    return new Map(lines.filter(([, quantity]) => quantity > 0));
  });
}

function withMargin(model: CostModel): CostModel {
  const targets = Float64Array.from(model.accounts, ({ target }) => target * (1 + ROUNDING_MARGIN));
  return withGoals(model, { targets, misses: new Map() });
}

/** `model` comes from `coverModelOf`. `near` covers a book that is much the same, if one is known. */
export function findCover(highs: Highs, model: CostModel, near = model.today): Cover {
  const best = new Incumbent(model);
  const covers = (allocation: Allocation | null): boolean => {
    best.offer(allocation && trimTickets(model, allocation), "greedy");
    return best.valid;
  };
  const coversFrom = (start: Allocation): boolean => covers(greedyAllocation(model, "cheapest", start));
  const hasTicketCap = [model.ticketCap, ...model.agreementCaps].some(Number.isFinite);
  if (coversFrom(near) || (hasTicketCap && covers(greedyAllocation(model, "fewest"))))
    return { covered: true, inDoubt: false, allocation: best.allocation, relaxed: null };

  const relaxed = relaxCover(highs, model, { start: best.allocation });
  const outcome = (isSettled: boolean): Cover => {
    const { valid: covered, allocation } = best;
    return { covered, inDoubt: !covered && !isSettled, allocation, relaxed };
  };
  if (!relaxed) return outcome(false);
  if (coversFrom(inWholeLots(model, relaxed.flows)) || relaxed.impossible) return outcome(true);

  const roomy = relaxCover(highs, withMargin(model), { start: relaxed.flows });
  if (roomy && coversFrom(inWholeLots(model, roomy.flows))) return outcome(true);

  const deadline = Date.now() + HIGHS_MS;
  if (isSmall(model)) {
    covers(firstIncumbent(highs, model, deadline));
    return outcome(Date.now() < deadline);
  }
  const settings = { prices: noPrices(model), ticketPrice: 0, candidates: 8, nodes: 50, seed: 1, deadline };
  covers(mendAgreements(highs, model, best.allocation, settings));
  return outcome(false);
}
