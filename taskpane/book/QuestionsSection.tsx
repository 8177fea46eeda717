import { Button, makeStyles, tokens, typographyStyles, useId } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Problem } from "../../src/tables/problem";
import { entryKey, type Question } from "../../src/tables/question";
import { countOf } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { useBusy } from "../state/activity";
import { saveAnswer, showCell } from "../state/book";
import { TextLink } from "../ui/layout";
import { Section } from "../ui/Section";
import { useFirstFew } from "../ui/useFirstFew";

const useStyles = makeStyles({
  card: {
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr)",
    gap: tokens.spacingVerticalS,
    paddingTop: tokens.spacingVerticalM,
    borderTop: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke2}`,
    overflowWrap: "anywhere",
  },
  place: {
    ...typographyStyles.caption1Strong,
    display: "flex",
    flexWrap: "wrap",
    alignItems: "baseline",
    gap: tokens.spacingHorizontalS,
  },
  content: {
    ...typographyStyles.caption1,
    padding: `0 ${tokens.spacingHorizontalSNudge}`,
    border: `${tokens.strokeWidthThin} solid ${tokens.colorNeutralStroke1}`,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  text: { ...typographyStyles.caption1, margin: 0 },
  answer: { flexDirection: "column", alignItems: "start", textAlign: "start" },
  outcome: { ...typographyStyles.caption1, color: tokens.colorNeutralForeground2 },
});

type Asked = Problem & { readonly question: Question };

/** No answer looks like the default: a click without a thought would be the guess that the question is there to avoid. */
function QuestionCard({ table, sheet, cell, question }: Asked): ReactElement {
  const styles = useStyles();
  const [id, busy, inExcel] = [useId("question"), useBusy(), useInExcel()];
  const place = [sheet ?? table, cell].filter(Boolean).join(" · ");
  return (
    <div className={styles.card} role="group" aria-labelledby={id}>
      <div className={styles.place}>
        {inExcel && sheet ? <TextLink onClick={() => showCell(sheet, cell)}>{place}</TextLink> : <span>{place}</span>}
        {question.content && <span className={styles.content}>{question.content}</span>}
      </div>
      <p id={id} className={styles.text}>
        {question.text}
      </p>
      {question.answers.map((answer, index) => (
        <Button key={index} className={styles.answer} disabledFocusable={busy} onClick={() => void saveAnswer(answer)}>
          <span>{answer.label}</span> <span className={styles.outcome}>{answer.outcome}</span>
        </Button>
      ))}
    </div>
  );
}

export function QuestionsSection({ problems }: { readonly problems: readonly Problem[] }): ReactElement | null {
  const asked = problems.filter((problem): problem is Asked => problem.question !== undefined);
  const [shown, more] = useFirstFew(asked, 4);
  if (!asked.length) return null;
  return (
    <Section
      title={`${countOf(asked.length, "question")} to answer`}
      hint="These could change a figure. Your answers are kept in the mapping, and your sheets stay as they are."
    >
      {shown.map((problem) => (
        <QuestionCard key={`${problem.cell} ${entryKey(problem.question.answers[0].entry)}`} {...problem} />
      ))}
      {more}
    </Section>
  );
}
