import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { DismissCircle24Filled } from "@fluentui/react-icons/svg/dismiss-circle";
import { ShieldCheckmark24Filled } from "@fluentui/react-icons/svg/shield-checkmark";
import { Warning24Filled } from "@fluentui/react-icons/svg/warning";
import type { ReactElement } from "react";
import { countOf, formatMoney, formatQuantity } from "../../src/tables/wording";
import { pickPlan } from "../state/optimize";
import { isPicked, type Run } from "../state/run";
import { Figures } from "../ui/Figures";
import { formatShare, NONE } from "../ui/format";
import { Hint, Prose, TextLink } from "../ui/layout";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { Warnings } from "../ui/Warnings";
import { CheaperPlan } from "./CheaperPlan";
import { Delivery } from "./Delivery";
import { nextTicketsSentence } from "./next-tickets";

const useStyles = makeStyles({
  amount: { ...typographyStyles.title2, margin: 0, fontVariantNumeric: "tabular-nums" },
  currency: { ...typographyStyles.body1, color: tokens.colorNeutralForeground3, whiteSpace: "nowrap" },
});

function Certified({ run }: { readonly run: Run }): ReactElement {
  const styles = useStyles();
  const { plan, currency, horizonDays, gap, lowerBound, methods, saving, optimal } = run.view.kpis;
  // Today's cost is no yardstick while it leaves calls open.
  const [current, greedy] = methods;
  const [saved, against] =
    greedy.certified && !current.certified
      ? [saving.greedy.total, "cheapest to deliver"]
      : [saving.current.total, "today"];
  return (
    <>
      <div>
        <p className={styles.amount}>
          {formatMoney(plan.cost.total)} <span className={styles.currency}>{currency}</span>
        </p>
        <Hint>Total cost over {countOf(horizonDays, "day")}</Hint>
      </div>
      <Figures
        figures={{
          [`${saved < 0 ? "More" : "Less"} than ${against}`]: formatMoney(Math.abs(saved)),
          Tickets: formatQuantity(plan.tickets),
          Gap: gap === null ? NONE : formatShare(gap, 2),
        }}
      />
      <Hint>
        Two separate checks agree that it meets every call and keeps every rule.
        {lowerBound !== null && !optimal && ` No allocation can cost less than ${formatMoney(lowerBound)}.`}
        {run.result.stoppedBy === "time" && !optimal && " More time may narrow the gap."}
      </Hint>
    </>
  );
}

function NextTickets({ run: { result, view } }: { readonly run: Run }): ReactElement | null {
  if (result.status !== "certified" || result.leastTickets === null) return null;
  if (result.book.settings.scope === "Calls Only")
    return <Prose>This plan only meets calls and collects returns. A run with more effort may cost less.</Prose>;
  const points = result.frontier.map(({ assessment }) => ({
    tickets: assessment.tickets,
    cost: assessment.cost.total,
  }));
  return <Prose>{nextTicketsSentence(points, view.kpis.currency, view.kpis.horizonDays)}</Prose>;
}

/** `detail` is the run's headline without the words that it opens with, for which the title stands. */
export function headingOf({ result, view: { kpis } }: Run): { title: string; icon: ReactElement; detail: string } {
  const detail = kpis.headline.replace(/^[^.]*\. /, "");
  if (kpis.plan.certified) {
    const icon = <ShieldCheckmark24Filled color={tokens.colorStatusSuccessForeground1} />;
    return { title: kpis.optimal ? "Certified and optimal" : "Certified", icon, detail };
  }
  if (result.status === "shortfall") {
    const icon = <Warning24Filled color={tokens.colorStatusWarningForeground3} />;
    return { title: kpis.plan.shortfall > 0 ? "Shortfall" : "Reserve not met", icon, detail };
  }
  const icon = <DismissCircle24Filled color={tokens.colorStatusDangerForeground1} />;
  return { title: "No allocation to recommend", icon, detail };
}

export function warningsOf({ view: { kpis, lateCalls } }: Run): string[] {
  return [...kpis.warnings, ...lateCalls];
}

export function Verdict({ run }: { readonly run: Run }): ReactElement {
  const { result, plan, view } = run;
  const { title, icon, detail } = headingOf(run);
  const extra = plan.assessment.cost.total - result.best.assessment.cost.total;
  return (
    <Section title={title} icon={icon} reveal={plan}>
      {view.kpis.plan.certified ? <Certified run={run} /> : <Prose>{detail}</Prose>}
      <NextTickets run={run} />
      <CheaperPlan run={run} />
      {isPicked(run) && (
        <Message intent="info">
          This is a plan that you picked.{" "}
          {result.status === "certified" &&
            `It costs ${formatMoney(Math.abs(extra))} ${extra < 0 ? "less" : "more"} than the recommended one. `}
          <TextLink onClick={() => void pickPlan(result.best)}>Back to the run's own result</TextLink>
        </Message>
      )}
      {result.stoppedBy === "cancel" && !run.provisional && (
        <Message intent="info">You stopped the run. This is the best it had found.</Message>
      )}
      <Warnings warnings={warningsOf(run)} />
      <Delivery run={run} />
    </Section>
  );
}
