import { pickOne, pickWeighted, type Random } from "../quantum/random";
import { Draft } from "./draft";
import { type Guide, lineScores, reducedCostsOf } from "./guide";
import { type Standing, ticketsOf } from "./standing";

/** One account as a neighbourhood sees it. */
interface Outlook {
  /** Eligible positions, lowest reduced cost first, and lowest carry first. */
  readonly byReducedCost: readonly number[];
  readonly byCarry: readonly number[];
  /** Those with the smallest lots, to fill what the others leave. */
  readonly fillers: readonly number[];
  readonly scores: ReadonlyMap<number, number>;
}

/** What the actions of one neighbourhood are built from. */
export interface Workbench {
  readonly guide: Guide;
  readonly start: Standing;
  readonly random: Random;
  /** By position: free stock that actions of other groups would use, and that a draft leaves to them. */
  readonly claimed: ReadonlyMap<number, number>;
  outlookOf(account: number): Outlook;
}

/** Stock that another account holds, on offer to a draft. */
export interface Offer {
  readonly quantities: ReadonlyMap<number, number>;
  /** The share of the relaxation's inventory prices that the draft is charged. */
  readonly priceShare: number;
}

const [BEST_POSITIONS, FILLERS, WILD_CARDS] = [8, 3, 3];

export function workbenchOf(guide: Guide, start: Standing, random: Random): Workbench {
  const { model, allocation, free } = start;
  const outlooks = new Map<number, Outlook>();
  function look(account: number): Outlook {
    const { value, carry } = model.ratesOf(account);
    const reduced = reducedCostsOf(guide, account, allocation[account]);
    const usable = [...value.keys()].filter((p) => value[p] > 0 && model.stock[p] > 0);
    const sorted = (positions: number[], rank: (p: number) => number): number[] =>
      positions.toSorted((p, q) => rank(p) - rank(q));
    const step = (p: number): number =>
      value[p] * Math.max(model.book.positions[p].lotSize, model.book.positions[p].minQuantity);
    return {
      byReducedCost: sorted(usable, (p) => reduced[p] / value[p]),
      byCarry: sorted(usable, (p) => carry[p] / value[p]),
      fillers: sorted(
        usable.filter((p) => free[p] * value[p] >= step(p)),
        step,
      ).slice(0, FILLERS),
      scores: lineScores(guide, account, allocation[account], reduced),
    };
  }
  return {
    guide,
    start,
    random,
    claimed: new Map(),
    outlookOf(account) {
      if (!outlooks.has(account)) outlooks.set(account, look(account));
      return outlooks.get(account)!;
    },
  };
}

/** A held position, by its score. Every line keeps some chance, since scores only guess at what can be gained. */
export function pickHeld(
  bench: Workbench,
  account: number,
  among: (position: number) => boolean = () => true,
): number | undefined {
  const scores = [...bench.outlookOf(account).scores].filter(([p]) => among(p));
  const floor = scores.reduce((sum, [, score]) => sum + score, 0) / scores.length / 2 || 1;
  return scores.length ? pickWeighted(scores, ([, score]) => score + floor, bench.random)[0] : undefined;
}

function firstOf(positions: readonly number[], count: number, test: (position: number) => boolean): number[] {
  const found: number[] = [];
  for (let at = 0; at < positions.length && found.length < count; at++)
    if (test(positions[at])) found.push(positions[at]);
  return found;
}

/** The account on its own lines, the cheapest that it could add, and a few others for variety. */
export function draftOf(bench: Workbench, standing: Standing, account: number, offer?: Offer): Draft {
  const { model, allocation, free } = standing;
  const { byReducedCost, byCarry, fillers } = bench.outlookOf(account);
  const { quote } = model.accounts[account];
  const [holdings, today] = [allocation[account], model.today[account]];
  const unclaimed = (p: number): number => free[p] - Math.min(Math.max(0, free[p]), bench.claimed.get(p) ?? 0);
  const spare = (p: number): number => unclaimed(p) + (offer?.quantities.get(p) ?? 0);
  const isNew = (p: number): boolean =>
    !holdings.has(p) && !today.has(p) && spare(p) >= model.book.positions[p].lotSize;
  const positions = new Set([
    ...holdings.keys(),
    ...[...today.keys()].filter((p) => quote(p).eligible),
    ...firstOf(byReducedCost, BEST_POSITIONS, isNew),
    ...firstOf(byCarry, BEST_POSITIONS, isNew),
    ...fillers,
    ...(byCarry.length ? Array.from({ length: WILD_CARDS }, () => pickOne(byCarry, bench.random)).filter(isNew) : []),
  ]);

  const own = ticketsOf(model, account, holdings);
  const siblings = ticketsOf(model, account ^ 1, allocation[account ^ 1]);
  // Recalls of ineligible collateral are made whatever the draft does.
  const forced = own.filter((p) => !quote(p).eligible);
  const byAgreement = (model.accounts[account].agreement.maxTickets ?? Infinity) - siblings.length;
  const byRun = (model.book.settings.maxTickets ?? Infinity) - standing.tickets + own.length;
  return new Draft(model, account, holdings, [...positions], {
    stockOf: (p) => Math.max(0, (holdings.get(p) ?? 0) + spare(p)),
    priceOf: (p) => (offer?.priceShare ?? 0) * (bench.guide.prices?.position[p] ?? 0),
    paidBatches: new Set([...siblings, ...forced].map((p) => model.batchOf[p])),
    ticketRoom: Math.min(byAgreement, byRun) - forced.length,
  });
}

/** An account that holds what this one would like, more likely the cheaper and larger that holding is. */
export function pickRival(bench: Workbench, account: number, among: readonly number[]): number | undefined {
  const { model, allocation } = bench.start;
  const { value } = model.ratesOf(account);
  const ranks = new Map(
    bench
      .outlookOf(account)
      .byReducedCost.slice(0, 200)
      .map((p, rank) => [p, rank]),
  );
  const appeal = (other: number): number =>
    [...allocation[other]].reduce(
      (sum, [p, quantity]) =>
        sum +
        (ranks.has(p)
          ? Math.sqrt(Math.min(value[p] * quantity, model.accounts[account].target)) / (4 + ranks.get(p)!)
          : 0),
      1e-9,
    );
  const others = among.filter((other) => other !== account);
  return others.length ? pickWeighted(others, appeal, bench.random) : undefined;
}
