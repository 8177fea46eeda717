import type { ReactElement, ReactNode } from "react";
import type { Plan } from "../../src/search/result";
import { countOf, formatMoney } from "../../src/tables/wording";
import { Chart } from "../charts/Chart";
import { useInExcel } from "../host/host";
import { pickPlan, type Run } from "../state/run";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { formatCompact } from "../ui/format";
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
  const { best, alternatives, leastTickets, book } = run.result;
  const frontier = frontierOf(run.result);
  const hasFrontier = frontier.some((plan) => plan !== best);
  if (!hasFrontier && !alternatives.length) return null;

  const cap = book.settings.maxTickets ?? Infinity;
  const rowOf = (plan: Plan): ReactNode[] => {
    const extra = costOf(plan) - costOf(best);
    const name = `${countOf(ticketsOf(plan), "ticket")}${ticketsOf(plan) > cap ? ", over the limit" : ""}`;
    return [
      name,
      plan === best ? "Recommended" : `${extra < 0 ? "" : "+"}${formatMoney(extra)}`,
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
  const headers = ["Plan", "Extra cost", inExcel ? "Write" : "Download"];
  const points = frontier.map((plan) => ({
    x: ticketsOf(plan),
    y: costOf(plan) - costOf(best),
    label: countOf(ticketsOf(plan), "ticket"),
    onPick: () => void pickPlan(plan),
  }));
  return (
    <Section
      title="Other plans"
      hint={`Each is certified. Pick one to ${inExcel ? "write it to new sheets" : "download it"}.`}
    >
      {hasFrontier && (
        <>
          <Subheading>Extra cost against tickets</Subheading>
          {points.length > 1 && (
            <Chart
              kind="lines"
              title="Extra cost against tickets"
              height={190}
              xTitle="Tickets"
              series={[{ name: "Extra cost", points }]}
              format={formatMoney}
              tick={formatCompact}
            />
          )}
          <FigureTable label="Plans by tickets" headers={headers} rows={frontier.map(rowOf)} />
          {leastTickets !== null && (
            <Hint>The fewest found to meet every call: {countOf(leastTickets, "ticket")}.</Hint>
          )}
        </>
      )}
      {alternatives.length > 0 && (
        <>
          <Subheading>Close alternatives</Subheading>
          <FigureTable
            label="Alternatives"
            headers={headers}
            rows={[...(hasFrontier ? [] : [best]), ...alternatives].map(rowOf)}
          />
        </>
      )}
    </Section>
  );
}
