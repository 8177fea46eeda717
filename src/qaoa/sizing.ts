import { type Draft, type DraftLine, roundDown, roundUp } from "./draft";

/** Up to three lines with new quantities: one is taken to a natural stop, one balances it, and one fills the rest. */
interface Move {
  readonly cost: number;
  readonly changes: readonly (readonly [DraftLine, number])[];
}

// Only this many two-line moves, the best by estimate, are given a third line and costed in full.
const SHORTLIST = 10;
const OF_EACH_KIND = 20;

/** The most that the inventory and the hard limits let a line hold. */
export const ceilingOf = (draft: Draft, line: DraftLine): number =>
  roundDown(line, Math.max(0, Math.min(line.stock, draft.fillTo(line, "hard"))));

/** Quantities at which a line's cost has a corner, and a lot either way. */
function stopsOf(draft: Draft, line: DraftLine): number[] {
  const { quantity, today, lot, value } = line;
  const ceiling = ceilingOf(draft, line);
  const soft = Math.max(0, draft.fillTo(line, "soft"));
  const stops = [0, today, ceiling, roundDown(line, Math.max(0, quantity - lot)), roundUp(line, quantity + lot)];
  if (soft < ceiling) stops.push(roundDown(line, soft), roundUp(line, soft));
  const balanced = quantity + draft.need / value;
  if (balanced > 0) stops.push(roundUp(line, balanced));
  return stops.filter((stop, at) => stop !== quantity && stop <= line.stock && stops.indexOf(stop) === at);
}

/** The quantity of a line that brings the account nearest its target, from below or above. */
function balanceWith(draft: Draft, line: DraftLine, above: boolean): number {
  const wanted = line.quantity + draft.need / line.value;
  if (wanted <= 0) return 0;
  const quantity = above ? roundUp(line, wanted) : roundDown(line, wanted);
  return quantity > line.quantity ? Math.min(quantity, Math.max(line.quantity, ceilingOf(draft, line))) : quantity;
}

function shortlistOf(draft: Draft, open: readonly DraftLine[]): Move[] {
  const held = draft.lines.filter(({ quantity, value }) => quantity * value > 0);
  const rates = (held.length ? held : open).map(({ carry, value }) => carry / value);
  // What a third line is likely to charge for what is left to find, or give for what is left over.
  const [dear, cheap] = [Math.max(...rates), Math.min(...rates)];
  const estimate = (): number => draft.estimate(1) + draft.need * (draft.need > 0 ? dear : cheap);
  const moves: Move[] = [];
  for (const first of open) {
    const before = first.quantity;
    for (const stop of stopsOf(draft, first)) {
      draft.set(first, stop);
      const short = draft.need > 0;
      let [lowest, partner, amount] = [estimate(), first, stop];
      for (const second of open) {
        const held = second.quantity;
        if (second === first || (short ? held >= second.stock : held === 0)) continue;
        for (let side = 0, tried = held; side < 2; side++) {
          const quantity = balanceWith(draft, second, side === 0);
          if (quantity === held || quantity === tried) continue;
          draft.set(second, (tried = quantity));
          const cost = estimate();
          draft.set(second, held);
          if (cost >= lowest) continue;
          lowest = cost;
          partner = second;
          amount = quantity;
        }
      }
      moves.push({
        cost: lowest,
        changes: [
          [first, stop],
          [partner, amount],
        ],
      });
    }
    draft.set(first, before);
  }
  return moves.sort((a, b) => a.cost - b.cost).slice(0, SHORTLIST);
}

/** The move as it is, or with whichever third line makes it cheapest. */
function complete(draft: Draft, open: readonly DraftLine[], changes: Move["changes"]): Move {
  const undo = changes.map(([line]) => line.quantity);
  for (const [line, quantity] of changes) draft.set(line, quantity);
  let best: Move = { cost: draft.cost(), changes };
  for (const line of open) {
    const held = line.quantity;
    const quantity = balanceWith(draft, line, true);
    if (quantity === held) continue;
    draft.set(line, quantity);
    const cost = draft.cost();
    draft.set(line, held);
    if (cost < best.cost) best = { cost, changes: [...changes, [line, quantity]] };
  }
  changes.forEach(([line], at) => draft.set(line, undo[at]));
  return best;
}

/** Pairs of lines are tried, so an account with hundreds offers only its dearest, its cheapest with room, and its finest lots. */
function mostPromising(lines: readonly DraftLine[]): readonly DraftLine[] {
  if (lines.length <= 3 * OF_EACH_KIND) return lines;
  const byRate = lines.toSorted((a, b) => a.carry / a.value - b.carry / b.value);
  const held = byRate.filter(({ quantity }) => quantity > 0);
  const withRoom = byRate.filter(({ quantity, lot, stock }) => quantity + lot <= stock);
  const finest = lines
    .filter(({ quantity, today }) => quantity !== today)
    .sort((a, b) => a.lot * a.value - b.lot * b.value);
  return [...new Set([held.reverse(), withRoom, finest].flatMap((kind) => kind.slice(0, OF_EACH_KIND)))];
}

/** Sizes the unpinned lines to the cover and the limits, by up to `steps` of the best moves. */
export function size(draft: Draft, steps: number): void {
  const open = mostPromising(draft.lines.filter(({ pinned, value }) => !pinned && value > 0));
  for (let step = 0; step < steps && open.length; step++) {
    draft.settle();
    const now = draft.cost();
    const moves = [[], ...shortlistOf(draft, open).map(({ changes }) => changes)].map((changes) =>
      complete(draft, open, changes),
    );
    const best = moves.reduce((a, b) => (b.cost < a.cost ? b : a));
    if (best.cost > now - 0.001) return;
    for (const [line, quantity] of best.changes) draft.set(line, quantity);
  }
}
