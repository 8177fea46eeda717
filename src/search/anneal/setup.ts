/** What annealing starts from: an evaluator on the start in whole lots, and the lines that moves will try. */
import { roundDown } from "../../book/lots";
import type { Allocation } from "../../book/types";
import type { Prices } from "../../master/prices";
import type { CostModel } from "../../model/cost-model";
import { mustPledge, onlyRecalls } from "../../model/direction";
import { Evaluator } from "../../model/evaluator";
import type { AccountState, LineState, StockState } from "../../model/running-totals";
import { rankCandidates } from "../candidates";

/** New positions that each account considers, and accounts that each position is offered to. */
const CANDIDATES = 40;
const TAKERS = 8;

export interface Setup {
  readonly evaluator: Evaluator;
  /** By account slot, the most promising first. */
  readonly candidates: readonly (readonly LineState[])[];
  /** By position: its lines in the accounts that rank it highest. */
  readonly takers: ReadonlyMap<StockState, readonly LineState[]>;
  /** The same lines, for each position that has a price. Leaving any of those free is a loss. */
  readonly scarce: readonly (readonly LineState[])[];
}

/** A one-way account whose direction is clear gets bounds that say so, and moves against it are never tried. */
function withDirections(model: CostModel, start: Allocation): CostModel {
  const { today } = model;
  const keepsAll = (account: number): boolean =>
    [...today[account]].every(
      ([p, before]) => !model.unitOf(account, p).eligible || (start[account].get(p) ?? 0) >= before * (1 - 1e-9),
    );
  const addsNothing = (account: number): boolean =>
    [...start[account]].every(([p, quantity]) => quantity <= (today[account].get(p) ?? 0));
  const pledging = new Set(model.open.filter((account) => mustPledge(model, account) && keepsAll(account)));
  const recalling = new Set(model.open.filter((account) => onlyRecalls(model, account) && addsNothing(account)));
  return {
    ...model,
    rangeOf(account, p) {
      const [range, before] = [model.rangeOf(account, p), today[account].get(p) ?? 0];
      if (pledging.has(account)) return { ...range, least: Math.max(range.least, Math.min(range.most, before)) };
      return recalling.has(account) ? { ...range, most: Math.min(range.most, before) } : range;
    },
  };
}

/** The start may come from the relaxation, which keeps neither lots nor, to the last digit, the stock. */
function loadInLots(evaluator: Evaluator, start: Allocation): void {
  for (const { lines } of evaluator.accounts) for (const line of lines) evaluator.set(line, line.least);
  for (const account of evaluator.accounts) {
    for (const [p, quantity] of start[account.index]) {
      const line = evaluator.line(account, p);
      const rounded = roundDown(line, Math.min(line.room, line.most, quantity * (1 + 1e-12)));
      evaluator.set(line, Math.max(line.least, rounded));
    }
  }
  evaluator.refresh();
}

export function setUp(model: CostModel, start: Allocation, prices: Prices, ticketPrice: number): Setup {
  const evaluator = new Evaluator(withDirections(model, start));
  loadInLots(evaluator, start);
  const ranked = evaluator.accounts.map(({ index }) => rankCandidates(model, prices, index, ticketPrice));
  const candidates = evaluator.accounts.map((account) =>
    ranked[account.slot].slice(0, CANDIDATES + 2 * start[account.index].size).map((p) => evaluator.line(account, p)),
  );

  const priced = [...model.stock.keys()].filter((p) => prices.position[p] > 0 && model.stock[p] > 0);
  const interest = new Map(
    [...evaluator.stocks.keys(), ...priced].map((p) => [p, [] as { account: AccountState; place: number }[]]),
  );
  for (const account of evaluator.accounts) {
    ranked[account.slot].forEach((p, place, all) => interest.get(p)?.push({ account, place: place / all.length }));
  }
  const takersOf = new Map(
    [...interest].map(([p, accounts]) => [
      p,
      accounts
        .sort((a, b) => a.place - b.place)
        .slice(0, TAKERS)
        .map(({ account }) => evaluator.line(account, p)),
    ]),
  );
  const takers = new Map([...evaluator.stocks].map(([p, stock]) => [stock, takersOf.get(p)!]));
  const scarce = priced.map((p) => takersOf.get(p)!).filter((lines) => lines.length > 0);
  return { evaluator, candidates, takers, scarce };
}
