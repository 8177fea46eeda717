import type { ListedTransfer, PendingTransfer } from "../../book/desk-tables";
import type { PostedLine } from "../../book/types";
import { sumOf } from "../../margin/exact";
import { groupBy } from "../../tables/group";
import type { ProblemLog } from "../../tables/problem-log";
import { cellOf, formatQuantity, listOf } from "../../tables/wording";
import { type Line, lineOf, type References } from "../references";
import { checkAgainstPosted } from "./posted-evidence";
import { counts, howToAnswer, isOverdue, type PendingTable, type Transfer, transfersOf } from "./transfer-rows";

interface PendingContext extends References {
  readonly valuationDate: string;
  /** Null where Posted has errors, so that its quantities are not known. */
  readonly posted: readonly PostedLine[] | null;
}

export interface Pending {
  readonly pending: readonly PendingTransfer[];
  readonly listed: readonly ListedTransfer[];
  readonly failedToday: number;
}

const keyOf = ({ agreement, side, position }: Line): string => `${agreement} ${side} ${position}`;

function askWhetherSettled(transfer: Transfer, log: ProblemLog): void {
  const { row, quantity, assetId, agreement, side, settleDate } = transfer;
  const what = `${quantity < 0 ? "recall" : "pledge"} of ${formatQuantity(Math.abs(quantity))} ${assetId} for ${agreement} ${side}`;
  log.error(
    row.place("settleDate"),
    `Did this transfer settle? The ${what} was due on ${settleDate}. Answer ${howToAnswer(transfer)}: Settled if it is in Posted, or else Failed. If it is still on its way, give it a later Settle Date.`,
    { code: "transfer-overdue" },
  );
}

function checkRecalls(onLine: readonly Transfer[], posted: number, log: ProblemLog): void {
  const recalls = onLine.filter((transfer) => counts(transfer) && transfer.quantity < 0);
  const recalled = sumOf(recalls.map(({ quantity }) => -quantity));
  if (recalled.lte(posted)) return;
  const { row, assetId, agreement, side } = recalls.at(-1)!;
  const earlier = recalls.slice(0, -1).map((recall) => cellOf(recall.row.place("quantity")));
  log.error(
    row.place("quantity"),
    `This recalls ${formatQuantity(recalled.toNumber())} of ${assetId}${earlier.length > 0 ? `, together with ${listOf(earlier)}` : ""}, but Posted has only ${formatQuantity(posted)} for ${agreement} ${side}. Correct the Quantity, or set Status to Settled if Posted shows the recall already.`,
  );
}

export function readPending(tables: readonly PendingTable[], context: PendingContext, log: ProblemLog): Pending {
  const { valuationDate } = context;
  const transfers = transfersOf(tables, context, log);
  const lines = groupBy(transfers, ({ lineKey }) => lineKey);
  const quantities = new Map(transfers.length > 0 ? context.posted?.map((line) => [keyOf(line), line.quantity]) : []);
  const postedOn = ({ line }: Transfer): number | null =>
    line && context.posted ? (quantities.get(keyOf(line)) ?? 0) : null;
  const inPosted = new Map(
    transfers.map((transfer) => {
      const [posted, onLine] = [postedOn(transfer), lines.get(transfer.lineKey)!];
      return [transfer, posted === null ? null : checkAgainstPosted(transfer, onLine, posted, valuationDate, log)];
    }),
  );
  const awaitsAnswer = (transfer: Transfer): boolean =>
    isOverdue(transfer, valuationDate) || (counts(transfer) && inPosted.get(transfer) === true);

  for (const transfer of transfers.filter(counts)) {
    // The answer may well end the matter, so an overdue transfer is not faulted for anything else.
    if (isOverdue(transfer, valuationDate)) askWhetherSettled(transfer, log);
    else if (!transfer.line) lineOf(transfer.row, context, log);
  }
  for (const onLine of lines.values()) {
    const posted = postedOn(onLine[0]);
    if (posted !== null && !onLine.some(awaitsAnswer)) checkRecalls(onLine, posted, log);
  }

  const listed = transfers.map((transfer): ListedTransfer => {
    const { reference, agreement, side, assetId, custodian, quantity, instructed, settleDate, status } = transfer;
    const { postedBefore, recorded, place } = transfer;
    return {
      ...{ reference, agreement, side, assetId, custodian, quantity, instructed, settleDate, status },
      overdue: awaitsAnswer(transfer),
      postedBefore,
      posted: postedOn(transfer),
      inPosted: inPosted.get(transfer) ?? null,
      recorded,
      place,
    };
  });
  const pending = transfers.flatMap(({ line, quantity, instructed, settleDate, status, reference, row }) => {
    const settled = status === "Settled";
    if (!line || !(status === "Pending" || (settled && instructed === valuationDate))) return [];
    return [{ ...line, quantity, instructed, settleDate, settled, reference, place: row.place("quantity") }];
  });
  const failed = transfers.filter(({ status }) => status === "Failed" || status === "Cancelled");
  return { pending, listed, failedToday: failed.filter(({ instructed }) => instructed === valuationDate).length };
}
