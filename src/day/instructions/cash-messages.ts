/** pain.001.001.12 for the cash that one account pays, and camt.057.001.08 for the cash that it expects back. */
import type { Book } from "../../book/types";
import { sumOf } from "../../margin/exact";
import { groupBy } from "../../tables/group";
import { groupReference } from "../references";
import type { Instruction } from "./details";
import { isIban } from "./identifiers";
import { quantityText } from "./quantities";
import { isoDocument, upTo, type XmlElements } from "./xml";

export interface Sender {
  /** Our name, or blank. */
  readonly party: string;
  readonly createdAt: Date;
}

const LONGEST_TEXT = 140;

const accountId = (account: string): XmlElements => ({
  Id: isIban(account) ? { IBAN: account } : { Othr: { Id: account } },
});
const bank = (bic: string): XmlElements => ({ FinInstnId: { BICFI: bic } });
const named = (name: string): XmlElements => ({ Nm: upTo(LONGEST_TEXT, name) });
const counterpartyOf = ({ account: { agreement } }: Instruction): XmlElements =>
  named(agreement.counterparty || agreement.name);
const amountOf = ({ position, ticket }: Instruction): XmlElements => ({
  "@Ccy": position.currency,
  "#": quantityText(position, ticket.quantity),
});
const remittanceOf = ({ account }: Instruction): XmlElements => ({
  Ustrd: upTo(LONGEST_TEXT, `${account.side} collateral ${account.agreement.name}`),
});
const timeOf = ({ createdAt }: Sender): string => `${createdAt.toISOString().slice(0, 19)}Z`;

function referenceOf(book: Book, kind: string, instructions: readonly Instruction[]): string {
  const tickets = instructions.map(({ ticket }) => ticket);
  return groupReference(book, kind, tickets);
}

function totalsOf(instructions: readonly Instruction[]): XmlElements {
  const sum = sumOf(instructions.map(({ ticket }) => ticket.quantity));
  return { NbOfTxs: String(instructions.length), CtrlSum: sum.toFixed() };
}

/** Cash pledges from one account of ours, with a batch for each wave, date and currency. */
export function paymentMessage(book: Book, pledges: readonly Instruction[], sender: Sender): string {
  const batches = groupBy(
    pledges,
    ({ ticket, position }) => `${ticket.wave} ${ticket.settleDate} ${position.currency}`,
  );
  return isoDocument("pain.001.001.12", {
    CstmrCdtTrfInitn: {
      GrpHdr: {
        MsgId: referenceOf(book, "message", pledges),
        CreDtTm: timeOf(sender),
        ...totalsOf(pledges),
        InitgPty: named(sender.party),
      },
      PmtInf: [...batches.values()].map((batch) => ({
        PmtInfId: referenceOf(book, "batch", batch),
        PmtMtd: "TRF",
        ...totalsOf(batch),
        ReqdExctnDt: { Dt: batch[0].ticket.settleDate },
        Dbtr: named(sender.party),
        DbtrAcct: { ...accountId(batch[0].ourAccount), Ccy: batch[0].position.currency },
        DbtrAgt: bank(batch[0].ourBic),
        CdtTrfTxInf: batch.map((pledge) => ({
          PmtId: { InstrId: pledge.ticket.reference, EndToEndId: pledge.ticket.reference },
          Amt: { InstdAmt: amountOf(pledge) },
          CdtrAgt: bank(pledge.theirBic),
          Cdtr: counterpartyOf(pledge),
          CdtrAcct: accountId(pledge.theirAccount),
          RmtInf: remittanceOf(pledge),
        })),
      })),
    },
  });
}

/** Cash recalls into one account of ours. */
export function receiptMessage(book: Book, recalls: readonly Instruction[], sender: Sender): string {
  return isoDocument("camt.057.001.08", {
    NtfctnToRcv: {
      GrpHdr: { MsgId: referenceOf(book, "message", recalls), CreDtTm: timeOf(sender) },
      Ntfctn: {
        Id: referenceOf(book, "batch", recalls),
        Acct: accountId(recalls[0].ourAccount),
        AcctOwnr: sender.party ? { Pty: named(sender.party) } : undefined,
        AcctSvcr: bank(recalls[0].ourBic),
        Itm: recalls.map((recall) => ({
          Id: recall.ticket.reference,
          EndToEndId: recall.ticket.reference,
          Amt: amountOf(recall),
          XpctdValDt: recall.ticket.settleDate,
          Dbtr: { Pty: counterpartyOf(recall) },
          DbtrAgt: bank(recall.theirBic),
          RmtInf: remittanceOf(recall),
        })),
      },
    },
  });
}
