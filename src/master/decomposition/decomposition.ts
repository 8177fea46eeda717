/**
 * Dantzig-Wolfe decomposition by account. The rows that tie accounts together are charged at prices, each account is
 * solved alone at those prices, and a master program over the plans found so far gives better prices.
 * The accounts' least costs, less the value of the rows' room, are a bound on the whole book at any prices.
 */
import type { Model } from "highs";
import type { Restriction } from "./account-program";
import type { SearchEffort } from "./account-search";
import { ColumnMaster, type Share } from "./column-master";
import { changeOf, type Column, costAt, Pricer } from "./columns";
import { type Couplings, valueOfRoom } from "./couplings";

/** What a branch has decided: by account, and then by position, the least and the most change from the start. */
export type Decisions = ReadonlyMap<number, Restriction["ranges"]>;

/** The best prices so far, and how far the next may lie from them, as a share of an ordinary price. */
export interface Center {
  readonly prices: Float64Array;
  readonly reach: number;
}

export interface Rounds {
  readonly most: number;
  /** It stops where the columns so far promise no more than this above the bound. */
  readonly tolerance: number;
  /** It stops at a bound this high. */
  readonly enough?: number;
  readonly deadline: number;
}

export interface Converged {
  readonly bound: number;
  readonly center: Center;
  /** Empty where some account has no plan. */
  readonly mix: readonly Share[];
  /** No further round would raise the bound. */
  readonly settled: boolean;
}

const NO_RANGES: Restriction["ranges"] = new Map();

export class Decomposition {
  readonly master: ColumnMaster;
  private readonly pricer: Pricer;

  /** `rate` is an ordinary cost of a unit of collateral value. */
  constructor(
    solver: Model,
    readonly couplings: Couplings,
    prices: Float64Array,
    readonly rate: number,
    private readonly effort: SearchEffort,
  ) {
    // New columns and prices leave the last solution feasible, which suits the primal simplex.
    solver.options.set({ output_flag: false, simplex_strategy: 4, simplex_scale_strategy: 0 });
    this.master = new ColumnMaster(solver, couplings, prices);
    this.pricer = new Pricer(couplings);
  }

  /** Solves the accounts and the master in turn, starting at the prices of `from`. */
  converge(decisions: Decisions, from: Center, rounds: Rounds): Converged {
    const { couplings, master } = this;
    const { open } = couplings.model;
    const restrictions = this.restrict(decisions);
    let [bound, center, prices, mix]: [number, Center, Float64Array, readonly Share[]] = [
      -Infinity,
      from,
      from.prices,
      [],
    ];
    for (let round = 0; round < rounds.most; round++) {
      const cutoffs = new Map(open.map((account) => [account, Infinity]));
      for (const column of master.allowed)
        cutoffs.set(column.account, Math.min(cutoffs.get(column.account)!, costAt(column, prices)));
      let reached = valueOfRoom(couplings, prices);
      const promised = [...cutoffs.values()].reduce((sum, cutoff) => sum + cutoff, reached);
      if (promised - bound <= rounds.tolerance) return { bound, center, mix, settled: true };
      for (const account of open) {
        if (Date.now() >= rounds.deadline) return { bound, center, mix, settled: false };
        const { least, columns } = this.pricer.price(
          account,
          prices,
          restrictions.get(account)!,
          cutoffs.get(account)!,
          this.effort,
        );
        for (const column of columns) master.add(column);
        reached += least;
      }
      if (reached === Infinity) return { bound: Infinity, center, mix: [], settled: true };

      // Prices move further where the last step gave most of what it promised, and less far where it lost.
      const kept = (reached - bound) / (promised - bound);
      const reach = center.reach * (kept > 0.5 ? 1.5 : kept < -0.5 ? 0.7 : 1);
      center = { prices: reached > bound ? prices : center.prices, reach };
      bound = Math.max(bound, reached);
      if (bound >= (rounds.enough ?? Infinity)) break;
      const solved = master.solve(center.prices, (row) => this.width(center, row));
      if (!solved) break;
      ({ prices, mix } = solved);
    }
    return { bound, center, mix, settled: false };
  }

  private width({ prices, reach }: Center, row: number): number {
    const { unit, money, isCount, model } = this.couplings;
    return (
      reach *
      (isCount(row)
        ? 2 * Math.max(prices[row], model.ticketCost[0], (this.rate * money) / 100)
        : (this.rate * money) / unit[row])
    );
  }

  /** What one account has to hold of a position, no other can. Columns that break a decision leave the master. */
  private restrict(decisions: Decisions): Map<number, Restriction> {
    const { model, start } = this.couplings;
    const claims = [...decisions].flatMap(([account, ranges]) =>
      [...ranges].map(([p, [low]]) => ({ account, p, least: Math.max(0, (start[account].get(p) ?? 0) + low) })),
    );
    const restrictions = new Map(
      model.open.map((account): [number, Restriction] => {
        const stock = claims.length ? model.stock.slice() : model.stock;
        for (const claim of claims) if (claim.account !== account) stock[claim.p] -= claim.least;
        return [account, { stock, ranges: decisions.get(account) ?? NO_RANGES }];
      }),
    );
    const fits = (column: Column): boolean => {
      const { stock, ranges } = restrictions.get(column.account)!;
      return claims.every(({ p }) => {
        const [change, slack] = [changeOf(column, p), 1e-7 * model.book.positions[p].quantity];
        const [low, high] = ranges.get(p) ?? [-Infinity, Infinity];
        return (
          change >= low - slack && change <= Math.min(high, stock[p] - (start[column.account].get(p) ?? 0)) + slack
        );
      });
    };
    if (claims.length) this.master.allowOnly(fits);
    return restrictions;
  }
}
