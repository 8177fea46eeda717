/** Puts a plan's tickets on `CRHO Pending`, so that the next run takes them as done. */
import { linesOf } from "../../book/allocation";
import type { ListedTransfer } from "../../book/desk-tables";
import type { Allocation, Book } from "../../book/types";
import { accountIndex, valueBook, type ValuedBook } from "../../book/valuation";
import { PENDING_SHEET } from "../../reading/own-inputs";
import { nameKey } from "../../tables/names";
import type { Problem } from "../../tables/problem";
import { createLog, type ProblemLog } from "../../tables/problem-log";
import { countOf, formatQuantity, listOf } from "../../tables/wording";
import type { Workbook } from "../../tables/workbook";
import type { RecordOptions } from "../json-types";
import { hasErrors, planProblems } from "../plan-problems";
import { signOf, type Ticket, ticketsOf } from "../tickets";
import { pendingRowsOf, pendingSheet, type PendingUpdate, type RecordedTransfer } from "./sheet";

/** The workbook as it is at this moment, and what `readBook` makes of it. */
export interface PresentBook {
  readonly workbook: Workbook;
  readonly book: Book | null;
  readonly transfers: readonly ListedTransfer[];
}

export interface Recording extends PendingUpdate {
  /** The book has changed since the run. Where that alone refuses the plan, `force` records it. */
  readonly outdated: boolean;
}

const HERE = { table: PENDING_SHEET };

const assetKey = ({ positions }: Book, position: number): string =>
  `${nameKey(positions[position].assetId)}\n${nameKey(positions[position].custodian)}`;

/** The same for one line in two books, whatever their order of rows. */
const lineKey = ({ book, accounts }: ValuedBook, line: { account: number; position: number }): string =>
  `${nameKey(accounts[line.account].label)}\n${assetKey(book, line.position)}`;

const todayOf = (valued: ValuedBook): Map<string, number> =>
  new Map(linesOf(valued.today, valued.today).map((line) => [lineKey(valued, line), line.before]));

/** A row for an unknown agreement or asset would stop every later run. */
function reportUnknownLines(book: Book, plan: ValuedBook, tickets: readonly Ticket[], log: ProblemLog): void {
  const agreements = new Set(book.agreements.map(({ name }) => nameKey(name)));
  const assets = new Set(book.positions.map((_, position) => assetKey(book, position)));
  const lacks = (table: string, what: string): void =>
    log.error({ table }, `The plan moves ${what}, which this book lacks. Give the book that the plan was made from.`);
  for (const { account, position } of tickets) {
    const [{ name }, { assetId, custodian }] = [plan.accounts[account].agreement, plan.book.positions[position]];
    if (!agreements.has(nameKey(name))) lacks("Requirements", `collateral for ${name}`);
    if (!assets.has(assetKey(plan.book, position))) lacks("Inventory", assetId + (custodian && ` at ${custodian}`));
  }
}

/** Each way in which `unrecorded` might meet a call a second time. */
function changesSince(
  book: Book,
  transfers: readonly ListedTransfer[],
  plan: ValuedBook,
  tickets: readonly Ticket[],
  unrecorded: readonly Ticket[],
): string[] {
  const { valuationDate } = plan.book.settings;
  const known = new Set([...(plan.book.pending ?? []), ...tickets].map(({ reference }) => reference));
  const counted = new Set(book.pending?.map(({ reference }) => reference));
  const others = transfers.filter(
    ({ reference, status, instructed }) =>
      !known.has(reference) &&
      (status === "Pending" ? counted.has(reference) : status === "Settled" && (instructed ?? "") >= valuationDate),
  );
  if (others.length > 0) {
    const references = listOf(others.map(({ reference, assetId }) => reference || assetId));
    return [`Other tickets have been recorded since this plan was made: ${references}. Both may meet the same call.`];
  }
  const today = todayOf(valueBook(book));
  return unrecorded.flatMap((ticket) => {
    const now = today.get(lineKey(plan, ticket)) ?? 0;
    if (now === ticket.before) return [];
    const line = `${plan.accounts[ticket.account].label}, ${plan.book.positions[ticket.position].assetId}`;
    return `${line}: the plan started from ${formatQuantity(ticket.before)} posted or pending, and the book has ${formatQuantity(now)}.`;
  });
}

/** Changes that the plan's tickets do not touch, such as a pending transfer that has failed since. */
function warnOfOtherChanges(book: Book, plan: ValuedBook, tickets: readonly Ticket[], log: ProblemLog): void {
  const [then, now] = [todayOf(plan), todayOf(valueBook(book))];
  const moved = new Set(tickets.map((ticket) => lineKey(plan, ticket)));
  const changed = [...new Set([...then.keys(), ...now.keys()])].filter(
    (key) => !moved.has(key) && then.get(key) !== now.get(key),
  );
  if (changed.length > 0)
    log.warning(
      HERE,
      `Posted or Pending has changed on ${countOf(changed.length, "other line")} since this plan was made. Run again to see what is still due.`,
    );
  const [planDate, bookDate] = [plan.book, book].map(({ settings }) => settings.valuationDate);
  if (planDate !== bookDate)
    log.warning(HERE, `The plan is for ${planDate}, and the book's valuation date is ${bookDate}.`);
}

function rowsFor(plan: ValuedBook, tickets: readonly Ticket[]): RecordedTransfer[] {
  const { positions, settings, posted } = plan.book;
  const postedOn = new Map(
    posted?.map(({ agreement, side, position, quantity }) => [
      `${accountIndex(agreement, side)} ${position}`,
      quantity,
    ]),
  );
  return tickets.map((ticket) => ({
    agreement: plan.accounts[ticket.account].agreement.name,
    side: plan.accounts[ticket.account].side,
    assetId: positions[ticket.position].assetId,
    custodian: positions[ticket.position].custodian,
    quantity: signOf(ticket) * ticket.quantity,
    instructed: settings.valuationDate,
    settleDate: ticket.settleDate,
    status: "Pending",
    reference: ticket.reference,
    postedBefore: postedOn.get(`${ticket.account} ${ticket.position}`) ?? 0,
  }));
}

/** Tickets that are recorded already add nothing. `plan` is the book that the run was made from. */
export function recordPlan(
  { workbook, book, transfers }: PresentBook,
  plan: ValuedBook,
  allocation: Allocation,
  { force = false }: Pick<RecordOptions, "force"> = {},
): Recording {
  const unchanged = (problems: readonly Problem[], outdated = false): Recording => ({
    sheet: null,
    changed: 0,
    problems,
    outdated,
  });
  const ofPlan = planProblems(plan, allocation);
  if (hasErrors(ofPlan)) return unchanged(ofPlan);
  const rows = pendingRowsOf(workbook);
  if ("severity" in rows) return unchanged([rows]);

  const log = createLog();
  const tickets = ticketsOf(plan, allocation);
  const statuses = new Map(transfers.map(({ reference, status }) => [reference, status]));
  const ended = tickets
    .map(({ reference }) => reference)
    .filter((each) => ["Failed", "Cancelled"].includes(statuses.get(each) ?? ""));
  if (ended.length > 0)
    log.warning(
      HERE,
      `These tickets are recorded as Failed or Cancelled, and stay so: ${listOf(ended)}. Run again for new ones.`,
    );
  const unrecorded = tickets.filter(({ reference }) => !statuses.has(reference));
  if (unrecorded.length === 0) return unchanged(log.list());

  if (book) reportUnknownLines(book, plan, unrecorded, log);
  else log.error(HERE, "The book has errors, so the plan cannot be held against it. Correct them, and record again.");
  if (!book || log.hasErrors()) return unchanged(log.list());
  const changes = changesSince(book, transfers, plan, tickets, unrecorded);
  for (const change of changes) log[force ? "warning" : "error"](HERE, change);
  if (log.hasErrors()) return unchanged(log.list(), true);
  warnOfOtherChanges(book, plan, tickets, log);
  return {
    sheet: pendingSheet(rows, transfers, rowsFor(plan, unrecorded)),
    changed: unrecorded.length,
    problems: [...ofPlan, ...log.list()],
    outdated: changes.length > 0,
  };
}
