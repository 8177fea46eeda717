import { Field, Input, Radio, RadioGroup } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Question } from "../../src/cdm/notes";
import { Subheading } from "../ui/layout";
import { Section } from "../ui/Section";
import { NoteList } from "./NoteList";
import { amountFor, answer, type NeededFigure, type PendingImport, typedFor, typeFigure } from "./state";

const FIGURE_HINTS: Readonly<Record<NeededFigure["figure"], string>> = {
  Exposure: "Positive when we owe.",
  IM: "Before its threshold.",
  IA: "The independent amount, 0 included.",
  RQV: "The value to post under this schedule, in the reporting currency.",
};

function QuestionField({ question }: { readonly question: Question }): ReactElement {
  return (
    <Field label={question.text} required={question.answer === null}>
      <RadioGroup value={question.answer ?? ""} onChange={(_, { value }) => void answer(question, value)}>
        {question.options.map(({ value, label }) => (
          <Radio key={value} value={value} label={label} />
        ))}
      </RadioGroup>
    </Field>
  );
}

function FigureField({
  pending,
  needed,
}: {
  readonly pending: PendingImport;
  readonly needed: NeededFigure;
}): ReactElement {
  return (
    <Field
      label={`Today's ${needed.figure}`}
      hint={`${FIGURE_HINTS[needed.figure]} You can also enter it in the sheet later.`}
      validationMessage={Number.isNaN(amountFor(pending, needed)) ? "Enter an amount such as 1,250,000.50." : undefined}
    >
      <Input
        value={typedFor(pending, needed)}
        inputMode="decimal"
        contentAfter={needed.currency || undefined}
        style={{ minWidth: 0 }}
        onChange={(_, { value }) => typeFigure(needed, value)}
      />
    </Field>
  );
}

export function FileSection({
  pending,
  file,
}: {
  readonly pending: PendingImport;
  readonly file: string;
}): ReactElement {
  const own = <T extends { readonly file: string }>(items: readonly T[]): T[] =>
    items.filter((item) => item.file === file);
  const { questions, figures, notes } = pending.preview;
  const isAnswered = own(questions).every((question) => question.answer !== null);
  return (
    <Section title={file}>
      {own(questions).map((question) => (
        <QuestionField key={question.topic} question={question} />
      ))}
      {own(figures).map((needed) => (
        <FigureField key={needed.figure} pending={pending} needed={needed} />
      ))}
      {isAnswered && (
        <div>
          <Subheading>Import Notes</Subheading>
          <NoteList notes={own(notes)} />
        </div>
      )}
    </Section>
  );
}
