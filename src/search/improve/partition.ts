import { roundDown, roundUp, stepsOf } from "../../book/lots";
import type { Allocation } from "../../book/types";
import { agreementOf } from "../../book/valuation";
import { type CostModel, freeStock, openAccounts, openAgreements } from "../../model/cost-model";
import { type Subproblem, subproblemOf } from "../../model/subproblem";
import type { Random } from "../../quantum/random";

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** For each agreement, those that hold or held a position that it holds or held, once for each such position. */
function rivalsOf(model: CostModel, allocation: Allocation): number[][] {
  const holders = new Map<number, Set<number>>();
  for (const account of model.open) {
    for (const p of [...allocation[account].keys(), ...model.today[account].keys()]) {
      holders.set(p, (holders.get(p) ?? new Set<number>()).add(agreementOf(account)));
    }
  }
  const rivals = model.book.agreements.map((): number[] => []);
  // Agreements that share a row, such as a counterparty's cap, are best solved together. Every position that they hold counts so.
  for (const { accounts } of model.families.filter(({ accounts }) => accounts.length > 2 && accounts.length <= 16)) {
    const sharing = accounts.map(agreementOf);
    for (const account of accounts)
      for (let line = 0; line < allocation[account].size; line++) rivals[agreementOf(account)].push(...sharing);
  }
  // Cash ties everyone to everyone, which says nothing.
  for (const sharing of holders.values())
    if (sharing.size <= 8) for (const agreement of sharing) rivals[agreement].push(...sharing);
  return rivals;
}

/** Groups of about `size` agreements that compete for positions. Each grows from the next of `firsts` that is still free. */
export function groupAgreements(
  model: CostModel,
  allocation: Allocation,
  size: number,
  firsts: readonly number[],
  random: Random,
): number[][] {
  const rivals = rivalsOf(model, allocation);
  const left = new Set(shuffled(openAgreements(model), random));
  const groups: number[][] = [];
  for (const first of firsts) {
    if (!left.has(first)) continue;
    const wanted = Math.ceil(left.size / Math.ceil(left.size / size));
    const ties = new Map<number, number>();
    const group: number[] = [];
    for (let next: number | undefined = first; next !== undefined && group.length < wanted;) {
      group.push(next);
      left.delete(next);
      ties.delete(next);
      for (const rival of rivals[next]) if (left.has(rival)) ties.set(rival, (ties.get(rival) ?? 0) + 1);
      const pulls: [number, number][] = [...ties].map(([rival, count]) => [rival, count * random()]);
      next =
        pulls.length && random() < 0.85 ? pulls.reduce((a, b) => (b[1] > a[1] ? b : a))[0] : left.values().next().value;
    }
    groups.push(group);
  }
  return groups;
}

/** `spare` tickets shared out evenly. A deficit is asked of every group in full, since few may be able to help. */
export function shareOfSpare(spare: number, group: number, groups: number): number {
  if (spare === Infinity || spare < 0) return spare;
  return Math.floor(spare / groups) + (group < spare % groups ? 1 : 0);
}

/**
 * The relaxation's answer with a movement's worth of each partial recall left in place, where substitution is barred, and taken from
 * those who would have had it. Such an account cannot make up for a recall that is rounded up, and another subproblem would not give it back.
 */
export function withRoomToRound(model: CostModel, flows: Allocation): Allocation {
  const { today, book } = model;
  const roomy = flows.map((holdings) => new Map(holdings));
  for (const index of model.open.filter((account) => model.twoWayCost[account] === Infinity)) {
    for (const [p, before] of today[index]) {
      const [kept, { lotSize, minQuantity }] = [roomy[index].get(p) ?? 0, book.positions[p]];
      if (kept > 1e-9 * before && kept < before) roomy[index].set(p, Math.min(before, kept + lotSize + minQuantity));
    }
  }
  const free = freeStock(model, roomy);
  roomy.forEach((holdings, account) => {
    for (const [p, quantity] of holdings) {
      const given = Math.min(-free[p], quantity - (today[account].get(p) ?? 0));
      if (given <= 0) continue;
      holdings.set(p, quantity - given);
      free[p] += given;
    }
  });
  return roomy;
}

/**
 * The relaxation's answer in whole lots: every line rounded down, and then up again where stock is left, those nearest to a lot first.
 * A lot that lay partly in two subproblems would be lost to both.
 */
export function inWholeLots(model: CostModel, flows: Allocation): Allocation {
  const rounded = flows.map((holdings) => new Map(holdings));
  const offLots = model.open.flatMap((account) =>
    [...flows[account]].flatMap(([p, quantity]) => {
      const steps = stepsOf(model.book.positions[p], model.today[account].get(p) ?? 0);
      const [below, above] = [roundDown(steps, quantity), roundUp(steps, quantity)];
      rounded[account].set(p, below);
      return above > below
        ? { account, p, above, step: above - below, part: (quantity - below) / (above - below) }
        : [];
    }),
  );
  const free = freeStock(model, rounded);
  for (const { account, p, above, step } of offLots.sort((a, b) => b.part - a.part)) {
    if (free[p] < step * (1 - 1e-9)) continue;
    rounded[account].set(p, above);
    free[p] -= step;
  }
  return rounded;
}

/** Subproblems that cannot clash: what is free of each position goes to one of them, for choice one with an interest in it. */
export function disjointSubproblems(
  model: CostModel,
  allocation: Allocation,
  groups: readonly number[][],
  spare: number,
  random: Random,
  interestOf = (account: number): Iterable<number> =>
    new Set([...allocation[account].keys(), ...model.today[account].keys()]),
): Subproblem[] {
  if (groups.length === 0) return [];
  const free = freeStock(model, allocation);
  const owner = Int32Array.from(free, () => Math.floor(random() * groups.length));
  const users = new Map<number, number[]>();
  groups.forEach((group, index) => {
    for (const account of openAccounts(model, group)) {
      for (const p of interestOf(account)) users.set(p, [...(users.get(p) ?? []), index]);
    }
  });
  const shares = groups.map(() => new Float64Array(free.length));
  const typicalTarget =
    model.accounts.reduce((sum, { target }) => sum + target, 0) / Math.max(1, model.accounts.length);
  free.forEach((quantity, p) => {
    const { price, currency, lotSize } = model.book.positions[p];
    const among = users.get(p);
    const plentiful = (quantity * price.amount * model.book.fx[currency]) / price.per > typicalTarget;
    const each = plentiful ? Math.floor(quantity / groups.length / lotSize) * lotSize : 0;
    for (const share of shares) share[p] = each;
    shares[among ? among[owner[p] % among.length] : owner[p]][p] += quantity - each * groups.length;
  });
  return groups.map((group, index) =>
    subproblemOf(model, allocation, group, {
      free: shares[index],
      tickets: shareOfSpare(spare, index, groups.length),
      sharesRows: true,
    }),
  );
}
