import { Button, makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { countOf, listOf } from "../../src/tables/wording";
import { openBookStore } from "../host/browser-host";
import { useInExcel } from "../host/host";
import { useStore } from "../state/store";
import { Action } from "../ui/Action";
import { Row } from "../ui/layout";
import { Section } from "../ui/Section";
import { FileSection } from "./FileSection";
import { addImport, amountFor, cancelImport, importStore } from "./state";

const useStyles = makeStyles({
  bar: {
    position: "sticky",
    bottom: 0,
    zIndex: 1,
    borderRadius: tokens.borderRadiusXLarge,
    boxShadow: tokens.shadow16,
  },
});

/** Each file's questions and notes, to look over before anything is added. */
export function ImportScreen(): ReactElement | null {
  const styles = useStyles();
  const pending = useStore(importStore);
  const hasBook = [useInExcel(), useStore(openBookStore)].some(Boolean);
  if (!pending) return null;
  const { questions, figures, sheets } = pending.preview;
  const unanswered = questions.filter(({ answer }) => answer === null).length;
  const mistyped = figures.filter((needed) => Number.isNaN(amountFor(pending, needed))).length;
  const obstacle =
    (unanswered > 0 && `${countOf(unanswered, "question")} to answer`) ||
    (mistyped > 0 && `${countOf(mistyped, "figure")} to correct`);
  const adds = sheets ? ` It makes the sheets ${listOf(sheets.map(({ name }) => name))}.` : "";
  return (
    <>
      <Section
        title={`Import ${countOf(pending.files.length, "file")}`}
        hint={`Nothing is added until you say so, and your own sheets stay as they are.${adds}`}
        reveal={pending.files}
      />
      {pending.files.map(({ name }) => (
        <FileSection key={name} pending={pending} file={name} />
      ))}
      <div className={styles.bar}>
        <Section title={obstacle || "Ready to import"}>
          <Row>
            <Action appearance="primary" disabled={Boolean(obstacle)} run={addImport}>
              {hasBook ? "Add the sheets" : "Download the sheets"}
            </Action>
            <Button onClick={cancelImport}>Cancel</Button>
          </Row>
        </Section>
      </div>
    </>
  );
}
