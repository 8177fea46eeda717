/** What a reader must know about one account: a shortfall's cause, a return left uncollected, a proxy figure. */
import { addLots, setLine } from "../book/allocation";
import type { CostModel } from "../book/cost-model";
import { HALF_CENT } from "../book/rules";
import { scoreAgreement } from "../book/score";
import type { Allocation } from "../book/types";
import { type Account, agreementOf } from "../book/valuation";
import type { AccountShortfall, Plan } from "../search/result";
import { formatMoney } from "../tables/wording";
import { excessOf } from "./kpis";
import { PROXY_LABEL } from "./verdict";

/** The allocation after each single recall that takes as much of the excess as its lots allow. */
function singleRecalls(model: CostModel, { allocation }: Plan, account: Account, excess: number): Allocation[] {
  const { value } = model.ratesOf(account.index);
  return [...allocation[account.index]].flatMap(([p, quantity]) => {
    const { lotSize } = model.book.positions[p];
    const lots = Math.floor(excess / (value[p] * lotSize));
    if (lots < 1 && quantity * value[p] > excess) return [];
    const holdings = new Map(allocation[account.index]);
    setLine(holdings, p, quantity * value[p] <= excess ? 0 : addLots(quantity, -lots, lotSize));
    return [allocation.with(account.index, holdings)];
  });
}

function whyLeft(model: CostModel, plan: Plan, account: Account, excess: number): string {
  const agreement = agreementOf(account.index);
  const now = scoreAgreement(model, agreement, plan.allocation);
  const spareTickets = (model.book.settings.maxTickets ?? Infinity) - plan.assessment.tickets;
  const tried = singleRecalls(model, plan, account, excess)
    .map((allocation) => scoreAgreement(model, agreement, allocation))
    .filter(({ breach }) => breach !== "min-quantity");
  if (!tried.length) return "it is less than the smallest movement of anything the account holds";
  const allowed = tried.filter(({ breach, tickets }) => !breach && tickets - now.tickets <= spareTickets);
  if (!allowed.length) return "collecting it would break a limit, a cap on tickets or a ban on substitution";
  const extra = Math.min(...allowed.map(({ cost }) => cost)) - now.cost;
  if (extra > -HALF_CENT) return `it costs ${formatMoney(extra)} more to collect than to leave`;
  return `collecting it would save ${formatMoney(-extra)}`;
}

/** How much of a return that is due the plan leaves with the counterparty. */
function returnLeft(account: Account, { assessment }: Plan): number {
  const left = Math.min(excessOf(account, account.held), excessOf(account, assessment.accounts[account.index].covered));
  return account.frozen ? 0 : left;
}

export const isProxy = ({ agreement, side }: Account): boolean =>
  side === "IM" && agreement.requirement.standing === "proxy";

export function accountNote(
  model: CostModel,
  plan: Plan,
  account: Account,
  shortfalls: readonly AccountShortfall[],
): string {
  const { covered, shortfall } = plan.assessment.accounts[account.index];
  const cause = shortfalls.find((entry) => entry.account === account.index)?.cause ?? "";
  const left = returnLeft(account, plan);
  const difference = Math.abs(account.required - account.held);
  const withinMta = account.required > 0 && difference < account.agreement.mta[account.side] * account.rate;
  return [
    shortfall > 0 && `Short by ${formatMoney(shortfall)}. ${cause}`.trim(),
    account.frozen && "Not optimised: what is posted stays.",
    left > 0 &&
      `${formatMoney(left)} of a return is left: ${whyLeft(model, plan, account, excessOf(account, covered))}.`,
    withinMta && difference > HALF_CENT && "No call: what is held is within the MTA.",
    isProxy(account) && `${PROXY_LABEL}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
