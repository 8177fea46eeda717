import type { Account, ValuedBook } from "../../book/valuation";
import type { CostModel } from "../../model/cost-model";
import type { AccountAssessment } from "../../rules/assessment";
import type { AccountShortfall, Plan } from "../../search/result";
import type { OutputTable } from "../../tables/layout";
import { accountNote } from "../account-notes";
import { type CallTerms, callTermsOf, listedAccounts } from "../call-terms";
import { excessOf } from "../kpis";
import { accountColumns, type Column, tableOf, whereUsed } from "../table";

/** Each is explained only where the book uses it. */
const EXPLANATIONS: Readonly<Record<keyof CallTerms, string>> = {
  agreedCall:
    "An Agreed Call sets the target by itself, with no MTA or rounding, and Call is what remains of it to be instructed.",
  disputed: "Disputed is the call that the requirement gives, less the agreed one.",
  pending: "Held includes Pending, which is instructed and has not yet settled.",
  dueDate: "A call is to be met by its Due Date.",
};

export function coverageNote(valued: ValuedBook): string {
  const used = Object.entries(EXPLANATIONS).filter(([key]) => callTermsOf(valued).some((terms) => key in terms));
  return [
    "Target is the requirement after MTA and rounding. Call is Target less Held: below 0 it is a return.",
    ...used.map(([, explanation]) => explanation),
  ].join(" ");
}

/** Those of the columns that some item has a figure for. */
export function callTermColumns<T>(items: readonly T[], termsOf: (item: T) => CallTerms): Column<T>[] {
  return whereUsed(items, [
    ["Agreed Call", "money", (item) => termsOf(item).agreedCall ?? null],
    ["Disputed", "money", (item) => termsOf(item).disputed ?? null],
    ["Pending", "money", (item) => termsOf(item).pending ?? null],
    ["Due Date", "date", (item) => termsOf(item).dueDate ?? null],
  ]);
}

export function coverageTable(model: CostModel, plan: Plan, shortfalls: readonly AccountShortfall[]): OutputTable {
  const after = ({ index }: Account): AccountAssessment => plan.assessment.accounts[index];
  const listed = listedAccounts(model);
  return tableOf("Coverage", listed, [
    ...accountColumns((account: Account) => account),
    ["Required", "money", (a) => (a.agreement.requirement.required[a.side] === null ? null : a.required)],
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
    ...callTermColumns(listed, ({ index }) => callTermsOf(model)[index]),
  ]);
}
