import { ArrowDownload20Regular } from "@fluentui/react-icons/svg/arrow-download";
import type { ReactElement } from "react";
import { countOf } from "../../src/tables/wording";
import { ExportAudit } from "../audit/ExportAudit";
import { SheetLinks } from "../audit/SheetLinks";
import { useInExcel } from "../host/host";
import { bookStore, showCell } from "../state/book";
import { isRecommended, isRecorded, isStale, type Run } from "../state/run";
import { writeResult } from "../state/run-sheets";
import { useStore } from "../state/store";
import { showTickets } from "../state/tab";
import { removeWritten, writtenStore } from "../state/written";
import { Action } from "../ui/Action";
import { Hint, TextLink } from "../ui/layout";
import { RunStanding } from "./RunStanding";

/** The next step, where the plan on show has gone, and every way to get it there. */
export function Delivery({ run }: { readonly run: Run }): ReactElement {
  const [inExcel, book] = [useInExcel(), useStore(bookStore)];
  const recorded = isRecorded(run, book);
  const stale = isStale(run, book) && !recorded;
  const written = useStore(writtenStore).find(({ id }) => id === run.written.get(run.plan));
  const tickets = isRecommended(run) ? run.view.movements.length : 0;
  const verb = inExcel ? "Write" : "Download";
  const label = stale ? `${verb} anyway` : run.writeFault ? `${verb} again` : `${verb} the result`;
  return (
    <>
      <RunStanding run={run} />
      {tickets > 0 && (
        <Action appearance={stale ? undefined : "primary"} whileBusy run={() => showTickets("review")}>
          {`Review ${countOf(tickets, "ticket")}`}
        </Action>
      )}
      {written ? (
        <Action run={() => showCell(written.sheets.find((name) => name.startsWith("Movements")) ?? written.sheets[0])}>
          Show the Movements sheet
        </Action>
      ) : (
        <Action icon={inExcel ? undefined : <ArrowDownload20Regular />} run={writeResult}>
          {label}
        </Action>
      )}
      <ExportAudit />
      {written && (
        <div>
          <Hint>
            Written to {countOf(written.sheets.length, "sheet")}.{" "}
            {!recorded && <TextLink onClick={() => void removeWritten(written)}>Remove them</TextLink>}
          </Hint>
          <SheetLinks run={written} />
        </div>
      )}
    </>
  );
}
