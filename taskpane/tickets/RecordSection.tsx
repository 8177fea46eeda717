import type { ReactElement } from "react";
import { PENDING_SHEET } from "../../src/reading/own-inputs";
import { countOf } from "../../src/tables/wording";
import type { Run } from "../state/run";
import { record, recordedStore, useOutcome } from "../state/send";
import { Action } from "../ui/Action";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";
import { StepProblems } from "./StepProblems";

export function RecordSection({ run, recorded }: { readonly run: Run; readonly recorded: boolean }): ReactElement {
  const outcome = useOutcome(recordedStore, run.plan);
  return (
    <Section
      title="3. Record what you sent"
      hint={`The tickets go on ${PENDING_SHEET}, so no later run asks for them again. Once they are due, the Book tab asks whether they settled.`}
    >
      <Action appearance={run.instructed && !recorded ? "primary" : undefined} run={record}>
        {`Record ${countOf(run.view.movements.length, "ticket")}`}
      </Action>
      <StepProblems problems={outcome?.problems} refusal="Nothing was recorded." />
      {outcome?.mayForce && (
        <>
          <Hint>If these tickets have been sent, record them all the same. If not, optimize again.</Hint>
          <Action run={() => record(true)}>Record anyway</Action>
        </>
      )}
    </Section>
  );
}
