import type { Allocation } from "../book/types";
import { agreementOf } from "../book/valuation";
import { type CostModel, freeStock, spareTickets } from "../model/cost-model";
import { Evaluator } from "../model/evaluator";
import { restrict, subproblemOf } from "../model/subproblem";

/** An evaluator on these accounts' agreements alone, within the room that the rest of a valid allocation leaves them. */
export function evaluatorOn(model: CostModel, start: Allocation, accounts: readonly number[]): Evaluator {
  const agreements = [...new Set(accounts.map(agreementOf))].sort((a, b) => a - b);
  const room = { free: freeStock(model, start), tickets: spareTickets(model, start) };
  return new Evaluator(restrict(model, subproblemOf(model, start, agreements, room))).load(start);
}
