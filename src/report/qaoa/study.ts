import { COST_PARTS, COST_TERMS, costOfPart } from "../../rules/terms";
import type { Rejection } from "../../qaoa/record";
import {
  type AblationRow,
  type DistributionBin,
  type Figure,
  FIGURES,
  METHOD_LABELS,
  type MethodRow,
  type NamedLine,
  SAMPLING_METHODS,
  type StudyResult,
  type StudyRow,
  type SweepPoint,
} from "../../analysis/study/result";
import type { ColumnFormat, OutputChart, OutputSheet, OutputTable } from "../../tables/layout";
import { countOf } from "../../tables/wording";
import { WARNING_MARK } from "../geometry";
import { REJECTION_COLUMNS } from "./hamiltonian";
import { type Column, resultSheet, sideBySide, tableOf, yesNo } from "../table";

const FIGURE_COLUMNS: Readonly<Record<Figure, readonly [header: string, format: ColumnFormat]>> = {
  cost: ["Cost", "money"],
  gap: ["Gap", "percent"],
  feasibleRate: ["Feasible", "percent"],
  acceptanceRate: ["Accepted", "percent"],
  unchangedRate: ["Unchanged", "percent"],
  improvedRate: ["Cheaper", "percent"],
  changedFeasibleRate: ["Feasible of Changed", "percent"],
  changedAcceptanceRate: ["Accepted of Changed", "percent"],
  optimumFoundRate: ["Local Optimum Found", "percent"],
  optimumRate: ["Optimum Rate", "percent"],
  shotsToOptimum: ["Shots to Optimum", "integer"],
  bestEnergy: ["Best Energy", "money"],
  cvarEnergy: ["CVaR Energy", "money"],
  exactEnergy: ["Exact Minimum", "money"],
  approximationRatio: ["Approximation Ratio", "number"],
  distinctAccepted: ["Distinct Accepted", "number"],
  meanHammingDistance: ["Mean Hamming Distance", "number"],
  shotEfficiency: ["Improvements per 1,000 Shots", "number"],
  leakage: ["Leakage", "percent"],
  residual: ["Residual", "percent"],
  circuitDepth: ["Circuit Depth", "integer"],
  twoQubitGates: ["Two-Qubit Gates", "integer"],
  evaluations: ["Evaluations", "integer"],
  costEvaluations: ["Cost Evaluations", "integer"],
};

export const LINE_COLUMNS: readonly Column<NamedLine>[] = [
  ["Agreement", "text", ({ agreement }) => agreement],
  ["Side", "text", ({ side }) => side],
  ["Asset ID", "text", ({ assetId }) => assetId],
  ["Custodian", "text", ({ custodian }) => custodian],
  ["Before", "quantity", ({ before }) => before],
  ["After", "quantity", ({ after }) => after],
];

/** Means and spreads of counts are shown no finer than they mean anything. */
function rounded(value: number | null, format: ColumnFormat): number | null {
  return value === null || format === "percent" || format === "money"
    ? value
    : Number(value.toFixed(format === "integer" ? 0 : 3));
}

function columnOf(figure: Figure, of: (row: StudyRow) => number | null = (row) => row[figure]): Column<StudyRow> {
  const [header, format] = FIGURE_COLUMNS[figure];
  return [header, format, (row) => rounded(of(row), format)];
}

const columnsOf = (...figures: Figure[]): Column<StudyRow>[] => figures.map((figure) => columnOf(figure));
const spreadColumns = FIGURES.map((figure) => columnOf(figure, ({ spread }) => spread[figure]));
const HEADLINE: readonly Column<StudyRow>[] = [
  ...columnsOf("gap"),
  ["Gap Spread", "percent", ({ spread }) => spread.gap],
  ...columnsOf(
    "feasibleRate",
    "acceptanceRate",
    "unchangedRate",
    "improvedRate",
    "changedFeasibleRate",
    "circuitDepth",
    "twoQubitGates",
  ),
];

const OPTIMUM: readonly Column<StudyRow>[] = [
  columnOf("optimumRate"),
  ["Optimum Rate Spread", "percent", ({ spread }) => spread.optimumRate],
  columnOf("shotsToOptimum"),
];

/** Series are named by their headers, and the categories are the first column unless named. */
function charted(
  table: OutputTable,
  ...charts: [OutputChart["type"], title: string, series: string[], category?: string][]
): OutputTable {
  const at = (header: string): number => table.columns.findIndex((column) => column.header === header);
  return {
    ...table,
    charts: charts.map(([type, title, series, category]) => ({
      type,
      title,
      category: category ? at(category) : 0,
      series: series.map(at),
    })),
  };
}

const samplersOf = ({ methods }: StudyResult): (MethodRow & { label: string })[] =>
  methods
    .filter(({ method }) => SAMPLING_METHODS.some((sampler) => sampler === method))
    .map((row) => ({ ...row, label: METHOD_LABELS[row.method] }));

export function methodsTable({ methods }: StudyResult): OutputTable {
  const table = tableOf<MethodRow>("Method comparison", methods, [
    ["Method", "text", ({ method }) => METHOD_LABELS[method]],
    ["Certified", "text", ({ certified }) => yesNo(certified)],
    ...columnsOf("cost"),
    ...HEADLINE,
    ...OPTIMUM,
    ["N", "integer", ({ n }) => n],
  ]);
  return charted(
    table,
    ["column", "Gap to HiGHS", ["Gap"]],
    ["column", "Shares of shots", ["Feasible", "Accepted", "Unchanged"]],
  );
}

const settingOf = ({ n, k }: AblationRow): string => `N ${n}, K ${k}`;

export function ablationTable({ ablation }: StudyResult): OutputTable {
  const table = tableOf<AblationRow>("N × K ablation", ablation, [
    ["Setting", "text", settingOf],
    ...HEADLINE,
    ["Gap with Charges", "percent", ({ resourceScore }) => resourceScore],
    ["Chosen", "text", ({ chosen }) => (chosen ? "Yes" : null)],
    ...OPTIMUM,
  ]);
  return charted(
    table,
    ["column", "Gap to HiGHS by N and K", ["Gap"]],
    ["column", "Two-qubit gates by N and K", ["Two-Qubit Gates"]],
  );
}

const weightsOf = ({ term, factor }: SweepPoint): string =>
  term ? `${COST_TERMS.find(({ key }) => key === term)!.label} × ${factor}` : "The book's own";

export function sweepTable({ sweep }: StudyResult, title = "Sweep of weights"): OutputTable {
  return tableOf(title, sweep, [
    ["Weights", "text", weightsOf],
    ...COST_PARTS.map(({ key, label }): Column<SweepPoint> => [label, "money", ({ cost }) => costOfPart(cost, key)]),
    ["Total", "money", ({ cost }) => cost.total],
    ["Tickets", "integer", ({ tickets }) => tickets],
    ["Pareto", "text", ({ pareto }) => yesNo(pareto)],
  ]);
}

export function studyNotes({ findings, options, neighbourhoods, currency, stopped, start }: StudyResult): string[] {
  const design = `Means over ${countOf(options.seeds, "seed")}, each of ${countOf(neighbourhoods, "neighbourhood")} with ${countOf(options.shots, "shot")}. A spread is a standard deviation over the seeds. Money is in ${currency}.`;
  return [
    ...(stopped
      ? [`${WARNING_MARK}The study was stopped early, so some rows are missing or rest on fewer seeds.`]
      : []),
    ...findings,
    ...(start ? [design] : []),
  ];
}

function metricsSheet(study: StudyResult): OutputSheet {
  const samplers = samplersOf(study);
  const labels = samplers.map(({ label }) => label);
  const distribution = tableOf("Shots in the first neighbourhood", study.distribution, [
    ["Outcome", "text", ({ label }) => label],
    ...samplers.map(({ method, label }): Column<DistributionBin> => [
      label,
      "percent",
      ({ shares }) => shares[method as keyof typeof shares],
    ]),
  ]);
  const rejections = samplers.flatMap(({ label, rejections: own }) =>
    own.map((rejection) => ({ label, ...rejection })),
  );
  return resultSheet(
    "Study Metrics",
    [
      "Energies are changes of cost from a neighbourhood's start. All but cost and gap are means over the neighbourhoods.",
      "Optimum Rate is over neighbourhoods around the start, which every sampler meets. Local Optimum Found is over each sampler's own walk.",
      "Evaluations are runs of the circuit to tune its angles. Cost Evaluations are of the true cost.",
    ],
    [
      charted(distribution, ["column", "Sampled distribution", labels]),
      sideBySide("Means over seeds", samplers, columnsOf(...FIGURES)),
      sideBySide("Spreads over seeds", samplers, spreadColumns),
      tableOf<Rejection & { label: string }>("Rejected samples", rejections, [
        ["Method", "text", ({ label }) => label],
        ...REJECTION_COLUMNS,
      ]),
    ],
  );
}

function ablationSheet(study: StudyResult): OutputSheet {
  const { evaluationCharge, gateCharge } = study.options;
  const settings = study.ablation.map((row) => ({ ...row, label: settingOf(row) }));
  return resultSheet(
    "Study Ablation",
    [
      `The chosen setting has the lowest gap + ${evaluationCharge} × thousands of evaluations + ${gateCharge} × thousands of two-qubit gates.`,
    ],
    [
      ablationTable(study),
      tableOf<StudyResult["warmStarts"][number]>("Warm starts", study.warmStarts, [
        ["Warm Start", "text", ({ warmStart }) => warmStart],
        ...HEADLINE,
        ...OPTIMUM,
      ]),
      sideBySide("Means over seeds", settings, columnsOf(...FIGURES)),
      sideBySide("Spreads over seeds", settings, spreadColumns),
    ],
  );
}

function sweepSheet(study: StudyResult): OutputSheet {
  const frontier = study.sweep.filter(({ pareto }) => pareto);
  const lines = frontier.flatMap((point) =>
    point.allocation.filter(({ before, after }) => before !== after).map((line) => ({ point, ...line })),
  );
  const [carry, oneOff, notional] = COST_PARTS.map(({ label }) => label);
  return resultSheet(
    "Study Sweep",
    [
      "Each allocation was found with one weight scaled, then certified and costed at the book's own weights.",
      "The frontier holds those that no other one found beats in carry, one-off costs and penalties together.",
    ],
    [
      charted(sweepTable({ ...study, sweep: frontier }, "Pareto frontier"), [
        "scatter",
        "Other costs against carry",
        [oneOff, notional],
        carry,
      ]),
      sweepTable({ ...study, sweep: study.sweep.filter(({ pareto }) => !pareto) }, "Beaten by the frontier"),
      tableOf<(typeof lines)[number]>("Movements of the frontier", lines, [
        ["Weights", "text", ({ point }) => weightsOf(point)],
        ...LINE_COLUMNS,
      ]),
    ],
  );
}

export function studySheets(study: StudyResult): OutputSheet[] {
  const overview = resultSheet("Study", studyNotes(study), [methodsTable(study)]);
  return study.start ? [overview, metricsSheet(study), ablationSheet(study), sweepSheet(study)] : [overview];
}

/** `objective`, `lowerBound` and `gap` are those of the HiGHS reference, as in the output of a run. */
export function studyJson({
  reference,
  ...study
}: StudyResult): Omit<StudyResult, "reference"> & StudyResult["reference"] {
  return { ...study, ...reference };
}
