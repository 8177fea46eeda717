import { codeOf } from "./excel-error";
import { batch } from "./session";

/** A small part of a write to one sheet. */
export interface Step {
  readonly sheetId: string;
  /** Roughly what it adds to a request. */
  readonly bytes: number;
  queue(sheet: Excel.Worksheet): void;
}

// Excel on the web takes 5 MB, and office.js sends all that is queued as one request.
const BYTES_A_REQUEST = 1_000_000;

/** Sends the steps in order, in as few requests as Excel will take. */
export async function performSteps(steps: readonly Step[], onProgress?: (fraction: number) => void): Promise<void> {
  const total = steps.reduce((sum, step) => sum + step.bytes, 0);
  let [budget, sent, start] = [BYTES_A_REQUEST, 0, 0];
  while (start < steps.length) {
    let [end, bytes] = [start + 1, steps[start].bytes];
    while (end < steps.length && bytes + steps[end].bytes <= budget) bytes += steps[end++].bytes;
    try {
      await batch(({ workbook }) => {
        for (const { sheetId, queue } of steps.slice(start, end)) queue(workbook.worksheets.getItem(sheetId));
      });
      start = end;
      onProgress?.((sent += bytes) / total);
    } catch (error) {
      // Such a request is refused whole, so none of it has been done.
      if (codeOf(error) !== "RequestPayloadSizeLimitExceeded" || end === start + 1) throw error;
      budget = bytes / 2;
    }
  }
}
