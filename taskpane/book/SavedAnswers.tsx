import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Mapping } from "../../src/reading/mapping";
import { answersIn, withoutAnswer } from "../../src/reading/mapping-entries";
import { entryKey } from "../../src/tables/question";
import { Hint, Spread } from "../ui/layout";
import { Section } from "../ui/Section";

interface SavedAnswersProps {
  readonly mapping: Mapping;
  readonly onChange: (mapping: Mapping) => void;
}

export function SavedAnswers({ mapping, onChange }: SavedAnswersProps): ReactElement | null {
  const answers = answersIn(mapping);
  if (!answers.length) return null;
  return (
    <Section title="Your answers" hint="Forget one to be asked again.">
      {answers.map((answer) => {
        const about = [answer.table, answer.column, answer.property].filter(Boolean).join(" · ");
        return (
          <Spread key={entryKey(answer)}>
            <Hint>
              {about}: <b>{answer.value}</b>
            </Hint>
            <Button
              size="small"
              aria-label={`Forget ${about}`}
              onClick={() => onChange(withoutAnswer(mapping, answer))}
            >
              Forget
            </Button>
          </Spread>
        );
      })}
    </Section>
  );
}
