import type { ReactElement } from "react";
import { COST_TERMS } from "../../src/rules/terms";
import { rejectionLabel } from "../../src/qaoa/record";
import { METHOD_LABELS, type StudyResult, type StudyRow } from "../../src/analysis/study/result";
import { countOf, formatMoney, formatQuantity } from "../../src/tables/wording";
import { Chart } from "../charts/Chart";
import { useInExcel } from "../host/host";
import { type Study, writeStudy } from "../state/study";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { formatShare, NONE } from "../ui/format";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";
import { Warnings } from "../ui/Warnings";

const RATE_HEADERS = ["Feasible", "Accepted", "Gap"];
const ratesOf = (row: StudyRow): string[] => [
  formatShare(row.feasibleRate),
  formatShare(row.acceptanceRate),
  formatShare(row.gap, 2),
];

function Methods({ methods, options }: StudyResult): ReactElement | null {
  if (!methods.length) return null;
  const rejections = methods.find(({ method }) => method === "cr-ho-qaoa")?.rejections ?? [];
  return (
    <Section title="Methods" hint={`Means over ${countOf(options.seeds, "seed")}. The sheets give the spreads too.`}>
      <FigureTable
        label="Methods"
        headers={["Method", ...RATE_HEADERS]}
        rows={methods.map((row) => [METHOD_LABELS[row.method], ...ratesOf(row)])}
      />
      <Hint>
        Feasible samples keep every rule as measured, and accepted ones after a small repair. The gap is the method's
        best cost over that of HiGHS.
      </Hint>
      <FigureTable
        label="Finding the optimum"
        headers={["Sampler", "N", "Optimum found", "Shots to it"]}
        rows={methods
          .filter(({ n }) => n !== null)
          .map(({ method, n, optimumRate, shotsToOptimum }) => [
            METHOD_LABELS[method],
            n,
            formatShare(optimumRate, 0),
            shotsToOptimum === null ? NONE : formatQuantity(Math.round(shotsToOptimum)),
          ])}
      />
      <Hint>Samplers of one size N meet the same neighbourhoods, and evaluate the true cost equally often.</Hint>
      {rejections.length > 0 && (
        <Fold title="Why CR-HO-QAOA samples were rejected">
          <FigureTable
            label="Rejected samples"
            headers={["Reason", "Samples"]}
            rows={rejections.map(({ code, shots }) => [rejectionLabel(code), formatQuantity(shots)])}
          />
        </Fold>
      )}
    </Section>
  );
}

function Distribution({ distribution }: StudyResult): ReactElement | null {
  if (!distribution.length) return null;
  const series = (["cr-ho-qaoa", "random"] as const).map((method) => ({
    name: METHOD_LABELS[method],
    values: distribution.map(({ shares }) => shares[method]),
  }));
  return (
    <Section title="Sampled distribution" hint="Samples of the first neighbourhood, by what they do to the cost.">
      <Chart
        kind="grouped"
        title="Sampled distribution"
        height={220}
        categories={distribution.map((_, index) => String(index + 1))}
        series={series}
        format={formatShare}
        tick={(share) => formatShare(share, 0)}
      />
      <FigureTable
        label="Sampled distribution"
        headers={["Change in cost", ...series.map(({ name }) => name)]}
        rows={distribution.map(({ label }, index) => [
          `${index + 1}) ${label}`,
          ...series.map(({ values }) => formatShare(values[index])),
        ])}
      />
    </Section>
  );
}

function Ablation({ ablation }: StudyResult): ReactElement | null {
  if (!ablation.length) return null;
  const sizes = [...new Set(ablation.map(({ n }) => n))];
  const orders = [...new Set(ablation.map(({ k }) => k))];
  const series = orders.map((order) => ({
    name: `K = ${order}`,
    values: sizes.map((size) => ablation.find(({ n, k }) => n === size && k === order)?.acceptanceRate ?? 0),
  }));
  return (
    <Section
      title="Ablation"
      hint="Accepted samples by the size of a neighbourhood (N) and the order of its terms (K)."
    >
      {ablation.length === sizes.length * orders.length && (
        <Chart
          kind="grouped"
          title="Accepted samples by N and K"
          height={200}
          categories={sizes.map((size) => `N = ${size}`)}
          series={series}
          format={formatShare}
          tick={(share) => formatShare(share, 0)}
        />
      )}
      <FigureTable
        label="Ablation"
        headers={["N, K", ...RATE_HEADERS]}
        rows={ablation.map((row) => [`${row.n}, ${row.k}${row.chosen ? " (chosen)" : ""}`, ...ratesOf(row)])}
        strong={ablation.findIndex(({ chosen }) => chosen)}
      />
    </Section>
  );
}

function Sweep({ sweep, currency }: StudyResult): ReactElement | null {
  const points = sweep.filter(({ pareto }) => pareto);
  if (!points.length) return null;
  const rows = points.map(({ term, factor, tickets, cost }) => [
    term ? `${COST_TERMS.find(({ key }) => key === term)!.label} × ${factor}` : "The book's own",
    formatQuantity(tickets),
    formatMoney(cost.total),
  ]);
  return (
    <Section title="Sweep of weights" hint="Certified allocations that no other beats in all three parts of the cost.">
      <FigureTable label="Sweep of weights" headers={["Weights", "Tickets", `Cost (${currency})`]} rows={rows} />
    </Section>
  );
}

export function StudyResults({ study, stale }: { readonly study: Study; readonly stale: boolean }): ReactElement {
  const { result } = study;
  const warnings = [
    stale && "The book has changed since this study.",
    result.stopped && "The study was stopped. Only what was complete is shown.",
    ...study.warnings,
  ].filter((warning) => warning !== false);
  return (
    <>
      <Section title="What the study found" reveal={study}>
        <Warnings warnings={warnings} />
        <Sentences sentences={result.findings} />
        <Action appearance="primary" run={() => writeStudy(study)}>
          {useInExcel() ? "Write the study" : "Download the study"}
        </Action>
      </Section>
      <Methods {...result} />
      <Distribution {...result} />
      <Ablation {...result} />
      <Sweep {...result} />
    </>
  );
}
