import { Link } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Problem } from "../../src/tables/problem";
import { countOf } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { showCell } from "../state/book";
import { Fold } from "../ui/Fold";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";
import { ProblemList } from "./ProblemList";

interface ProblemsSectionProps {
  readonly problems: readonly Problem[];
  readonly onMap: () => void;
}

export function ProblemsSection({ problems, onMap }: ProblemsSectionProps): ReactElement | null {
  const inExcel = useInExcel();
  if (!problems.length) return null;
  const onShow = inExcel ? showCell : undefined;
  const notes = problems.filter(({ severity }) => severity === "info");
  const faults = problems.filter(({ severity }) => severity !== "info");
  const errors = problems.filter(({ severity }) => severity === "error").length;
  if (!faults.length) {
    return (
      <Section title="No problems found">
        <Fold title={`${countOf(notes.length, "note")} on how it was read`}>
          <ProblemList problems={notes} onShow={onShow} />
        </Fold>
      </Section>
    );
  }
  const next = inExcel ? "Click one to go to its cell." : "Correct the file, then open it again.";
  return (
    <Section
      title={errors ? `${countOf(errors, "error")} to correct` : `${countOf(faults.length, "warning")} to look at`}
      hint={errors ? `The book can be optimized once it has no errors. ${next}` : "These do not stop a run."}
    >
      <ProblemList problems={faults} onShow={onShow} />
      {notes.length > 0 && (
        <Fold title={`${countOf(notes.length, "note")} on how it was read`}>
          <ProblemList problems={notes} onShow={onShow} />
        </Fold>
      )}
      {errors > 0 && (
        <Hint>
          Is a table or column under another name?{" "}
          <Link inline onClick={onMap} style={{ font: "inherit" }}>
            Map it
          </Link>
        </Hint>
      )}
    </Section>
  );
}
