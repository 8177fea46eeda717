/** The only file that imports the charts library, which is nearly as large as the rest of the pane. */
import {
  GroupedVerticalBarChart,
  LineChart,
  ResponsiveContainer,
  VerticalStackedBarChart,
} from "@fluentui/react-charts";
import type { ReactElement } from "react";
import type { ChartSpec } from "./spec";

// The library's own legend takes more of a narrow pane than the chart.
const AXES = { hideLegend: true, roundedTicks: true, margins: { left: 52, right: 8, top: 12 }, culture: "en-US" };
const MOST_TICKS = 7;

function wholeTicks(values: readonly number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const power = 10 ** Math.max(0, Math.floor(Math.log10((most - least) / MOST_TICKS)));
  const step = [1, 2, 5, 10].map((unit) => unit * power).find((size) => (most - least) / size < MOST_TICKS)!;
  const first = Math.ceil(least / step) * step;
  return Array.from({ length: Math.floor((most - first) / step) + 1 }, (_, index) => first + index * step);
}

function draw(spec: ChartSpec, colors: readonly string[]): ReactElement<object> {
  const { title, format, tick } = spec;
  if (spec.kind === "lines") {
    const all = spec.series.flatMap(({ points }) => points);
    const lineChartData = spec.series.map(({ name, points }, index) => ({
      legend: name,
      color: colors[index],
      lineOptions: { strokeWidth: 2, mode: "lines+markers" as const },
      data: points.map(({ x, y, label, onPick }) => ({
        x,
        y,
        markerSize: onPick ? 7 : 4,
        xAxisCalloutData: label,
        yAxisCalloutData: format(y),
        onDataPointClick: onPick,
      })),
    }));
    return (
      <LineChart
        {...AXES}
        data={{ chartTitle: title, lineChartData }}
        tickValues={wholeTicks(all.map(({ x }) => x))}
        yMinValue={Math.min(0, ...all.map(({ y }) => y))}
        xAxisTitle={spec.xTitle}
        yAxisTickFormat={tick}
      />
    );
  }
  const cellsOf = (row: number): { key: string; legend: string; data: number }[] =>
    spec.series.map(({ name, values }, index) => ({
      key: name,
      legend: name,
      data: values[row],
      color: colors[index],
      yAxisCalloutData: format(values[row]),
    }));
  const columns = { ...AXES, chartTitle: title, hideLabels: true, yAxisTickFormat: tick, hideTickOverlap: false };
  if (spec.kind === "stacked") {
    const data = spec.categories.map((xAxisPoint, row) => ({ xAxisPoint, chartData: cellsOf(row) }));
    return (
      <VerticalStackedBarChart
        {...columns}
        data={data}
        barWidth="auto"
        maxBarWidth={72}
        xAxisInnerPadding={0.4}
        wrapXAxisLables
        isCalloutForStack
      />
    );
  }
  const data = spec.categories.map((name, row) => ({ name, series: cellsOf(row) }));
  return <GroupedVerticalBarChart {...columns} data={data} barWidth="auto" maxBarWidth={32} xAxisInnerPadding={0.3} />;
}

export default function Drawing({ spec, colors }: { spec: ChartSpec; colors: readonly string[] }): ReactElement {
  return <ResponsiveContainer height={spec.height}>{draw(spec, colors)}</ResponsiveContainer>;
}
