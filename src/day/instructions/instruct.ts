/** From a plan to the files that instruct it. */
import type { Allocation, Book } from "../../book/types";
import type { ValuedBook } from "../../book/valuation";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import type { Problem } from "../../tables/problem";
import { createLog, type ProblemLog } from "../../tables/problem-log";
import { countOf, listOf } from "../../tables/wording";
import { lateCallWarnings } from "../calls";
import type { FileReport } from "../json-types";
import { hasErrors, planProblems } from "../plan-problems";
import { groupReference } from "../references";
import { type Ticket, ticketsOf } from "../tickets";
import { paymentMessage, receiptMessage, type Sender } from "./cash-messages";
import { custodianCsv } from "./csv";
import { type Instruction, type InstructionFormat, instructionsFor } from "./details";
import { fileNamer } from "./file-names";
import { noticesOf } from "./notices";
import { type Dependencies, isOnHold, securitiesMessage } from "./securities-message";

export interface InstructOptions {
  readonly format: InstructionFormat;
  /** Our name, for the cash messages. */
  readonly party?: string;
  /** The cash messages' time of creation. By default, now. */
  readonly createdAt?: Date;
}

export interface InstructionFile extends FileReport {
  /** To be saved as UTF-8. */
  readonly text: string;
}

export interface Instructions {
  /** None where any problem is an error. */
  readonly files: readonly InstructionFile[];
  readonly problems: readonly Problem[];
}

type AddFile = (kind: InstructionFile["kind"], label: string, of: readonly Instruction[], text: string) => void;

const MOVEMENTS = { table: "Movements" };
const isCash = ({ quantityType }: Instruction): boolean => quantityType === "Cash";
const referencesOf = (instructions: readonly Instruction[]): string[] =>
  instructions.map(({ ticket }) => ticket.reference);
const waits = ({ waitsFor, cycle }: Ticket): boolean => waitsFor.length > 0 || cycle !== null;

function addCsvFiles(book: Book, instructions: readonly Instruction[], add: AddFile, log: ProblemLog): void {
  const tickets = instructions.map(({ ticket }) => ticket);
  for (const own of groupBy(instructions, ({ position }) => nameKey(position.custodian)).values())
    add("csv", own[0].position.custodian || "custodian", own, custodianCsv(own, tickets, book.settings.valuationDate));
  const waiting = tickets.filter(waits).length;
  if (waiting > 0) {
    log.warning(
      MOVEMENTS,
      `${countOf(waiting, "ticket")} must wait for others. Release each once those under Waits For have settled, and those of one Cycle together.`,
    );
  }
}

function addSecuritiesMessages(book: Book, instructions: readonly Instruction[], add: AddFile, log: ProblemLog): void {
  const cycles = groupBy(instructions, ({ ticket }) => ticket.cycle);
  let held = 0;
  for (const instruction of instructions.filter((each) => !isCash(each))) {
    const { waitsFor, cycle, reference } = instruction.ticket;
    const dependencies: Dependencies = {
      after: waitsFor.map((number) => instructions[number - 1]),
      together: cycle === null ? [] : cycles.get(cycle)!.filter((other) => other !== instruction),
    };
    const onHold = isOnHold(instruction, dependencies);
    if (onHold) held++;
    const text = securitiesMessage(instruction, dependencies, book.settings.valuationDate);
    add("sese.023", `sese.023 ${reference}${onHold ? " on hold" : ""}`, [instruction], text);
  }
  if (held > 0) {
    log.warning(
      MOVEMENTS,
      `${countOf(held, "instruction")} must wait for cash or for another custodian, and ${held === 1 ? "is" : "are"} sent on hold. Such a file's name ends in "on-hold". Release each at the custodian once the tickets under its Waits For on Movements have settled.`,
    );
  }
}

function addCashMessages(
  book: Book,
  cash: readonly Instruction[],
  sender: Sender,
  add: AddFile,
  log: ProblemLog,
): void {
  const byAccount = groupBy(cash, ({ ticket, ourBic, ourAccount }) => `${ticket.action} ${ourBic} ${ourAccount}`);
  for (const own of byAccount.values()) {
    const [kind, write] =
      own[0].ticket.action === "Pledge"
        ? (["pain.001", paymentMessage] as const)
        : (["camt.057", receiptMessage] as const);
    add(kind, `${kind} ${own[0].position.custodian}`, own, write(book, own, sender));
  }
  const payments = cash.filter(({ ticket }) => ticket.action === "Pledge");
  if (payments.length > 0 && !sender.party)
    log.warning(MOVEMENTS, "Our name was not given, so the payments name no payer. Most banks ask for it.");
  const waiting = payments.filter(({ ticket }) => waits(ticket));
  if (waiting.length > 0) {
    log.warning(
      MOVEMENTS,
      `These payments use cash that must come back first, and a payment cannot be put on hold: ${listOf(referencesOf(waiting), waiting.length)}. Approve each at the bank once that cash is in.`,
    );
  }
}

/** The instructions in one format, and a notice for each counterparty. Bad input never throws: it gives every problem. */
export function instructionsOf(valued: ValuedBook, allocation: Allocation, options: InstructOptions): Instructions {
  const { format, party = "", createdAt = new Date() } = options;
  const { book } = valued;
  const ofPlan = planProblems(valued, allocation);
  if (hasErrors(ofPlan)) return { files: [], problems: ofPlan };
  const log = createLog();
  const tickets = ticketsOf(valued, allocation);
  const instructions = instructionsFor(valued, tickets, format, log);
  if (log.hasErrors()) return { files: [], problems: log.list() };

  const files: InstructionFile[] = [];
  const nameOf = fileNamer(groupReference(book, "plan", tickets));
  const add: AddFile = (kind, label, of, text) => {
    const name = nameOf(label, kind === "csv" ? "csv" : "xml");
    files.push({ name, kind, recipient: of[0].position.custodian, references: referencesOf(of), text });
  };
  if (format === "csv") addCsvFiles(book, instructions, add, log);
  else {
    addSecuritiesMessages(book, instructions, add, log);
    addCashMessages(book, instructions.filter(isCash), { party: party.trim(), createdAt }, add, log);
  }
  for (const { counterparty, subject, body } of noticesOf(valued, tickets)) {
    const text = `Subject: ${subject}\n\n${body}\n`;
    files.push({
      name: nameOf(`notice ${counterparty}`, "txt"),
      kind: "notice",
      recipient: counterparty,
      references: [],
      text,
    });
  }
  return { files, problems: [...ofPlan, ...lateCallWarnings(valued, tickets), ...log.list()] };
}
