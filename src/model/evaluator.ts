import { exactQuantity, stepsOf } from "../book/lots";
import { remember } from "../book/remember";
import type { Allocation, Holdings } from "../book/types";
import { agreementOf } from "../book/valuation";
import type { CostModel } from "./cost-model";
import { type Family, levelAt, groupsAtRisk, weightIn } from "./rows";
import { AccountState, AgreementState, LineState, Pool, RowState, StockState } from "./running-totals";

/**
 * A changing allocation of a model's open accounts, whose totals follow each change of a line in a few operations.
 * It starts as today's. A move is some calls of `set`, and then `commit` or `undo`. It lets any quantity be set:
 * `score.ts` says which rules are broken.
 */
export class Evaluator {
  readonly accounts: readonly AccountState[];
  /** The accounts, and then the pools that several of them share. */
  readonly pools: Pool[];
  readonly agreements: readonly AgreementState[];
  /** By position, for those that a line was asked for. */
  readonly stocks = new Map<number, StockState>();
  tickets = 0;
  /** Carry, tickets and batches. */
  linearCost = NaN;
  /** The lines set since the last `commit`, in order. Only the first `changes` entries count. */
  readonly changed: LineState[] = [];
  changes = 0;

  private readonly changedFrom: number[] = [];
  private readonly byIndex = new Map<number, AccountState>();
  private readonly families = new Map<number, { pool: Pool; rows: Map<number, RowState> }>();

  constructor(readonly model: CostModel) {
    const agreements = new Map<number, AgreementState>();
    this.accounts = model.open.map((index, slot) => {
      const g = agreementOf(index);
      const agreement = remember(agreements, g, () => new AgreementState(g, model.agreementCaps[g]));
      const account = new AccountState(slot, index, agreement, model.surplusRate[index], model.twoWayCost[index]);
      [account.target, account.outsideCover] = [0, 0];
      this.byIndex.set(index, account);
      return account;
    });
    this.agreements = [...agreements.values()];
    this.pools = [...this.accounts];
    for (const account of this.accounts) this.join(account, account);
    for (const account of this.accounts)
      for (const family of model.familiesOf(account.index)) this.addFamily(account, family);
    for (const account of this.accounts) for (const p of model.linesOf(account.index)) this.list(this.line(account, p));
    this.refresh();
  }

  /** By its index in the book. */
  account(index: number): AccountState {
    return this.byIndex.get(index)!;
  }

  line(account: AccountState, position: number): LineState {
    return account.known.get(position) ?? this.addLine(account, position);
  }

  /** The pool of one of an open account's families, and the total of one of its groups. */
  poolOf(family: Family): Pool {
    return this.families.get(family.index)!.pool;
  }

  totalOf(family: Family, group: number): number {
    return this.families.get(family.index)!.rows.get(group)?.total ?? 0;
  }

  set(line: LineState, quantity: number): void {
    if (quantity === line.quantity) return;
    this.changed[this.changes] = line;
    this.changedFrom[this.changes++] = line.quantity;
    this.change(line, quantity);
  }

  /** Takes back every `set` since `changes` was `mark`. By default, since the last `commit`. */
  undo(mark = 0): void {
    while (this.changes > mark) this.change(this.changed[--this.changes], this.changedFrom[this.changes]);
  }

  /** Keeps what was set. A line that was new to its account joins its `lines`. */
  commit(): void {
    for (let i = 0; i < this.changes; i++) this.list(this.changed[i]);
    this.changes = 0;
  }

  /** An account's `lines`, with those that were set and not yet committed. */
  linesInPlay(account: AccountState): readonly LineState[] {
    const added = this.changed.slice(0, this.changes).filter((line) => line.account === account && !line.listed);
    return added.length ? [...account.lines, ...new Set(added)] : account.lines;
  }

  /** Takes on an allocation. It is quick for accounts whose holdings are the very object that they were last time. */
  load(allocation: Allocation): this {
    this.commit();
    const differing = this.accounts.filter((account) => allocation[account.index] !== account.holdings);
    for (const account of differing) {
      const holdings = allocation[account.index];
      for (const line of account.lines) if (!holdings.has(line.position)) this.set(line, 0);
      for (const [p, quantity] of holdings) this.set(this.line(account, p), quantity);
      this.commit();
      account.holdings = holdings;
    }
    if (differing.length > 0) this.refresh();
    return this;
  }

  /** With each quantity at its exact decimal. */
  holdingsOf(account: AccountState): Holdings {
    return (account.holdings ??= new Map(
      this.linesInPlay(account)
        .filter(({ quantity }) => quantity > 0)
        .map((line) => [line.position, exactQuantity(line, line.quantity)]),
    ));
  }

  /** Accounts that are not open keep the holdings of `base`. */
  allocation(base = this.model.today): Allocation {
    const allocation = [...base];
    for (const account of this.accounts) allocation[account.index] = this.holdingsOf(account);
    return allocation;
  }

  /** The whole cost, also where a rule is broken. */
  cost(): number {
    let cost = this.model.fixedCost + this.linearCost;
    for (const { cover, target, surplusRate, isTwoWay, twoWayCost } of this.accounts) {
      if (cover > target) cost += surplusRate * (cover - target);
      if (isTwoWay && twoWayCost < Infinity) cost += twoWayCost;
    }
    for (const pool of this.pools) {
      for (const row of pool.rowsAtRisk) if (row.price) cost += row.price * Math.max(0, row.excessAt(pool.cover));
    }
    return cost;
  }

  /** Commits, and sums everything afresh, which ends the drift of running totals in floating point. */
  refresh(): void {
    this.commit();
    for (const stock of this.stocks.values()) [stock.free, stock.holders.length] = [stock.total, 0];
    for (const pool of this.pools) {
      pool.cover = pool.outsideCover;
      for (const row of pool.rows) row.total = row.outside;
    }
    this.linearCost = 0;
    for (const account of this.accounts) this.resum(account);
    for (const { batches } of this.agreements) {
      for (const batch of batches) if (batch?.tickets) this.linearCost += this.model.batchCost;
    }
    for (const pool of this.pools) {
      pool.watched.length = 0;
      for (const row of pool.rows) this.resetWatch(row);
    }
  }

  private resum(account: AccountState): void {
    const { lines } = account;
    let kept = 0;
    for (const line of lines) {
      const { quantity, before, stock, rows, weights } = line;
      line.listed = quantity > 0 || before > 0 || line.least > 0;
      if (!line.listed) continue;
      lines[kept++] = line;
      stock.holders.push(line);
      stock.free -= stock.reusable ? quantity : Math.max(quantity, before);
      account.cover += quantity * line.value;
      this.linearCost += quantity * line.carry + (quantity === before ? 0 : line.ticketCost);
      for (let k = 0; k < rows.length; k++) rows[k].total += quantity * weights[k];
    }
    lines.length = kept;
    for (const pool of account.shared) pool.cover += account.cover;
  }

  private change(line: LineState, to: number): void {
    const { account, stock, rows, weights, before, quantity: from } = line;
    const added = to - from;
    line.quantity = to;
    account.holdings = null;
    stock.free -= stock.reusable ? added : Math.max(to, before) - Math.max(from, before);
    account.cover += added * line.value;
    for (let k = 0; k < account.shared.length; k++) account.shared[k].cover += added * line.value;
    for (let k = 0; k < rows.length; k++) {
      const row = rows[k];
      if ((row.total += added * weights[k]) > row.watchAbove) this.watch(row);
    }
    account.pledges += Number(to > before) - Number(from > before);
    account.recalls += line.counted * (Number(to < before) - Number(from < before));
    let cost = added * line.carry;
    if (to === before || from === before) {
      const sign = to === before ? -1 : 1;
      this.tickets += sign;
      account.agreement.tickets += sign;
      line.batch.tickets += sign;
      const opensOrClosesBatch = line.batch.tickets === (sign > 0 ? 1 : 0);
      cost += sign * (line.ticketCost + (opensOrClosesBatch ? this.model.batchCost : 0));
    }
    this.linearCost += cost;
  }

  private list(line: LineState): void {
    if (line.listed) return;
    line.listed = true;
    line.account.lines.push(line);
    line.stock.holders.push(line);
  }

  private watch(row: RowState): void {
    row.watchAbove = Infinity;
    row.pool.watched.push(row);
  }

  private resetWatch(row: RowState): void {
    row.watchAbove = row.sign > 0 ? levelAt(row, row.pool.target) : -Infinity;
    if (row.total > row.watchAbove) this.watch(row);
  }

  private join(account: AccountState, pool: Pool): void {
    pool.members.push(account);
    pool.target += this.model.accounts[account.index].target;
    if (pool !== account) account.shared.push(pool);
  }

  private addFamily(account: AccountState, family: Family): void {
    if (this.families.has(family.index)) return;
    const outside = this.model.outside.get(family.index);
    const pool = family.accounts.length === 1 ? account : new Pool(this.pools.length);
    if (pool !== account) {
      this.pools.push(pool);
      pool.target = pool.outsideCover = outside?.cover ?? 0;
      for (const index of family.accounts) if (this.byIndex.has(index)) this.join(this.account(index), pool);
    }
    this.families.set(family.index, { pool, rows: new Map() });
    for (const group of groupsAtRisk(family, outside)) this.rowOf(family, group);
  }

  private rowOf(family: Family, group: number): RowState {
    const { pool, rows } = this.families.get(family.index)!;
    return remember(rows, group, () => {
      const row = new RowState(pool, family, group, this.model.outside.get(family.index)?.totals.get(group) ?? 0);
      row.total = row.outside;
      pool.rows.push(row);
      this.resetWatch(row);
      return row;
    });
  }

  /** The line starts as it is today. One that holds something is in the totals only after a `refresh`. */
  private addLine(account: AccountState, p: number): LineState {
    const { model } = this;
    const stock = remember(this.stocks, p, () => {
      // A few units in the last place are forgiven, since sums of quantities carry binary error.
      const added = new StockState(model.stock[p] + 2e-15 * model.book.positions[p].quantity, model.reusable[p] === 1);
      added.free = added.total;
      return added;
    });
    const line = new LineState(account, p, stock, (account.agreement.batches[model.batchOf[p]] ??= { tickets: 0 }));
    const { value, carry, eligible } = model.unitOf(account.index, p);
    ({
      before: line.before,
      lot: line.lot,
      minLots: line.minLots,
    } = stepsOf(model.book.positions[p], model.today[account.index].get(p) ?? 0));
    ({ least: line.least, most: line.most } = model.rangeOf(account.index, p));
    [line.quantity, line.value, line.carry] = [line.before, value, carry];
    [line.ticketCost, line.counted] = [model.ticketCost[p], Number(eligible)];
    for (const family of model.familiesOf(account.index)) {
      const weight = weightIn(family, p, value);
      if (family.groupOf[p] < 0 || weight === 0) continue;
      line.rows.push(this.rowOf(family, family.groupOf[p]));
      line.weights.push(weight);
    }
    account.known.set(p, line);
    return line;
  }
}
