import { codeOf, ExcelError, toExcelError } from "./excel-error";

/** One exchange with Excel. It waits while the user types in a cell, where it would otherwise fail. */
export function batch<T>(work: (context: Excel.RequestContext) => T | Promise<T>): Promise<T> {
  return Excel.run({ delayForCellEdit: true }, async (context) => work(context));
}

let queue: Promise<unknown> = Promise.resolve();

/** Jobs take turns, so that a read never sees half of a write. */
export function inTurn<T>(job: () => Promise<T>): Promise<T> {
  const done = queue.then(job);
  queue = done.catch(() => {});
  return done;
}

const PROBE_MILLISECONDS = 700;
const listeners = new Set<(waiting: boolean) => void>();
let pending = 0;
let probing = false;
let waiting = false;

/** The listener hears `true` while something the user asked for waits for them to leave a cell. */
export function whenWaitingForEdit(listener: (waiting: boolean) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function setWaiting(now: boolean): void {
  if (now === waiting) return;
  waiting = now;
  for (const listener of listeners) listener(now);
}

/** Excel does not say why a batch is slow, but it refuses one that is not willing to wait. */
async function probeWhilePending(): Promise<void> {
  probing = true;
  while (pending > 0) {
    await new Promise((resolve) => setTimeout(resolve, PROBE_MILLISECONDS));
    if (pending === 0) break;
    const editing = await Excel.run(async ({ workbook }) => void workbook.protection.load("protected")).then(
      () => false,
      (error) => codeOf(error) === Excel.ErrorCodes.invalidOperationInCellEditMode,
    );
    setWaiting(editing && pending > 0);
  }
  probing = false;
}

/** A job that the user is waiting for. `doing` completes "Excel could not …". */
export async function forUser<T>(doing: string, job: () => Promise<T>): Promise<T> {
  pending++;
  if (!probing) void probeWhilePending();
  try {
    return await inTurn(job);
  } catch (error) {
    throw toExcelError(error, doing);
  } finally {
    if (--pending === 0) setWaiting(false);
  }
}

export async function refuseIfProtected(change: "added" | "removed"): Promise<void> {
  const protection = await batch(({ workbook }) => workbook.protection.load("protected"));
  if (!protection.protected) return;
  throw new ExcelError(
    "protected",
    `The workbook is protected, so no sheet can be ${change}. Turn off Review > Protect Workbook, then try again.`,
  );
}
