import type { ReactElement } from "react";
import type { Problem } from "../../src/tables/problem";
import { ProblemList } from "../book/ProblemList";
import { useInExcel } from "../host/host";
import { showCell } from "../state/book";
import { Message } from "../ui/Message";

interface StepProblemsProps {
  readonly problems?: readonly Problem[];
  /** What an error has prevented. */
  readonly refusal: string;
}

export function StepProblems({ problems = [], refusal }: StepProblemsProps): ReactElement | null {
  const inExcel = useInExcel();
  if (!problems.length) return null;
  return (
    <>
      {problems.some(({ severity }) => severity === "error") && <Message intent="error">{refusal}</Message>}
      <div>
        <ProblemList problems={problems} onShow={inExcel ? showCell : undefined} />
      </div>
    </>
  );
}
