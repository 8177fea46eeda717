import type { OutputValue } from "../../tables/layout";
import { csvText } from "../csv-text";
import type { Ticket } from "../tickets";
import type { Instruction } from "./details";
import { quantityText } from "./quantities";

/** One custodian's instructions. `tickets` is the whole plan, since a ticket may wait for one at another custodian. */
export function custodianCsv(
  instructions: readonly Instruction[],
  tickets: readonly Ticket[],
  valuationDate: string,
): string {
  const columns: Readonly<Record<string, (instruction: Instruction) => OutputValue>> = {
    Reference: ({ ticket }) => ticket.reference,
    Action: ({ ticket }) => ticket.action,
    Direction: ({ ticket }) => (ticket.action === "Pledge" ? "Deliver" : "Receive"),
    "Trade Date": () => valuationDate,
    "Settle Date": ({ ticket }) => ticket.settleDate,
    "Asset ID": ({ position }) => position.assetId,
    Quantity: ({ position, ticket }) => quantityText(position, ticket.quantity),
    "Quantity Type": ({ quantityType }) => quantityType,
    Currency: ({ position }) => position.currency,
    Custodian: ({ position }) => position.custodian,
    "Our Account": ({ ourAccount }) => ourAccount,
    "Our BIC": ({ ourBic }) => ourBic,
    Counterparty: ({ account }) => account.agreement.counterparty,
    "Their Account": ({ theirAccount }) => theirAccount,
    "Their BIC": ({ theirBic }) => theirBic,
    "Place of Settlement": ({ placeOfSettlement }) => placeOfSettlement,
    Agreement: ({ account }) => account.agreement.name,
    Side: ({ account }) => account.side,
    Ticket: ({ ticket }) => ticket.number,
    Wave: ({ ticket }) => ticket.wave,
    "Waits For": ({ ticket }) => ticket.waitsFor.map((number) => tickets[number - 1].reference).join(" "),
    Cycle: ({ ticket }) => ticket.cycle,
  };
  const cells = Object.values(columns);
  return csvText([Object.keys(columns), ...instructions.map((instruction) => cells.map((cell) => cell(instruction)))]);
}
