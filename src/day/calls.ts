import { HALF_CENT } from "../book/money";
import type { Account, ValuedBook } from "../book/valuation";
import { groupBy } from "../tables/group";
import type { Problem } from "../tables/problem";
import { listOf } from "../tables/wording";
import { businessDaysOf } from "./business-days";
import type { CallReport } from "./json-types";
import { signOf, type Ticket } from "./tickets";

export interface Call extends CallReport {
  /** Index into the book's accounts. */
  readonly account: number;
}

/** Calls before returns, then the nearest deadline, then the largest amount. */
export function callsOf({ book, accounts }: ValuedBook): Call[] {
  const addBusinessDays = businessDaysOf(book);
  const calls = accounts.flatMap(({ index, agreement, side, target, held, rate, disputed }): Call[] => {
    const amount = Math.abs(target - held);
    if (amount <= HALF_CENT) return [];
    const { name, counterparty, currency, deliveryDays } = agreement;
    return [
      {
        account: index,
        agreement: name,
        counterparty,
        side,
        kind: target > held ? "Call" : "Return",
        amount,
        agreementAmount: amount / rate,
        agreementCurrency: currency,
        disputed,
        deadline: deliveryDays === undefined ? null : addBusinessDays(book.settings.valuationDate, deliveryDays),
      },
    ];
  });
  const dueOf = ({ deadline }: Call): string => deadline ?? "9999";
  return calls.sort((a, b) => a.kind.localeCompare(b.kind) || dueOf(a).localeCompare(dueOf(b)) || b.amount - a.amount);
}

export const callReportsOf = (valued: ValuedBook): CallReport[] =>
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it is named only to be left out
  callsOf(valued).map(({ account, ...call }) => call);

/** The first date by which the account has its target, or where it stays short, all that the plan gives it. */
function dateCovered({ held, target }: Account, tickets: readonly Ticket[]): string | undefined {
  const coverBy = (date: string): number =>
    tickets.reduce((sum, ticket) => sum + (ticket.settleDate <= date ? signOf(ticket) * ticket.value : 0), held);
  const needed = Math.min(target, coverBy("9999")) - HALF_CENT;
  if (held >= needed) return undefined;
  const dates = [...new Set(tickets.map(({ settleDate }) => settleDate))].sort();
  return dates.find((date) => coverBy(date) >= needed);
}

/**
 * A valid plan meets a call only with assets that are quick enough. It can still be late, where a pledge
 * must wait for its asset to come back from another account.
 */
export function lateCallWarnings(valued: ValuedBook, tickets: readonly Ticket[]): Problem[] {
  const byAccount = groupBy(tickets, ({ account }) => account);
  return callsOf(valued).flatMap(({ account: index, kind, deadline }): Problem[] => {
    if (kind !== "Call" || deadline === null) return [];
    const [account, own] = [valued.accounts[index], byAccount.get(index) ?? []];
    const covered = dateCovered(account, own);
    const waiting = own.filter(
      ({ action, settleDate, waitsFor, cycle }) =>
        action === "Pledge" && settleDate > deadline && (waitsFor.length > 0 || cycle !== null),
    );
    if (covered === undefined || covered <= deadline || waiting.length === 0) return [];
    const numbers = listOf(waiting.map(({ number }) => `#${number}`));
    const cause = waiting.length === 1 ? `ticket ${numbers} waits` : `tickets ${numbers} wait`;
    const message = `The call on ${account.label} is due on ${deadline} and is met on ${covered}, because ${cause} for a recall. Set Reuse Recalls to No to pledge only what is free today.`;
    return [{ ...account.agreement.place, severity: "warning", message }];
  });
}
