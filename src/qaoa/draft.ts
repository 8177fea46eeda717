import { addLots, setLine } from "../book/allocation";
import type { CostModel } from "../book/cost-model";
import { stepsOf } from "../book/lots";
import { SEARCH_TOLERANCE } from "./score";
import { concentrationRate, limitsOf } from "./limits";
import type { Holdings } from "../book/types";

/** One group of one limit, in collateral value. */
interface Cell {
  readonly maxShare: number;
  readonly allowance: number;
  readonly maxAmount: number;
  readonly softShare: number;
  total: number;
  /** The caps at the draft's `basis`. */
  hard: number;
  soft: number;
}

export interface DraftLine {
  readonly position: number;
  readonly value: number;
  readonly carry: number;
  readonly ticketCost: number;
  readonly today: number;
  readonly lot: number;
  readonly leastLots: number;
  /** The most that the inventory lets it hold. */
  readonly stock: number;
  readonly cells: readonly Cell[];
  readonly batch: { readonly custodian: number; tickets: number };
  quantity: number;
  /** Sizing leaves it alone. */
  pinned: boolean;
}

/** What the rest of the book leaves to an account. */
interface Surroundings {
  readonly stockOf: (position: number) => number;
  /** Added to the carry of a unit, to stand for what other accounts would make of it. */
  readonly priceOf: (position: number) => number;
  readonly paidBatches: ReadonlySet<number>;
  readonly ticketRoom: number;
}

/** A draft that breaks a rule costs at least this, and more the further it is from keeping it. */
export const BROKEN = 1e12;
const TOLERANCE = SEARCH_TOLERANCE / 2;

/** The most that a line may hold without passing `quantity`, under the rules for a movement. */
export function roundDown({ today, lot, leastLots }: DraftLine, quantity: number): number {
  const lots = Math.floor((quantity - today + 1e-15 * (quantity + today)) / lot);
  return Math.max(0, today + lot * (lots >= leastLots ? lots : lots >= 0 ? 0 : Math.min(lots, -leastLots)));
}

/** The least that a line may hold without falling under `quantity`. */
export function roundUp({ today, lot, leastLots }: DraftLine, quantity: number): number {
  if (quantity <= 0) return 0;
  const lots = Math.ceil((quantity - today - 1e-15 * (quantity + today)) / lot);
  return today + lot * (lots <= -leastLots ? lots : lots <= 0 ? 0 : Math.max(lots, leastLots));
}

const capAt = (cell: Cell, covered: number): number =>
  Math.min(cell.maxAmount, Math.max(cell.maxShare * covered, cell.allowance));

/** One account on a few eligible positions, whose cost follows each change of a line in a few operations. */
export class Draft {
  readonly lines: readonly DraftLine[];
  private readonly cells: readonly Cell[];
  private readonly target: number;
  private readonly overshootRate: number;
  private readonly substitutionCost: number;
  private covered = 0;
  /** Carry, tickets and batches. */
  private linear = 0;
  private pledges = 0;
  private recalls = 0;
  /** Collateral value above the cells' `hard` and `soft`. */
  private aboveHard = 0;
  private aboveSoft = 0;

  constructor(
    private readonly model: CostModel,
    account: number,
    holdings: Holdings,
    positions: readonly number[],
    private readonly around: Surroundings,
  ) {
    const limits = limitsOf(model, account);
    const { rate, target, agreement } = model.accounts[account];
    const { value, carry } = model.ratesOf(account);
    const cells = new Map<number, Cell>();
    const batches = new Map<number, DraftLine["batch"]>();
    const cellsOf = (p: number): Cell[] =>
      limits.flatMap(({ limit, groupOf }, at) => {
        if (groupOf[p] < 0) return [];
        const key = groupOf[p] * limits.length + at;
        if (!cells.has(key)) {
          // A group is never more than the whole, so a share of 2 is no limit.
          const [maxShare, softShare] = [limit.maxShare ?? 2, limit.softShare ?? 2];
          const [allowance, maxAmount] = [(limit.allowance ?? 0) * rate, (limit.maxAmount ?? Infinity) * rate];
          cells.set(key, { maxShare, allowance, maxAmount, softShare, total: 0.5, hard: 0.5, soft: 0.5 });
        }
        return cells.get(key)!;
      });
    this.lines = positions.map((p) => {
      const custodian = model.batchOf[p];
      if (!batches.has(custodian))
        batches.set(custodian, { custodian, tickets: Number(around.paidBatches.has(custodian)) });
      const today = model.today[account].get(p) ?? 0;
      const position = model.book.positions[p];
      return {
        position: p,
        value: value[p],
        carry: carry[p] + around.priceOf(p),
        ticketCost: model.ticketCost[p],
        today,
        lot: position.lotSize,
        leastLots: stepsOf(position, today).minLots,
        stock: around.stockOf(p),
        cells: cellsOf(p),
        batch: batches.get(custodian)!,
        quantity: today,
        pinned: false,
      };
    });
    this.cells = [...cells.values()];
    this.target = target;
    this.overshootRate = model.surplusRate[account];
    this.substitutionCost = agreement.substitutionAllowed ? model.twoWayCost[account] : BROKEN;
    for (const line of this.lines) {
      const held = holdings.get(line.position) ?? 0;
      this.set(line, held > line.stock * (1 + 1e-14) ? roundDown(line, line.stock) : held);
    }
    this.settle();
  }

  /** Collateral value still to find. Below 0 there is a surplus. */
  get need(): number {
    return this.target - TOLERANCE / 2 - this.covered;
  }

  set(line: DraftLine, quantity: number): void {
    const before = line.quantity;
    const change = (quantity - before) * line.value;
    line.quantity = quantity;
    this.covered += change;
    this.linear += (quantity - before) * line.carry;
    if (before > line.today) this.pledges--;
    else if (before < line.today) this.recalls--;
    if (quantity > line.today) this.pledges++;
    else if (quantity < line.today) this.recalls++;
    if (before === line.today && quantity !== before) {
      this.linear += line.ticketCost + (line.batch.tickets++ ? 0 : this.model.batchCost);
    } else if (quantity === line.today && quantity !== before) {
      this.linear -= line.ticketCost + (--line.batch.tickets ? 0 : this.model.batchCost);
    }
    for (let at = 0; at < line.cells.length; at++) {
      const cell = line.cells[at];
      const old = cell.total;
      const total = (cell.total = old + change);
      if (total > cell.hard) this.aboveHard += total - cell.hard;
      if (old > cell.hard) this.aboveHard -= old - cell.hard;
      if (total > cell.soft) this.aboveSoft += total - cell.soft;
      if (old > cell.soft) this.aboveSoft -= old - cell.soft;
    }
  }

  /** Clears the rounding error of many trials, and sets the caps for an account of about its present size. */
  settle(): void {
    this.covered = this.aboveHard = this.aboveSoft = 0;
    for (const cell of this.cells) cell.total = 0;
    for (const { quantity, value, cells } of this.lines) {
      this.covered += quantity * value;
      for (const cell of cells) cell.total += quantity * value;
    }
    // A surplus that dilutes a group is there to stay.
    const diluted =
      this.cells.some((cell) => cell.total > capAt(cell, this.target) + TOLERANCE) && this.cost() < BROKEN / 2;
    const basis = diluted ? this.covered : this.target;
    for (const cell of this.cells) {
      cell.hard = capAt(cell, basis) + TOLERANCE / 2;
      cell.soft = cell.softShare * basis;
      this.aboveHard += Math.max(0, cell.total - cell.hard);
      this.aboveSoft += Math.max(0, cell.total - cell.soft);
    }
  }

  /** The quantity at which a line brings its fullest group to its cap. */
  fillTo(line: DraftLine, cap: "hard" | "soft"): number {
    let room = Infinity;
    for (const cell of line.cells) room = Math.min(room, (cap === "hard" ? cell.hard : cell.soft) - cell.total);
    return line.quantity + room / line.value;
  }

  private get fixed(): number {
    const extraTickets = this.pledges + this.recalls - this.around.ticketRoom;
    return (
      this.linear +
      (this.pledges && this.recalls ? this.substitutionCost : 0) +
      (extraTickets > 0 ? extraTickets * BROKEN : 0)
    );
  }

  /** The cost if the account came out at its target, with value above a cap at `breachRate`. */
  estimate(breachRate: number): number {
    return this.fixed + concentrationRate(this.model) * this.aboveSoft + breachRate * this.aboveHard;
  }

  /** Up to a constant. */
  cost(): number {
    const { covered, cells } = this;
    let fault = this.target - covered > TOLERANCE ? this.target - covered : 0;
    let aboveSoft = 0;
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at];
      if (cell.total > cell.softShare * covered) aboveSoft += cell.total - cell.softShare * covered;
      if (cell.total > cell.maxShare * covered || cell.total > cell.maxAmount) {
        const over = cell.total - capAt(cell, covered);
        if (over > TOLERANCE) fault += over;
      }
    }
    const penalties =
      concentrationRate(this.model) * aboveSoft + this.overshootRate * Math.max(0, covered - this.target);
    return this.fixed + penalties + (fault ? BROKEN + fault : 0);
  }

  /** With each quantity at its exact decimal. */
  holdings(): Holdings {
    const holdings = new Map<number, number>();
    for (const { position, quantity, today, lot } of this.lines) {
      setLine(holdings, position, quantity && Math.max(0, addLots(today, Math.round((quantity - today) / lot), lot)));
    }
    return holdings;
  }
}
