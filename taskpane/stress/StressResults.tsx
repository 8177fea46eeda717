import { type ReactElement, useMemo, useState } from "react";
import type { BookView } from "../../src/hosts/worker/engine-views";
import { formatMoney } from "../../src/tables/wording";
import { useInExcel } from "../host/host";
import { useBusy } from "../state/activity";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { formatCompact } from "../ui/format";
import { Hint, TextLink } from "../ui/layout";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";
import { Warnings } from "../ui/Warnings";
import { ScenarioDetail } from "./ScenarioDetail";
import { fingerprintOf, type Stress, writeStress } from "./state";

const STARTS = { today: "From what is posted and pending today.", plan: "After the plan has settled." };

export function StressResults({
  stress,
  view,
}: {
  readonly stress: Stress;
  readonly view: BookView | null;
}): ReactElement {
  const [inExcel, busy] = [useInExcel(), useBusy()];
  const [picked, setPicked] = useState<{ readonly scenario: string } | null>(null);
  const fingerprint = useMemo(() => view && fingerprintOf(view), [view]);
  const { status, headline, scenarios, currency, start, callsBefore, notes, problems } = stress.report;
  const tightest = scenarios.reduce((least, each) => (each.headroom < least.headroom ? each : least));
  const shown = scenarios.find(({ scenario }) => scenario === picked?.scenario) ?? tightest;
  const index = scenarios.indexOf(shown);
  const open =
    callsBefore > 0 ? ` The calls include ${formatMoney(callsBefore)} ${currency} that is open already.` : "";
  const changed = fingerprint === stress.fingerprint ? [] : ["The book has changed since this test. Run it again."];
  return (
    <>
      <Section title="What the scenarios call for" hint={STARTS[start] + open} reveal={stress.test}>
        <Warnings warnings={[...changed, ...problems.map(({ message }) => message)]} />
        {/* While the test runs, its report is one that stopped early. */}
        {!(busy && status === "stopped") && (
          <Message intent={status === "certified" ? "success" : "warning"}>{headline}</Message>
        )}
        <FigureTable
          label="Scenarios"
          headers={["Scenario", `Calls (${currency})`, "Short", "Headroom"]}
          strong={index}
          rows={scenarios.map(({ scenario, calls, shortfall, headroomText }) => [
            <TextLink key="name" onClick={() => setPicked({ scenario })}>
              {scenario}
            </TextLink>,
            formatCompact(calls),
            formatCompact(shortfall),
            headroomText,
          ])}
        />
        {scenarios.length > 1 && <Hint>Pick a scenario to see it below.</Hint>}
        <Fold title="How to read the figures">
          <Sentences sentences={notes} />
        </Fold>
        <Action appearance="primary" run={() => writeStress(stress)}>
          {inExcel ? "Write the stress test" : "Download the stress test"}
        </Action>
      </Section>
      <ScenarioDetail report={shown} view={stress.views[index]} currency={currency} reveal={picked} />
    </>
  );
}
