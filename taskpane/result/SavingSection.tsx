import type { ReactElement } from "react";
import { COST_PARTS } from "../../src/book/terms";
import type { Kpis, Saving } from "../../src/report/kpis";
import { countOf, formatMoney } from "../../src/tables/wording";
import { FigureTable } from "../ui/FigureTable";
import { formatShare, NONE } from "../ui/format";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";

export function SavingSection({ kpis }: { readonly kpis: Kpis }): ReactElement {
  const savings = [kpis.saving.current, kpis.saving.greedy];
  const row = (label: string, figure: (saving: Saving) => string): string[] => [label, ...savings.map(figure)];
  const rows = [
    ...COST_PARTS.map(({ key, label }) => row(label, ({ parts }) => formatMoney(parts[key]))),
    row("Total", ({ total }) => formatMoney(total)),
    ...(savings.some(({ share }) => share !== null) ? [row("Share of cost", ({ share }) => formatShare(share))] : []),
    row("Carry for a year", ({ carryPerYear }) => (carryPerYear === null ? NONE : formatMoney(carryPerYear))),
  ];
  const [current, greedy] = kpis.methods;
  const unfair = [!current.certified && "Today's allocation", !greedy.certified && "Cheapest to deliver"].filter(
    Boolean,
  );
  return (
    <Section
      title="Saving"
      hint={`In ${kpis.currency} over ${countOf(kpis.horizonDays, "day")}. A minus sign is an added cost.`}
    >
      <FigureTable
        label="Saving"
        headers={["Against", "Today", "Cheapest to deliver"]}
        rows={rows}
        strong={COST_PARTS.length}
      />
      {unfair.length > 0 && (
        <Hint>
          {unfair.length === 1 ? `${unfair[0]} leaves` : "Both leave"} a call open or a rule broken, so no percentage is
          given against {unfair.length === 1 ? "it" : "them"}.
        </Hint>
      )}
    </Section>
  );
}
