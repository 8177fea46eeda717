import type { ReactElement } from "react";
import { HALF_CENT } from "../../src/book/money";
import { STOP_REASONS } from "../../src/report/verdict";
import { type RunResult, STAGE_LABELS } from "../../src/search/result";
import { formatMoney } from "../../src/tables/wording";
import { FigureTable } from "../ui/FigureTable";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";

export function StagesSection({ result }: { readonly result: RunResult }): ReactElement | null {
  const { stages, best, stoppedBy, seconds, quantum } = result;
  if (!stages.length) return null;
  const { total } = best.assessment.cost;
  const savings = new Map(stages.map(({ stage, saving }) => [stage, saving]));
  const first = total + stages.reduce((sum, { saving }) => sum + saving, 0);
  if (savings.get(stages[0].stage)! < HALF_CENT) savings.delete(stages[0].stage);
  if (quantum && !savings.has("qaoa")) savings.set("qaoa", 0);
  const rows = [
    [`First plan: ${STAGE_LABELS[stages[0].stage]}`, formatMoney(first)],
    ...[...savings].map(([stage, saving]) => [STAGE_LABELS[stage], formatMoney(-saving)]),
    ["Recommended plan", formatMoney(total)],
  ];
  const foundNothing = savings.get("qaoa")! < HALF_CENT ? [`${STAGE_LABELS.qaoa} found nothing cheaper.`] : [];
  const notes = quantum
    ? [...foundNothing, "The quantum stage is simulated, and no quantum advantage is claimed."]
    : ["The quantum stage, CR-HO-QAOA, did not run."];
  return (
    <Section title="Which stage found what" hint={`${STOP_REASONS[stoppedBy]} after ${seconds.toFixed(1)} s.`}>
      <FigureTable label="Stages" headers={["Stage", "Cost"]} rows={rows} strong={rows.length - 1} />
      <Hint>{notes.join(" ")}</Hint>
    </Section>
  );
}
