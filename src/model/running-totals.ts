/**
 * The objects in which an `Evaluator` keeps its running totals. Only the evaluator changes them.
 * Fields that hold amounts start as NaN, so that JavaScript stores them as floating point from the start.
 */
import type { Steps } from "../book/lots";
import type { Holdings } from "../book/types";
import { type Family, levelAt } from "./rows";

/** One position in one account. */
export class LineState implements Steps {
  before = NaN;
  quantity = NaN;
  least = NaN;
  most = NaN;
  lot = NaN;
  minLots = NaN;
  /** Of one unit. */
  value = NaN;
  carry = NaN;
  ticketCost = NaN;
  /** 1 where recalling it counts as a recall, which it does unless it is ineligible. */
  counted = 0;
  /** It is among its account's `lines`. */
  listed = false;
  readonly rows: RowState[] = [];
  /** For each of `rows`: what one unit adds to it. */
  readonly weights: number[] = [];

  constructor(
    readonly account: AccountState,
    readonly position: number,
    readonly stock: StockState,
    /** Counts the changed lines of its batch. */
    readonly batch: { tickets: number },
  ) {}

  /** The most that it could hold with what is free of its position. */
  get room(): number {
    return (this.stock.reusable ? this.quantity : Math.max(this.quantity, this.before)) + this.stock.free;
  }
}

export class StockState {
  free = NaN;
  /** Lines that hold it or held it. */
  readonly holders: LineState[] = [];

  constructor(
    readonly total: number,
    readonly reusable: boolean,
  ) {}
}

/** One group of a family. */
export class RowState {
  total = NaN;
  /** Past this total it joins its pool's `watched`. */
  watchAbove = NaN;
  readonly sign: number;
  readonly share: number;
  readonly amount: number;
  readonly allowance: number;
  /** What a unit of excess costs. Null for a row that is not priced. */
  readonly price: number | null;

  constructor(
    readonly pool: Pool,
    readonly family: Family,
    readonly group: number,
    /** What accounts outside the evaluator add. */
    readonly outside: number,
  ) {
    ({ sign: this.sign, share: this.share, amount: this.amount, allowance: this.allowance = -Infinity } = family);
    this.price = family.kind.is === "priced" ? family.kind.price : null;
  }

  /** By how much it misses its level, where its pool holds `cover`. Negative where there is room. */
  excessAt(cover: number): number {
    return this.sign * (this.total - levelAt(this, cover));
  }
}

/** Accounts whose rows take their percentages of one total: a single account, or the accounts of a pooled family. */
export class Pool {
  /** The collateral value that they hold, and that they are to hold. Both include `outsideCover`. */
  cover = NaN;
  target = NaN;
  outsideCover = NaN;
  readonly members: AccountState[] = [];
  readonly rows: RowState[] = [];
  /** The rows that may be missed while the pool holds at least its target. Only these need looking at. */
  readonly watched: RowState[] = [];

  /** `slot` numbers the evaluator's pools from 0, with the accounts first. */
  constructor(readonly slot: number) {}

  /** Every row that may be missed as the pool stands. */
  get rowsAtRisk(): readonly RowState[] {
    return this.cover >= this.target ? this.watched : this.rows;
  }
}

export class AgreementState {
  tickets = 0;
  readonly batches: { tickets: number }[] = [];

  constructor(
    readonly index: number,
    readonly cap: number,
  ) {}
}

export class AccountState extends Pool {
  pledges = 0;
  recalls = 0;
  /** Lines that it holds, held or has to take. */
  readonly lines: LineState[] = [];
  /** By position: every line that was ever asked for. */
  readonly known = new Map<number, LineState>();
  /** The pools that it shares with other accounts. */
  readonly shared: Pool[] = [];
  /** Its lines as holdings, until one of them changes. */
  holdings: Holdings | null = null;

  constructor(
    slot: number,
    /** Its index in the book. */
    readonly index: number,
    readonly agreement: AgreementState,
    readonly surplusRate: number,
    readonly twoWayCost: number,
  ) {
    super(slot);
  }

  get isTwoWay(): boolean {
    return this.pledges > 0 && this.recalls > 0;
  }
}
