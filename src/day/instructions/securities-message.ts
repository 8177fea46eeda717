/** sese.023.001.11: one delivery or receipt of securities, free of payment. */
import { nameKey } from "../../tables/names";
import type { Instruction } from "./details";
import { isCountry } from "./identifiers";
import { quantityText } from "./quantities";
import { isoDocument, type XmlElements } from "./xml";

/** The other instructions of a plan that one of them depends on. */
export interface Dependencies {
  readonly after: readonly Instruction[];
  /** The rest of its cycle. */
  readonly together: readonly Instruction[];
}

/** A custodian can link only the securities instructions that it has itself. */
const canLink = (one: Instruction, other: Instruction): boolean =>
  other.quantityType !== "Cash" && nameKey(one.position.custodian) === nameKey(other.position.custodian);

/** It waits for cash or for another custodian, so the desk must release it. */
export const isOnHold = (instruction: Instruction, { after, together }: Dependencies): boolean =>
  [...after, ...together].some((other) => !canLink(instruction, other));

export function securitiesMessage(instruction: Instruction, dependencies: Dependencies, valuationDate: string): string {
  const { ticket, position, quantityType, ourAccount, theirAccount, theirBic, placeOfSettlement: place } = instruction;
  const isPledge = ticket.action === "Pledge";
  const links = (code: string, others: readonly Instruction[]): XmlElements[] =>
    others
      .filter((other) => canLink(instruction, other))
      .map((other) => ({ PrcgPos: { Cd: code }, Ref: { SctiesSttlmTxId: other.ticket.reference } }));
  return isoDocument("sese.023.001.11", {
    SctiesSttlmTxInstr: {
      TxId: ticket.reference,
      SttlmTpAndAddtlParams: { SctiesMvmntTp: isPledge ? "DELI" : "RECE", Pmt: "FREE" },
      Lnkgs: [...links("AFTE", dependencies.after), ...links("WITH", dependencies.together)],
      TradDtls: { TradDt: { Dt: { Dt: valuationDate } }, SttlmDt: { Dt: { Dt: ticket.settleDate } } },
      FinInstrmId: { ISIN: position.assetId.toUpperCase() },
      QtyAndAcctDtls: {
        SttlmQty: { Qty: { [quantityType === "Units" ? "Unit" : "FaceAmt"]: quantityText(position, ticket.quantity) } },
        SfkpgAcct: { Id: ourAccount },
      },
      SttlmParams: {
        HldInd: isOnHold(instruction, dependencies) ? { Ind: "true" } : undefined,
        // The code names the collateral giver's side, whichever way the securities move.
        SctiesTxTp: { Cd: "COLO" },
      },
      [isPledge ? "RcvgSttlmPties" : "DlvrgSttlmPties"]: {
        Dpstry: place ? { Id: isCountry(place) ? { Ctry: place } : { AnyBIC: place } } : undefined,
        Pty1: { Id: { AnyBIC: theirBic }, SfkpgAcct: { Id: theirAccount } },
      },
    },
  });
}
