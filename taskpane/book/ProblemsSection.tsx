import type { ReactElement } from "react";
import type { Problem } from "../../src/tables/problem";
import { countOf, formatQuantity } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { showCell } from "../state/book";
import { Fold } from "../ui/Fold";
import { Hint, TextLink } from "../ui/layout";
import { Section } from "../ui/Section";
import { ProblemList } from "./ProblemList";

interface ProblemsSectionProps {
  readonly problems: readonly Problem[];
  readonly onMap: () => void;
}

export function ProblemsSection({ problems: all, onMap }: ProblemsSectionProps): ReactElement | null {
  const inExcel = useInExcel();
  const problems = all.filter(({ question, code }) => !question && code !== "transfer-overdue");
  if (!problems.length) return null;
  const onShow = inExcel ? showCell : undefined;
  const notes = problems.filter(({ severity }) => severity === "info");
  const faults = problems.filter(({ severity }) => severity !== "info");
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const noteFold = notes.length > 0 && (
    <Fold title="Notes" note={formatQuantity(notes.length)}>
      <ProblemList problems={notes} onShow={onShow} />
    </Fold>
  );
  if (!faults.length)
    return (
      <Section title={problems.length < all.length ? "No other problems" : "No problems found"}>{noteFold}</Section>
    );
  const next = inExcel ? "Click one to go to its cell." : "Correct the file, then open it again.";
  return (
    <Section
      title={errors ? `${countOf(errors, "error")} to correct` : `${countOf(faults.length, "warning")} to look at`}
      hint={errors ? `The book can be optimized once it has no errors. ${next}` : "These do not stop a run."}
    >
      <ProblemList problems={faults} onShow={onShow} />
      {noteFold}
      {errors > 0 && (
        <Hint>
          Is a table or column under another name? <TextLink onClick={onMap}>Map it</TextLink>
        </Hint>
      )}
    </Section>
  );
}
