/** The order in which tickets can settle, with no account uncovered and no asset delivered before it is back. */
import { type Line, linesOf } from "../book/allocation";
import { HALF_CENT } from "../book/money";
import { availableQuantities, quantitiesUsed } from "../book/stock";
import type { Allocation } from "../book/types";
import { collateralValue, type ValuedBook } from "../book/valuation";
import { Exact, ZERO } from "../margin/exact";
import { groupBy } from "../tables/group";

/** A changed line. */
export interface Transfer extends Line {
  readonly action: "Pledge" | "Recall";
  /** Both are positive. The value is after haircuts. */
  readonly quantity: number;
  readonly value: number;
}

export interface OrderedTransfer extends Transfer {
  /** From 1. */
  readonly number: number;
  readonly wave: number;
  /** Numbers of tickets in earlier waves. */
  readonly waitsFor: readonly number[];
  /** Tickets of one cycle wait for each other, so they must settle together. */
  readonly cycle: number | null;
}

/** A transfer while its turn is worked out. `wave` is 0 until that is known. */
interface Step extends Transfer {
  wave: number;
  cycle: number | null;
  readonly waits: Set<Step>;
}

/**
 * A cycle is broken by a recall that its account can spare. Finding a cycle takes a pass over all tickets,
 * so a long one is broken in several places at once: one for this many of its steps.
 */
const STEPS_PER_SPARE = 50;

const isPledge = (step: Step): boolean => step.action === "Pledge";
const isOpen = (step: Step): boolean => step.wave === 0;

/**
 * Steps that all wait for each other and for nothing else. From each step not yet reached, we mark all that it holds up.
 * The last step to start such a search is held up by no earlier one, so it and its blockers are the cycle.
 */
function innermostCycle(open: readonly Step[], blockersOf: (step: Step) => Step[]): Step[] {
  const blocks = new Map(open.map((step): [Step, Step[]] => [step, []]));
  for (const step of open) for (const blocker of blockersOf(step)) blocks.get(blocker)!.push(step);
  const spread = (start: Step, next: (step: Step) => Step[], seen: Set<Step>): Set<Step> => {
    const queue = [start];
    seen.add(start);
    for (const step of queue)
      for (const other of next(step)) if (!seen.has(other) && seen.add(other)) queue.push(other);
    return seen;
  };
  const seen = new Set<Step>();
  let last = open[0];
  for (const step of open) if (!seen.has(step)) spread((last = step), (from) => blocks.get(from)!, seen);
  return [...spread(last, blockersOf, new Set())];
}

function schedule(valued: ValuedBook, steps: readonly Step[]): void {
  const { accounts, today } = valued;
  const pledgesByAccount = groupBy(steps.filter(isPledge), (step) => step.account);
  const recallsByPosition = groupBy(
    steps.filter((step) => !isPledge(step)),
    (step) => step.position,
  );
  const free = availableQuantities(valued).map((quantity, p) =>
    new Exact(quantity).minus(quantitiesUsed(today).get(p) ?? 0),
  );
  const roughlyFree = free.map((left) => left.toNumber());
  const openPledges = accounts.map(({ index }) => pledgesByAccount.get(index)?.length ?? 0);
  const overUsed = free.map((left) => left.lt(0));
  const covered = accounts.map((account) => account.held);
  // By position: what is on hand, in the order it came, with the recall that brought it.
  const supplies = free.map((left): { left: Exact; from?: Step }[] => [{ left: Exact.max(0, left) }]);

  const substitutesOf = (recall: Step): Step[] =>
    recall.value > 0 ? (pledgesByAccount.get(recall.account) ?? []) : [];
  const blockersOf = (step: Step): Step[] =>
    (isPledge(step) ? (recallsByPosition.get(step.position) ?? []) : substitutesOf(step)).filter(isOpen);
  // Every open step is asked this in every pass, so exact arithmetic decides only where plain numbers are equal.
  const isInStock = ({ position, quantity }: Step): boolean =>
    roughlyFree[position] === quantity ? free[position].gte(quantity) : roughlyFree[position] > quantity;
  const isReady = (step: Step): boolean =>
    isPledge(step) ? isInStock(step) : step.value <= 0 || openPledges[step.account] === 0;
  const leavesCover = (step: Step): boolean =>
    !isPledge(step) && covered[step.account] - step.value >= accounts[step.account].target - HALF_CENT;

  function transfer(step: Step): void {
    const sign = isPledge(step) ? 1 : -1;
    covered[step.account] += sign * step.value;
    free[step.position] = free[step.position].minus(sign * step.quantity);
    roughlyFree[step.position] = free[step.position].toNumber();
    if (!isPledge(step)) {
      supplies[step.position].push({ left: new Exact(step.quantity), from: step });
      for (const pledge of substitutesOf(step)) if (!isOpen(pledge)) step.waits.add(pledge);
      return;
    }
    openPledges[step.account]--;
    let needed = new Exact(step.quantity);
    for (const supply of supplies[step.position]) {
      const taken = Exact.min(needed, supply.left);
      // The first recalls of an over-used position only fill its gap, and nothing can be pledged before they have.
      const isNeeded = taken.gt(ZERO) || overUsed[step.position];
      if (isNeeded && supply.from && !isOpen(supply.from)) step.waits.add(supply.from);
      [needed, supply.left] = [needed.minus(taken), supply.left.minus(taken)];
    }
  }
  function settle(together: readonly Step[]): void {
    for (const step of together.toSorted((a, b) => Number(isPledge(a)) - Number(isPledge(b)))) transfer(step);
    const wave = 1 + together.flatMap((step) => [...step.waits]).reduce((last, step) => Math.max(last, step.wave), 0);
    for (const step of together) step.wave = wave;
  }

  let cycles = 0;
  for (let open = steps; open.length; open = open.filter(isOpen)) {
    const ready = open.filter(isReady);
    // A pledge before it in the list may have taken the stock.
    for (const step of ready) if (isReady(step)) settle([step]);
    if (ready.length) continue;
    const cycle = innermostCycle(open, blockersOf);
    // A recall need not wait for every substitute where the account is covered without it.
    const spares = cycle.filter(leavesCover).slice(0, Math.ceil(cycle.length / STEPS_PER_SPARE));
    for (const spare of spares) if (leavesCover(spare)) settle([spare]);
    if (spares.length) continue;
    settle(cycle);
    if (cycle.length > 1) for (const step of cycle) step.cycle = cycles;
    cycles++;
  }
}

/** Every changed line, by wave and then by custodian. */
export function orderedTransfers(valued: ValuedBook, allocation: Allocation): OrderedTransfer[] {
  const { book, accounts, today } = valued;
  const steps = linesOf(today, allocation)
    .filter(({ before, after }) => before !== after)
    .map(({ account, position, before, after }): Step => {
      const quantity = new Exact(after).minus(before).abs().toNumber();
      const value = collateralValue(book, accounts[account], position, quantity).toNumber();
      const action = after > before ? "Pledge" : "Recall";
      return { account, position, before, after, action, quantity, value, wave: 0, cycle: null, waits: new Set() };
    });
  schedule(valued, steps);
  const custodians = [...new Set(book.positions.map(({ custodian }) => custodian))].sort();
  const custodianOf = (step: Step): number => custodians.indexOf(book.positions[step.position].custodian);
  steps.sort((a, b) => a.wave - b.wave || custodianOf(a) - custodianOf(b));
  const numbers = new Map(steps.map((step, index) => [step, index + 1]));
  const cycles = [...new Set(steps.map((step) => step.cycle))].filter((cycle) => cycle !== null);
  return steps.map(({ waits, ...step }, index) => ({
    ...step,
    number: index + 1,
    waitsFor: [...waits].map((other) => numbers.get(other)!).sort((a, b) => a - b),
    cycle: step.cycle === null ? null : cycles.indexOf(step.cycle) + 1,
  }));
}
