/** The accounts and lines that one neighbourhood's actions are built from. */
import { remember } from "../book/remember";
import type { Allocation } from "../book/types";
import { freeStock, spareTickets } from "../model/cost-model";
import type { Evaluator } from "../model/evaluator";
import type { LineState } from "../model/running-totals";
import { pickOne, pickWeighted, type Random } from "../quantum/random";
import { evaluatorOn } from "./local-evaluator";
import { type Guide, lineScores, reducedCostsOf } from "./guide";
import { ceilingOf, type Sizing } from "./sizing";

interface AccountCandidates {
  /** Positions that it could add and that have free stock: by reduced cost, and by carry. */
  readonly cheapest: readonly (readonly number[])[];
  /** Those with the smallest lots, to fill what others leave, and with the most stock, to save tickets. */
  readonly fillers: readonly number[];
  /** By position: its place among all that the account could add, from 0 for the lowest reduced cost. */
  readonly ranks: ReadonlyMap<number, number>;
  /** By held position. */
  readonly scores: ReadonlyMap<number, number>;
}

export interface Candidates {
  readonly start: Allocation;
  /** The leads, and then accounts that hold what those would like. */
  readonly accounts: readonly number[];
  /** On those accounts, at the start. It has no cap on the run's tickets, since two actions may keep that together. */
  readonly evaluator: Evaluator;
  /** How many more tickets the run's cap allows. */
  readonly ticketRoom: number;
  readonly random: Random;
  of(account: number): AccountCandidates;
}

const [CHEAPEST, SCANNED, FINEST, RANKED, AT_RANDOM] = [5, 60, 3, 200, 2];

function candidatesFor(guide: Guide, start: Allocation, free: Float64Array, account: number): AccountCandidates {
  const { model } = guide;
  const { value, carry, grows } = model.ratesOf(account);
  const reduced = reducedCostsOf(guide, account, start);
  const usable = [...value.keys()].filter((p) => grows[p] && value[p] > 0 && model.stock[p] > 0);
  const leastMove = (p: number): number =>
    Math.max(model.book.positions[p].lotSize, model.book.positions[p].minQuantity);
  const inStock = usable.filter((p) => free[p] >= leastMove(p));
  const lowest = (positions: number[], count: number, figure: (p: number) => number): number[] =>
    positions.toSorted((p, q) => figure(p) - figure(q)).slice(0, count);
  return {
    cheapest: [reduced, carry].map((cost) => lowest(inStock, SCANNED, (p) => cost[p] / value[p])),
    fillers: [
      ...lowest(inStock, FINEST, (p) => value[p] * leastMove(p)),
      ...lowest(
        inStock,
        FINEST,
        (p) => -Math.min(free[p] * value[p], model.accounts[account].target) + carry[p] / value[p],
      ),
    ],
    ranks: new Map(lowest(usable, RANKED, (p) => reduced[p] / value[p]).map((p, rank) => [p, rank])),
    scores: lineScores(guide, account, start, reduced),
  };
}

/** How much an account would like a holding of another: more where it is cheap for it, and large. */
export function appealOf({ ranks }: AccountCandidates, position: number, worth: number): number {
  return ranks.has(position) ? Math.sqrt(worth) / (4 + ranks.get(position)!) : 0;
}

/** Takes `count` of the `ranked` accounts: the `leads`, one of each side where there is one, and rivals of the leads. */
export function candidatesOf(
  guide: Guide,
  start: Allocation,
  ranked: readonly number[],
  leads: readonly number[],
  count: number,
  random: Random,
): Candidates {
  const { model } = guide;
  const free = freeStock(model, start);
  const known = new Map<number, AccountCandidates>();
  const of = (account: number): AccountCandidates =>
    remember(known, account, () => candidatesFor(guide, start, free, account));
  const accounts = [...new Set(leads)];
  while (accounts.length < Math.min(count, ranked.length)) {
    const lead = leads[accounts.length % leads.length];
    const { value } = model.ratesOf(lead);
    const appeal = (other: number): number =>
      [...start[other]].reduce((sum, [p, quantity]) => sum + appealOf(of(lead), p, value[p] * quantity), 1e-9);
    const left = ranked.filter((account) => !accounts.includes(account));
    const otherSide = left.filter((other) =>
      accounts.every((account) => model.accounts[account].side !== model.accounts[other].side),
    );
    accounts.push(pickWeighted(otherSide.length ? otherSide : left, appeal, random));
  }
  return {
    ...{ start, accounts, random, of },
    evaluator: evaluatorOn({ ...model, ticketCap: Infinity }, start, accounts),
    ticketRoom: spareTickets(model, start),
  };
}

/**
 * The lines that an account may change: its own, any that are `offered`, and a few to add. Of the cheapest, some need
 * only unclaimed stock, and others also room under its limits.
 */
export function linesFor(
  { of, random }: Candidates,
  sizing: Sizing,
  account: number,
  offered: readonly number[],
): LineState[] {
  const { evaluator, claimed } = sizing;
  const state = evaluator.account(account);
  const { cheapest, fillers, ranks } = of(account);
  const lineOf = (p: number): LineState => evaluator.line(state, p);
  const firstFew = (positions: readonly number[], mostOf: (line: LineState) => number): number[] => {
    const found: number[] = [];
    for (const p of positions)
      if (found.length < CHEAPEST && mostOf(lineOf(p)) >= lineOf(p).quantity + lineOf(p).lot) found.push(p);
    return found;
  };
  const added = [
    ...cheapest.flatMap((positions) =>
      firstFew(positions, ({ room, position }) => room - (claimed.get(position) ?? 0)),
    ),
    ...cheapest.flatMap((positions) => firstFew(positions, (line) => ceilingOf(sizing, line))),
    ...(ranks.size ? Array.from({ length: AT_RANDOM }, () => pickOne([...ranks.keys()], random)) : []),
  ];
  return [...new Set([...evaluator.linesInPlay(state), ...[...offered, ...fillers, ...added].map(lineOf)])].filter(
    ({ value, least, most, room }) => value > 0 && least < most && room > 0,
  );
}

/** A held position, by its score. Every line keeps some chance, since scores only guess at what can be gained. */
export function pickHeld({ of, random }: Candidates, account: number): number | undefined {
  const scores = [...of(account).scores];
  const floor = scores.reduce((sum, [, score]) => sum + score, 0) / scores.length / 2 || 1;
  return scores.length ? pickWeighted(scores, ([, score]) => score + floor, random)[0] : undefined;
}
