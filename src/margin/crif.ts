import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import { wordKey } from "../tables/values/text-types";
import type { AdapterContext } from "./adapter";
import { type Exact, ZERO } from "./exact";
import type { CrifRow } from "./margin-tables";

export const riskTypeOf = (row: CrifRow): string => wordKey(row.values.riskType ?? "");
export const isSensitivity = (row: CrifRow): boolean => riskTypeOf(row).startsWith("risk");
export const tradesOf = (rows: readonly CrifRow[]): CrifRow[][] => [
  ...groupBy(rows, ({ values }) => nameKey(values.tradeId)).values(),
];

/** Divides a portfolio's rows by model. A trade that names none goes by its rows and by the agreement's route. */
export function byModel(rows: readonly CrifRow[], routeIsGrid: boolean): Record<"SIMM" | "Schedule", CrifRow[]> {
  const models = { SIMM: [] as CrifRow[], Schedule: [] as CrifRow[] };
  for (const trade of tradesOf(rows)) {
    const hasNotional = trade.some((row) => riskTypeOf(row) === "notional");
    const named = trade.find(({ values }) => values.model)?.values.model;
    const implied = trade.some(isSensitivity) && !(routeIsGrid && hasNotional) ? "SIMM" : "Schedule";
    for (const row of trade) {
      const isParameter = riskTypeOf(row).startsWith("param");
      models[row.values.model ?? (isParameter ? "SIMM" : (named ?? implied))].push(row);
    }
  }
  return models;
}

/** A row's amount in the agreement's currency. Amount USD comes before our own rates, as it does in the engines. */
export function amountOf(row: CrifRow, context: AdapterContext, inUsd: boolean): Exact {
  const { amount, currency, amountUsd } = row.values;
  const hasOwn = amount !== null && currency !== null;
  if (amountUsd !== null && (inUsd || !hasOwn)) return context.convert(amountUsd, "USD", row.place("amountUsd"));
  if (hasOwn) return context.convert(amount, currency, row.place("currency"));
  context.log.error(row.place("amount"), "This row has no amount. Give Amount and Amount Currency, or Amount USD.");
  return ZERO;
}

/** Amount USD is needless where every row is in the agreement's currency, and useless without a rate for dollars. */
export function prefersUsd(rows: readonly CrifRow[], { currency, hasRate }: AdapterContext): boolean {
  return (currency === "USD" || hasRate("USD")) && rows.some(({ values }) => values.currency !== currency);
}
