import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { AdapterContext, Margin } from "./adapter";
import { amountOf, prefersUsd, riskTypeOf } from "./crif";
import { sumOf } from "./exact";
import type { CrifRow } from "./margin-tables";

/** Round weights of our own, for demonstrations. They are not ISDA's, and the result is not SIMM. The first match counts. */
const WEIGHTS = [
  { label: "Volatility", riskTypes: /vol/, weight: 0.25 },
  { label: "Interest rate", riskTypes: /^risk(?:ir|inflation|xccy)/, weight: 50 },
  { label: "Credit", riskTypes: /^risk(?:credit|basecorr)/, weight: 100 },
  { label: "FX", riskTypes: /^riskfx/, weight: 8 },
  { label: "Equity, commodity and other", riskTypes: /^risk/, weight: 25 },
];

/** For each kind of risk, its weight × the root of the sum of squares of the net sensitivity to each qualifier. */
export function proxyMargin(sensitivities: readonly CrifRow[], context: AdapterContext): Margin {
  const inUsd = prefersUsd(sensitivities, context);
  const byKind = groupBy(sensitivities, (row) => WEIGHTS.find(({ riskTypes }) => riskTypes.test(riskTypeOf(row)))!);
  const parts = [...byKind].map(([{ label, weight }, rows]) => {
    const factors = groupBy(rows, (row) => `${riskTypeOf(row)}\n${nameKey(row.values.qualifier)}`);
    const nets = [...factors.values()].map((group) => sumOf(group.map((row) => amountOf(row, context, inUsd))));
    return {
      label: `Demo proxy, not official SIMM / ${label}`,
      amount: sumOf(nets.map((net) => net.pow(2)))
        .sqrt()
        .times(weight),
    };
  });
  return { amount: sumOf(parts.map(({ amount }) => amount)), parts, regulation: "" };
}
