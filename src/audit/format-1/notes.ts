/** The note on each account in the answer for a file of format 1. */
import { formatMoney } from "../container/text";
import { type Account, excessOf, HALF_CENT } from "./accounts";
import { type Allocation, type Book, type Holdings, PROXY_LABEL } from "./book";
import type { AccountAssessment } from "./check";
import { Exact } from "./quotes";
import { capOf, chargesOf, groupValues, ticketCost, unitRates } from "./rates";

export interface Run {
  readonly book: Book;
  readonly accounts: readonly Account[];
  readonly allocation: Allocation;
}

interface Score {
  cost: number;
  /** The positions that move. */
  readonly moved: number[];
  /** The first kind of breach found, a shortfall aside. */
  breach?: "min-quantity" | "other";
}

function scoreAccount(book: Book, account: Account, holdings: Holdings): Score {
  const { agreement, frozen, today } = account;
  const charges = chargesOf(book, account);
  const score: Score = { cost: 0, moved: [] };
  let [covered, pledges, recalls] = [0, false, false];
  const move = (p: number, change: number): void => {
    score.moved.push(p);
    score.cost += ticketCost(book, p);
    if (change > 0) pledges = true;
    else if (account.quote(p).eligible) recalls = true;
  };
  for (const [p, quantity] of holdings) {
    const { value, carry } = unitRates(book, account, p);
    score.cost += carry * quantity;
    covered += value * quantity;
    if (!frozen && !account.quote(p).eligible) score.breach ??= "other";
    const change = quantity - (today.get(p) ?? 0);
    if (change === 0) continue;
    move(p, change);
    if (Math.abs(change) < book.positions[p].minQuantity - 1e-15 * quantity) score.breach ??= "min-quantity";
  }
  for (const p of today.keys()) if (!holdings.has(p)) move(p, -1);
  if (frozen ? score.moved.length : account.required === 0 && holdings.size) score.breach ??= "other";
  if (pledges && recalls) {
    score.cost += charges.substitution;
    if (!agreement.substitutionAllowed) score.breach ??= "other";
  }
  for (const limit of account.limits) {
    for (const total of groupValues(book, account, limit, holdings)) {
      if (total > capOf(account, limit, covered) + 0.98 * HALF_CENT) score.breach ??= "other";
      if (limit.softShare !== null)
        score.cost += charges.concentration * Math.max(0, total - limit.softShare * covered);
    }
  }
  score.cost += charges.overshoot * Math.max(0, covered - account.target);
  return score;
}

/** The score of the account's whole agreement, were the account to have these holdings. */
function scoreWith({ book, accounts, allocation }: Run, account: Account, holdings: Holdings): Score {
  const [vm, im] = [account.index & ~1, account.index | 1].map((a) =>
    scoreAccount(book, accounts[a], a === account.index ? holdings : allocation[a]),
  );
  const moved = [...vm.moved, ...im.moved];
  const batches = new Set(moved.map((p) => book.positions[p].custodian)).size;
  const overCap = moved.length > (account.agreement.maxTickets ?? Infinity);
  const cost = vm.cost + im.cost + chargesOf(book, account).batch * batches;
  return { cost, moved, breach: vm.breach ?? im.breach ?? (overCap ? "other" : undefined) };
}

/** Tries each single recall that takes as much of the excess as its lots allow. */
function whyLeft(run: Run, account: Account, excess: number, tickets: number): string {
  const { book } = run;
  const holdings = run.allocation[account.index];
  const recalls = [...holdings].flatMap(([p, quantity]) => {
    const [{ lotSize }, { value }] = [book.positions[p], unitRates(book, account, p)];
    const lots = Math.floor(excess / (value * lotSize));
    if (lots < 1 && quantity * value > excess) return [];
    const left = quantity * value <= excess ? 0 : new Exact(-lots).times(lotSize).plus(quantity).toNumber();
    const after = new Map(holdings).set(p, left);
    if (left === 0) after.delete(p);
    return scoreWith(run, account, after);
  });
  const tried = recalls.filter(({ breach }) => breach !== "min-quantity");
  if (!tried.length) return "it is less than the smallest movement of anything the account holds";
  const now = scoreWith(run, account, holdings);
  const spareTickets = (book.settings.maxTickets ?? Infinity) - tickets;
  const allowed = tried.filter(({ breach, moved }) => !breach && moved.length - now.moved.length <= spareTickets);
  if (!allowed.length) return "collecting it would break a limit, a cap on tickets or a ban on substitution";
  const extra = Math.min(...allowed.map(({ cost }) => cost)) - now.cost;
  if (extra > -HALF_CENT) return `it costs ${formatMoney(extra)} more to collect than to leave`;
  return `collecting it would save ${formatMoney(-extra)}`;
}

export const isProxy = ({ agreement, side }: Account): boolean => side === "IM" && agreement.proxy;

/** `tickets` are those of the whole run. */
export function accountNote(
  run: Run,
  account: Account,
  { covered, shortfall }: AccountAssessment,
  tickets: number,
): string {
  const { agreement, side, frozen, required, held, rate } = account;
  const left = frozen ? 0 : Math.min(excessOf(account, held), excessOf(account, covered));
  const difference = Math.abs(required - held);
  return [
    shortfall > 0 && `Short by ${formatMoney(shortfall)}.`,
    frozen && "Not optimised: what is posted stays.",
    left > 0 &&
      `${formatMoney(left)} of a return is left: ${whyLeft(run, account, excessOf(account, covered), tickets)}.`,
    required > 0 &&
      difference < agreement.mta[side] * rate &&
      difference > HALF_CENT &&
      "No call: what is held is within the MTA.",
    isProxy(account) && `${PROXY_LABEL}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
