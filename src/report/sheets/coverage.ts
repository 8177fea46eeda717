import type { AccountAssessment } from "../../book/assessment";
import type { CostModel } from "../../book/cost-model";
import type { Account } from "../../book/valuation";
import type { AccountShortfall, Plan } from "../../search/result";
import type { OutputTable } from "../../tables/layout";
import { accountNote } from "../account-notes";
import { excessOf } from "../kpis";
import { accountColumns, tableOf } from "../table";

export const COVERAGE_NOTE =
  "Target is the requirement after MTA and rounding. Call is Target less Held: below 0 it is a return.";

export function coverageTable(model: CostModel, plan: Plan, shortfalls: readonly AccountShortfall[]): OutputTable {
  const after = ({ index }: Account): AccountAssessment => plan.assessment.accounts[index];
  return tableOf(
    "Coverage",
    model.accounts.filter(({ active }) => active),
    [
      ...accountColumns((account: Account) => account),
      ["Required", "money", (a) => (a.frozen ? null : a.required)],
      ["Held", "money", (a) => a.held],
      ["Target", "money", (a) => a.target],
      ["Call", "money", (a) => a.exactTarget.minus(a.held).toDecimalPlaces(4).toNumber()],
      ["Covered", "money", (a) => after(a).covered],
      ["Coverage", "percent", (a) => (a.target > 0 ? after(a).covered / a.target : 1)],
      ["Excess", "money", (a) => excessOf(a, after(a).covered)],
      ["Shortfall", "money", (a) => after(a).shortfall],
      ["Tickets", "integer", (a) => after(a).tickets],
      ["Cost", "money", (a) => after(a).cost.total],
      ["Note", "text", (a) => accountNote(model, plan, a, shortfalls)],
    ],
  );
}
