import { Button, makeStyles, tokens } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import type { Mapping } from "../../src/reading/mapping";
import { askEngine } from "../../src/hosts/worker/engine-client";
import type { Inspection } from "../../src/hosts/worker/engine-views";
import { countOf } from "../../src/tables/wording";
import { currentHost, useInExcel } from "../host/host";
import { messageOf, noticeStore, perform } from "../state/activity";
import { type ReadBook, rereadBook, showCell } from "../state/book";
import { Action } from "../ui/Action";
import { Row } from "../ui/layout";
import { Section } from "../ui/Section";
import { ProblemList } from "./ProblemList";
import { SavedAnswers } from "./SavedAnswers";
import { TableMappingFields } from "./TableMappingFields";

const useStyles = makeStyles({
  bar: { position: "sticky", bottom: 0, borderRadius: tokens.borderRadiusXLarge, boxShadow: tokens.shadow16 },
});

interface MappingScreenProps {
  readonly read: ReadBook;
  readonly onClose: () => void;
}

/** Every choice is tried on the book at once. Nothing is kept until Save. */
export function MappingScreen({ read, onClose }: MappingScreenProps): ReactElement {
  const styles = useStyles();
  const inExcel = useInExcel();
  const [draft, setDraft] = useState<Mapping>(read.understanding.mapping);
  const [trial, setTrial] = useState<Inspection>(read);

  useEffect(() => {
    let current = true;
    askEngine((engine) => engine.inspect(read.workbook, draft)).then(
      (inspection) => current && setTrial(inspection),
      (error) => noticeStore.set({ intent: "error", text: messageOf(error) }),
    );
    return () => void (current = false);
  }, [read.workbook, draft]);

  const save = (): Promise<void> =>
    perform("Saving the mapping", async () => {
      const notice = await currentHost().saveMapping(draft);
      await rereadBook();
      noticeStore.set(notice);
      onClose();
    });

  const errors = trial.problems.filter(({ severity }) => severity === "error");
  return (
    <>
      <Section title="Map tables and columns" hint="Choose only what CRHO missed or got wrong. It detects the rest.">
        <div>
          {trial.understanding.tables.map((table) => (
            <TableMappingFields
              key={table.table}
              table={table}
              sources={trial.understanding.sources}
              mapping={draft[table.table] ?? {}}
              onChange={(mapping) => setDraft({ ...draft, [table.table]: mapping })}
            />
          ))}
        </div>
      </Section>
      <SavedAnswers mapping={draft} onChange={setDraft} />
      {errors.length > 0 && (
        <Section title="Still to correct">
          <ProblemList problems={errors} onShow={inExcel ? showCell : undefined} />
        </Section>
      )}
      <div className={styles.bar}>
        <Section title={errors.length ? `${countOf(errors.length, "error")} left` : "The book reads without errors"}>
          <Row>
            <Action appearance="primary" run={save}>
              Save mapping
            </Action>
            <Button onClick={onClose}>Cancel</Button>
          </Row>
        </Section>
      </div>
    </>
  );
}
