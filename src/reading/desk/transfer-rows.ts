/** Makes one transfer of all the rows that list it, in the user's Pending and on our own sheet. */
import type { ListedTransfer } from "../../book/desk-tables";
import { groupBy } from "../../tables/group";
import { nameKey } from "../../tables/names";
import { createLog, type ProblemLog } from "../../tables/problem-log";
import type { Row, Table } from "../../tables/records";
import { cellOf } from "../../tables/wording";
import type { PENDING } from "../columns/day";
import { isOwnInput, PENDING_SHEET } from "../own-inputs";
import { type Line, lineOf, type References } from "../references";

export type PendingTable = Table<typeof PENDING.columns>;
export type PendingRow = Row<typeof PENDING.columns>;

export interface Transfer extends Omit<ListedTransfer, "overdue" | "posted" | "inPosted"> {
  /** The row that gives its figures. */
  readonly row: PendingRow;
  /** Null where the book does not have its agreement or its asset. */
  readonly line: Line | null;
  /** Equal for transfers on one line. */
  readonly lineKey: string;
}

export const counts = ({ status }: Transfer): boolean => status === "Pending";

export const isOverdue = (transfer: Transfer, valuationDate: string): boolean =>
  counts(transfer) && transfer.settleDate !== null && transfer.settleDate < valuationDate;

/** Where the user says whether the transfer settled. */
export const howToAnswer = ({ recorded }: Transfer): string =>
  recorded ? "in the task pane or with `crho settle BOOK`" : "in the task pane or in its Status";

function transferOf(row: PendingRow, recorded: boolean, references: References, log: ProblemLog): Transfer[] {
  const { agreement, side, assetId, custodian, action, quantity, reference, instructed, settleDate } = row.values;
  if (!row.sound || !quantity) return [];
  if (action === "Pledge" && quantity < 0) {
    log.error(row.place("quantity"), "This pledge has a negative Quantity, which is a recall. Correct one of the two.");
    return [];
  }
  // Whether an unknown name is an error depends on the Status, which another row may give.
  const line = lineOf(row, references, createLog());
  const parts = line ? [line.agreement, side, line.position] : [agreement!, side!, assetId!].map(nameKey);
  return [
    {
      reference,
      agreement: agreement!,
      side: side!,
      assetId: assetId!,
      custodian,
      quantity: action === "Recall" ? -Math.abs(quantity) : quantity,
      instructed,
      settleDate,
      status: row.values.status,
      postedBefore: row.values.postedBefore,
      recorded,
      place: row.place("status"),
      row,
      line,
      lineKey: JSON.stringify(parts),
    },
  ];
}

/** Of the rows of one sheet, drops each that repeats an earlier one's Reference and line. */
function withoutRepeats(transfers: readonly Transfer[], log: ProblemLog): Transfer[] {
  const seen = new Map<string, Transfer>();
  return transfers.filter((transfer) => {
    const { reference, lineKey, row } = transfer;
    const key = `${nameKey(reference)}\n${lineKey}`;
    const first = reference ? seen.get(key) : undefined;
    if (!first) return Boolean(seen.set(key, transfer));
    const repeat = `Reference "${reference}" is also in ${first.row.place("reference").cell}`;
    if (counts(first) !== counts(transfer) || (counts(first) && first.quantity !== transfer.quantity)) {
      log.error(
        row.place("reference"),
        `${repeat}, with another ${first.status === transfer.status ? "Quantity" : "Status"}. Delete the wrong row, or give each transfer its own Reference.`,
      );
    } else if (counts(first)) log.warning(row.place("reference"), `${repeat}, so the transfer was counted once.`);
    return false;
  });
}

/** The user's row gives the figures, and ours gives the Status once it has an answer. */
function joined(theirs: Transfer, ours: Transfer, log: ProblemLog): Transfer {
  const answer = counts(ours) && !counts(theirs) ? theirs : ours;
  const where = cellOf(theirs.row.place("quantity"));
  const isRedated = theirs.settleDate !== null && ours.settleDate !== null && theirs.settleDate !== ours.settleDate;
  if (counts(answer) && theirs.quantity !== ours.quantity) {
    log.error(
      ours.row.place("quantity"),
      `Reference "${ours.reference}" has another Quantity in ${where}. Correct one.`,
    );
  } else if (!counts(theirs) && theirs.status !== answer.status) {
    log.warning(
      ours.place,
      `This transfer was taken as ${ours.status}, although ${cellOf(theirs.place)} says ${theirs.status}.`,
    );
  } else if (counts(theirs) && !counts(ours) && (isRedated || theirs.quantity !== ours.quantity)) {
    log.warning(
      ours.place,
      `The transfer in ${where} was taken as ${ours.status}, since it has this Reference, but its Quantity or Settle Date differs. If it is another transfer, give it another Reference.`,
    );
  }
  return {
    ...theirs,
    reference: theirs.reference || ours.reference,
    instructed: theirs.instructed ?? ours.instructed,
    settleDate: theirs.settleDate ?? ours.settleDate,
    postedBefore: ours.postedBefore ?? theirs.postedBefore,
    status: answer.status,
    place: ours.place,
    recorded: true,
  };
}

const detailsOf = ({ lineKey, quantity, instructed, settleDate }: Transfer): string =>
  JSON.stringify([lineKey, quantity, instructed, settleDate]);

function warnOfLookalikes(transfers: readonly Transfer[], log: ProblemLog): void {
  for (const same of groupBy(transfers.filter(counts), ({ lineKey, quantity }) => `${lineKey} ${quantity}`).values()) {
    const [theirs, ours] = [false, true].map((side) => same.find(({ recorded }) => recorded === side));
    if (!theirs || !ours) continue;
    log.warning(
      theirs.row.place("reference"),
      `This transfer has the line and Quantity of the one in ${cellOf(ours.row.place("reference"))}, and both were counted. If they are one, give them one Reference, or cancel the row on ${PENDING_SHEET}.`,
    );
  }
}

function refuseSharedReferences(transfers: readonly Transfer[], log: ProblemLog): void {
  const named = transfers.filter((transfer) => counts(transfer) && transfer.reference);
  for (const [first, ...others] of groupBy(named, ({ reference }) => nameKey(reference)).values()) {
    for (const { row, reference } of others) {
      log.error(
        row.place("reference"),
        `Reference "${reference}" is also in ${cellOf(first.row.place("reference"))}, for another account or asset. Give each transfer its own Reference, or none.`,
      );
    }
  }
}

/** Those that only the user lists, and then ours in the order in which they were recorded. */
export function transfersOf(tables: readonly PendingTable[], references: References, log: ProblemLog): Transfer[] {
  const [theirs, ours] = [false, true].map((recorded) =>
    withoutRepeats(
      tables
        .filter(({ located }) => isOwnInput({ name: located.source.sheet }) === recorded)
        .flatMap(({ rows }) => rows.flatMap((row) => transferOf(row, recorded, references, log))),
      log,
    ),
  );
  const pairs = new Map<Transfer, Transfer>();
  const unpaired = new Set(theirs);
  const pairBy = (keyOf: (transfer: Transfer) => string, agree: (a: Transfer, b: Transfer) => boolean): void => {
    const byKey = groupBy(unpaired, keyOf);
    for (const own of ours.filter((transfer) => !pairs.has(transfer))) {
      const match = byKey.get(keyOf(own))?.find((other) => unpaired.has(other) && agree(own, other));
      if (match && unpaired.delete(match)) pairs.set(own, match);
    }
  };
  pairBy(
    ({ reference, lineKey }) => `${nameKey(reference)}\n${lineKey}`,
    ({ reference }) => reference !== "",
  );
  pairBy(detailsOf, (a, b) => !a.reference || !b.reference);

  const transfers = [...unpaired, ...ours.map((own) => (pairs.has(own) ? joined(pairs.get(own)!, own, log) : own))];
  refuseSharedReferences(transfers, log);
  warnOfLookalikes(transfers, log);
  return transfers;
}
