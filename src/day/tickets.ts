import type { Allocation, Book } from "../book/types";
import type { ValuedBook } from "../book/valuation";
import { groupBy } from "../tables/group";
import { businessDaysOf, laterOf } from "./business-days";
import { ticketReferences } from "./references";
import { type OrderedTransfer, orderedTransfers } from "./settlement-order";

export interface Ticket extends OrderedTransfer {
  readonly settleDate: string;
  /** The same each time that one plan is written, and different in any other plan. */
  readonly reference: string;
}

/** A ticket is released when the last that it waits for has settled, and then takes its own Settlement Days. */
function settleDates(book: Book, transfers: readonly OrderedTransfer[]): string[] {
  const addBusinessDays = businessDaysOf(book);
  const dates: string[] = [];
  // Transfers come by wave, so those that a group waits for have their dates already.
  const groups = groupBy(transfers, ({ cycle, number }) => (cycle === null ? number : `cycle ${cycle}`));
  for (const together of groups.values()) {
    const awaited = together.flatMap(({ waitsFor }) => waitsFor.map((number) => dates[number - 1]));
    const days = together.reduce(
      (most, { position }) => Math.max(most, book.positions[position].settlementDays ?? 0),
      0,
    );
    const date = addBusinessDays(awaited.reduce(laterOf, book.settings.valuationDate), days);
    for (const { number } of together) dates[number - 1] = date;
  }
  return dates;
}

/** Every changed line, by wave and then by custodian. */
export function ticketsOf(valued: ValuedBook, allocation: Allocation): Ticket[] {
  const transfers = orderedTransfers(valued, allocation);
  const dates = settleDates(valued.book, transfers);
  const references = ticketReferences(valued, transfers);
  return transfers.map((transfer, n) => ({ ...transfer, settleDate: dates[n], reference: references[n] }));
}

export const signOf = ({ action }: Pick<Ticket, "action">): number => (action === "Pledge" ? 1 : -1);
