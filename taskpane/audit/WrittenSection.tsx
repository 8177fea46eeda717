import { Button, Link } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import type { WrittenRun } from "../../src/hosts/excel";
import { countOf } from "../../src/tables/wording";
import { bookStore, showCell } from "../state/book";
import { recordSheets } from "../state/send";
import { useStore } from "../state/store";
import { hasAudit, verifySheets } from "../state/verify";
import { isRecordable, removeWritten, writtenStore } from "../state/written";
import { Action } from "../ui/Action";
import { formatMoment } from "../ui/format";
import { Hint, Row, Stack } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";
import { SheetLinks } from "./SheetLinks";

function WrittenItem({ run }: { readonly run: WrittenRun }): ReactElement {
  const [confirming, setConfirming] = useState(false);
  const book = useStore(bookStore);
  const sheets = countOf(run.sheets.length, "sheet");
  const warning = `${run.recorded ? "These are the audit of tickets that you recorded. " : ""}Excel cannot undo this.`;
  return (
    <div role="group" aria-label={run.label}>
      <Stack>
        <div>
          <Link onClick={() => showCell(run.sheets[0])}>{run.label}</Link>
          <Hint>
            {confirming
              ? warning
              : `${sheets}, written ${formatMoment(run.writtenAt)}${run.recorded ? ", recorded" : ""}`}
          </Hint>
        </div>
        <SheetLinks run={run} />
        <Row>
          <Action
            size="small"
            appearance={confirming ? "primary" : undefined}
            run={() => (confirming ? removeWritten(run) : setConfirming(true))}
          >
            {confirming ? `Remove ${sheets}` : "Remove"}
          </Action>
          {confirming ? (
            <Button size="small" onClick={() => setConfirming(false)}>
              Keep
            </Button>
          ) : (
            hasAudit(run) && (
              <Action size="small" run={() => verifySheets(run)}>
                Verify
              </Action>
            )
          )}
          {!confirming && isRecordable(run, book) && (
            <Action size="small" run={() => recordSheets(run)}>
              Record
            </Action>
          )}
        </Row>
      </Stack>
    </div>
  );
}

export function WrittenSection(): ReactElement | null {
  const [shown, more] = useFirstFew(useStore(writtenStore), 4);
  if (!shown.length) return null;
  return (
    <Section title="Runs in this workbook">
      {shown.map((run) => (
        <WrittenItem key={run.id} run={run} />
      ))}
      {more}
    </Section>
  );
}
