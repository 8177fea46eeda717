/** Why a plan is short, or why there is none, in a desk's words. */
import { roundUp } from "../book/lots";
import { agreementOf } from "../book/valuation";
import type { Plan } from "../master/certificate";
import type { CostModel } from "../model/cost-model";
import { Evaluator } from "../model/evaluator";
import type { AccountState, LineState } from "../model/running-totals";
import { breachOf, capBreachOf } from "../model/score";
import { checkAllocation } from "../rules/check";
import { isShortfall } from "../rules/rules";
import { countOf, formatMoney } from "../tables/wording";
import type { AccountShortfall } from "./result";

/** What an account would hold with the whole inventory to itself, as far as its bounds allow. */
export function mostCoverOf(model: CostModel, account: number): number {
  const { value, grows } = model.ratesOf(account);
  const named = new Set(model.linesOf(account));
  const mostOf = (p: number): number => (named.has(p) ? model.rangeOf(account, p).most : grows[p] ? Infinity : 0);
  return value.reduce((sum, unit, p) => sum + unit * Math.max(0, Math.min(mostOf(p), model.stock[p])), 0);
}

/** What stops a line from taking the smallest amount that would help. Null where nothing does. */
function obstacleTo(evaluator: Evaluator, line: LineState): string | null {
  const next = roundUp(line, line.quantity + Math.max(line.lot, 0.02 / line.value));
  if (next <= line.most && next > line.room) return evaluator.model.origins.steps.lot.cause;
  evaluator.set(line, next);
  const breach = breachOf(evaluator, line.account) ?? capBreachOf(evaluator, line.account);
  evaluator.undo();
  return breach && breach.cause;
}

/** Sentences on the amounts under each cause, largest first, leaving out what is small beside the shortfall. */
function largest<Cause>(
  amounts: ReadonlyMap<Cause, number>,
  shortfall: number,
  say: (cause: Cause, amount: number) => string,
): string[] {
  return [...amounts]
    .sort((a, b) => b[1] - a[1])
    .filter(([, amount], rank) => amount >= shortfall / 100 && rank < 3)
    .map(([cause, amount]) => say(cause, amount));
}

function causeOf(evaluator: Evaluator, account: AccountState, shortfall: number): string {
  const { model } = evaluator;
  const { value } = model.ratesOf(account.index);
  const eligible = [...value.keys()].filter((p) => value[p] > 0 && model.stock[p] > 0);
  if (eligible.length === 0) return "Nothing in the inventory is eligible and available for it.";
  const money = (amount: number): string => `${formatMoney(amount)} ${model.book.settings.reportingCurrency}`;
  const [blocked, kept] = [new Map<string | null, number>(), new Map<string, number>()];
  const add = <Cause>(amounts: Map<Cause, number>, cause: Cause, amount: number): unknown =>
    amounts.set(cause, (amounts.get(cause) ?? 0) + amount);
  for (const p of eligible) {
    const stock = evaluator.stocks.get(p);
    const free = (stock?.free ?? model.stock[p]) * value[p];
    if (free >= 0.01) add(blocked, obstacleTo(evaluator, evaluator.line(account, p)), free);
    for (const { account: holder, least, before, quantity } of stock?.holders ?? []) {
      if (holder === account) continue;
      const spare = Math.min(least * value[p], holder.cover - holder.target);
      if (spare >= 0.01) add(kept, model.rangeOf(holder.index, p).floor!.cause, spare);
      if (!stock!.reusable && quantity < before)
        add(kept, model.origins.stock(p).cause, (before - quantity) * value[p]);
    }
  }
  const all = eligible.reduce((sum, p) => sum + model.stock[p] * value[p], 0);
  const unused = [...blocked.values()].reduce((sum, amount) => sum + amount, 0);
  const lack =
    all < account.target
      ? `Lack of inventory: all that is eligible for it is worth ${money(all)} after haircuts.`
      : `Lack of inventory: other accounts hold ${money(all - unused - account.cover)} of what is eligible for it.`;
  const rules = [
    ...largest(blocked, shortfall, (cause, amount) => {
      const fate = cause === null ? "was not placed before the search ended" : `is kept out by ${cause}`;
      return `${money(amount)} of free eligible inventory ${fate}.`;
    }),
    ...largest(
      kept,
      shortfall,
      (cause, amount) => `${money(amount)} that other accounts do not need is kept from it by ${cause}.`,
    ),
  ];
  return (unused < shortfall || rules.length === 0 ? [lack, ...rules] : rules).join(" ");
}

/** Who is short, by how much and why. */
export function shortfallsOf(model: CostModel, plan: Plan): AccountShortfall[] {
  const evaluator = new Evaluator(model).load(plan.allocation);
  return plan.assessment.accounts.flatMap(({ shortfall: amount }, account) =>
    amount > 0 ? [{ account, amount, cause: causeOf(evaluator, evaluator.account(account), amount) }] : [],
  );
}

/** What the least faulty plan still breaks. For a cap on tickets, also the rules that force tickets past it. */
export function conflictsOf(model: CostModel, plan: Plan): string[] {
  const forcing = checkAllocation(model, model.today).breaches.filter((breach) => !isShortfall(breach));
  return plan.assessment.breaches
    .filter((breach) => !isShortfall(breach))
    .map(({ code, account, message }) => {
      if (code !== model.origins.ticketCaps.code) return message;
      const own = forcing.filter(
        (breach) => account === undefined || agreementOf(breach.account ?? -2) === agreementOf(account),
      );
      const more = own.length > 3 ? ` And ${countOf(own.length - 3, "other")}.` : "";
      const first = own.slice(0, 3).map((breach) => breach.message);
      return `${message} Those tickets cure what must not stay: ${first.join(" ")}${more}`;
    });
}

/** Whether the movements that no allocation can avoid are alone more than a cap allows. */
export function capsConflictForCertain(model: CostModel): boolean {
  const evaluator = new Evaluator(model);
  for (const line of evaluator.accounts.flatMap(({ lines }) => lines)) {
    evaluator.set(line, Math.max(line.least, Math.min(line.most, line.before)));
  }
  return evaluator.accounts.some((account) => capBreachOf(evaluator, account));
}
