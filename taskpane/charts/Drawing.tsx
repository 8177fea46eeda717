/** The only file that imports the charts library, which is as large as the rest of the pane. Load it through Chart. */
import {
  GroupedVerticalBarChart,
  LineChart,
  ResponsiveContainer,
  VerticalStackedBarChart,
} from "@fluentui/react-charts";
import type { ReactElement } from "react";
import type { ChartSpec } from "./Chart";

const shared = { enabledLegendsWrapLines: true, yAxisTickCount: 4, culture: "en-US" } as const;

function draw(spec: ChartSpec, colors: readonly string[]): ReactElement<object> {
  const { title, format, tick = format } = spec;
  if (spec.kind === "lines") {
    const lineChartData = spec.lines.map(({ name, points }, index) => ({
      legend: name,
      color: colors[index],
      lineOptions: { strokeWidth: 2, mode: "lines+markers" as const },
      data: points.map(({ x, y, label, onPick }) => ({
        x,
        y,
        markerSize: 9,
        xAxisCalloutData: label,
        yAxisCalloutData: format(y),
        onDataPointClick: onPick,
      })),
    }));
    return (
      <LineChart
        {...shared}
        data={{ chartTitle: title, lineChartData }}
        hideLegend={spec.lines.length === 1}
        xAxisTitle={spec.xTitle}
        yAxisTickFormat={tick}
      />
    );
  }
  const cellsOf = (row: number) =>
    spec.series.map(({ name, values }, index) => ({
      key: name,
      legend: name,
      data: values[row],
      color: colors[index],
      yAxisCalloutData: format(values[row]),
    }));
  const columns = { ...shared, chartTitle: title, hideLabels: true, yAxisTickFormat: tick, hideTickOverlap: false };
  if (spec.kind === "stacked") {
    const data = spec.categories.map((xAxisPoint, row) => ({ xAxisPoint, chartData: cellsOf(row) }));
    return <VerticalStackedBarChart {...columns} data={data} barWidth={40} maxBarWidth={40} wrapXAxisLables />;
  }
  const data = spec.categories.map((name, row) => ({ name, series: cellsOf(row) }));
  return <GroupedVerticalBarChart {...columns} data={data} barWidth="auto" maxBarWidth={20} />;
}

export default function Drawing({ spec, colors }: { spec: ChartSpec; colors: readonly string[] }): ReactElement {
  return <ResponsiveContainer height={spec.height}>{draw(spec, colors)}</ResponsiveContainer>;
}
