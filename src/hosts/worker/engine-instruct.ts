/** What goes to custodians and counterparties. It is apart from the rest of the day because its XML library is large. */
import { strToU8, zipSync } from "fflate";
import type { Book } from "../../book/types";
import { valueBook } from "../../book/valuation";
import { type InstructionFile, instructionsOf, type InstructOptions } from "../../day/instructions/instruct";
import { type Notice, noticesOf } from "../../day/instructions/notices";
import { recordPlan } from "../../day/pending/record";
import { hasErrors } from "../../day/plan-problems";
import { ticketsOf } from "../../day/tickets";
import { readBook } from "../../reading/read-book";
import { bookOfPlan } from "../../report/book-of-plan";
import type { Plan, RunResult } from "../../search/result";
import { nameKey } from "../../tables/names";
import type { Problem } from "../../tables/problem";
import type { Workbook } from "../../tables/workbook";

/** Where any problem is an error, there is no file and no notice. */
export interface Outgoing {
  readonly problems: readonly Problem[];
  readonly files: readonly InstructionFile[];
  /** All of `files`. */
  readonly zip: Uint8Array | null;
  readonly notices: readonly Notice[];
}

const NOTHING = { files: [], zip: null, notices: [] };

/** Accounts binds no allocation, so one that was added or corrected since the run serves without another run. */
function withAccountsOf(present: Book, book: Book): Book {
  const indexes = new Map(book.agreements.map(({ name }, index) => [nameKey(name), index]));
  const settlementAccounts = (present.settlementAccounts ?? []).flatMap((row) => {
    const agreement = row.agreement === null ? null : indexes.get(nameKey(present.agreements[row.agreement].name));
    return agreement === undefined ? [] : { ...row, agreement };
  });
  return { ...book, settlementAccounts };
}

/** Without `options`, only the notices, which need no Accounts table. */
export function outgoing(workbook: Workbook, result: RunResult, plan: Plan, options?: InstructOptions): Outgoing {
  const present = { workbook, ...readBook(workbook) };
  if (!present.book) return { ...NOTHING, problems: present.problems.filter(({ severity }) => severity === "error") };
  const valued = valueBook(withAccountsOf(present.book, bookOfPlan(result, plan)));
  // A plan that could not be recorded must not go out: it might meet a call a second time.
  const ofRecording = recordPlan(present, valued, plan.allocation).problems;
  if (hasErrors(ofRecording)) return { ...NOTHING, problems: ofRecording };
  if (!options)
    return { ...NOTHING, problems: ofRecording, notices: noticesOf(valued, ticketsOf(valued, plan.allocation)) };

  const { files, problems } = instructionsOf(valued, plan.allocation, options);
  const said = new Set(problems.map(({ message }) => message));
  const zip = files.length ? zipSync(Object.fromEntries(files.map(({ name, text }) => [name, strToU8(text)]))) : null;
  return {
    ...NOTHING,
    files,
    zip,
    problems: [...problems, ...ofRecording.filter(({ message }) => !said.has(message))],
  };
}
