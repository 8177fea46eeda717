import type { ReadyScenarios } from "../analysis/stress/ready";
import { SCENARIOS } from "../reading/columns/liquidity";
import type { OutputSheet, OutputTable } from "../tables/layout";
import { formatMoney } from "../tables/wording";
import { WARNING_MARK } from "./geometry";
import { blankSheet } from "./new-book/template";
import type { ScenarioReport, StressReport, StressStatus } from "./stress-types";
import { type Column, resultSheet, tableOf } from "./table";

const STATUS_LABELS: Readonly<Record<StressStatus, string>> = {
  certified: "Certified",
  shortfall: "Shortfall",
  infeasible: "No plan",
};

/** Excel has room for only so many charts before a sheet is slow to open. */
const MOST_CHARTS = 20;
const MOST_WARNINGS = 10;

type OfScenario<T> = T & { readonly scenario: string };

const SCENARIO: Column<{ readonly scenario: string }> = ["Scenario", "text", (row) => row.scenario];

const rowsOf = <T>(
  scenarios: readonly ScenarioReport[],
  items: (of: ScenarioReport) => readonly T[],
): OfScenario<T>[] =>
  scenarios.flatMap((report) => items(report).map((item) => ({ ...item, scenario: report.scenario })));

export const scenariosTable = (scenarios: readonly ScenarioReport[]): OutputTable =>
  tableOf("Stress results", scenarios, [
    SCENARIO,
    ["Status", "text", (row) => STATUS_LABELS[row.status]],
    ["Calls", "money", (row) => row.calls],
    ["Must Be Cash", "money", (row) => row.cash],
    ["Free Cash", "money", (row) => row.freeCash],
    ["Shortfall", "money", (row) => row.shortfall],
    ["Headroom Multiple", "number", (row) => (row.curve.length > 0 ? row.headroom : null)],
    ["Headroom", "text", (row) => row.headroomText],
  ]);

function summarySheet(report: StressReport): OutputSheet {
  const { scenarios, headline, valuationDate, currency, callsBefore, notes, problems } = report;
  const warnings = problems.filter(({ severity }) => severity === "warning").map(({ message }) => message);
  const more = warnings.length > MOST_WARNINGS ? ["The book has further warnings, which its check lists."] : [];
  const table = scenariosTable(scenarios);
  const words = tableOf("", scenarios, [
    ["Runs Out First", "text", (row) => row.runsOutFirst],
    ["In Words", "text", (row) => row.headline],
  ]);
  return resultSheet(
    "Stress",
    [
      headline,
      `Valuation date ${valuationDate}. With no shock the calls are ${formatMoney(callsBefore)} ${currency}.`,
      ...[...warnings.slice(0, MOST_WARNINGS), ...more].map((warning) => WARNING_MARK + warning),
      ...notes,
    ],
    [
      {
        ...table,
        columns: [...table.columns, ...words.columns],
        rows: table.rows.map((row, index) => [...row, ...words.rows[index]]),
      },
      tableOf(
        "Reserves under stress",
        rowsOf(scenarios, ({ reserves }) => reserves),
        [
          SCENARIO,
          ["Reserve", "text", (row) => row.reserve],
          ["Minimum", "money", (row) => row.minimum],
          ["Left Free", "money", (row) => row.value],
        ],
      ),
      tableOf(
        "Shocks applied",
        rowsOf(scenarios, ({ shocks }) => shocks),
        [
          SCENARIO,
          ["Shock", "text", (row) => row.shock],
          ["Size", "text", (row) => row.size],
          ["Group By", "text", (row) => row.groupBy],
          ["Value", "text", (row) => row.value],
        ],
      ),
    ],
  );
}

const callsSheet = ({ scenarios, currency }: StressReport): OutputSheet =>
  resultSheet(
    "Stress Calls",
    [`Amounts are in ${currency}, at each scenario's own prices and rates.`],
    [
      tableOf(
        "Calls under stress",
        rowsOf(scenarios, ({ accounts }) => accounts),
        [
          SCENARIO,
          ["Agreement", "text", (row) => row.agreement],
          ["Side", "text", (row) => row.side],
          ["Required", "money", (row) => row.required],
          ["Held", "money", (row) => row.held],
          ["Target", "money", (row) => row.target],
          ["Call", "money", (row) => row.call],
          ["Shortfall", "money", (row) => row.shortfall],
          ["Note", "text", (row) => row.note],
        ],
      ),
    ],
  );

function curveTable({ scenario, curve, headroom }: ScenarioReport, index: number): OutputTable {
  const table = tableOf(`${index + 1}. ${scenario}`, curve, [
    ["Multiple", "number", (point) => point.multiple],
    ["Calls", "money", (point) => point.calls],
    ["Deliverable", "money", (point) => point.deliverable],
    ["Point", "text", (point) => (point.multiple === headroom && headroom > 0 ? "Headroom" : null)],
  ]);
  const chart = { type: "line", title: scenario, category: 0, series: [1, 2] } as const;
  return index < MOST_CHARTS ? { ...table, charts: [chart] } : table;
}

export function stressSheets(report: StressReport): OutputSheet[] {
  const curves = report.scenarios.filter(({ curve }) => curve.length > 0).map(curveTable);
  const note =
    "The calls and what can be delivered, at multiples of each scenario's sizes. They cross at the headroom.";
  return [
    summarySheet(report),
    callsSheet(report),
    ...(curves.length ? [resultSheet("Stress Curves", [note], curves)] : []),
  ];
}

/** An input sheet, for the user to keep and edit. */
export function readyScenariosSheet({ sheet, rows }: ReadyScenarios): OutputSheet {
  const blank = blankSheet(SCENARIOS);
  return { ...blank, name: sheet, tables: [{ ...blank.tables[0], rows }] };
}
