/**
 * The cost of a neighbourhood as a sum of factors, one for each part of the model that its actions touch: a line, a row,
 * a batch or a cap. Each depends on a few actions only, so it can be expanded on its own.
 */
import { roundDown } from "../book/lots";
import type { Evaluator } from "../model/evaluator";
import { levelAt, SEARCH_TOLERANCE } from "../model/rows";
import type { LineState, RowState } from "../model/running-totals";
import type { Term } from "../quantum/polynomial";
import { groupBy } from "../tables/group";
import { positionLabel } from "./actions";
import { errorOf, type MovedLine, movedLines, quantityAfter } from "./changes";
import type { Neighbourhood } from "./neighbourhood";
import type { Component } from "./record";
import { type TermParts, termPartsOf } from "./term-parts";

/** Where a coefficient comes from. The words follow "These two together", for a positive and a negative coefficient. */
export interface Cause {
  readonly component: Component;
  readonly raises: string;
  readonly lowers: string;
}

/** What one factor adds to one hyperedge. */
export interface Contribution extends Term {
  readonly cause: Cause;
  /** It stands in for terms of the factor above order K. */
  readonly projected: boolean;
}

/** A figure that follows some actions, such as an account's shortfall or a count of tickets. */
interface Level {
  readonly qubits: readonly number[];
  readonly levelAt: (taken: readonly number[]) => number;
}

export interface Factor extends Cause, Level {
  /** What it adds to the energy, which is 0 where no action is taken. It depends on the level alone. */
  readonly valueAt: (taken: readonly number[]) => number;
  /** The account, where its level is what that account lacks of its target. */
  readonly coverOf?: number;
}

interface Context {
  readonly evaluator: Evaluator;
  readonly terms: readonly TermParts[];
  readonly penalty: number;
}

/** `base`, plus the change in what these lines count for. */
function tally(
  base: number,
  lines: readonly MovedLine[],
  countOf: (line: LineState, quantity: number) => number,
): Level {
  const change = (moved: MovedLine, quantity: number): number =>
    countOf(moved.line, quantity) - countOf(moved.line, moved.start);
  const counted = lines.filter(
    (moved) => moved.after.size > 1 || [...moved.after.values()].some((quantity) => change(moved, quantity)),
  );
  return {
    qubits: [...new Set(counted.flatMap(({ after }) => [...after.keys()]))],
    levelAt: (taken) => counted.reduce((sum, moved) => sum + change(moved, quantityAfter(moved, taken)), base),
  };
}

/** By qubit: what the action adds to a sum of quantity × weight. */
function slopesOf(lines: readonly MovedLine[], weightOf: (line: LineState) => number): Map<number, number> {
  const slopes = new Map<number, number>();
  for (const { line, start, after } of lines) {
    const weight = weightOf(line);
    if (weight)
      for (const [qubit, quantity] of after) slopes.set(qubit, (slopes.get(qubit) ?? 0) + weight * (quantity - start));
  }
  return slopes;
}

const sumAt = (base: number, slopes: ReadonlyMap<number, number>, taken: readonly number[]): number =>
  taken.reduce((sum, qubit) => sum + (slopes.get(qubit) ?? 0), base);

const isTicket = ({ before }: LineState, quantity: number): number => Number(quantity !== before);

function charged(cause: Cause, level: Level, charge: (level: number) => number): Factor {
  const atStart = charge(level.levelAt([]));
  return { ...cause, ...level, valueAt: (taken) => charge(level.levelAt(taken)) - atStart };
}

/** A hard rule, broken where the level is above `tolerance`. Far beyond that, the penalty grows. */
function forbidden({ penalty }: Context, breach: string, level: Level, tolerance = 0): Factor {
  const atStart = level.levelAt([]);
  const step = Math.max(...level.qubits.map((qubit) => Math.abs(level.levelAt([qubit]) - atStart))) || 1;
  const cause: Cause = { component: "penalty", raises: breach, lowers: `offset smaller hyperedges that ${breach}` };
  return charged(cause, level, (excess) => (excess > tolerance ? penalty * Math.max(1, excess / step) : 0));
}

const labelOf = ({ model }: Evaluator, account: { readonly index: number }): string =>
  model.accounts[account.index].label;

function lineFactors(context: Context, moved: MovedLine): Factor[] {
  const { evaluator, terms } = context;
  const { account, position, least, most } = moved.line;
  const name = `${positionLabel(evaluator.model, position)} in ${labelOf(evaluator, account)}`;
  const factors = terms.flatMap(({ term, carryOf, ticketCharge }) => {
    const [carry, charge] = [
      carryOf(account.index, position),
      ticketCharge?.(evaluator.model.book.positions[position]) ?? 0,
    ];
    if (!carry && !charge) return [];
    const cause: Cause = { component: term, raises: `need a ticket for ${name}`, lowers: `save a ticket for ${name}` };
    return charged(
      cause,
      tally(0, [moved], (line, quantity) => carry * quantity + charge * isTicket(line, quantity)),
      (cost) => cost,
    );
  });
  const isBarred = (line: LineState, quantity: number): number =>
    Number(Math.abs(Math.min(most, Math.max(least, roundDown(line, quantity))) - quantity) > errorOf(moved));
  return [...factors, forbidden(context, `move ${name} by an amount that is not allowed`, tally(0, [moved], isBarred))];
}

function accountFactors(context: Context, lines: readonly MovedLine[]): Factor[] {
  const { evaluator, terms } = context;
  const { account } = lines[0].line;
  const label = labelOf(evaluator, account);
  const losses = slopesOf(lines, ({ value }) => -value);
  const missing: Level = {
    qubits: [...losses.keys()],
    levelAt: (taken) => sumAt(account.target - account.cover, losses, taken),
  };
  const pledges = tally(account.pledges, lines, ({ before }, quantity) => Number(quantity > before));
  const recalls = tally(account.recalls, lines, ({ before, counted }, quantity) => counted * Number(quantity < before));
  const twoWay: Level = {
    qubits: [...new Set([...pledges.qubits, ...recalls.qubits])],
    levelAt: (taken) => Math.min(pledges.levelAt(taken), recalls.levelAt(taken)),
  };
  const isOneWay = account.twoWayCost === Infinity;
  const factors: Factor[] = [
    { ...forbidden(context, `leave ${label} short`, missing, SEARCH_TOLERANCE), coverOf: account.index },
  ];
  if (isOneWay) factors.push(forbidden(context, `both pledge and recall in ${label}, which it may not`, twoWay));
  for (const { term: component, surplusRate, twoWayCharge } of terms) {
    const rate = surplusRate?.(evaluator.model.accounts[account.index]);
    const surplus = { component, raises: `leave ${label} more surplus`, lowers: `leave ${label} less surplus` };
    if (rate) factors.push(charged(surplus, missing, (level) => rate * Math.max(0, -level)));
    const both = {
      component,
      raises: `make ${label} both pledge and recall`,
      lowers: `share the charge for moving ${label} both ways`,
    };
    if (twoWayCharge && !isOneWay) factors.push(charged(both, twoWay, (level) => (level > 0 ? twoWayCharge : 0)));
  }
  return factors;
}

/** `lines` are those of the row's pool, and `covers` what each action adds to the pool's collateral value. */
function rowFactors(
  context: Context,
  row: RowState,
  lines: readonly MovedLine[],
  covers: ReadonlyMap<number, number>,
): Factor[] {
  const { family, pool, sign, share, price } = row;
  const totals = slopesOf(lines, ({ rows, weights }) => weights[rows.indexOf(row)] ?? 0);
  const qubits = [...new Set([...totals.keys(), ...(share ? covers.keys() : [])])];
  // Most rows have more room than all the actions together could use.
  const reach = qubits.reduce((sum, qubit) => {
    const push = sign * (totals.get(qubit) ?? 0);
    return sum + Math.max(0, push, push - sign * share * (covers.get(qubit) ?? 0));
  }, row.excessAt(pool.cover));
  if (reach <= 0) return [];
  const excess: Level = {
    qubits,
    levelAt: (taken) => sign * (sumAt(row.total, totals, taken) - levelAt(row, sumAt(pool.cover, covers, taken))),
  };
  const where = family.accounts.length === 1 ? ` in ${labelOf(context.evaluator, pool.members[0])}` : "";
  const name = family.describe(row.group) + where;
  if (price === null) return [forbidden(context, `break ${name}`, excess, SEARCH_TOLERANCE)];
  const cause: Cause = { component: family.term!, raises: `go past ${name}`, lowers: `go less far past ${name}` };
  return [charged(cause, excess, (level) => price * Math.max(0, level))];
}

function stockFactor(context: Context, lines: readonly MovedLine[]): Factor {
  const { stock, position } = lines[0].line;
  const overdrawn = tally(-stock.free, lines, ({ before }, quantity) =>
    stock.reusable ? quantity : Math.max(quantity, before),
  );
  return forbidden(context, `overdraw ${positionLabel(context.evaluator.model, position)}`, overdrawn);
}

function batchFactors({ evaluator: { model }, terms }: Context, lines: readonly MovedLine[]): Factor[] {
  const { account, position, batch: open } = lines[0].line;
  return terms.flatMap(({ term, batch }) => {
    if (!batch?.charge) return [];
    const key = batch.keyOf(model.book.positions[position]);
    const name = `the batch of ${model.accounts[account.index].agreement.name}${key && ` at ${key}`}`;
    const cause: Cause = {
      component: term,
      raises: `keep ${name} open`,
      lowers: `pay for ${name} once, or not at all`,
    };
    return charged(cause, tally(open.tickets, lines, isTicket), (tickets) => (tickets > 0 ? batch.charge : 0));
  });
}

function capFactors(context: Context, whose: string, room: number, lines: readonly MovedLine[]): Factor[] {
  if (room >= lines.length) return [];
  return [forbidden(context, `take ${whose} over its cap on tickets`, tally(-room, lines, isTicket))];
}

/** A valid choice's factors add up to its change of cost. Each rule that a choice breaks adds at least `penalty`. */
export function factorsOf(neighbourhood: Neighbourhood, penalty: number): Factor[] {
  const { evaluator, lines } = movedLines(neighbourhood);
  const context: Context = { evaluator, terms: termPartsOf(neighbourhood.model), penalty };
  const by = (keyOf: (line: LineState) => unknown): MovedLine[][] => [
    ...groupBy(lines, ({ line }) => keyOf(line)).values(),
  ];
  return [
    ...lines.flatMap((moved) => lineFactors(context, moved)),
    ...by(({ account }) => account).flatMap((own) => accountFactors(context, own)),
    ...evaluator.pools.flatMap((pool) => {
      const own = lines.filter(({ line }) => pool.members.includes(line.account));
      const covers = slopesOf(own, ({ value }) => value);
      return own.length ? pool.rows.flatMap((row) => rowFactors(context, row, own, covers)) : [];
    }),
    ...by(({ stock }) => stock).map((own) => stockFactor(context, own)),
    ...by(({ batch }) => batch).flatMap((own) => batchFactors(context, own)),
    ...by(({ account }) => account.agreement).flatMap((own) => {
      const { index, cap, tickets } = own[0].line.account.agreement;
      return capFactors(context, evaluator.model.book.agreements[index].name, cap - tickets, own);
    }),
    ...capFactors(context, "the run", evaluator.model.ticketCap - evaluator.tickets, lines),
  ].filter(({ qubits }) => qubits.length);
}
