import type { Allocation } from "../book/types";
import type { CostModel } from "../model/cost-model";
import { pickOne, randomOf } from "../quantum/random";
import { type Action, findActions, positionLabel } from "./actions";
import { type Candidates, candidatesOf, pickHeld } from "./candidates";
import { type ActionGroup, type Family, GROUP_SIZE, hasBudget, plannedGroup } from "./groups";
import { type Guide, rankAccounts } from "./guide";
import type { Theme } from "./recipes";

/** A few changes to a valid allocation, one for each qubit that is not a keep or idle bit. */
export interface Neighbourhood {
  readonly model: CostModel;
  readonly start: Allocation;
  readonly groups: readonly ActionGroup[];
  /** By qubit. */
  readonly actions: ReadonlyMap<number, Action>;
}

/** Gives the neighbourhood of a turn, counted from 0. Null where there is none, or it was told to stop. */
export type NeighbourhoodSource = (start: Allocation, turn: number, seed: number) => Neighbourhood | null;

/** Somewhat more accounts than groups take part, so that some are only traded with. */
const QUBITS_PER_ACCOUNT = 3;
const MOST_MISSES = 4;

function themeFor(
  candidates: Candidates,
  family: Family,
  account: number,
  rivals: readonly number[],
): [Theme, label: string] | null {
  const { model } = candidates.evaluator;
  const { label, agreement, side } = model.accounts[account];
  if (family === "substitution") {
    const position = pickHeld(candidates, account);
    return position === undefined
      ? null
      : [{ account, rivals, position }, `Replacements for ${positionLabel(model, position)} in ${label}`];
  }
  if (family === "batch") {
    const position: number | undefined = pickOne(candidates.of(account).cheapest[0].slice(0, 12), candidates.random);
    if (position === undefined) return null;
    const { custodian } = model.book.positions[position];
    return [
      { account, rivals, batch: model.batchOf[position] },
      `The batch of ${agreement.name}${custodian && ` at ${custodian}`}`,
    ];
  }
  const labels = {
    "one-hot": `Alternatives for ${label}`,
    cardinality: "Actions within a budget",
    side: `${side} actions within a budget`,
  };
  return [{ account, rivals }, labels[family]];
}

/**
 * Fills the register with actions on the lead accounts and on those that compete with them for positions.
 * It has fewer than N qubits where the book allows too few actions, and is null where it allows none.
 */
function build({ model, options }: Guide, candidates: Candidates, shouldStop: () => boolean): Neighbourhood | null {
  const { accounts, start } = candidates;
  const sides = [...new Set(accounts.map((account) => model.accounts[account].side))];
  const groups: ActionGroup[] = [];
  const actions = new Map<number, Action>();
  // Every account has a turn before any has a second.
  const waiting = [...accounts];
  const nextAccount = (among: readonly number[]): number => {
    waiting.push(
      ...waiting.splice(
        waiting.findIndex((account) => among.includes(account)),
        1,
      ),
    );
    return waiting.at(-1)!;
  };

  for (let used = 0, turn = 0; turn - groups.length < MOST_MISSES && !shouldStop(); turn++) {
    const left = options.neighbourhoodSize - used;
    const planned = plannedGroup(options, turn, left, sides.length);
    if (!planned) break;
    const { family, size, budget } = planned;
    const among = accounts.filter(
      (account) => family !== "side" || model.accounts[account].side === sides[turn % sides.length],
    );
    const found: Action[] = [];
    let label = "";
    for (let visit = 0; visit < (hasBudget(family) ? size : 1) && found.length < size - budget; visit++) {
      const themed = themeFor(candidates, family, nextAccount(among), among);
      if (!themed) continue;
      const count = Math.min(size - budget - found.length, hasBudget(family) ? GROUP_SIZE - 1 : size);
      found.push(...findActions(candidates, themed[0], count, [...actions.values(), ...found], shouldStop));
      label = themed[1];
    }
    if (!found.length) continue;
    // One qubit left over could hold no action.
    if (found.length > 1 && left - budget - found.length === 1) found.pop();
    const idle = Math.min(budget, found.length);
    found.forEach((action, at) => actions.set(used + idle + at, action));
    groups.push({ family, label, budget: idle, qubits: Array.from({ length: idle + found.length }, () => used++) });
  }
  return groups.length && !shouldStop() ? { model, start, groups, actions } : null;
}

/** The accounts take turns to lead, those with the highest score at `first` first. */
export function neighbourhoodSource(guide: Guide, first: Allocation, shouldStop: () => boolean): NeighbourhoodSource {
  const ranked = rankAccounts(guide, first, shouldStop);
  const count = Math.max(2, Math.ceil(guide.options.neighbourhoodSize / QUBITS_PER_ACCOUNT));
  const leading = Math.ceil(count / 3);
  return (start, turn, seed) => {
    if (!ranked.length) return null;
    const leads = Array.from({ length: leading }, (_, at) => ranked[(turn * leading + at) % ranked.length]);
    return build(guide, candidatesOf(guide, start, ranked, leads, count, randomOf(seed)), shouldStop);
  };
}
