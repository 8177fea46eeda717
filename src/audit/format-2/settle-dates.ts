/**
 * The order of settlement may improve from release to release, so it is not recomputed.
 * Each Settle Date must still follow from the order that the file itself states.
 */
import { remember } from "../../book/remember";
import type { Book } from "../../book/types";
import { businessDaysOf, laterOf } from "../../day/business-days";
import type { Ticket } from "../../day/tickets";
import type { Problem } from "../../tables/problem";
import { fault, findTable, type StoredRow, type StoredSheet } from "../container/stored";
import { lookupBy } from "../container/text";

const isDate = (value: unknown): value is string =>
  typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) && !Number.isNaN(Date.parse(value));

/** `tickets` are the recomputed ones. They are paired with the file's by Reference. */
export function settleDateProblems(sheets: readonly StoredSheet[], book: Book, tickets: readonly Ticket[]): Problem[] {
  const table = findTable(sheets, "Movements", "Movements");
  if (!table) return [];
  const addBusinessDays = businessDaysOf(book);
  const daysOf = new Map<unknown, number>(
    tickets.map(({ reference, position }) => [reference, book.positions[position].settlementDays ?? 0]),
  );
  const byNumber = new Map(table.rows.map((row) => [`#${row.Ticket}`, row]));
  const inCycle = lookupBy(table.rows, (row) => row.Cycle ?? null);

  function dateOf(together: readonly StoredRow[]): string {
    const awaited = together
      .flatMap((row) => `${row["Waits For"] ?? ""}`.split(", "))
      .map((number) => byNumber.get(number))
      .map((row) => (row && !together.includes(row) ? row["Settle Date"] : null))
      .filter(isDate);
    const days = together.reduce((most, row) => Math.max(most, daysOf.get(row.Reference) ?? 0), 0);
    return addBusinessDays(awaited.reduce(laterOf, book.settings.valuationDate), days);
  }

  const ofCycles = new Map<unknown, string>();
  return table.rows.flatMap((row, r) => {
    const date = row.Cycle ? remember(ofCycles, row.Cycle, () => dateOf(inCycle(row.Cycle))) : dateOf([row]);
    if (row["Settle Date"] === date) return [];
    const message = `Movements: Settle Date for ticket ${row.Ticket} is ${row["Settle Date"] ?? "blank"}, and recomputes to ${date}.`;
    return fault(table.placeOf(r, "Settle Date"), message);
  });
}
