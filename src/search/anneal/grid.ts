import type { CostModel } from "../../book/cost-model";
import { mustPledge, onlyRecalls } from "../../book/direction";
import { minLots } from "../../book/lots";
import { capOf } from "../../book/score";
import { agreementOf } from "../../book/valuation";
import type { Prices } from "../../master/prices";
import { openAccounts, type Part, rankCandidates } from "../parts/part";

/** One group of one limit in one account. A limit that is not stated is Infinity. */
export interface Group {
  readonly account: number;
  readonly maxShare: number;
  readonly allowance: number;
  readonly maxAmount: number;
  readonly softShare: number;
  /** The hard cap and the soft one when the account holds its target. */
  readonly cap: number;
  readonly softCap: number;
  /** The relaxation's price of room under the hard cap. */
  readonly price: number;
}

/**
 * A part as dense arrays, accounts × the positions that matter to it, numbered afresh.
 * Line `a × width + p` is position `p` in account `a`.
 */
export interface Grid {
  /** The book's own indexes. */
  readonly accounts: readonly number[];
  readonly positions: readonly number[];
  readonly width: number;
  /** By line. `open` is 1 where the account may hold the position. */
  readonly open: Uint8Array;
  readonly eligible: Uint8Array;
  readonly before: Float64Array;
  readonly value: Float64Array;
  readonly carry: Float64Array;
  /** A line's groups are `groupIds[groupStart[line]]` up to that of the next line. */
  readonly groupStart: Int32Array;
  readonly groupIds: Int32Array;
  readonly groups: readonly Group[];
  /** By position. */
  readonly stock: Float64Array;
  readonly lot: Float64Array;
  readonly minLots: Float64Array;
  readonly ticketCost: Float64Array;
  readonly custodian: Int32Array;
  readonly custodians: number;
  readonly takers: readonly (readonly number[])[];
  /** By account. */
  readonly agreement: Int32Array;
  readonly target: Float64Array;
  /** The relaxation posts past the target, to dilute a group. */
  readonly dilutes: readonly boolean[];
  /** It may not substitute, and needs to pledge. Moves that recall from it are not even tried. */
  readonly pledgesOnly: readonly boolean[];
  /** It may not substitute, and is covered within its limits as it stands. Moves that pledge to it are not tried. */
  readonly recallsOnly: readonly boolean[];
  readonly candidates: readonly (readonly number[])[];
}

/** New positions that each account considers, and accounts that each position is offered to. */
const CANDIDATES = 40;
const TAKERS = 8;

function groupsOf(
  model: CostModel,
  prices: Prices,
  accounts: readonly number[],
  positions: readonly number[],
  open: Uint8Array,
): Pick<Grid, "groups" | "groupStart" | "groupIds"> {
  const groups: Group[] = [];
  const groupIds: number[] = [];
  const groupStart = new Int32Array(open.length + 1);
  accounts.forEach((account, a) => {
    const { limits, rate, target } = model.accounts[account];
    const own = prices.limits.filter((entry) => entry.account === account);
    const priceOf = (limit: number, group: number): number =>
      own.reduce((sum, e) => (e.limit === limit && e.group === group && e.kind !== "soft" ? sum + e.price : sum), 0);
    const known = limits.map(() => new Map<number, number>());
    positions.forEach((position, p) => {
      const line = a * positions.length + p;
      limits.forEach(({ index, limit, groupOf }, l) => {
        if (!open[line] || groupOf[position] < 0) return;
        if (!known[l].has(groupOf[position])) {
          known[l].set(groupOf[position], groups.length);
          groups.push({
            account: a,
            maxShare: limit.maxShare ?? Infinity,
            allowance: (limit.allowance ?? 0) * rate,
            maxAmount: (limit.maxAmount ?? Infinity) * rate,
            softShare: limit.softShare ?? Infinity,
            cap: capOf(model, account, index, target),
            softCap: limit.softShare === null ? Infinity : limit.softShare * target,
            price: priceOf(index, groupOf[position]),
          });
        }
        groupIds.push(known[l].get(groupOf[position])!);
      });
      groupStart[line + 1] = groupIds.length;
    });
  });
  return { groups, groupStart, groupIds: Int32Array.from(groupIds) };
}

export function gridOf(model: CostModel, part: Part, prices: Prices, ticketPrice: number): Grid {
  const accounts = openAccounts(model, part.agreements);
  const ranked = accounts.map((account) => rankCandidates(model, prices, account, part.stock, ticketPrice));
  const wanted = accounts.map((account, a) => ranked[a].slice(0, CANDIDATES + 2 * part.start[account].size));
  const positions = [
    ...new Set(
      accounts.flatMap((account, a) => [...model.today[account].keys(), ...part.start[account].keys(), ...wanted[a]]),
    ),
  ];
  const local = new Map(positions.map((position, p) => [position, p]));
  const width = positions.length;
  const size = accounts.length * width;
  const lines = {
    open: new Uint8Array(size),
    eligible: new Uint8Array(size),
    before: new Float64Array(size),
    value: new Float64Array(size),
    carry: new Float64Array(size),
  };
  accounts.forEach((account, a) => {
    const rates = model.ratesOf(account);
    positions.forEach((position, p) => {
      const line = a * width + p;
      lines.eligible[line] = rates.eligible[position];
      lines.open[line] = model.accounts[account].required > 0 ? rates.eligible[position] : 0;
      lines.value[line] = rates.value[position];
      lines.carry[line] = rates.carry[position];
    });
    for (const [position, quantity] of model.today[account]) lines.before[a * width + local.get(position)!] = quantity;
  });

  // For each position, the accounts that rank it highest.
  const interest = positions.map((): { a: number; place: number }[] => []);
  ranked.forEach((order, a) =>
    order.forEach((position, place) => interest[local.get(position) ?? -1]?.push({ a, place: place / order.length })),
  );
  const custodians = new Map(
    [...new Set(positions.map((position) => model.custodianOf[position]))].map((c, i) => [c, i]),
  );
  const keepsAll = (account: number): boolean =>
    [...model.today[account]].every(
      ([p, before]) => !model.ratesOf(account).eligible[p] || (part.start[account].get(p) ?? 0) >= before * (1 - 1e-9),
    );
  const addsNothing = (account: number): boolean =>
    [...part.start[account]].every(([p, quantity]) => quantity <= (model.today[account].get(p) ?? 0));
  const byPosition = (read: (position: number) => number): Float64Array => Float64Array.from(positions, read);
  return {
    accounts,
    positions,
    width,
    ...lines,
    ...groupsOf(model, prices, accounts, positions, lines.open),
    stock: byPosition((position) => Math.max(0, part.stock[position]) + 1e-15 * model.stock[position]),
    lot: byPosition((position) => model.book.positions[position].lotSize),
    minLots: byPosition((position) => minLots(model.book.positions[position])),
    ticketCost: byPosition((position) => model.ticketCost[position]),
    custodian: Int32Array.from(positions, (position) => custodians.get(model.custodianOf[position])!),
    custodians: custodians.size,
    takers: interest.map((list) =>
      list
        .sort((x, y) => x.place - y.place)
        .slice(0, TAKERS)
        .map(({ a }) => a),
    ),
    agreement: Int32Array.from(accounts, (account) => part.agreements.indexOf(agreementOf(account))),
    target: Float64Array.from(accounts, (account) => model.accounts[account].target),
    dilutes: accounts.map((account) => prices.account[account] < -0.99 * model.overshootRate[account]),
    pledgesOnly: accounts.map((account) => mustPledge(model, account) && keepsAll(account)),
    recallsOnly: accounts.map((account) => onlyRecalls(model, account) && addsNothing(account)),
    candidates: wanted.map((list) => list.map((position) => local.get(position)!)),
  };
}

/** The most that a line may hold without passing `quantity`. */
export function snapDown({ before, lot, minLots }: Grid, line: number, p: number, quantity: number): number {
  const lots = Math.floor((quantity - before[line]) / lot[p] + 1e-7);
  if (lots >= 0) return lots < minLots[p] ? before[line] : before[line] + lots * lot[p];
  const left = before[line] + Math.min(lots, -minLots[p]) * lot[p];
  return left > 1e-14 * before[line] ? left : 0;
}

/** The least that a line may hold without falling under `quantity`. */
export function snapUp({ before, lot, minLots }: Grid, line: number, p: number, quantity: number): number {
  if (quantity <= 0) return 0;
  const lots = Math.ceil((quantity - before[line]) / lot[p] - 1e-7);
  if (lots <= 0) return -lots < minLots[p] ? before[line] : before[line] + lots * lot[p];
  return before[line] + Math.max(lots, minLots[p]) * lot[p];
}
