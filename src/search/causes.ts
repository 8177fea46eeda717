import { addLots } from "../book/allocation";
import { checkAllocation } from "../book/check";
import { type CostModel, freeStock } from "../book/cost-model";
import { describeLimit } from "../book/limits";
import { lotsWithin, minLots } from "../book/lots";
import { capOf, scoreAccount } from "../book/score";
import type { Holdings } from "../book/types";
import { accountsOf, agreementOf } from "../book/valuation";
import type { Plan } from "../master/certificate";
import { eligiblePositions } from "../master/formulation";
import { countOf, formatMoney } from "../tables/wording";
import type { AccountShortfall } from "./result";

const NO_OBSTACLE = "";

function brokenLimit(model: CostModel, account: number, holdings: Holdings, position: number): string {
  const { value } = model.ratesOf(account);
  const { covered } = scoreAccount(model, account, holdings);
  const broken = model.accounts[account].limits.find(({ index, groupOf }) => {
    const inGroup = [...holdings].filter(([p]) => groupOf[p] >= 0 && groupOf[p] === groupOf[position]);
    return inGroup.reduce((sum, [p, quantity]) => sum + value[p] * quantity, 0) > capOf(model, account, index, covered);
  });
  return `its limit (${broken ? describeLimit(broken.limit) : "see Limits"})`;
}

/** What stops the account from taking the smallest amount of a free position that would help. */
function obstacleTo(
  model: CostModel,
  { allocation, assessment }: Plan,
  account: number,
  p: number,
  free: number,
): string {
  const position = model.book.positions[p];
  const { agreement } = model.accounts[account];
  const before = model.today[account].get(p) ?? 0;
  const now = allocation[account].get(p) ?? 0;
  const cent = Math.ceil(0.02 / (model.ratesOf(account).value[p] * position.lotSize));
  const lots = Math.max(cent, now === before ? minLots(position) : 1);
  if (lotsWithin(position, free) < lots) return "Lot Size or Min Quantity";
  const holdings = new Map(allocation[account]).set(p, addLots(now, lots, position.lotSize));
  const { breach } = scoreAccount(model, account, holdings);
  if (breach === "limit") return brokenLimit(model, account, holdings, p);
  if (breach === "substitution") return "the ban on substitution";
  if (breach) return "Lot Size or Min Quantity";
  const tickets = accountsOf(agreementOf(account)).reduce((sum, own) => sum + assessment.accounts[own].tickets, 0);
  if (now === before && tickets >= (agreement.maxTickets ?? Infinity))
    return `the agreement's Max Tickets of ${agreement.maxTickets}`;
  const { maxTickets } = model.book.settings;
  if (now === before && assessment.tickets >= (maxTickets ?? Infinity)) return `the run's Max Tickets of ${maxTickets}`;
  return NO_OBSTACLE;
}

function causeOf(model: CostModel, plan: Plan, account: number, free: Float64Array): string {
  const { value } = model.ratesOf(account);
  const eligible = eligiblePositions(model, account).filter((p) => value[p] > 0);
  if (eligible.length === 0) return "Nothing in the inventory is eligible and available for it.";
  const money = (amount: number): string => `${formatMoney(amount)} ${model.book.settings.reportingCurrency}`;
  const blocked = new Map<string, number>();
  for (const p of eligible.filter((p) => free[p] * value[p] >= 0.01)) {
    const obstacle = obstacleTo(model, plan, account, p, free[p]);
    blocked.set(obstacle, (blocked.get(obstacle) ?? 0) + free[p] * value[p]);
  }
  const all = eligible.reduce((sum, p) => sum + model.stock[p] * value[p], 0);
  const unused = [...blocked.values()].reduce((sum, amount) => sum + amount, 0);
  const lack =
    all < model.accounts[account].target
      ? `Lack of inventory: all that is eligible for it is worth ${money(all)} after haircuts.`
      : `Lack of inventory: other accounts hold ${money(all - unused - plan.assessment.accounts[account].covered)} of what is eligible for it.`;
  const { shortfall } = plan.assessment.accounts[account];
  const rules = [...blocked]
    .sort((a, b) => b[1] - a[1])
    .filter(([, amount], rank) => amount >= shortfall / 100 && rank < 3)
    .map(([obstacle, amount]) => {
      const fate = obstacle === NO_OBSTACLE ? "was not placed before the search ended" : `is kept out by ${obstacle}`;
      return `${money(amount)} of free eligible inventory ${fate}.`;
    });
  return (unused < shortfall || rules.length === 0 ? [lack, ...rules] : rules).join(" ");
}

/** Who is short, by how much and why. */
export function shortfallsOf(model: CostModel, plan: Plan): AccountShortfall[] {
  const free = freeStock(model, plan.allocation);
  return plan.assessment.accounts.flatMap(({ shortfall: amount }, account) =>
    amount > 0 ? [{ account, amount, cause: causeOf(model, plan, account, free) }] : [],
  );
}

/** For a plan that has the fewest tickets found and is still over a cap: each cap, and the rules that force tickets past it. */
export function conflictsOf(model: CostModel, plan: Plan): string[] {
  const forcing = checkAllocation(model, model.today).breaches.filter(({ code }) => code !== "shortfall");
  return plan.assessment.breaches
    .filter(({ code }) => code !== "shortfall")
    .map(({ code, account, message }) => {
      if (code !== "tickets") return message;
      const own = forcing.filter(
        (breach) => account === undefined || agreementOf(breach.account ?? -2) === agreementOf(account),
      );
      const more = own.length > 3 ? ` And ${countOf(own.length - 3, "other")}.` : "";
      return `${message} Those tickets cure what must not stay: ${own
        .slice(0, 3)
        .map((breach) => breach.message)
        .join(" ")}${more}`;
    });
}

/** Whether the recalls that no allocation can avoid are alone more than a cap allows. */
export function capsConflictForCertain(model: CostModel): boolean {
  const forced = model.book.agreements.map((_, agreement) =>
    accountsOf(agreement).flatMap((account) => {
      const { frozen, required, quote } = model.accounts[account];
      return frozen ? [] : [...model.today[account].keys()].filter((p) => required === 0 || !quote(p).eligible);
    }),
  );
  return (
    forced.flat().length > (model.book.settings.maxTickets ?? Infinity) ||
    forced.some((lines, agreement) => lines.length > (model.book.agreements[agreement].maxTickets ?? Infinity))
  );
}
