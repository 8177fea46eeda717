/** What the pane shows of a plan, worked out here so that the pane's thread never has to value a book. */
import { valueBook } from "../../book/valuation";
import { lateCallWarnings } from "../../day/calls";
import type { Side } from "../../margin/requirement";
import { type CostModel, costModelOf } from "../../model/cost-model";
import { bookOfPlan } from "../../report/book-of-plan";
import { frontierProof, type Kpis, kpisOf } from "../../report/kpis";
import { type Movement, movementsOf } from "../../report/sheets/movements";
import type { Plan, RunResult } from "../../search/result";
import { type AccountView, accountViews, labelOf } from "./engine-views";

export interface MovementView extends Movement {
  readonly agreement: string;
  readonly side: Side;
  /** The agreement's name, where it states no Counterparty. */
  readonly counterparty: string;
  readonly assetId: string;
  readonly custodian: string;
}

export interface PlanView {
  readonly kpis: Kpis;
  readonly accounts: readonly AccountView[];
  readonly shortfalls: readonly { readonly label: string; readonly amount: number; readonly cause: string }[];
  readonly movements: readonly MovementView[];
  /** By the tickets of each plan of the frontier: how far it can be from the cheapest with no more. Null where unproven. */
  readonly frontierGaps: ReadonlyMap<number, number | null>;
  /** Calls that are met after their deadline, as sentences. */
  readonly lateCalls: readonly string[];
}

function viewMovement({ book, accounts }: CostModel, movement: Movement): MovementView {
  const [{ agreement, side }, { assetId, custodian }] = [accounts[movement.account], book.positions[movement.position]];
  const counterparty = agreement.counterparty || agreement.name;
  return { ...movement, agreement: agreement.name, side, counterparty, assetId, custodian };
}

export function viewPlan(result: RunResult, plan: Plan): PlanView {
  const model = costModelOf(valueBook(bookOfPlan(result, plan)));
  const movements = movementsOf(model, plan, result.baselines.current);
  return {
    kpis: kpisOf(result, plan, model),
    accounts: accountViews(model.accounts, plan.assessment),
    shortfalls: (plan.certificate.certified ? [] : result.shortfalls).map(({ account, amount, cause }) => ({
      label: labelOf(model.accounts[account]),
      amount,
      cause,
    })),
    movements: movements.map((movement) => viewMovement(model, movement)),
    frontierGaps: new Map(result.frontier.map((each) => [each.assessment.tickets, frontierProof(result, each).gap])),
    lateCalls: lateCallWarnings(model, movements).map(({ message }) => message),
  };
}
