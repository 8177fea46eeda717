import type { Agreement, Book } from "../../book/types";
import { accountIndex, valueBook } from "../../book/valuation";
import { Exact } from "../../margin/exact";
import { type Side, SIDES } from "../../margin/requirement";

function withCalls(book: Book, callOf: (agreement: number, side: Side) => number): Book {
  const agreements = book.agreements.map((agreement, g): Agreement => {
    const sides = SIDES.filter((side) => agreement.call?.[side] !== undefined);
    if (sides.length === 0) return agreement;
    return { ...agreement, call: Object.fromEntries(sides.map((side) => [side, callOf(g, side)])) };
  });
  return { ...book, agreements };
}

/**
 * An agreed call is added to what is held, so left as it is it would hide a fall in the collateral's value. This
 * restates each call of `changed` so that the target stays what was agreed in `today`, in the agreement's currency,
 * and moves only by as much as the stated requirement has.
 */
export function withAgreedCallsCarried(today: Book, changed: Book): Book {
  if (today.agreements.every(({ call }) => !call)) return changed;
  const agreed = valueBook(today).accounts;
  const uncalled = valueBook(withCalls(changed, () => 0)).accounts;
  return withCalls(changed, (g, side) => {
    const [before, after] = [agreed, uncalled].map((accounts) => accounts[accountIndex(g, side)]);
    const [required, requiredBefore] = [after, before].map(
      ({ agreement }) => agreement.requirement.required[side] ?? 0,
    );
    const target = Exact.max(0, before.exactTarget.div(before.rate).plus(required).minus(requiredBefore));
    return target.minus(after.exactTarget.div(after.rate)).toNumber();
  });
}
