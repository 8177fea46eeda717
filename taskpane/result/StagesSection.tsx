import type { ReactElement } from "react";
import { STOP_REASONS } from "../../src/report/verdict";
import { type RunResult, STAGE_LABELS } from "../../src/search/result";
import { formatMoney } from "../../src/tables/wording";
import { FigureTable } from "../ui/FigureTable";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";

export function StagesSection({ result }: { readonly result: RunResult }): ReactElement | null {
  const { stages, stoppedBy, seconds, quantum } = result;
  if (!stages.length) return null;
  const rows = stages.map(({ stage, cost, saving }, index) => [
    STAGE_LABELS[stage],
    index === 0 ? "First plan" : formatMoney(saving),
    formatMoney(cost),
  ]);
  return (
    <Section title="Which stage found what" hint={`${STOP_REASONS[stoppedBy]} after ${seconds.toFixed(1)} s.`}>
      <FigureTable label="Stages" headers={["Stage", "Saved", "Cost after"]} rows={rows} />
      <Hint>
        {quantum
          ? "CR-HO-QAOA is a quantum method, simulated on this computer. No quantum advantage is claimed."
          : "The quantum stage, CR-HO-QAOA, did not run."}
      </Hint>
    </Section>
  );
}
