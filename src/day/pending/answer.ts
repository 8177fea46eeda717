/** Says what became of transfers: settled, failed or cancelled. */
import type { ListedTransfer } from "../../book/desk-tables";
import { PENDING_SHEET } from "../../reading/own-inputs";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import type { Problem } from "../../tables/problem";
import { createLog } from "../../tables/problem-log";
import { formatQuantity } from "../../tables/wording";
import type { AnswersByReference } from "../json-types";
import type { PresentBook } from "./record";
import { pendingRowsOf, pendingSheet, type PendingUpdate, type TransferStatus } from "./sheet";

/** By index into the present book's `transfers`. `Pending` takes an answer back. */
export type Answers = ReadonlyMap<number, TransferStatus>;

/** The answers are to be used only where there is no problem. */
export function answersFrom(
  transfers: readonly ListedTransfer[],
  { settled = [], failed = [], cancelled = [], allDue }: AnswersByReference,
): { answers: Answers; problems: Problem[] } {
  const log = createLog();
  const byReference = groupBy(transfers.keys(), (index) => nameKey(transfers[index].reference));
  const answers = new Map<number, TransferStatus>();
  for (const [status, references] of [
    ["Settled", settled],
    ["Failed", failed],
    ["Cancelled", cancelled],
  ] as const) {
    for (const reference of references) {
      const indexes = (nameKey(reference) && byReference.get(nameKey(reference))) || [];
      if (indexes.length === 0) log.error({ table: PENDING_SHEET }, `No transfer has the Reference "${reference}".`);
      for (const index of indexes) {
        const other = answers.get(index) ?? status;
        if (other !== status) log.error(transfers[index].place, `${reference} cannot be both ${other} and ${status}.`);
        answers.set(index, status);
      }
    }
  }
  for (const [index, { overdue }] of transfers.entries())
    if (allDue && overdue && !answers.has(index)) answers.set(index, allDue);
  return { answers, problems: log.list() };
}

/** Why Posted does not bear out the transfer's status, or null where it does. */
function doubtAbout({ status, inPosted, posted, postedBefore }: ListedTransfer): string | null {
  const figures =
    posted === null || postedBefore === null
      ? ""
      : ` (${formatQuantity(postedBefore)} then, ${formatQuantity(posted)} now)`;
  if (inPosted === null)
    return status === "Settled" ? `it cannot be told whether Posted has it${figures}. Check that it does.` : null;
  if (inPosted === (status === "Settled")) return null;
  return inPosted
    ? `Posted has moved by it${figures}. Check whether it settled.`
    : `Posted has not moved by it${figures}. Update Posted before the next run, or that run will ask for it again.`;
}

/** A transfer of the user's own Pending table gets a row on our sheet, since theirs is never changed. */
export function answerTransfers({ workbook, transfers }: Omit<PresentBook, "book">, answers: Answers): PendingUpdate {
  const rows = pendingRowsOf(workbook);
  if ("severity" in rows) return { sheet: null, changed: 0, problems: [rows] };
  const log = createLog();
  const answered = transfers.map((transfer, index) => ({ ...transfer, status: answers.get(index) ?? transfer.status }));
  for (const transfer of answered.filter((_, index) => answers.has(index))) {
    const { reference, agreement, side, assetId, status, place } = transfer;
    const doubt = doubtAbout(transfer);
    if (doubt)
      log.warning(
        place,
        `${reference || "The transfer"} (${agreement} ${side}, ${assetId}) is ${status}, but ${doubt}`,
      );
  }
  const changed = answered.filter(({ status }, index) => status !== transfers[index].status);
  const added = changed.filter(({ recorded }) => !recorded);
  return {
    sheet: changed.length ? pendingSheet(rows, answered, added) : null,
    changed: changed.length,
    problems: log.list(),
  };
}
