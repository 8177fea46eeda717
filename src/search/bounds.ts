import type { Assessment } from "../rules/assessment";
import { formatMoney } from "../tables/wording";

const SOURCES = { relaxation: "the prices", decomposition: "the decomposition", highs: "HiGHS" } as const;

export type BoundSource = keyof typeof SOURCES;

export interface FalseBound {
  readonly source: BoundSource;
  readonly of: "cost" | "tickets";
  readonly bound: number;
  /** What a certified plan has. */
  readonly found: number;
}

interface Bound {
  readonly source: BoundSource;
  readonly cost: number;
  /** It holds for plans with at most this many tickets. */
  readonly tickets: number;
}

/** Solvers prove bounds only to their own tolerances. */
const isAbove = (bound: number, cost: number): boolean => bound > cost + Math.max(0.01, 1e-7 * Math.abs(cost));

/** A run's lower bounds. One that a certified plan beats is a defect, and nothing from its source is believed again. */
export class Bounds {
  readonly refuted: FalseBound[] = [];
  private readonly bounds: Bound[] = [];
  private fewest = 0;

  constructor(private readonly ticketCap: number) {}

  add(source: BoundSource, cost: number, tickets = this.ticketCap): void {
    if (Number.isFinite(cost)) this.bounds.push({ source, cost, tickets });
  }

  addLeastTickets(tickets: number): void {
    if (Number.isFinite(tickets)) this.fewest = Math.max(this.fewest, tickets);
  }

  /** Holds every bound against a certified plan. */
  refuteWith({ cost, tickets }: Assessment): void {
    for (const { source, cost: bound } of this.holdingFor(tickets)) {
      if (isAbove(bound, cost.total) && this.trusts(source))
        this.refuted.push({ source, of: "cost", bound, found: cost.total });
    }
    if (this.leastTickets > tickets)
      this.refuted.push({ source: "decomposition", of: "tickets", bound: this.fewest, found: tickets });
  }

  /** The best bound to set beside a cost, among plans with at most so many tickets. −Infinity where there is none. */
  under(cost: number, tickets = this.ticketCap): number {
    return Math.min(
      cost,
      Math.max(...this.holdingFor(tickets).flatMap((bound) => (isAbove(bound.cost, cost) ? [] : bound.cost))),
    );
  }

  /** No valid allocation has fewer. */
  get leastTickets(): number {
    return this.trusts("decomposition") ? this.fewest : 0;
  }

  get warnings(): string[] {
    return this.refuted.map(({ source, of, bound, found }) => {
      const [claimed, shown] = [bound, found].map(of === "cost" ? formatMoney : String);
      return `A lower bound of ${claimed} on the ${of}, from ${SOURCES[source]}, is above a certified plan's ${shown}. That is a defect in CRHO, so please report it. No bound from that source is used, and the plan's certificate does not depend on one.`;
    });
  }

  private trusts(source: BoundSource): boolean {
    return !this.refuted.some((refuted) => refuted.source === source);
  }

  private holdingFor(tickets: number): Bound[] {
    return this.bounds.filter((bound) => bound.tickets >= tickets && this.trusts(bound.source));
  }
}
