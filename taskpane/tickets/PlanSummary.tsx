import type { ReactElement } from "react";
import { countOf, formatMoney, formatQuantity } from "../../src/tables/wording";
import { CheaperPlan } from "../result/CheaperPlan";
import { RunStanding } from "../result/RunStanding";
import { headingOf, warningsOf } from "../result/Verdict";
import { overrideCostOf } from "../state/override-cost";
import { priceOverrides } from "../state/push-back";
import { isRecommended, type Run } from "../state/run";
import { showTickets, tabStore } from "../state/tab";
import { Action } from "../ui/Action";
import { Figures } from "../ui/Figures";
import { Hint, Prose, TextLink } from "../ui/layout";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { Warnings } from "../ui/Warnings";

function OverrideCost({ run }: { readonly run: Run }): ReactElement | null {
  const { result, plan, baseline, provisional } = run;
  if (!plan.certificate.certified || !result.book.overrides?.length) return null;
  return (
    <Prose>
      {overrideCostOf(run)}{" "}
      {!provisional && (!baseline || baseline.hadOverrides) && (
        <TextLink onClick={() => void priceOverrides()}>What do all the overrides cost?</TextLink>
      )}
    </Prose>
  );
}

export function PlanSummary({ run, recorded }: { readonly run: Run; readonly recorded: boolean }): ReactElement {
  const { kpis, movements } = run.view;
  const { title, icon, detail } = headingOf(run);
  const seeResult = <TextLink onClick={() => tabStore.set("result")}>See the result</TextLink>;
  if (!isRecommended(run))
    return (
      <Section title={title} icon={icon}>
        <Prose>There is nothing to instruct. {seeResult}</Prose>
      </Section>
    );
  return (
    <Section title={title} icon={icon}>
      <Figures
        figures={{
          Tickets: formatQuantity(movements.length),
          [`Cost over ${countOf(kpis.horizonDays, "day")}`]: `${formatMoney(kpis.plan.cost.total)} ${kpis.currency}`,
        }}
      />
      <OverrideCost run={run} />
      {!recorded && <CheaperPlan run={run} />}
      {run.provisional && <Hint>This is the first answer, and a cheaper one may follow in a few seconds.</Hint>}
      {!kpis.plan.certified && (
        <Message intent="warning">
          {detail} {seeResult}
        </Message>
      )}
      <Warnings warnings={warningsOf(run)} />
      <RunStanding run={run} />
      {movements.length === 0 ? (
        <Prose>Nothing is to be moved.</Prose>
      ) : (
        <Action appearance={recorded ? undefined : "primary"} run={() => showTickets("send")}>
          Instruct and record
        </Action>
      )}
    </Section>
  );
}
