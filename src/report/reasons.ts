/** Why each ticket is in a plan, in the desk's words. */
import { explainQuote } from "../book/explain-quote";
import { groupingOf } from "../book/groups";
import { HALF_CENT } from "../book/money";
import type { Account } from "../book/valuation";
import type { CostModel } from "../model/cost-model";
import type { Assessment, LimitUse } from "../rules/assessment";
import { describeLimit } from "../rules/limits";
import { formatMoney, listOf } from "../tables/wording";
import { lookupBy } from "./lookup";
import type { Ticket } from "../day/tickets";

const isBreached = ({ value, cap }: LimitUse): boolean => cap !== null && value - cap > HALF_CENT;

function holds({ book }: CostModel, use: LimitUse, position: number): boolean {
  const { groupOf, names } = groupingOf(book, book.limits[use.limit]);
  return names[groupOf[position]] === use.group;
}

/** `before` and `after` judge today's allocation and the plan. */
export function reasonsFor(
  model: CostModel,
  tickets: readonly Ticket[],
  before: Assessment,
  after: Assessment,
): string[] {
  const { book, accounts } = model;
  const [pledges, recalls] = ["Pledge", "Recall"].map((action) => tickets.filter((ticket) => ticket.action === action));
  const pledgesTo = lookupBy(pledges, (ticket) => ticket.account);
  const pledgesOf = lookupBy(pledges, (ticket) => ticket.position);
  const recallsFrom = lookupBy(recalls, (ticket) => ticket.account);
  const assetsOf = (among: readonly Ticket[]): string =>
    listOf(
      among.map((t) => book.positions[t.position].assetId),
      2,
    );
  const pressing = before.limits.filter((use) => isBreached(use) || use.aboveSoft > HALF_CENT);
  const usesOf = (account: number): LimitUse[] => pressing.filter((use) => use.accounts.includes(account));
  const describe = (use: LimitUse): string => describeLimit(book.limits[use.limit], use.group);

  /** Yearly carry on each unit of collateral value. */
  function bpsOf(among: readonly Ticket[]): number {
    const carry = among.reduce((sum, t) => sum + model.unitOf(t.account, t.position).carry * t.quantity, 0);
    return (carry * 3_600_000) / book.settings.horizonDays / among.reduce((sum, t) => sum + t.value, 0);
  }

  function forPledge(ticket: Ticket, account: Account): string {
    const replaced = recallsFrom(account.index).filter(({ position }) => account.quote(position).eligible);
    const call = account.target - account.held;
    const breach = usesOf(account.index).find(isBreached);
    const replaces = replaced.length ? `, and replaces ${assetsOf(replaced)}` : "";
    const isAlone = pledgesTo(account.index).length === 1 && !after.accounts[account.index].shortfall;
    if (call > HALF_CENT) return `${isAlone ? "Meets" : "Helps meet"} a call of ${formatMoney(call)}${replaces}.`;
    if (breach) return `Helps cure a limit: ${describe(breach)}.`;
    if (replaced.length) return `${isAlone ? "Replaces" : "Helps replace"} ${assetsOf(replaced)}.`;
    if (bpsOf([ticket]) < 0) return "Earns more than it costs to post.";
    return "Spreads the account, to bring a group nearer its soft limit.";
  }

  function forRecall(ticket: Ticket, account: Account): string {
    const { position } = ticket;
    if (account.empties) return "Collects a return: the account has no requirement.";
    if (!account.quote(position).eligible)
      return `Takes back what no longer counts. ${explainQuote(account, position)}`;
    const groups = usesOf(account.index).filter((use) => holds(model, use, position));
    const breach = groups.find(isBreached);
    if (breach) return `Cures a limit: ${describe(breach)}.`;
    const substitutes = pledgesTo(account.index);
    const due = account.held - account.target;
    if (!substitutes.length && due > HALF_CENT) return `Collects a return of ${formatMoney(due)}.`;
    const [own, theirs] = [bpsOf([ticket]), bpsOf(substitutes)];
    if (own > theirs + 0.1) {
      return `Frees a dearer asset: ${own.toFixed(1)} bps a year, against ${theirs.toFixed(1)} for what replaces it.`;
    }
    const takers = pledgesOf(position).map((pledge) => accounts[pledge.account].label);
    if (takers.length) return `Frees it for ${listOf(takers, 3)}.`;
    const crowded = groups.find((use) => use.aboveSoft > HALF_CENT);
    if (crowded) return `Eases a soft limit: ${describe(crowded)}.`;
    if (due > HALF_CENT) return `Collects a return of ${formatMoney(due)}.`;
    return "Makes room, so that the account's new lots fit its target and its limits.";
  }

  return tickets.map((ticket) => {
    const reason = (ticket.action === "Pledge" ? forPledge : forRecall)(ticket, accounts[ticket.account]);
    return book.positions[ticket.position].review ? `${reason} Needs a manual review.` : reason;
  });
}
