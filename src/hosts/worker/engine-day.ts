/** The pane's steps after a run. Each is given the workbook as it is at that moment, and none writes anything. */
import type { ListedTransfer } from "../../book/desk-tables";
import type { Allocation, Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { type OverrideChange, overridesSheet } from "../../day/overrides-sheet";
import { answerTransfers } from "../../day/pending/answer";
import { type Recording, recordPlan } from "../../day/pending/record";
import type { PendingUpdate, TransferStatus } from "../../day/pending/sheet";
import { readBook } from "../../reading/read-book";
import { bookOfPlan } from "../../report/book-of-plan";
import type { Plan, RunResult } from "../../search/result";
import type { OutputSheet } from "../../tables/layout";
import type { Workbook } from "../../tables/workbook";
import { withOwnSheet } from "../with-own-sheet";
import { inspect, type Inspection } from "./engine-views";
import { transferKey } from "./transfer-key";

export { withOwnSheet };

export interface OverrideTrial {
  /** `CRHO Overrides` with the change. */
  readonly sheet: OutputSheet;
  /** The book as it would be with that sheet. */
  readonly inspection: Inspection;
}

export function tryOverride(workbook: Workbook, change: OverrideChange, valuationDate?: string): OverrideTrial {
  const sheet = overridesSheet(workbook, change, valuationDate);
  if ("severity" in sheet) throw new Error(sheet.message);
  return { sheet, inspection: inspect(withOwnSheet(workbook, sheet)) };
}

/** `book` is the one that the allocation was made for. */
export function recordAllocation(workbook: Workbook, book: Book, allocation: Allocation, force: boolean): Recording {
  const present = { workbook, ...readBook(workbook) };
  return recordPlan(present, valueBook(book), allocation, { force });
}

export const record = (workbook: Workbook, result: RunResult, plan: Plan, force: boolean): Recording =>
  recordAllocation(workbook, bookOfPlan(result, plan), plan.allocation, force);

/** `answers` go by `transferKey`, since rows may have moved since the user was asked. */
export function answer(
  workbook: Workbook,
  transfers: readonly ListedTransfer[],
  answers: ReadonlyMap<string, TransferStatus>,
): PendingUpdate {
  const byIndex = transfers.flatMap((transfer, index): [number, TransferStatus][] => {
    const status = transfer.status === "Pending" && answers.get(transferKey(transfer));
    return status ? [[index, status]] : [];
  });
  return answerTransfers({ workbook, transfers }, new Map(byIndex));
}
