/** Holds a transfer's Status against how its line in Posted has moved since the transfer was recorded. */
import { type Exact, sumOf } from "../../margin/exact";
import { daysBetween } from "../../tables/calendar";
import type { ProblemLog } from "../../tables/problem-log";
import { formatQuantity } from "../../tables/wording";
import { counts, howToAnswer, isOverdue, type Transfer } from "./transfer-rows";

/** After this many days an answer is left alone, since Posted also changes through transfers that nobody recorded. */
const DAYS_CHECKED = 7;
/** With more transfers in doubt on one line, some of them would add up to almost any change. */
const MOST_IN_DOUBT = 8;

function isRecent(transfer: Transfer, valuationDate: string): boolean {
  const last = transfer.settleDate ?? transfer.instructed;
  return counts(transfer) || (last !== null && daysBetween(last, valuationDate) <= DAYS_CHECKED);
}

/** What the line's other transfers may have added to Posted since this one was recorded. Null: too many to tell. */
function changesByOthers(transfer: Transfer, onLine: readonly Transfer[]): Exact[] | null {
  const [certain, doubtful]: number[][] = [[], []];
  const at = onLine.indexOf(transfer);
  onLine.forEach((other, index) => {
    if (index === at || other.status === "Failed" || other.status === "Cancelled") return;
    const wasOver = other.settleDate !== null && transfer.instructed !== null && other.settleDate < transfer.instructed;
    const wasNotInPosted = index > at || other.postedBefore === transfer.postedBefore;
    if (counts(other)) doubtful.push(other.quantity);
    else if (index > at || !wasOver) (wasNotInPosted ? certain : doubtful).push(other.quantity);
  });
  if (doubtful.length > MOST_IN_DOUBT) return null;
  return doubtful.reduce((sums, quantity) => sums.flatMap((sum) => [sum, sum.plus(quantity)]), [sumOf(certain)]);
}

/**
 * Whether Posted has moved by the transfer, or null where that cannot be told. Reports a Status that says otherwise.
 * `onLine` has every transfer of its line, in the order in which they were recorded.
 */
export function checkAgainstPosted(
  transfer: Transfer,
  onLine: readonly Transfer[],
  posted: number,
  valuationDate: string,
  log: ProblemLog,
): boolean | null {
  const { postedBefore, quantity, status, assetId, place } = transfer;
  const changes = postedBefore !== null && isRecent(transfer, valuationDate) && changesByOthers(transfer, onLine);
  if (!changes) return null;
  const explains = (own: number): boolean => changes.some((change) => change.plus(own).plus(postedBefore).eq(posted));
  const [moved, unmoved] = [explains(quantity), explains(0)];
  const evidence = `Posted had ${formatQuantity(postedBefore)} of ${assetId} on this account when it was recorded, and has ${formatQuantity(posted)}`;
  if (status === "Settled" && !moved) {
    log.warning(
      place,
      `This transfer is marked Settled, but Posted does not show it: ${evidence}. Bring Posted up to date, or it may be instructed twice.`,
    );
  } else if (counts(transfer) && moved && !unmoved) {
    if (!isOverdue(transfer, valuationDate)) {
      log.error(
        place,
        `Did this transfer settle? It is marked Pending, but it seems to be in Posted, and would count twice: ${evidence}. Answer ${howToAnswer(transfer)}. If it is still on its way, clear its Posted Before.`,
        { code: "transfer-overdue" },
      );
    }
  } else if (status !== "Settled" && moved && !unmoved) {
    log.warning(
      place,
      `This transfer is marked ${status}, but it seems to be in Posted, which is what counts: ${evidence}. If it settled, set its Status to Settled.`,
    );
  }
  return moved === unmoved ? null : moved;
}
