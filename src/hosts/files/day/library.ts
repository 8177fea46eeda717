/** The library's functions for a desk's day. Each rejects with an InputError, and then has written nothing. */
import type {
  AnswersByReference,
  InstructOptions,
  InstructReport,
  RecordOptions,
  RecordReport,
  SettleReport,
} from "../../../day/json-types";
import { nodeSolvers } from "../../worker/solvers-node";
import { recordFile, settleFile } from "./pending";

/** Verifies a result workbook or an audit pack, and writes its instructions and notices into the folder `out`. */
export async function instruct(result: string, options: InstructOptions): Promise<InstructReport> {
  // The XML library is large, and nothing else needs it.
  const { instructFile } = await import("./instruct");
  return instructFile(result, options, nodeSolvers());
}

/** Verifies a result, and adds its tickets to `CRHO Pending` in the .xlsx file or the folder `book`. */
export async function record(result: string, book: string, options: RecordOptions = {}): Promise<RecordReport> {
  return recordFile(result, book, options, nodeSolvers());
}

/** Says which pending transfers settled, failed or were cancelled. With no answer it only lists them. */
export async function settle(book: string, answers: AnswersByReference = {}): Promise<SettleReport> {
  return settleFile(book, answers);
}
