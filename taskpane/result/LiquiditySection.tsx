import type { ReactElement } from "react";
import type { BeforeAndAfter } from "../../src/report/json-types";
import type { Kpis } from "../../src/report/kpis";
import type { ReserveFigures } from "../../src/report/liquidity";
import { HQLA_NOTE, RESERVE_PRICE_NOTE } from "../../src/report/verdict";
import { formatMoney, formatQuantity } from "../../src/tables/wording";
import { FigureTable } from "../ui/FigureTable";
import { Hint } from "../ui/layout";
import { Section } from "../ui/Section";

function Reserve({ figures }: { readonly figures: ReserveFigures }): ReactElement {
  const { reserve, measure, minimum, before, after, shortfall, perMillion } = figures;
  const rows: [string, number | null][] = [
    ["Minimum", minimum],
    ["Free today", before],
    ["Free after this plan", after],
    shortfall > 0 ? ["Short by", shortfall] : ["To spare", after - minimum],
    ["Cost of its last million", perMillion],
  ];
  return (
    <FigureTable
      label={`Reserve ${reserve}`}
      headers={[reserve, measure === "HQLA" ? measure : "Market value"]}
      rows={rows.flatMap(([name, amount]) => (amount === null ? [] : [[name, formatMoney(amount)]]))}
      strong={3}
    />
  );
}

export function ReservesSection({ kpis: { liquidity, currency } }: { readonly kpis: Kpis }): ReactElement | null {
  const { reserves } = liquidity;
  if (!reserves.length) return null;
  return (
    <Section title="Reserves" hint={`In ${currency}`}>
      {reserves.map((figures, index) => (
        <Reserve key={index} figures={figures} />
      ))}
      {reserves.some(({ perMillion }) => perMillion !== null) && <Hint>{RESERVE_PRICE_NOTE}</Hint>}
    </Section>
  );
}

/** In whole amounts, so that two columns of billions fit a narrow pane. */
const rowOf = (name: string, { before, after }: BeforeAndAfter): string[] => [
  name,
  ...[before, after].map((amount) => formatQuantity(Math.round(amount))),
];

export function LeftFreeSection({ kpis: { liquidity, currency } }: { readonly kpis: Kpis }): ReactElement {
  const { total, hqla, byClass } = liquidity;
  return (
    <Section
      title="What is left free"
      hint={`Market value in ${currency} that is not posted, unavailable or on its way back.`}
    >
      <FigureTable
        label="Left free"
        headers={["Class", "Today", "This plan"]}
        strong={0}
        rows={[
          rowOf("Total", total),
          ...(hqla ? [rowOf("As HQLA", hqla)] : []),
          ...byClass.map((figures) => rowOf(figures.assetClass, figures)),
        ]}
      />
      {hqla && <Hint>{HQLA_NOTE}</Hint>}
    </Section>
  );
}
