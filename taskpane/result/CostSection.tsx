import type { ReactElement } from "react";
import { HALF_CENT } from "../../src/book/money";
import { COST_TERMS } from "../../src/rules/terms";
import type { Kpis } from "../../src/report/kpis";
import { formatMoney } from "../../src/tables/wording";
import { Chart } from "../charts/Chart";
import { FigureTable } from "../ui/FigureTable";
import { Fold } from "../ui/Fold";
import { formatCompact } from "../ui/format";
import { Section } from "../ui/Section";

const NAMES = ["Today", "Cheapest to deliver", "This plan"];

export function CostSection({ kpis }: { readonly kpis: Kpis }): ReactElement | null {
  const costs = [kpis.methods[0].cost, kpis.methods[1].cost, kpis.plan.cost];
  const terms = COST_TERMS.map(({ key, label }) => ({ name: label, values: costs.map((cost) => cost[key]) }));
  const series = terms.filter(({ values }) => values.some((value) => Math.abs(value) > HALF_CENT));
  if (!series.length) return null;
  const rows = [...terms, { name: "Total", values: costs.map((cost) => cost.total) }];
  return (
    <Section title="Cost by term" hint={`In ${kpis.currency}`}>
      <Chart
        kind="stacked"
        title="Cost by term"
        height={200}
        categories={NAMES}
        series={series}
        format={formatMoney}
        tick={formatCompact}
      />
      <Fold title="Cost figures">
        <FigureTable
          label="Cost by term"
          headers={["Term", ...NAMES]}
          rows={rows.map(({ name, values }) => [name, ...values.map(formatMoney)])}
          strong={terms.length}
        />
      </Fold>
    </Section>
  );
}
