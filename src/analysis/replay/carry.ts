/** Takes one day's allocation into the next day's book, whose positions and agreements may differ. */
import type { Allocation, Book, Position, PostedLine } from "../../book/types";
import { accountOfLine, agreementOf, valueBook } from "../../book/valuation";
import { Exact } from "../../margin/exact";
import { SIDES } from "../../margin/requirement";
import { nameKey } from "../../tables/names";
import { formatQuantity } from "../../tables/wording";

/** An allocation with the book that its indexes refer to. */
interface Held {
  readonly book: Book;
  readonly allocation: Allocation;
}

interface Carried {
  readonly posted: readonly PostedLine[];
  /** What could not be carried, as sentences. */
  readonly losses: readonly string[];
}

const keyOf = ({ assetId, custodian }: Position): string => `${nameKey(assetId)}\n${nameKey(custodian)}`;

/** An asset that has changed custodian is followed there, where it is now at only one. */
function successors(from: Book, to: Book): (number | undefined)[] {
  const exact = new Map(to.positions.map((position, p) => [keyOf(position), p]));
  const only = new Map<string, number | undefined>();
  to.positions.forEach(({ assetId }, p) => only.set(nameKey(assetId), only.has(nameKey(assetId)) ? undefined : p));
  return from.positions.map((position) => exact.get(keyOf(position)) ?? only.get(nameKey(position.assetId)));
}

/** Lines of `held` for agreements and positions that `book` still has, with nothing added or cut. */
function translate(held: Held, book: Book): Carried {
  const agreements = new Map(book.agreements.map(({ name }, g) => [nameKey(name), g]));
  const positions = successors(held.book, book);
  const losses = new Set<string>();
  const posted = held.allocation.flatMap((holdings, account) => {
    const { name } = held.book.agreements[agreementOf(account)];
    const agreement = agreements.get(nameKey(name));
    return [...holdings].flatMap(([p, quantity]): PostedLine[] => {
      const { assetId, maturity } = held.book.positions[p];
      const position = positions[p];
      if (agreement !== undefined && position !== undefined)
        return [{ agreement, side: SIDES[account % 2], position, quantity }];
      const fate = maturity !== null && maturity <= book.settings.valuationDate ? "matured" : "left the inventory";
      losses.add(agreement === undefined ? `${name} left the book.` : `${assetId} ${fate}.`);
      return [];
    });
  });
  return { posted, losses: [...losses] };
}

/**
 * Where a day starts. An account that is not optimised, or whose agreement is new, starts as the desk has it in
 * `book`. The others keep yesterday's lines, as far as the inventory now reaches. What is lost costs no ticket.
 */
export function carryOver(held: Held, book: Book): Carried {
  const known = new Set(held.book.agreements.map(({ name }) => nameKey(name)));
  const isDesks = (line: PostedLine): boolean => {
    const { frozen, agreement } = valueBook(book).accounts[accountOfLine(line)];
    return frozen || !known.has(nameKey(agreement.name));
  };
  const { posted, losses } = translate(held, book);
  const left = book.positions.map(({ quantity }) => new Exact(quantity));
  const lines = new Map<string, PostedLine>();
  const cuts = new Set<string>();
  for (const line of [...(book.posted ?? []).filter(isDesks), ...posted.filter((own) => !isDesks(own))]) {
    const { agreement, side, position } = line;
    const kept = Exact.min(line.quantity, left[position]);
    left[position] = left[position].minus(kept);
    if (kept.lt(line.quantity)) {
      const { assetId, quantity } = book.positions[position];
      cuts.add(`${assetId} was cut back to fit the ${formatQuantity(quantity)} now held.`);
    }
    const key = `${agreement} ${side} ${position}`;
    if (kept.gt(0)) lines.set(key, { ...line, quantity: kept.plus(lines.get(key)?.quantity ?? 0).toNumber() });
  }
  return { posted: [...lines.values()], losses: [...losses, ...cuts] };
}

/** What the desk held at the close of `book`'s day, seen from the next day's opening. What is gone by then had stayed. */
export function closingFrom(next: Book, book: Book): PostedLine[] {
  const positions = successors(book, next);
  const stayed = (book.posted ?? []).filter(({ position }) => positions[position] === undefined);
  return [...stayed, ...carryOver({ book: next, allocation: valueBook(next).today }, book).posted];
}
