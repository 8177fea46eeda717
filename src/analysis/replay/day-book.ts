/**
 * Pending transfers and agreed calls are stated against the desk's own holdings.
 * These functions restate a day's book so that it can start from any allocation.
 */
import type { Book, PostedLine } from "../../book/types";
import { accountIndex, accountOfLine, agreementOf, valueBook } from "../../book/valuation";
import { SIDES } from "../../margin/requirement";
import type { SeriesOptions } from "./options";

const instructedToday = ({ pending = [], settings }: Book): PostedLine[] =>
  pending.filter(({ instructed }) => instructed === settings.valuationDate);

/** The book with its pending transfers in Posted. An opening book goes back to before the transfers of its own day. */
export function withoutPending(book: Book, posted: SeriesOptions["posted"]): Book {
  const { pending, ...rest } = book;
  if (!pending) return book;
  const undone =
    posted === "opening" ? instructedToday(book).map((line) => ({ ...line, quantity: -line.quantity })) : [];
  const { today } = valueBook({ ...book, posted: [...(book.posted ?? []), ...undone] });
  const lines = today.flatMap((holdings, account) =>
    [...holdings].map(([position, quantity]) => ({
      ...{ agreement: agreementOf(account), side: SIDES[account % 2] },
      ...{ position, quantity },
    })),
  );
  return { ...rest, posted: lines.filter(({ quantity }) => quantity > 0) };
}

/**
 * By account, the target that the desk agreed: what it held before the day's movements, and the call.
 * `opening` is the book with those holdings in Posted. The first of a series of closing books has none, so there
 * a call counts as met unless Pending shows what was sent for it.
 */
export function agreedTargets(book: Book, opening: Book | null): number[] {
  const sentFor = new Set(instructedToday(book).map(accountOfLine));
  return valueBook(opening ?? book).accounts.map(({ index, target, held }) =>
    opening || sentFor.has(index) ? target : held,
  );
}

/** The book with each agreed call changed to the one that leads from its Posted to that target. */
export function withTargets(book: Book, targets: readonly number[]): Book {
  if (!book.agreements.some(({ call }) => call)) return book;
  const { accounts } = valueBook(book);
  const agreements = book.agreements.map((agreement, g) => {
    const calls = SIDES.filter((side) => agreement.call?.[side] !== undefined).map((side) => {
      const { index, held, rate } = accounts[accountIndex(g, side)];
      return [side, (targets[index] - held) / rate];
    });
    return calls.length ? { ...agreement, call: Object.fromEntries(calls) } : agreement;
  });
  return { ...book, agreements };
}
