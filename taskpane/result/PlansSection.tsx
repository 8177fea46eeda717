import type { ReactElement, ReactNode } from "react";
import type { Plan } from "../../src/search/result";
import { countOf, formatMoney } from "../../src/tables/wording";
import { Chart } from "../charts/Chart";
import { useInExcel } from "../host/host";
import { pickPlan } from "../state/optimize";
import type { Run } from "../state/run";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { formatCompact, formatShare } from "../ui/format";
import { Hint, Subheading } from "../ui/layout";
import { Section } from "../ui/Section";

const costOf = (plan: Plan): number => plan.assessment.cost.total;
const ticketsOf = (plan: Plan): number => plan.assessment.tickets;

/** The frontier with the recommended plan in its place on it. */
function frontierOf({ best, frontier, status }: Run["result"]): Plan[] {
  if (status !== "certified") return [...frontier];
  const others = frontier.filter((plan) => ticketsOf(plan) !== ticketsOf(best));
  return [...others, best].sort((a, b) => ticketsOf(a) - ticketsOf(b));
}

export function PlansSection({ run }: { readonly run: Run }): ReactElement | null {
  const inExcel = useInExcel();
  const { best, alternatives, leastTickets, leastTicketsProven, book } = run.result;
  const frontier = frontierOf(run.result);
  const hasFrontier = frontier.some((plan) => plan !== best);
  if (!hasFrontier && !alternatives.length) return null;

  const cap = book.settings.maxTickets ?? Infinity;
  // A plan that leaves a call open is no yardstick for one that meets it.
  const isComparable = best.certificate.certified;
  const measure = isComparable ? "Extra cost" : "Cost";
  const amountOf = (plan: Plan): number => costOf(plan) - (isComparable ? costOf(best) : 0);
  const gapOf = (plan: Plan): number | null => run.view.frontierGaps.get(ticketsOf(plan)) ?? null;
  const rowOf = (plan: Plan, gap: number | null = null): ReactNode[] => {
    const amount = amountOf(plan);
    const name = `${countOf(ticketsOf(plan), "ticket")}${ticketsOf(plan) > cap ? ", over the limit" : ""}`;
    return [
      <>
        {name}
        {gap !== null && <Hint>Gap {formatShare(gap, 2)}</Hint>}
      </>,
      plan === best ? "Recommended" : `${isComparable && amount >= 0 ? "+" : ""}${formatMoney(amount)}`,
      <Action
        key="pick"
        size="small"
        disabled={plan === run.plan}
        aria-label={`${plan === run.plan ? "Picked" : "Pick"}: ${name} at ${formatMoney(costOf(plan))}`}
        run={() => pickPlan(plan)}
      >
        {plan === run.plan ? "Picked" : "Pick"}
      </Action>,
    ];
  };
  const headers = ["Plan", measure, inExcel ? "Write" : "Download"];
  const points = frontier.map((plan) => ({
    x: ticketsOf(plan),
    y: amountOf(plan),
    label: countOf(ticketsOf(plan), "ticket"),
    onPick: () => void pickPlan(plan),
  }));
  return (
    <Section
      title="Other plans"
      hint={`Each ${isComparable ? "is certified" : "meets every call"}. Pick one to ${inExcel ? "write it to the sheets" : "download it"}.`}
    >
      {hasFrontier && (
        <>
          <Subheading>{measure} against tickets</Subheading>
          {points.length > 1 && (
            <Chart
              kind="lines"
              title={`${measure} against tickets`}
              height={190}
              xTitle="Tickets"
              series={[{ name: measure, points }]}
              format={formatMoney}
              tick={formatCompact}
            />
          )}
          <FigureTable
            label="Plans by tickets"
            headers={headers}
            rows={frontier.map((plan) => rowOf(plan, gapOf(plan)))}
          />
          {leastTickets !== null && (
            <Hint>
              The fewest found to meet every call: {countOf(leastTickets, "ticket")}.
              {leastTicketsProven && " No plan has fewer."}
            </Hint>
          )}
          {frontier.some((plan) => gapOf(plan) !== null) && (
            <Hint>A gap is the most that a plan with no more tickets could save, as a share of the cost.</Hint>
          )}
        </>
      )}
      {alternatives.length > 0 && (
        <>
          <Subheading>Close alternatives</Subheading>
          <FigureTable
            label="Alternatives"
            headers={headers}
            rows={[...(hasFrontier ? [] : [best]), ...alternatives].map((plan) => rowOf(plan))}
          />
        </>
      )}
    </Section>
  );
}
