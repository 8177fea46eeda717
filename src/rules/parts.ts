/**
 * The few kinds of part that every rule and cost term compiles to. The search, HiGHS's program, the bound and
 * the QAOA stage know these, and no rule by name. Money is in the reporting currency.
 */
import type { Quote } from "../book/eligibility";
import type { Holdings, Position } from "../book/types";
import type { Account } from "../book/valuation";
import type { Place } from "../tables/problem";

/** The rule that a part comes from. */
export interface Origin<Code> {
  readonly code: Code;
  /** Words that complete "… is kept out by": for example "the ban on substitution". */
  readonly cause: string;
}

/** The least and the most that some lines of one account may end at. `today` is what each line holds today. */
export interface LineBound<Code> extends Origin<Code> {
  /** Left out: every position. */
  readonly positions?: ReadonlySet<number>;
  readonly least?: number | "today";
  readonly most?: number | "today";
  /** Where another bound keeps a line from being recalled, this one lets it stay. */
  readonly yields?: true;
  /** The row of the book that asks for it. */
  readonly place?: Place;
}

/**
 * One linear row for each group of positions, over the lines of some accounts. A row's total is the sum of
 * quantity × weight over its lines. It is compared with max(share × cover + amount, allowance), where cover is
 * the collateral value of all that those accounts hold.
 */
export interface RowFamily<Code> {
  /** Unique among families. It names the rows in an exported program. */
  readonly name: string;
  readonly accounts: readonly number[];
  /** By position: its group, from 0 and below `groups`, or −1 where it is in none. */
  readonly groupOf: Int32Array;
  readonly groups: number;
  /** By position. Left out: a unit's collateral value. */
  readonly weights?: Float64Array;
  /** 1: the total is at most that level. −1: it is at least that level. */
  readonly sign: 1 | -1;
  readonly share: number;
  readonly amount: number;
  /** Only for a row that is an upper limit. Left out: none. */
  readonly allowance?: number;
  /**
   * What missing the level means. `hard` is a breach. `priced` costs `price` a unit. `yielding` is a breach that
   * is accepted where cover needs it; families with the same `miss` count as one, by the largest of their misses.
   */
  readonly kind:
    | { readonly is: "hard"; readonly code: Code }
    | { readonly is: "priced"; readonly price: number }
    | { readonly is: "yielding"; readonly code: Code; readonly miss: string };
  /** The row in a desk's words, such as `Issuer "Acme" at most 15%`. */
  readonly describe: (group: number) => string;
  /** As `Origin.cause`. */
  readonly cause: () => string;
}

/** A rule or a cost term gives those that it needs. Charges of the same kind add up, and of bounds the tightest holds. */
export interface Parts<Code> {
  readonly bounds?: (account: Account) => readonly LineBound<Code>[];
  /** A line that its account's quote refuses does not grow. */
  readonly refusal?: Origin<Code>;
  /** Lines move in steps: see `Steps`. These are the codes for missing a step, and for too small a movement. */
  readonly steps?: { readonly lot: Origin<Code>; readonly minimum: Origin<Code> };

  /** A row for each account: its collateral value is at least its target. */
  readonly cover?: Origin<Code>;
  /** The price of a unit of collateral value above the target. */
  readonly surplusRate?: (account: Account) => number;
  /** A row for each position: all accounts together hold at most this much. */
  readonly stock?: Origin<Code> & { readonly most: ArrayLike<number> };
  /** Positions whose stock is not replenished by recalls: each line uses the greater of its old and new quantity. */
  readonly noReuse?: Origin<Code> & { readonly positions: ReadonlySet<number> };
  readonly rows?: readonly RowFamily<Code>[];
  /** The yearly cost of holding a position, in basis points. */
  readonly carryBps?: (position: Position, account: Account, quote: Quote) => number;

  /** A charge for each changed line. */
  readonly ticketCharge?: (position: Position) => number;
  /** A charge, once for each agreement and key, where any of those lines changes. */
  readonly batch?: { readonly keyOf: (position: Position) => string; readonly charge: number };
  /** A charge for an account that both pledges and recalls something eligible. */
  readonly twoWayCharge?: number;
  /** The accounts that may not do both. */
  readonly oneWay?: Origin<Code> & { readonly applies: (account: Account) => boolean };
  /** Caps on the number of changed lines, in the whole run and by agreement. Infinity where there is none. */
  readonly ticketCaps?: {
    readonly code: Code;
    readonly run: number;
    readonly agreements: readonly number[];
    readonly cause: (scope: "run" | "agreement", cap: number) => string;
  };
}

export interface LineRange<Code> {
  readonly least: number;
  readonly most: number;
  /** The bounds that set them. */
  readonly floor?: LineBound<Code>;
  readonly ceiling?: LineBound<Code>;
  /** A bound that would have taken the line back, and let it stay. */
  readonly yielded?: LineBound<Code>;
}

/** What an account's bounds together leave to one line. */
export function rangeUnder<Code>(
  bounds: readonly LineBound<Code>[],
  position: number,
  before: number,
): LineRange<Code> {
  const own = bounds.filter(({ positions }) => positions?.has(position) ?? true);
  const amountOf = (stated: number | "today"): number => (stated === "today" ? before : stated);
  let range: LineRange<Code> = { least: 0, most: Infinity };
  for (const bound of own) {
    const least = amountOf(bound.least ?? 0);
    if (least > range.least) range = { ...range, least, floor: bound };
  }
  for (const bound of own) {
    const stated = amountOf(bound.most ?? Infinity);
    const yields = bound.yields && range.least > 0 && stated < before;
    const most = yields ? before : stated;
    if (yields) range = { ...range, yielded: bound };
    if (most < range.most) range = { ...range, most, ceiling: bound };
  }
  return range;
}

/** The positions that an account holds today, and those that a bound makes it take. */
export function namedPositions<Code>(bounds: readonly LineBound<Code>[], today: Holdings): number[] {
  const required = bounds
    .filter(({ least }) => least !== "today" && least)
    .flatMap(({ positions = [] }) => [...positions]);
  return [...new Set([...today.keys(), ...required])];
}
