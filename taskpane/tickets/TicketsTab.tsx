import { Button } from "@fluentui/react-components";
import { ArrowLeft16Regular } from "@fluentui/react-icons/svg/arrow-left";
import type { ReactElement } from "react";
import { OverridesSection } from "../day/OverridesSection";
import { NoResult } from "../result/NoResult";
import { RunStanding } from "../result/RunStanding";
import { bookStore } from "../state/book";
import { isRecommended, isRecorded, type Run, runStore } from "../state/run";
import { useStore } from "../state/store";
import { showTickets, ticketStepStore } from "../state/tab";
import { InstructSection } from "./InstructSection";
import { MovementList } from "./MovementList";
import { NoticesSection } from "./NoticesSection";
import { PlanSummary } from "./PlanSummary";
import { RecordSection } from "./RecordSection";
import { WhyNotSection } from "./WhyNotSection";

function Send({ run, recorded }: { readonly run: Run; readonly recorded: boolean }): ReactElement {
  return (
    <>
      <div>
        <Button appearance="subtle" size="small" icon={<ArrowLeft16Regular />} onClick={() => showTickets("review")}>
          Back to the movements
        </Button>
      </div>
      <RunStanding run={run} />
      <InstructSection run={run} />
      <NoticesSection run={run} />
      <RecordSection run={run} recorded={recorded} />
    </>
  );
}

export function TicketsTab(): ReactElement {
  const [run, step, book] = [useStore(runStore), useStore(ticketStepStore), useStore(bookStore)];
  if (!run) return <NoResult hint="After a run, go through its movements here, then instruct and record them." />;
  const recorded = isRecorded(run, book);
  const hasTickets = isRecommended(run) && run.view.movements.length > 0;
  if (step === "send" && hasTickets) return <Send run={run} recorded={recorded} />;
  return (
    <>
      <PlanSummary run={run} recorded={recorded} />
      {hasTickets && <MovementList run={run} recorded={recorded} />}
      {book.status === "read" && <OverridesSection read={book} />}
      {isRecommended(run) && <WhyNotSection run={run} />}
    </>
  );
}
