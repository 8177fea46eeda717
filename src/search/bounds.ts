import { formatMoney } from "../tables/wording";

const SOURCES = { relaxation: "the prices", highs: "HiGHS" } as const;

export type BoundSource = keyof typeof SOURCES;

export interface FalseBound {
  readonly source: BoundSource;
  readonly bound: number;
  /** Of the certified plan that is cheaper. */
  readonly cost: number;
}

/** Solvers prove bounds only to their own tolerances. */
const isAbove = (bound: number, cost: number): boolean => bound > cost + Math.max(0.01, 1e-7 * Math.abs(cost));

/** A run's lower bounds. One above the cost of a certified plan is a defect, and nothing from its source is believed again. */
export class Bounds {
  readonly refuted: FalseBound[] = [];
  private readonly highest = new Map<BoundSource, number>();

  add(source: BoundSource, bound: number): void {
    if (Number.isFinite(bound)) this.highest.set(source, Math.max(bound, this.highest.get(source) ?? -Infinity));
  }

  /** Holds every bound against the cost of a certified plan. */
  refuteWith(cost: number): void {
    for (const [source, bound] of this.trusted()) if (isAbove(bound, cost)) this.refuted.push({ source, bound, cost });
  }

  /** The best bound to set beside a cost. −Infinity where there is none. */
  under(cost: number): number {
    return Math.min(cost, Math.max(...this.trusted().flatMap(([, bound]) => (isAbove(bound, cost) ? [] : bound))));
  }

  get warnings(): string[] {
    return this.refuted.map(
      ({ source, bound, cost }) =>
        `A lower bound of ${formatMoney(bound)} from ${SOURCES[source]} is above the cost of a certified plan, ${formatMoney(cost)}. That is a defect in CRHO, so please report it. No bound from that source is used, and the plan's certificate does not depend on one.`,
    );
  }

  private trusted(): [BoundSource, number][] {
    return [...this.highest].filter(([source]) => !this.refuted.some((refuted) => refuted.source === source));
  }
}
