/** What a reader must know about one account: a shortfall's cause, a return left uncollected, a proxy figure. */
import { roundUp } from "../book/lots";
import { HALF_CENT } from "../book/money";
import type { Account } from "../book/valuation";
import type { CostModel } from "../model/cost-model";
import { breachOf, capBreachOf, evaluated } from "../model/score";
import type { AccountShortfall, Plan } from "../search/result";
import { formatMoney, listOf } from "../tables/wording";
import { excessOf } from "./kpis";
import { PROXY_LABEL } from "./verdict";

/** Tries each single recall that takes as much of the excess as its lots allow. */
function whyLeft(model: CostModel, plan: Plan, { index }: Account, excess: number): string {
  const evaluator = evaluated(model, plan.allocation);
  const [account, cost] = [evaluator.account(index), evaluator.cost()];
  const tried = account.lines.flatMap((line) => {
    const quantity = roundUp(line, line.quantity - excess / line.value);
    if (!(quantity < line.quantity)) return [];
    evaluator.set(line, quantity);
    const breach = breachOf(evaluator, account) ?? capBreachOf(evaluator, account);
    const extra = evaluator.cost() - cost;
    evaluator.undo();
    return { breach, extra };
  });
  if (!tried.length) return "it is less than the smallest movement of anything the account holds";
  const allowed = tried.filter(({ breach }) => !breach);
  if (!allowed.length)
    return `collecting it is ruled out by ${listOf([...new Set(tried.map(({ breach }) => breach!.cause))], 3)}`;
  const extra = Math.min(...allowed.map((each) => each.extra));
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

/** An agreed call sets the target whatever the MTA, and so does a requirement of 0 with a full return. */
function isWithinMta({ agreement, side, frozen, empties, required, held, rate }: Account): boolean {
  if (frozen || empties || agreement.call?.[side] !== undefined) return false;
  const difference = Math.abs(required - held);
  return difference > HALF_CENT && difference < agreement.mta[side] * rate;
}

/** The settings that stop other accounts from making room for a short one, where they hold something that it takes. */
function whyNoRoomIsMade({ book, accounts }: CostModel, plan: Plan, short: Account): string | false {
  const { scope, reuseRecalls = true } = book.settings;
  const settings = [
    ...(scope === "Calls Only" ? ["the scope Calls Only"] : []),
    ...(reuseRecalls ? [] : ["Reuse Recalls set to No"]),
  ];
  const holdsWhatItTakes = ({ index, frozen }: Account): boolean =>
    index !== short.index && !frozen && [...plan.allocation[index].keys()].some((p) => short.quote(p).eligible);
  return (
    settings.length > 0 &&
    accounts.some(holdsWhatItTakes) &&
    `With ${listOf(settings)}, other accounts do not substitute to make room for it. A run without that may cover more.`
  );
}

export function accountNote(
  model: CostModel,
  plan: Plan,
  account: Account,
  shortfalls: readonly AccountShortfall[],
): string {
  const { covered, shortfall } = plan.assessment.accounts[account.index];
  const cause = shortfalls.find((entry) => entry.account === account.index)?.cause ?? "";
  const left = returnLeft(account, plan);
  return [
    shortfall > 0 && `Short by ${formatMoney(shortfall)}. ${cause}`.trim(),
    // Only a search gives a cause. Where an allocation is merely checked, nobody has tried to make room.
    cause !== "" && whyNoRoomIsMade(model, plan, account),
    account.frozen && "Not optimised: what is posted stays.",
    left > 0 &&
      `${formatMoney(left)} of a return is left: ${whyLeft(model, plan, account, excessOf(account, covered))}.`,
    isWithinMta(account) && "No call: what is held is within the MTA.",
    isProxy(account) && `${PROXY_LABEL}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
