import type { ListedTransfer } from "../../book/desk-tables";

/** Names a transfer across two readings. One of the user's own may have no Reference, so its details count too. */
export function transferKey(transfer: ListedTransfer): string {
  const { reference, agreement, side, assetId, custodian, quantity, instructed, settleDate } = transfer;
  return JSON.stringify([reference, agreement, side, assetId, custodian, quantity, instructed, settleDate]);
}
