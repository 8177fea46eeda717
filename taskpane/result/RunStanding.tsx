import type { ReactElement } from "react";
import { PENDING_SHEET } from "../../src/reading/own-inputs";
import { useBusy } from "../state/activity";
import { bookStore } from "../state/book";
import { optimize } from "../state/optimize";
import { isRecorded, isStale, type Run } from "../state/run";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Message } from "../ui/Message";

/** Says where the plan on show is no longer the one to act on, or is not on the sheets. */
export function RunStanding({ run }: { readonly run: Run }): ReactElement {
  const book = useStore(bookStore);
  // Saving an override or a record changes the book on purpose, so nothing is said until that work has ended.
  const busy = useBusy();
  const recorded = isRecorded(run, book);
  const again = (
    <Action size="small" run={optimize}>
      Optimize again
    </Action>
  );
  return (
    <>
      {recorded && (
        <Message intent="success" title="Recorded">
          These tickets are on {PENDING_SHEET}. Send them only once.
        </Message>
      )}
      {!recorded && !busy && isStale(run, book) && (
        <Message intent="warning" title="The book has changed" actions={again}>
          This result is for the book as it was when the run began.
        </Message>
      )}
      {run.writeFault && (
        <Message intent="error" title="The result was not written">
          {run.writeFault}
        </Message>
      )}
    </>
  );
}
