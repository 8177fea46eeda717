import { Link, makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { FolderOpen20Regular } from "@fluentui/react-icons/svg/folder-open";
import { LockClosed16Regular } from "@fluentui/react-icons/svg/lock-closed";
import type { ReactElement } from "react";
import { openFiles } from "../host/browser-host";
import { useInExcel } from "../host/host";
import { SAMPLES } from "../host/samples";
import { ImportButton } from "../import/ImportButton";
import { openSample, openTemplate } from "../state/book";
import { Action } from "../ui/Action";
import { ActionMenu } from "../ui/ActionMenu";
import { FileButton } from "../ui/FileButton";
import { Hint, Prose } from "../ui/layout";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { BOOK_FILES, sampleActions } from "./starters";

const useStyles = makeStyles({
  intro: { display: "grid", gap: tokens.spacingVerticalS, padding: "20px 12px 8px" },
  title: { ...typographyStyles.title3, margin: 0 },
  privacy: {
    display: "grid",
    gridTemplateColumns: "auto 1fr",
    gap: tokens.spacingHorizontalS,
    paddingInline: tokens.spacingHorizontalM,
    color: tokens.colorNeutralForeground3,
  },
});

/** Shown until there is a book. `onMap` is given where there are cells, but none that look like one. */
export function Welcome({ onMap }: { readonly onMap?: () => void }): ReactElement {
  const styles = useStyles();
  const inExcel = useInExcel();
  const sample = (
    <Section title={inExcel ? "Try it first" : "Or try it first"} hint="A small invented book, ready to optimize.">
      <Action appearance={inExcel ? "primary" : undefined} run={() => openSample(SAMPLES[0])}>
        {inExcel ? "Insert sample book" : "Open sample book"}
      </Action>
      <ActionMenu actions={sampleActions(SAMPLES.slice(1))}>Other samples</ActionMenu>
    </Section>
  );
  return (
    <>
      <div className={styles.intro}>
        <h2 className={styles.title}>Meet every margin call for less</h2>
        <Prose>CRHO reads your inventory and agreements, and tells you what to pledge and what to recall.</Prose>
      </div>
      {onMap && (
        <Message intent="info" title="No book was recognised">
          If these sheets hold one,{" "}
          <Link onClick={onMap} inline>
            show CRHO where its tables are
          </Link>
          .
        </Message>
      )}
      {inExcel && sample}
      <Section
        title="Use your own book"
        hint={
          inExcel
            ? "It needs three tables: Inventory, Haircuts and Requirements. CRHO finds them as soon as they are in this workbook."
            : "Drop an .xlsx workbook or CSV files on this page. It needs three tables: Inventory, Haircuts and Requirements."
        }
      >
        {!inExcel && (
          <FileButton
            appearance="primary"
            icon={<FolderOpen20Regular />}
            accept={BOOK_FILES}
            multiple
            onFiles={openFiles}
          >
            Open a book
          </FileButton>
        )}
        <Action run={openTemplate}>{inExcel ? "Insert blank template" : "Download blank template"}</Action>
        <ImportButton />
      </Section>
      {!inExcel && sample}
      <div className={styles.privacy}>
        <LockClosed16Regular />
        <Hint>All the work is done on this computer. No data is sent anywhere, and your sheets are never changed.</Hint>
      </div>
    </>
  );
}
