import type { ReactElement } from "react";
import { COST_PARTS } from "../../src/rules/terms";
import type { Kpis, PlanFigures, Saving } from "../../src/report/kpis";
import { countOf, formatMoney } from "../../src/tables/wording";
import { FigureTable } from "../ui/FigureTable";
import { formatShare, NONE } from "../ui/format";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";

function faultOf(name: string, { certified, shortfall, reserveShortfall }: PlanFigures): string | null {
  if (certified) return null;
  if (shortfall > 0) return `${name} leaves ${formatMoney(shortfall)} uncovered.`;
  if (reserveShortfall) return `${name} leaves its reserves ${formatMoney(reserveShortfall)} short.`;
  return `${name} does not keep every rule.`;
}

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
  const notes = [faultOf("Today's allocation", current), faultOf("Cheapest to deliver", greedy)].filter(Boolean);
  return (
    <Section title="Saving" hint={`In ${kpis.currency} over ${countOf(kpis.horizonDays, "day")}. Minus is a cost.`}>
      <FigureTable
        label="Saving"
        headers={["Against", "Today", "Cheapest to deliver"]}
        rows={rows}
        strong={COST_PARTS.length}
      />
      {notes.length > 0 && (
        <Hint>{notes.join(" ")} There is no percentage against an allocation that breaks a rule.</Hint>
      )}
    </Section>
  );
}
