/** Recording a plan in a book on disk and following it up, for the command and the library. Bad input throws InputError. */
import { type ListedTransfer, TRANSFER_STATUSES } from "../../../book/desk-tables";
import type {
  AnswersByReference,
  RecordOptions,
  RecordReport,
  SettleReport,
  TransferReport,
} from "../../../day/json-types";
import { answersFrom, answerTransfers } from "../../../day/pending/answer";
import { recordPlan } from "../../../day/pending/record";
import { hasErrors } from "../../../day/plan-problems";
import { PENDING_SHEET } from "../../../reading/own-inputs";
import type { Solvers } from "../../../search/workers/solvers";
import { OptionError } from "../../../tables/option-spec";
import type { Problem } from "../../../tables/problem";
import { countOf } from "../../../tables/wording";
import { InputError } from "../input-error";
import { type BookOnDisk, openBookOnDisk } from "./book-on-disk";
import { loadPlan } from "./load-plan";

const ANSWERS = TRANSFER_STATUSES.filter((status) => status !== "Pending");

const errorsIn = (problems: readonly Problem[]): Problem[] => problems.filter(({ severity }) => severity === "error");

export async function recordFile(
  result: string,
  book: string,
  options: RecordOptions,
  solvers: Solvers,
): Promise<RecordReport> {
  const { valued, allocation } = await loadPlan(result, solvers, options);
  const present = openBookOnDisk(book);
  const { sheet, changed, problems, outdated } = recordPlan(present, valued, allocation, options);
  if (hasErrors(problems)) {
    const message = "Optimise the book again. If this plan's tickets have been sent already, record it with --force.";
    const advice: Problem[] = outdated ? [{ severity: "info", table: "", message }] : [];
    throw new InputError([...errorsIn(present.problems), ...problems, ...advice]);
  }
  if (sheet) present.savePending(sheet);
  const headline = changed
    ? `Recorded ${countOf(changed, "ticket")} on ${PENDING_SHEET}.`
    : "The plan has no ticket that is not recorded already. Nothing was added.";
  return { status: "recorded", headline, added: changed, problems };
}

function reportOf(transfer: ListedTransfer): TransferReport {
  const { reference, agreement, side, assetId, custodian, quantity, settleDate, overdue, inPosted } = transfer;
  const action = quantity < 0 ? "Recall" : "Pledge";
  return {
    reference,
    agreement,
    side,
    assetId,
    custodian,
    action,
    quantity: Math.abs(quantity),
    settleDate,
    due: overdue,
    inPosted,
  };
}

/** The book's errors, which may hide a transfer. That one is overdue is no fault here: it is what is being asked about. */
const faultsIn = ({ problems }: BookOnDisk): Problem[] =>
  errorsIn(problems).filter(({ code }) => code !== "transfer-overdue");

/** With no answer it changes nothing, and lists what is pending. */
export function settleFile(book: string, given: AnswersByReference): SettleReport {
  if (given.allDue !== undefined && !ANSWERS.includes(given.allDue))
    throw new OptionError(`allDue must be one of ${ANSWERS.join(", ")}.`);
  const present = openBookOnDisk(book);
  const { answers, problems: unknown } = answersFrom(present.transfers, given);
  const { sheet, changed, problems } = answerTransfers(present, answers);
  if (hasErrors([...unknown, ...problems]))
    throw new InputError(errorsIn([...faultsIn(present), ...unknown, ...problems]));
  if (sheet) present.savePending(sheet);

  const after = sheet ? openBookOnDisk(book) : present;
  const pending = after.transfers.filter(({ status }) => status === "Pending").map(reportOf);
  const due = pending.filter((transfer) => transfer.due).length;
  const faults = faultsIn(after);
  if (faults.length > 0 && after.transfers.length === 0) throw new InputError(faults);
  const left = `${countOf(pending.length, "transfer")} pending, ${due} of them due for an answer.`;
  return {
    status: due ? "due" : "answered",
    headline: `${changed ? `Answered for ${countOf(changed, "transfer")}. ` : ""}${pending.length ? left : "Nothing is pending."}`,
    changed,
    pending,
    problems: [...faults, ...problems],
  };
}
