import type { ReactElement } from "react";
import type { ScenarioReport } from "../../src/report/stress-types";
import { formatMoney, formatQuantity } from "../../src/tables/wording";
import { Chart } from "../charts/Chart";
import type { ChartSpec } from "../charts/spec";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { formatCompact } from "../ui/format";
import { Subheading } from "../ui/layout";

const TITLE = "Calls against what can be delivered";

type Line = Extract<ChartSpec, { kind: "lines" }>["series"][number];

interface HeadroomChartProps {
  readonly report: ScenarioReport;
  /** The size of a scenario that only moves yields. Without one, the axis is in percent of the scenario's sizes. */
  readonly bps: number | null;
}

export function HeadroomChart({ report, bps }: HeadroomChartProps): ReactElement | null {
  const { curve, headroom, headroomText } = report;
  if (curve.every(({ calls }) => calls === 0)) return null;
  const xOf = (multiple: number): number => multiple * Math.abs(bps || 100);
  const labelOf = (multiple: number): string => `${formatQuantity(xOf(multiple))}${bps ? " bps" : "%"}`;
  const lineOf = (name: string, figure: "calls" | "deliverable", among = curve): Line => ({
    name,
    points: among.map((point) => ({ x: xOf(point.multiple), y: point[figure], label: labelOf(point.multiple) })),
  });
  const crossing = curve.find(({ multiple }) => multiple === headroom && headroom > 0);
  // A line down to the axis, since the two curves would hide a point of its own.
  const drop = crossing && lineOf(`Headroom: ${headroomText}`, "calls", [{ ...crossing, calls: 0 }, crossing]);
  return (
    <div>
      <Subheading>{TITLE}</Subheading>
      <Chart
        kind="lines"
        title={TITLE}
        height={210}
        xTitle={bps ? `${bps > 0 ? "Rise" : "Fall"} in yields (bps)` : "Percent of the scenario's sizes"}
        series={[lineOf("Deliverable", "deliverable"), lineOf("Calls", "calls"), ...(drop ? [drop] : [])]}
        format={formatMoney}
        tick={formatCompact}
      />
      <Fold title="The chart's figures">
        <FigureTable
          label={TITLE}
          headers={["Size", "Calls", "Deliverable"]}
          strong={crossing && curve.indexOf(crossing)}
          rows={curve.map(({ multiple, calls, deliverable }) => [
            labelOf(multiple),
            formatMoney(calls),
            formatMoney(deliverable),
          ])}
        />
      </Fold>
    </div>
  );
}
