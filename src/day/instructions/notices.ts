import { HALF_CENT } from "../../book/money";
import type { Position } from "../../book/types";
import type { Account, ValuedBook } from "../../book/valuation";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import { formatMoney } from "../../tables/wording";
import { signOf, type Ticket } from "../tickets";
import { quantityText, quantityTypeOf } from "./quantities";

/** What one counterparty is told, as plain text for an email. It names nothing of any other counterparty's. */
export interface Notice {
  /** The agreement's name, where it states no Counterparty. */
  readonly counterparty: string;
  readonly subject: string;
  readonly body: string;
}

function assetText(position: Position, quantity: number): string {
  const figure = quantityText(position, quantity).replace(/^\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
  const { assetId, currency } = position;
  return {
    Cash: `${currency} ${figure} in cash`,
    "Face Amount": `${currency} ${figure} face of ${assetId}`,
    Units: `${figure} ${quantity === 1 ? "unit" : "units"} of ${assetId}`,
  }[quantityTypeOf(position)];
}

function accountText(positions: readonly Position[], account: Account, tickets: readonly Ticket[]): string {
  const lines = tickets.map(({ action, position, quantity, settleDate, reference }) => {
    const verb = action === "Pledge" ? "We will deliver" : "Please return";
    return `- ${verb} ${assetText(positions[position], quantity)}, to settle on ${settleDate}. Reference ${reference}.`;
  });
  const covered = tickets.reduce((sum, ticket) => sum + signOf(ticket) * ticket.value, account.held);
  const short = account.target - covered;
  const { currency, csaReference } = account.agreement;
  if (short > HALF_CENT)
    lines.push(`- This leaves ${currency} ${formatMoney(short / account.rate)} still to be delivered.`);
  return [`${account.label}${csaReference && ` (${csaReference})`}`, ...lines].join("\n");
}

/** One for each counterparty that has a ticket. They need no Accounts table. */
export function noticesOf({ book, accounts }: ValuedBook, tickets: readonly Ticket[]): Notice[] {
  const nameOf = ({ account }: Ticket): string =>
    accounts[account].agreement.counterparty || accounts[account].agreement.name;
  const inOrder = tickets.toSorted((a, b) => a.account - b.account || signOf(b) - signOf(a));
  const date = book.settings.valuationDate;
  return [...groupBy(inOrder, (ticket) => nameKey(nameOf(ticket))).values()].map((theirs) => {
    const sections = [...groupBy(theirs, ({ account }) => account)].map(([index, own]) =>
      accountText(book.positions, accounts[index], own),
    );
    return {
      counterparty: nameOf(theirs[0]),
      subject: `Collateral movements, valuation date ${date}`,
      body: [
        `We propose these collateral movements for the valuation date ${date}.`,
        ...sections,
        "Please confirm.",
      ].join("\n\n"),
    };
  });
}
