/**
 * A row that stops an account's program from dodging a soft limit with parts of tickets.
 *
 * Say each issuer has a soft limit of 10 and a hard one of 15. Left alone, the program takes 10 of each of many issuers,
 * for two thirds of a ticket each and no penalty. A real plan pays either a whole ticket for 10, or the penalty on 5.
 * So this row charges each pledge its share of the penalty that it would pay at full size, and takes the limit off again
 * for each ticket that is paid for and left unused:
 *     penalised ≥ Σ amount × (1 − limit / size) − limit × unused tickets
 */
import type { Family } from "../../model/rows";
import type { BoxedLp } from "./boxed-lp";

/** A soft limit of one account, in the units of its program. */
export interface SoftLimit {
  readonly family: Family;
  /** With the account at its target. */
  readonly level: number;
  readonly price: number;
  readonly heldGroups: readonly number[];
}

/** The program's items, which so far have two entries each. */
interface Items {
  /** By item: the group that it pledges to, or −1. */
  readonly groups: Int32Array;
  /** More than all of them together can move. */
  readonly reach: number;
  /** The row that counts the tickets of pledges. */
  readonly countRow: number;
}

/** Which of a column's entries is the one in this row. */
const [ITEM_ENTRY, SECOND_ENTRY] = [2, 1];

export class SoftLimitCut {
  /** The column of pledge tickets that are paid for and left unused. */
  readonly unused: number;
  private readonly row: number;
  private readonly groups: Int32Array;
  /** By group: the column of its excess, where it has a row of its own. */
  private readonly excesses = new Map<number, number>();
  /** By group: 1 where it has a line that is held or has paid its ticket. Its own row charges it better. */
  private readonly isLeftOut: Uint8Array;

  constructor(
    private readonly lp: BoxedLp,
    readonly limit: SoftLimit,
    { groups, reach, countRow }: Items,
  ) {
    [this.row, this.groups, this.isLeftOut] = [lp.rows, groups, new Uint8Array(limit.family.groups)];
    for (let item = 0; item < groups.length; item++) lp.addEntry(item, this.row, 0);
    this.unused = lp.addColumn(0, groups.length, 2);
    lp.addEntry(this.unused, countRow, 1);
    lp.addEntry(this.unused, this.row, 0);
    // This column pays for the groups that have no row of their own.
    lp.addEntry(lp.addColumn(limit.price, reach, 1), this.row, -1);
    lp.addRow(0, reach);
  }

  /** Counts the excess column of a group's own row, so that no penalty is charged twice. */
  addExcess(group: number, column: number): void {
    this.lp.addEntry(column, this.row, 0);
    this.excesses.set(group, column);
  }

  /** Whether the row, as last written, covers this group. */
  includes(group: number): boolean {
    return group >= 0 && this.isLeftOut[group] === 0;
  }

  charges(item: number): boolean {
    return this.lp.entry[this.lp.first[item] + ITEM_ENTRY] > 0;
  }

  /** Sets the row for the sizes that the first `count` of `items` have in the program. */
  write(items: Int32Array, count: number, paid: readonly number[], mostOvershoot: number): void {
    const { lp, groups } = this;
    const limit = this.limit.level + this.limit.family.share * mostOvershoot;
    this.isLeftOut.fill(0);
    for (const group of this.limit.heldGroups) this.isLeftOut[group] = 1;
    for (const item of paid) if (groups[item] >= 0) this.isLeftOut[groups[item]] = 1;
    for (let k = 0; k < count; k++) {
      const item = items[k];
      const isOver = lp.upper[item] > limit && this.includes(groups[item]);
      lp.entry[lp.first[item] + ITEM_ENTRY] = isOver ? 1 - limit / lp.upper[item] : 0;
    }
    lp.entry[lp.first[this.unused] + SECOND_ENTRY] = -limit;
    for (const [group, column] of this.excesses)
      lp.entry[lp.first[column] + SECOND_ENTRY] = -Number(this.includes(group));
  }
}
