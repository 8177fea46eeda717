import type { ReactElement } from "react";
import type { ScenarioView } from "../../src/hosts/worker/engine-stress";
import type { ScenarioReport } from "../../src/report/stress-types";
import { formatMoney, formatQuantity } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { Action } from "../ui/Action";
import { Figures } from "../ui/Figures";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { NONE } from "../ui/format";
import { Hint, Prose, Subheading } from "../ui/layout";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";
import { HeadroomChart } from "./HeadroomChart";
import { writeScenarioPlan } from "./state";

interface ScenarioDetailProps {
  readonly report: ScenarioReport;
  readonly view: ScenarioView;
  readonly currency: string;
  readonly reveal: object | null;
}

export function ScenarioDetail({ report, view, currency, reveal }: ScenarioDetailProps): ReactElement {
  const inExcel = useInExcel();
  const { scenario, status, headline, calls, cash, freeCash, headroomText, runsOutFirst, accounts, reserves } = report;
  const called = accounts.filter(({ call }) => call > 0).sort((a, b) => b.call - a.call);
  const short = accounts.filter(({ shortfall }) => shortfall > 0).sort((a, b) => b.shortfall - a.shortfall);
  return (
    <Section title={scenario} hint={`Amounts in ${currency}, at the scenario's prices and rates.`} reveal={reveal}>
      <Figures
        figures={{
          Headroom: headroomText,
          Calls: formatMoney(calls),
          "Must be cash": cash === null ? NONE : formatMoney(cash),
          "Free cash": formatMoney(freeCash),
        }}
      />
      <Prose>{headline}</Prose>
      {short.length > 0 && status === "shortfall" && (
        <div>
          <Subheading>Who would be short, and why</Subheading>
          <Sentences
            sentences={short.map(
              ({ agreement, side, shortfall, note }) => `${agreement} ${side}, by ${formatMoney(shortfall)}. ${note}`,
            )}
          />
        </div>
      )}
      {runsOutFirst && (
        <div>
          <Subheading>Runs out first</Subheading>
          <Prose>{runsOutFirst}</Prose>
        </div>
      )}
      <HeadroomChart report={report} bps={view.bps} />
      <div>
        {called.length > 0 && (
          <Fold title="Calls by account" note={formatQuantity(called.length)}>
            <FigureTable
              label="Calls by account"
              headers={["Account", "Call"]}
              rows={called.map(({ agreement, side, call }) => [`${agreement} ${side}`, formatMoney(call)])}
            />
          </Fold>
        )}
        {reserves.length > 0 && (
          <Fold title="Reserves afterwards" note={formatQuantity(reserves.length)}>
            <FigureTable
              label="Reserves afterwards"
              headers={["Reserve", "Minimum", "Left free"]}
              rows={reserves.map(({ reserve, minimum, value }) => [reserve, formatMoney(minimum), formatMoney(value)])}
            />
          </Fold>
        )}
      </div>
      {status !== "infeasible" && (
        <>
          <Action run={() => writeScenarioPlan(view)}>{inExcel ? "Write its plan" : "Download its plan"}</Action>
          <Hint>The plan is marked as a scenario, and cannot be instructed or recorded.</Hint>
        </>
      )}
    </Section>
  );
}
