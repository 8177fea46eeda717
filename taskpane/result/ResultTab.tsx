import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useBookView } from "../state/book";
import { optimize, runStore } from "../state/run";
import { useStore } from "../state/store";
import { tabStore } from "../state/tab";
import { Action } from "../ui/Action";
import { Section } from "../ui/Section";
import { CostSection } from "./CostSection";
import { CoverageSection } from "./CoverageSection";
import { PlansSection } from "./PlansSection";
import { SavingSection } from "./SavingSection";
import { ShortfallSection } from "./ShortfallSection";
import { StagesSection } from "./StagesSection";
import { Verdict } from "./Verdict";

function NoResult(): ReactElement {
  return (
    <Section title="No result yet" hint="The saving, the tickets and the certificate appear here after a run.">
      {useBookView() ? (
        <Action appearance="primary" run={optimize}>
          Optimize
        </Action>
      ) : (
        <Button onClick={() => tabStore.set("book")}>Start with the book</Button>
      )}
    </Section>
  );
}

export function ResultTab(): ReactElement {
  const run = useStore(runStore);
  if (!run) return <NoResult />;
  const { result, view } = run;
  const isPlan = result.status !== "infeasible" || run.plan !== result.best;
  return (
    <>
      <Verdict run={run} />
      <ShortfallSection view={view} />
      {isPlan && <SavingSection kpis={view.kpis} />}
      <PlansSection run={run} />
      {isPlan && <CostSection kpis={view.kpis} />}
      {isPlan && <CoverageSection view={view} />}
      <StagesSection result={result} />
    </>
  );
}
