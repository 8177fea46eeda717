/** Why a plan does not use an asset in an account. */
import { explainQuote } from "../book/explain-quote";
import { roundDown, roundUp } from "../book/lots";
import { HALF_CENT } from "../book/money";
import { oncePer } from "../book/remember";
import type { Book } from "../book/types";
import { valueBook } from "../book/valuation";
import { costModelOf } from "../model/cost-model";
import type { Evaluator } from "../model/evaluator";
import type { LineState } from "../model/running-totals";
import { anyBreachOf, breachOf, capBreachOf, evaluated } from "../model/score";
import { ratePerBps } from "../rules/costs/carry";
import type { Plan, RunResult } from "../search/result";
import { countOf, formatMoney, formatQuantity, listOf } from "../tables/wording";

export interface WhyNot {
  readonly verdict:
    "used" | "ineligible" | "too-slow" | "barred" | "unavailable" | "used-elsewhere" | "dearer" | "cheaper";
  readonly sentence: string;
}

const modelOf = oncePer((book: Book) => costModelOf(valueBook(book)));

/** One try at putting the asset in the place of a line. `obstacle` is the rule that it breaks. */
interface Swap {
  readonly replaced: LineState | null;
  readonly quantity: number;
  readonly extraCost: number;
  readonly obstacle: string | null;
}

/** Pledges about `amount` of collateral value, and recalls from `replaced` what that makes spare. */
function trySwap(evaluator: Evaluator, line: LineState, replaced: LineState | null, amount: number): Swap {
  const { account } = line;
  const [cost, wasValid] = [evaluator.cost(), anyBreachOf(evaluator, account) === null];
  const quantity = Math.min(roundUp(line, amount / line.value), roundDown(line, line.room), line.most);
  evaluator.set(line, quantity);
  if (replaced && account.cover > account.target) {
    const left = roundUp(replaced, replaced.quantity - (account.cover - account.target) / replaced.value);
    evaluator.set(replaced, Math.max(replaced.least, left));
  }
  const breach = wasValid
    ? anyBreachOf(evaluator, account)
    : (breachOf(evaluator, account) ?? capBreachOf(evaluator, account));
  const extraCost = evaluator.cost() - cost;
  evaluator.undo();
  return { replaced, quantity, extraCost, obstacle: breach && breach.cause };
}

/** The cheapest way in that breaks no rule, among whole and partial replacements of each line. Else any way in. */
function bestSwap(evaluator: Evaluator, line: LineState): Swap {
  const { account } = line;
  const replaceable = account.lines.filter(({ quantity, least, value }) => quantity > least && value > 0);
  const swaps = replaceable.flatMap((replaced) =>
    [1, 0.3, 0.1].map((share) =>
      trySwap(evaluator, line, replaced, share * (replaced.quantity - replaced.least) * replaced.value),
    ),
  );
  if (swaps.length === 0 || account.cover < account.target - HALF_CENT) {
    swaps.push(trySwap(evaluator, line, null, Math.max(account.target - account.cover, HALF_CENT)));
  }
  return swaps.reduce((best, swap) =>
    (Number(swap.obstacle !== null) - Number(best.obstacle !== null) || swap.extraCost - best.extraCost) < 0
      ? swap
      : best,
  );
}

function compared(evaluator: Evaluator, line: LineState): WhyNot {
  const { book } = evaluator.model;
  const { replaced, quantity, extraCost, obstacle } = bestSwap(evaluator, line);
  if (obstacle) return { verdict: "barred", sentence: `It is eligible and free, and is kept out by ${obstacle}.` };
  const bps = ({ carry, value }: LineState): string => (carry / value / ratePerBps(book)).toFixed(1);
  const amount = `${formatMoney(Math.abs(extraCost))} ${book.settings.reportingCurrency} over ${countOf(book.settings.horizonDays, "day")}`;
  const instead = replaced ? ` in place of ${book.positions[replaced.position].assetId}` : "";
  const rates =
    replaced && book.settings.horizonDays > 0
      ? ` Its carry is ${bps(line)} bps a year of collateral value, against ${bps(replaced)}.`
      : "";
  const change = `${formatQuantity(quantity)} of it${instead}`;
  return extraCost > -HALF_CENT
    ? {
        verdict: "dearer",
        sentence: `It is dearer: the best single swap, ${change}, would add ${amount}, tickets included.${rates}`,
      }
    : {
        verdict: "cheaper",
        sentence: `Nothing rules it out: ${change} would save ${amount}. This plan is not the cheapest possible.${rates}`,
      };
}

/** It tries single swaps on the plan, and needs no solver. */
export function whyNot(
  { book }: Pick<RunResult, "book">,
  { allocation }: Pick<Plan, "allocation">,
  account: number,
  position: number,
): WhyNot {
  const model = modelOf(book);
  const { accounts } = model;
  const posted = allocation[account].get(position);
  if (posted)
    return { verdict: "used", sentence: `The plan has ${formatQuantity(posted)} of it in ${accounts[account].label}.` };
  if (!accounts[account].quote(position).eligible)
    return { verdict: "ineligible", sentence: explainQuote(accounts[account], position) };
  const { most, ceiling } = model.rangeOf(account, position);
  if (most === 0 && ceiling?.code === "too-slow") {
    const days = countOf(book.positions[position].settlementDays ?? 0, "business day");
    return {
      verdict: "too-slow",
      sentence: `It is too slow: it takes ${days} to settle, and is kept out by ${ceiling.cause}.`,
    };
  }
  if (most === 0 || !model.open.includes(account)) {
    return { verdict: "barred", sentence: `It is kept out by ${ceiling?.cause ?? "the requirement of 0"}.` };
  }
  const evaluator = evaluated(model, allocation);
  const line = evaluator.line(evaluator.account(account), position);
  if (line.value === 0) return { verdict: "ineligible", sentence: "It is worth nothing to this account." };
  if (roundDown(line, line.room) > 0) return compared(evaluator, line);

  const holders = accounts.filter(({ index }) => allocation[index].has(position));
  const held = holders.map(({ index, label }) => `${label} (${formatQuantity(allocation[index].get(position)!)})`);
  if (held.length)
    return {
      verdict: "used-elsewhere",
      sentence: `It is used elsewhere, by ${listOf(held)}, and no whole movement of it is free.`,
    };
  const cause =
    line.room > 1e-9 * book.positions[position].quantity ? model.origins.steps.lot : model.origins.stock(position);
  return { verdict: "unavailable", sentence: `None of it can be pledged, because of ${cause.cause}.` };
}
