import { addLots, setLine } from "../book/allocation";
import { type CostModel, freeStock } from "../book/cost-model";
import { lotsWithin, minLots } from "../book/lots";
import { capOf, scoreAccount, SEARCH_TOLERANCE } from "../book/score";
import type { Allocation } from "../book/types";

/** One account being worked on by rule of thumb. */
interface Draft {
  readonly model: CostModel;
  readonly account: number;
  readonly holdings: Map<number, number>;
  /** By position, shared by all drafts. */
  readonly free: Float64Array;
}

type Preference = "cheapest" | "fewest";

const valueOf = ({ model, account, holdings }: Draft, counts: (position: number) => boolean = () => true): number => {
  const { value } = model.ratesOf(account);
  let total = 0;
  for (const [p, quantity] of holdings) if (counts(p)) total += value[p] * quantity;
  return total;
};

function hold({ holdings, free }: Draft, p: number, quantity: number): void {
  free[p] += (holdings.get(p) ?? 0) - quantity;
  setLine(holdings, p, quantity);
}

/** The most that a line may hold without passing `quantity`, under the rules for a movement. */
function allowedUpTo({ model, account }: Draft, p: number, quantity: number): number {
  const position = model.book.positions[p];
  const before = model.today[account].get(p) ?? 0;
  if (quantity >= before) {
    const lots = lotsWithin(position, quantity - before);
    return lots < minLots(position) ? before : addLots(before, lots, position.lotSize);
  }
  const lots = Math.max(minLots(position), Math.ceil((before - quantity) / position.lotSize));
  return Math.max(0, addLots(before, -lots, position.lotSize));
}

/** The least that a line may hold without falling under `quantity`. */
function allowedFrom({ model, account }: Draft, p: number, quantity: number): number {
  const position = model.book.positions[p];
  const before = model.today[account].get(p) ?? 0;
  if (quantity <= 0) return 0;
  if (quantity > before) {
    return addLots(
      before,
      Math.max(minLots(position), Math.ceil((quantity - before) / position.lotSize)),
      position.lotSize,
    );
  }
  const lots = lotsWithin(position, before - quantity);
  return lots < minLots(position) ? before : addLots(before, -lots, position.lotSize);
}

function dearestFirst({ model, account, holdings }: Draft): number[] {
  const { value, carry } = model.ratesOf(account);
  return [...holdings.keys()]
    .filter((p) => value[p] > 0)
    .sort((p, q) => carry[q] / value[q] - carry[p] / value[p] || p - q);
}

/** The collateral value by which a position's tightest group is under its cap, in an account that holds `covered`. */
function roomFor(draft: Draft, p: number, covered: number): number {
  let room = Infinity;
  for (const { index, groupOf } of draft.model.accounts[draft.account].limits) {
    const cap = groupOf[p] < 0 ? Infinity : capOf(draft.model, draft.account, index, covered);
    if (cap < Infinity) room = Math.min(room, cap - valueOf(draft, (q) => groupOf[q] === groupOf[p]));
  }
  return room + SEARCH_TOLERANCE / 2;
}

function trimToLimits(draft: Draft, covered: number, preference: Preference): void {
  const { value } = draft.model.ratesOf(draft.account);
  const size = (p: number): number => value[p] * draft.holdings.get(p)!;
  const order = dearestFirst(draft);
  if (preference === "fewest") order.sort((p, q) => size(q) - size(p));
  for (const p of order) {
    const room = roomFor(draft, p, covered);
    if (room < 0) hold(draft, p, allowedUpTo(draft, p, draft.holdings.get(p)! + room / value[p]));
  }
}

const isOverLimit = ({ model, account, holdings }: Draft): boolean =>
  scoreAccount(model, account, holdings).breach === "limit";

/** Pledges until the account holds `goal`, or nothing more can be added. */
function deliver(draft: Draft, goal: number, preference: Preference): void {
  const { model, account, holdings, free } = draft;
  const { value, carry } = model.ratesOf(account);
  let need = goal - valueOf(draft);
  if (need <= SEARCH_TOLERANCE / 2) return;
  const reach = (p: number): number =>
    preference === "fewest" ? Math.min(need, free[p] * value[p], roomFor(draft, p, goal)) : 0;
  const candidates = [...value.keys()]
    .filter((p) => value[p] > 0 && free[p] > 0)
    .map((p) => ({ p, reach: reach(p), cost: carry[p] / value[p] }))
    .sort((a, b) => b.reach - a.reach || a.cost - b.cost);
  for (const { p } of candidates) {
    const now = holdings.get(p) ?? 0;
    const most = allowedUpTo(draft, p, now + Math.min(free[p], Math.max(0, roomFor(draft, p, goal)) / value[p]));
    const quantity = Math.min(most, allowedFrom(draft, p, now + (need - SEARCH_TOLERANCE / 2) / value[p]));
    if (quantity <= now) continue;
    hold(draft, p, quantity);
    need -= (quantity - now) * value[p];
    if (need <= SEARCH_TOLERANCE / 2) return;
  }
}

function collectReturn(draft: Draft): void {
  const { target } = draft.model.accounts[draft.account];
  const { value } = draft.model.ratesOf(draft.account);
  for (const p of dearestFirst(draft)) {
    const now = draft.holdings.get(p)!;
    const quantity = allowedFrom(draft, p, now - (valueOf(draft) - target) / value[p]);
    if (quantity >= now) continue;
    hold(draft, p, quantity);
    if (isOverLimit(draft)) hold(draft, p, now);
  }
}

/** Recalls until the limits hold on what is left. Each recall shrinks the caps, so it may take many rounds. */
function shrinkToLimits(draft: Draft, preference: Preference): void {
  for (let round = 0; isOverLimit(draft); round++) {
    trimToLimits(draft, valueOf(draft) * (round < 40 ? 1 : round < 80 ? 0.99 : 0), preference);
    if (round > 80) for (const p of [...draft.holdings.keys()]) hold(draft, p, 0);
  }
}

function release(draft: Draft, preference: Preference): void {
  const { agreement, required, target, held } = draft.model.accounts[draft.account];
  const { eligible } = draft.model.ratesOf(draft.account);
  for (const p of [...draft.holdings.keys()]) if (!eligible[p] || required === 0) hold(draft, p, 0);
  for (const [p, quantity] of [...draft.holdings]) {
    if (draft.free[p] < -1e-15 * quantity) hold(draft, p, allowedUpTo(draft, p, quantity + draft.free[p]));
  }
  if (isOverLimit(draft) && (agreement.substitutionAllowed || held > target)) trimToLimits(draft, target, preference);
  if (held > target && preference === "cheapest") collectReturn(draft);
}

function cover(draft: Draft, preference: Preference): void {
  const { model, account, holdings } = draft;
  const { agreement, target } = model.accounts[account];
  const released = new Map(holdings);
  const { eligible } = model.ratesOf(account);
  const recalled = [...model.today[account]].some(([p, before]) => eligible[p] && (holdings.get(p) ?? 0) < before);
  if (agreement.substitutionAllowed || !recalled) {
    deliver(draft, target, preference);
    // With no substitution, the only cure for a percentage limit that keeps the cover is to dilute the group.
    for (let step = 1; step <= 30 && !agreement.substitutionAllowed && isOverLimit(draft); step++) {
      deliver(draft, valueOf(draft) * (1 + 0.002 * step), preference);
    }
  }
  shrinkToLimits(draft, preference);
  const worse = valueOf(draft) < Math.min(target, valueOf({ ...draft, holdings: released }));
  if (worse || scoreAccount(model, account, holdings).breach) {
    for (const p of new Set([...holdings.keys(), ...released.keys()])) hold(draft, p, released.get(p) ?? 0);
    shrinkToLimits(draft, preference);
  }
}

/** Takes back whatever breaks a limit or a ban on substitution in these accounts, which leaves them short instead. */
export function shortInsteadOfBreaching(
  model: CostModel,
  allocation: Allocation,
  accounts: readonly number[],
): Allocation {
  const cured = [...allocation];
  const free = new Float64Array(model.stock.length);
  for (const account of accounts) {
    const breaches = (): boolean => scoreAccount(model, account, cured[account]).breach !== null;
    if (!breaches()) continue;
    const draft = { model, account, holdings: new Map(allocation[account]), free };
    cured[account] = draft.holdings;
    shrinkToLimits(draft, "cheapest");
    if (!breaches()) continue;
    for (const [p, quantity] of [...draft.holdings])
      hold(draft, p, Math.min(quantity, model.today[account].get(p) ?? 0));
    shrinkToLimits(draft, "cheapest");
  }
  return cured;
}

/**
 * A desk's rule of thumb: leave what is posted, cure what breaks a rule, collect returns dearest first, and
 * meet calls with the cheapest free assets (or, for `fewest`, the largest). It may leave accounts short, and ignores caps on tickets.
 */
export function greedyAllocation(model: CostModel, preference: Preference = "cheapest"): Allocation {
  const allocation = model.today.map((holdings) => new Map(holdings));
  const free = freeStock(model, allocation);
  const drafts = model.accounts
    .filter(({ frozen, active }) => active && !frozen)
    .sort((a, b) => (a.agreement.priority ?? Number.MAX_VALUE) - (b.agreement.priority ?? Number.MAX_VALUE))
    .map(({ index }): Draft => ({ model, account: index, holdings: allocation[index], free }));
  for (const draft of drafts) release(draft, preference);
  for (const draft of drafts) cover(draft, preference);
  return allocation;
}
