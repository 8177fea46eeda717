import type { Allocation } from "../book/types";
import type { Side } from "../margin/requirement";
import { pickOne, randomOf } from "../quantum/random";
import { type Action, findActions, positionLabel } from "./actions";
import { type Guide, lineScores, reducedCostsOf } from "./guide";
import type { QuantumOptions } from "./options";
import type { Brief } from "./recipes";
import type { MixerRecord } from "./record";
import type { Standing } from "./standing";
import { pickHeld, pickRival, type Workbench, workbenchOf } from "./workbench";

type Family = Exclude<MixerRecord["family"], "x">;

/** Actions of which at most `budget` are taken. Its first `budget` qubits are the keep or idle bits. */
export interface Block {
  readonly family: Family;
  readonly label: string;
  readonly budget: number;
  readonly qubits: readonly number[];
}

export interface Neighbourhood {
  readonly start: Standing;
  readonly blocks: readonly Block[];
  /** By qubit. */
  readonly actions: ReadonlyMap<number, Action>;
}

// "Keep" and three alternatives.
const GROUP_SIZE = 4;
const COMBINED: readonly Family[] = ["one-hot", "substitution", "batch", "side", "cardinality"];

/** The accounts that can change, with the highest neighbourhood score first. */
export function rankAccounts(guide: Guide, allocation: Allocation, shouldStop: () => boolean): number[] {
  const scored: [account: number, score: number][] = [];
  for (const { index, frozen, required } of guide.model.accounts) {
    if (frozen || required === 0 || shouldStop()) continue;
    const scores = lineScores(guide, index, allocation[index], reducedCostsOf(guide, index, allocation[index]));
    scored.push([index, [...scores.values()].reduce((sum, score) => sum + score, 0)]);
  }
  return scored.sort((a, b) => b[1] - a[1]).map(([account]) => account);
}

/** The family and the qubits of the next block, given how many qubits are left. */
function planBlock(
  { mixer, neighbourhoodSize }: QuantumOptions,
  blocks: number,
  left: number,
  sides: number,
): [Family, number] {
  const family = mixer === "combined" ? COMBINED[blocks % COMBINED.length] : mixer === "x" ? "one-hot" : mixer;
  const usual =
    {
      combined: family === "cardinality" ? GROUP_SIZE : GROUP_SIZE - 1,
      cardinality: left,
      side: Math.max(2, Math.ceil(neighbourhoodSize / sides)),
    }[mixer as string] ?? GROUP_SIZE;
  // One qubit alone could hold no action.
  return [family, left - usual < 2 ? left : usual];
}

function briefFor(
  bench: Workbench,
  family: Family,
  account: number,
  rivals: readonly number[],
): [Brief, label: string] | null {
  const { model } = bench.start;
  const { label, agreement, side } = model.accounts[account];
  if (family === "substitution") {
    const position = pickHeld(bench, account);
    return position === undefined
      ? null
      : [{ account, rivals, position }, `Replacements for ${positionLabel(model, position)} in ${label}`];
  }
  if (family === "batch") {
    const position: number | undefined = pickOne(bench.outlookOf(account).byReducedCost.slice(0, 12), bench.random);
    if (position === undefined) return null;
    const { custodian } = model.book.positions[position];
    return [
      { account, rivals, custodian: model.batchOf[position] },
      `The batch of ${agreement.name}${custodian && ` at ${custodian}`}`,
    ];
  }
  if (family !== "side")
    return [{ account, rivals }, family === "one-hot" ? `Alternatives for ${label}` : "Actions within a budget"];
  return [
    { account, rivals: rivals.filter((rival) => model.accounts[rival].side === side) },
    `${side} actions within a budget`,
  ];
}

/**
 * Fills the register with actions on the lead account and on those that compete with it for positions.
 * It has fewer than N qubits where the book allows too few actions, and is null where it allows none.
 */
export function buildNeighbourhood(
  guide: Guide,
  start: Standing,
  accounts: readonly number[],
  lead: number,
  seed: number,
  shouldStop: () => boolean,
): Neighbourhood | null {
  const { options, model } = guide;
  const bench = workbenchOf(guide, start, randomOf(seed));
  const sideOf = (account: number): Side => model.accounts[account].side;
  const sides = [...new Set([lead, ...accounts].map(sideOf))];
  const blocks: Block[] = [];
  const actions = new Map<number, Action>();
  const visits = new Map<number, number>();
  // Every account has a turn before any has a second.
  const nextAccount = (among: readonly number[]): number => {
    const fewest = among.reduce((least, account) => Math.min(least, visits.get(account) ?? 0), Infinity);
    const waiting = among.filter((account) => (visits.get(account) ?? 0) === fewest);
    const account = waiting.includes(lead) ? lead : pickRival(bench, lead, waiting)!;
    visits.set(account, fewest + 1);
    return account;
  };

  for (let used = 0, misses = 0; used < options.neighbourhoodSize - 1 && misses < 4 && !shouldStop();) {
    const left = options.neighbourhoodSize - used;
    const [family, size] = planBlock(options, blocks.length + misses, left, sides.length);
    const budgeted = family === "cardinality" || family === "side";
    const budget = budgeted ? Math.min(options.actionBudget, size >> 1) : 1;
    const among =
      family === "side"
        ? accounts.filter((account) => sideOf(account) === sides[(blocks.length + misses) % sides.length])
        : accounts;
    const found: Action[] = [];
    let label = "";
    for (let turn = 0; turn < (budgeted ? size : 1) && found.length < size - budget; turn++) {
      const briefed = briefFor(bench, family, nextAccount(among), accounts);
      if (!briefed) continue;
      const count = Math.min(size - budget - found.length, budgeted ? GROUP_SIZE - 1 : size);
      found.push(...findActions(bench, briefed[0], count, [...actions.values(), ...found], shouldStop));
      label = briefed[1];
    }
    if (!found.length) {
      misses++;
      continue;
    }
    if (found.length > 1 && left - budget - found.length === 1) found.pop();
    const idle = Math.min(budget, found.length);
    found.forEach((action, at) => actions.set(used + idle + at, action));
    blocks.push({ family, label, budget: idle, qubits: Array.from({ length: idle + found.length }, () => used++) });
  }
  return blocks.length && !shouldStop() ? { start, blocks, actions } : null;
}
