import type { OutputTable } from "../../tables/layout";
import type { FreeReport } from "../json-types";
import type { Liquidity } from "../liquidity";
import { tableOf } from "../table";
import { HQLA_NOTE, RESERVE_PRICE_NOTE } from "../verdict";

export const MARGINAL_COST = "Marginal Cost per Million";

export function reservesTable({ reserves }: Liquidity): OutputTable {
  return tableOf("Reserves", reserves, [
    ["Reserve", "text", ({ reserve }) => reserve],
    ["Minimum", "money", ({ minimum }) => minimum],
    ["Before", "money", ({ before }) => before],
    ["After", "money", ({ after }) => after],
    ["Shortfall", "money", ({ shortfall }) => shortfall],
    ["Measure", "text", ({ measure }) => measure],
    [MARGINAL_COST, "money", ({ perMillion }) => perMillion ?? "n/a"],
  ]);
}

/** A row for each asset class, then their total, then the same as HQLA. */
export const freeRows = ({ byClass, total, hqla }: FreeReport): FreeReport["byClass"] => [
  ...byClass,
  { assetClass: "Total", ...total },
  ...(hqla ? [{ assetClass: "Total as HQLA (estimate)", ...hqla }] : []),
];

export function freeTable(free: FreeReport): OutputTable {
  return tableOf("Left free, at market value", freeRows(free), [
    ["Asset Class", "text", ({ assetClass }) => assetClass],
    ["Before", "money", ({ before }) => before],
    ["After", "money", ({ after }) => after],
  ]);
}

export function liquidityNotes({ reserves, hqla }: Liquidity): string[] {
  return [
    ...(reserves.some(({ perMillion }) => perMillion !== null) ? [RESERVE_PRICE_NOTE] : []),
    ...(hqla ? [HQLA_NOTE] : []),
  ];
}
