import { roundDown, roundUp } from "../../book/lots";
import type { Evaluator } from "../../model/evaluator";
import { SEARCH_TOLERANCE } from "../../model/rows";
import type { AccountState, LineState } from "../../model/running-totals";
import type { Setup } from "./setup";

const CHANCE = { rebalance: 0.6, rebalancePartner: 0.6, swapWithPartner: 0.5, ownLine: 0.5 };

/** The other party to a transfer: the same position in another account, or null for the free stock. */
type Party = LineState | null;

const surplusOf = ({ cover, target }: AccountState): number => cover - target;

/** Random moves: a transfer between an account and another or the free stock, then transfers that rebalance them. */
export class Mover {
  private readonly evaluator: Evaluator;
  private bits: number;

  constructor(
    private readonly setup: Setup,
    seed: number,
  ) {
    this.evaluator = setup.evaluator;
    this.bits = seed | 1;
  }

  /** In [0, 1). Marsaglia's xorshift, in line because a move draws a dozen numbers in a third of a microsecond. */
  random(): number {
    this.bits ^= this.bits << 13;
    this.bits ^= this.bits >>> 17;
    this.bits ^= this.bits << 5;
    return (this.bits >>> 2) / 1073741824;
  }

  propose(account: AccountState): void {
    const gives = this.random() < 0.5;
    const line = this.pickLine(account, gives);
    if (!line) return;
    this.move(line, this.pickParty(line, gives), gives);
  }

  /**
   * Offers some scarce position that lies free to an account that likes it. Among thousands, it may be no account's candidate.
   * False where it came upon none.
   */
  offerFreeStock(): boolean {
    const { scarce } = this.setup;
    const takers = scarce.at((this.random() * scarce.length) | 0);
    if (!takers || takers[0].stock.free < takers[0].lot) return false;
    this.move(this.pick(takers)!, null, false);
    return true;
  }

  private move(line: LineState, other: Party, gives: boolean): void {
    const surplus = surplusOf(line.account);
    const otherSurplus = other ? surplusOf(other.account) : 0;
    if (!this.transfer(gives ? line : other, gives ? other : line, this.pickAmount(line, other, gives))) return;
    if (this.random() > CHANCE.rebalance) return;
    const third = this.rebalance(line, surplus, other && other.account);
    if (other && third !== other.account && this.random() < CHANCE.rebalancePartner)
      this.rebalance(other, otherSurplus, third);
  }

  private pick(lines: readonly LineState[]): LineState | null {
    return lines.length ? lines[(this.random() * lines.length) | 0] : null;
  }

  private pickLine(account: AccountState, gives: boolean): LineState | null {
    const { lines } = account;
    if (gives) {
      const line = this.pick(lines);
      return !line || line.quantity > line.least ? line : this.pick(lines);
    }
    if (lines.length && this.random() < CHANCE.ownLine) return this.pick(lines);
    const candidates = this.setup.candidates[account.slot];
    return candidates.length ? candidates[(this.random() * this.random() * candidates.length) | 0] : null;
  }

  private pickParty(line: LineState, gives: boolean): Party {
    const { stock } = line;
    const draw = this.random();
    if (gives ? draw < 0.25 : line.room - line.quantity >= line.lot && draw < 0.7) return null;
    const among = gives && draw > 0.65 ? this.setup.takers.get(stock)! : stock.holders;
    for (let attempt = 0; attempt < 2; attempt++) {
      const party = this.pick(among);
      if (party !== line) return party;
    }
    return null;
  }

  /** How much to move, chosen from the amounts that end a ticket, meet a target or bring a row to its level. */
  private pickAmount(own: LineState, other: Party, gives: boolean): number {
    const draw = this.random();
    if (draw < 0.3) return Infinity;
    const line = other && this.random() < 0.5 ? other : own;
    const sign = gives === (line === own) ? 1 : -1;
    let amount = 0;
    if (draw < 0.5) amount = sign * (line.quantity - line.before);
    else if (draw < 0.78) amount = (sign * surplusOf(line.account)) / line.value;
    else if (draw < 0.88 && line.rows.length > 0) {
      const k = (this.random() * line.rows.length) | 0;
      const row = line.rows[k];
      amount = (sign * row.sign * row.excessAt(row.pool.target)) / line.weights[k];
    }
    if (amount > 0) return amount;
    if (draw < 0.6) return Infinity;
    const share = this.random();
    return Math.max(own.lot, share * share * share * Math.min(own.stock.total, own.account.target / (own.value || 1)));
  }

  /** Moves about `amount`, as near as both parties' lots and bounds allow. */
  private transfer(giver: Party, taker: Party, amount: number): boolean {
    if (taker && taker.most === 0) return false;
    const generous = this.random() < 0.5;
    let moved = amount;
    if (giver) {
      const had = giver.quantity;
      const left = had - amount;
      if (had <= giver.least) return false;
      if (left <= giver.least) this.evaluator.set(giver, giver.least);
      else if (generous && taker) this.evaluator.set(giver, roundDown(giver, left));
      else this.evaluator.set(giver, Math.max(giver.least, roundUp(giver, left - SEARCH_TOLERANCE / 2 / giver.value)));
      moved = had - giver.quantity;
      if (moved <= 0) return false;
    }
    if (!taker) return true;
    const { quantity: had, room } = taker;
    const most = room >= taker.most ? taker.most : roundDown(taker, room);
    const wanted = Math.min(room, had + Math.min(moved, (1.5 * taker.account.target) / (taker.value || 1)));
    const next = Math.min(most, !giver && this.random() < 0.2 ? roundDown(taker, wanted) : roundUp(taker, wanted));
    if (next <= had) return giver !== null;
    this.evaluator.set(taker, next);
    return true;
  }

  /** The line of another account in the same position. Null where that account could neither give nor take it. */
  private counterpart({ position }: LineState, account: AccountState): LineState | null {
    const { evaluator } = this;
    return (
      account.known.get(position) ??
      (evaluator.model.ratesOf(account.index).grows[position] ? evaluator.line(account, position) : null)
    );
  }

  /** Brings the account of a line that moved back to its target, or to the surplus it had, with another position. Returns the other party. */
  private rebalance(moved: LineState, surplusBefore: number, partner: AccountState | null): AccountState | null {
    const { account } = moved;
    const excess = surplusOf(account) - (this.random() < 0.5 ? surplusBefore : 0);
    const gives = excess > 0;
    const swapsWith = partner && this.random() < CHANCE.swapWithPartner ? partner : null;
    const theirs = swapsWith && !gives ? this.pick(swapsWith.lines) : null;
    const line = swapsWith && !gives ? theirs && this.counterpart(theirs, account) : this.pickLine(account, gives);
    if (!line || line === moved || line.value === 0) return null;
    const other = swapsWith ? (theirs ?? this.counterpart(line, swapsWith)) : this.pickParty(line, gives);
    if (swapsWith && !other) return swapsWith;
    const draw = this.random();
    const back = (gives ? 1 : -1) * (line.quantity - line.before);
    const amount = draw < 0.6 ? Math.abs(excess) / line.value : draw < 0.75 && back > 0 ? back : Infinity;
    this.transfer(gives ? line : other, gives ? other : line, amount);
    return other && other.account;
  }
}
