import type { ReactElement } from "react";
import { STUDY_OPTIONS } from "../../src/analysis/study/options";
import { OptionFold, QuantumFold } from "../run/OptionFields";
import { useBookView } from "../state/book";
import { useStore } from "../state/store";
import { runStudy, studyStore } from "../state/study";
import { Action } from "../ui/Action";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";
import { CircuitSection } from "./CircuitSection";
import { HypergraphSection } from "./HypergraphSection";
import { StudyResults } from "./StudyResults";

export function StudyTab(): ReactElement {
  const view = useBookView();
  const study = useStore(studyStore);
  return (
    <>
      <Section
        title="Compare the methods"
        hint="For model reviewers: how the simulated quantum search does on this book beside classical ones. A day's allocation does not need it."
      >
        <Action appearance={study ? undefined : "primary"} disabled={!view} run={runStudy}>
          {study ? "Run the study again" : "Run the study"}
        </Action>
        {!view && <Hint>It needs a book without errors. See the Book tab.</Hint>}
        <div>
          <OptionFold title="Study settings" specs={STUDY_OPTIONS} />
          <QuantumFold />
        </div>
      </Section>
      {study && <StudyResults study={study} stale={study.fingerprint !== view?.fingerprint} />}
      <HypergraphSection fingerprint={view?.fingerprint} />
      <CircuitSection disabled={!view} />
    </>
  );
}
