/** What a plan leaves free: against each reserve, by asset class, and as HQLA. Money is in the reporting currency. */
import type { Reserve } from "../book/desk-tables";
import { HALF_CENT } from "../book/money";
import type { Allocation, Book } from "../book/types";
import type { ValuedBook } from "../book/valuation";
import type { Prices } from "../master/prices";
import { type CostModel, costModelOf } from "../model/cost-model";
import type { Assessment } from "../rules/assessment";
import { freeValue } from "../rules/reserves";
import { groupBy } from "../tables/group";
import { nameKey } from "../tables/names";
import type { BeforeAndAfter, FreeReport } from "./json-types";

export interface ReserveFigures extends BeforeAndAfter {
  readonly reserve: string;
  readonly measure: Reserve["measure"];
  readonly minimum: number;
  /** How far `after` is below the minimum, or 0. */
  readonly shortfall: number;
  /** A marginal figure: what a million less of minimum would save over the horizon. Null where the run has no prices. */
  readonly perMillion: number | null;
}

export interface Liquidity extends FreeReport {
  readonly reserves: readonly ReserveFigures[];
}

/** In the order of Inventory, and spelt as each first is there. */
export function assetClassesOf({ positions }: Book): { assetClass: string; positions: number[] }[] {
  return [...groupBy(positions.keys(), (p) => nameKey(positions[p].assetClass)).values()].map((members) => ({
    assetClass: positions[members[0]].assetClass,
    positions: members,
  }));
}

export function freeReport(valued: ValuedBook, allocation: Allocation): FreeReport {
  const { book, today } = valued;
  const all = [...book.positions.keys()];
  const freeOf = (positions: readonly number[], measure: Reserve["measure"]): BeforeAndAfter => ({
    before: freeValue(valued, today, positions, measure).toNumber(),
    after: freeValue(valued, allocation, positions, measure).toNumber(),
  });
  return {
    byClass: assetClassesOf(book).map(({ assetClass, positions }) => ({
      assetClass,
      ...freeOf(positions, "Market Value"),
    })),
    total: freeOf(all, "Market Value"),
    hqla: book.positions.some(({ hqlaLevel }) => hqlaLevel) ? freeOf(all, "HQLA") : null,
  };
}

/** In the order of the book's reserves: how far each is below its minimum, or 0. */
export function reserveShortfalls({ reserves = [] }: Book, assessment: Assessment): number[] {
  return reserves
    .map(({ minAmount }, index) => minAmount - assessment.reserves[index])
    .map((missing) => (missing > HALF_CENT ? missing : 0));
}

/** In the order of the book's reserves. One of HQLA is three rows, and a lower minimum eases them all. */
export function reservePricesPerMillion({ families }: CostModel, prices: Prices): number[] {
  const ofReserves = families.flatMap(({ kind, index }) =>
    kind.is === "yielding" && kind.code === "reserve"
      ? { key: kind.miss, price: prices.rows.get(index)?.[0] ?? 0 }
      : [],
  );
  return [...groupBy(ofReserves, ({ key }) => key).values()].map(
    (rows) => 1e6 * rows.reduce((sum, { price }) => sum + price, 0),
  );
}

type Judged = { readonly allocation: Allocation; readonly assessment: Assessment };

/** `current` is today's allocation. */
export function liquidityOf(valued: ValuedBook, plan: Judged, current: Judged, prices: Prices | null): Liquidity {
  const { reserves = [] } = valued.book;
  const shortfalls = reserveShortfalls(valued.book, plan.assessment);
  const perMillion = prices && reserves.length ? reservePricesPerMillion(costModelOf(valued), prices) : null;
  return {
    ...freeReport(valued, plan.allocation),
    reserves: reserves.map(({ name, measure, minAmount }, index) => ({
      reserve: name,
      measure,
      minimum: minAmount,
      before: current.assessment.reserves[index],
      after: plan.assessment.reserves[index],
      shortfall: shortfalls[index],
      perMillion: perMillion && perMillion[index],
    })),
  };
}
