import { makeStyles, Spinner, tokens } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { CallsSection } from "../day/CallsSection";
import { OverridesSection } from "../day/OverridesSection";
import { DueTransfers, PendingTransfers } from "../day/TransfersSection";
import { hostStore } from "../host/host";
import { ImportScreen } from "../import/ImportScreen";
import { importStore } from "../import/state";
import { OptimizeSection } from "../run/OptimizeSection";
import { perform } from "../state/activity";
import { bookStore, hasTables, rereadBook } from "../state/book";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Hint } from "../ui/layout";
import { Message } from "../ui/Message";
import { BookSummary } from "./BookSummary";
import { MappingScreen } from "./MappingScreen";
import { ProblemsSection } from "./ProblemsSection";
import { QuestionsSection } from "./QuestionsSection";
import { TablesSection } from "./TablesSection";
import { TotalsSection } from "./TotalsSection";
import { Welcome } from "./Welcome";

const useStyles = makeStyles({
  loading: { display: "grid", gap: tokens.spacingVerticalM, marginTop: "30vh", textAlign: "center" },
  late: { animationName: { from: { visibility: "hidden" }, to: { visibility: "hidden" } }, animationDuration: "4s" },
});

function Loading(): ReactElement {
  const styles = useStyles();
  return (
    <div className={styles.loading}>
      <Spinner size="small" label="Reading the book" />
      <div className={styles.late}>
        <Hint>If you are typing in a cell, press Enter or Esc there.</Hint>
      </div>
    </div>
  );
}

function Unreadable({ message }: { readonly message: string }): ReactElement {
  const host = useStore(hostStore);
  const retry = (): unknown => (host ? perform("Reading the book", () => rereadBook().then()) : location.reload());
  return (
    <Message intent="error" title="The book could not be read" actions={<Action run={retry}>Try again</Action>}>
      {message}
    </Message>
  );
}

export function BookTab(): ReactElement {
  const state = useStore(bookStore);
  const importing = useStore(importStore);
  const [mapping, setMapping] = useState(false);
  const map = (): void => setMapping(true);
  if (importing) return <ImportScreen />;
  if (state.status === "failed") return <Unreadable message={state.message} />;
  if (state.status === "loading") return <Loading />;
  if (state.status !== "read") return <Welcome />;
  if (mapping) return <MappingScreen read={state} onClose={() => setMapping(false)} />;
  if (!hasTables(state)) {
    const hasCells = state.workbook.sheets.some((sheet) => sheet.rows.length > 1);
    return <Welcome onMap={hasCells ? map : undefined} />;
  }
  return (
    <>
      <BookSummary view={state.view} />
      <DueTransfers transfers={state.transfers} />
      {state.view && <CallsSection view={state.view} />}
      {state.view && <OptimizeSection book={state.view.book} />}
      <QuestionsSection problems={state.problems} />
      <ProblemsSection problems={state.problems} onMap={map} />
      <OverridesSection read={state} />
      <PendingTransfers transfers={state.transfers} />
      {state.view && <TotalsSection view={state.view} understanding={state.understanding} />}
      <TablesSection tables={state.understanding.tables} onMap={map} />
    </>
  );
}
