import type { ReactElement } from "react";
import { isRecommended, runStore } from "../state/run";
import { useStore } from "../state/store";
import { CostSection } from "./CostSection";
import { CoverageSection } from "./CoverageSection";
import { LeftFreeSection, ReservesSection } from "./LiquiditySection";
import { NoResult } from "./NoResult";
import { PlansSection } from "./PlansSection";
import { SavingSection } from "./SavingSection";
import { ShortfallSection } from "./ShortfallSection";
import { StagesSection } from "./StagesSection";
import { Verdict } from "./Verdict";

export function ResultTab(): ReactElement {
  const run = useStore(runStore);
  if (!run) return <NoResult hint="The saving, the tickets and the certificate appear here after a run." />;
  const { result, view } = run;
  const isPlan = isRecommended(run);
  return (
    <>
      <Verdict run={run} />
      <ShortfallSection view={view} />
      <PlansSection run={run} />
      {isPlan && <ReservesSection kpis={view.kpis} />}
      {isPlan && <SavingSection kpis={view.kpis} />}
      {isPlan && <CostSection kpis={view.kpis} />}
      {isPlan && <CoverageSection view={view} />}
      {isPlan && <LeftFreeSection kpis={view.kpis} />}
      <StagesSection result={result} />
    </>
  );
}
