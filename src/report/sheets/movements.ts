import type { CostModel } from "../../model/cost-model";
import type { Position } from "../../book/types";
import { marketValue } from "../../book/valuation";
import { lateCallWarnings } from "../../day/calls";
import { type Ticket, ticketsOf } from "../../day/tickets";
import type { Plan } from "../../search/result";
import type { OutputSheet, OutputTable } from "../../tables/layout";
import { countOf } from "../../tables/wording";
import { WARNING_MARK } from "../geometry";
import { reasonsFor } from "../reasons";
import { accountColumns, exactly, resultSheet, tableOf } from "../table";

export interface Movement extends Ticket {
  readonly reason: string;
}

export function movementsOf(model: CostModel, plan: Plan, current: Plan): Movement[] {
  const tickets = ticketsOf(model, plan.allocation);
  const reasons = reasonsFor(model, tickets, current, plan);
  return tickets.map((ticket, index) => ({ ...ticket, reason: reasons[index] }));
}

export function movementsTable({ book, accounts }: CostModel, movements: readonly Movement[]): OutputTable {
  const positionOf = ({ position }: Movement): Position => book.positions[position];
  return tableOf("Movements", movements, [
    ["Ticket", "integer", (m) => m.number],
    ["Wave", "integer", (m) => m.wave],
    ["Custodian", "text", (m) => positionOf(m).custodian],
    ["Action", "text", (m) => m.action],
    ...accountColumns((m: Movement) => accounts[m.account]),
    ["Asset ID", "text", (m) => positionOf(m).assetId],
    ["Asset Currency", "text", (m) => positionOf(m).currency],
    ["Quantity", "quantity", (m) => exactly(m.quantity)],
    ["Market Value", "money", (m) => marketValue(book, m.position, m.quantity).toNumber()],
    ["Collateral Value", "money", (m) => m.value],
    ["Waits For", "text", (m) => m.waitsFor.map((ticket) => `#${ticket}`).join(", ")],
    ["Cycle", "integer", (m) => m.cycle],
    ["Reason", "text", (m) => m.reason],
    ["Settle Date", "date", (m) => m.settleDate],
    ["Reference", "text", (m) => m.reference],
  ]);
}

export function movementsSheet(
  model: CostModel,
  movements: readonly Movement[],
  warnings: readonly string[],
): OutputSheet {
  const cycles = new Set(movements.flatMap(({ cycle }) => cycle ?? [])).size;
  const waves = countOf(movements.at(-1)?.wave ?? 0, "wave");
  const notes = [
    ...warnings,
    ...lateCallWarnings(model, movements).map(({ message }) => WARNING_MARK + message),
    movements.length
      ? `${countOf(movements.length, "ticket")} in ${waves}. Release a ticket once those under Waits For have settled. Values are in ${model.book.settings.reportingCurrency}.`
      : "Nothing is to be moved.",
  ];
  if (cycles)
    notes.push(`${WARNING_MARK}Tickets with the same Cycle number wait for each other, and must settle together.`);
  return resultSheet("Movements", notes, [movementsTable(model, movements)]);
}
