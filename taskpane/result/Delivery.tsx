import { ArrowDownload20Regular } from "@fluentui/react-icons/svg/arrow-download";
import type { ReactElement } from "react";
import { countOf } from "../../src/tables/wording";
import { ExportAudit } from "../audit/ExportAudit";
import { useInExcel } from "../host/host";
import { bookStore, showCell } from "../state/book";
import { isStale, optimize, type Run, writeResult } from "../state/run";
import { useStore } from "../state/store";
import { removeWritten, writtenStore } from "../state/written";
import { Action } from "../ui/Action";
import { Hint, TextLink } from "../ui/layout";
import { Message } from "../ui/Message";

/** Where the plan on show has gone, and every way to get it there. */
export function Delivery({ run }: { readonly run: Run }): ReactElement {
  const inExcel = useInExcel();
  const stale = isStale(run, useStore(bookStore));
  const written = useStore(writtenStore).find(({ id }) => id === run.written.get(run.plan));
  const verb = inExcel ? "Write" : "Download";
  const label = stale ? `${verb} anyway` : run.writeFault ? `${verb} again` : `${verb} the result`;
  return (
    <>
      {stale && (
        <Message
          intent="warning"
          title="The book has changed"
          actions={
            <Action size="small" run={optimize}>
              Optimize again
            </Action>
          }
        >
          This result is for the book as it was when the run began.
        </Message>
      )}
      {run.writeFault && (
        <Message intent="error" title="The result was not written">
          {run.writeFault}
        </Message>
      )}
      {written ? (
        <Action
          appearance="primary"
          run={() => showCell(written.sheets.find((name) => name.startsWith("Movements")) ?? written.sheets[0])}
        >
          Show movements
        </Action>
      ) : (
        <Action
          appearance={stale ? undefined : "primary"}
          icon={inExcel ? undefined : <ArrowDownload20Regular />}
          run={writeResult}
        >
          {label}
        </Action>
      )}
      <ExportAudit />
      {written && (
        <Hint>
          Written to {countOf(written.sheets.length, "new sheet")}.{" "}
          <TextLink onClick={() => void removeWritten(written)}>Remove them</TextLink>
        </Hint>
      )}
    </>
  );
}
