import { Exact, sumOf, ZERO } from "../margin/exact";
import { type Side, SIDES } from "../margin/requirement";
import { groupBy } from "../tables/group";
import { type Quoter, quotersOf } from "./eligibility";
import { type Grouping, groupingsOf } from "./limits";
import { remember } from "./remember";
import type { Agreement, Allocation, Book, Holdings } from "./types";

/** An agreement and a side. Money is in the reporting currency. */
export interface Account {
  readonly index: number;
  readonly agreement: Agreement;
  readonly side: Side;
  /** For messages: "CSA-001 VM". */
  readonly label: string;
  /** Reporting currency for one unit of the agreement's. */
  readonly rate: number;
  /** No figure is stated, so what is posted stays: its target is what it holds, and limits do not apply. */
  readonly frozen: boolean;
  /** It has a requirement or something posted. Only these are listed in results. */
  readonly active: boolean;
  readonly required: number;
  readonly held: number;
  readonly target: number;
  readonly exactTarget: Exact;
  readonly quote: Quoter;
  readonly limits: readonly Grouping[];
}

/** A book with its accounts worked out. It holds functions, so workers are sent the plain `book`. */
export interface ValuedBook {
  readonly book: Book;
  readonly accounts: readonly Account[];
  readonly today: Allocation;
}

export const accountIndex = (agreement: number, side: Side): number => 2 * agreement + SIDES.indexOf(side);
export const agreementOf = (account: number): number => account >> 1;
export const accountsOf = (agreement: number): [number, number] => [2 * agreement, 2 * agreement + 1];

// Exact arithmetic is most of the time to a first answer, so factors of 1 are skipped and each haircut is worked out once.
const keptShares = new Map<string, Exact>();
const keptShare = (haircut: number, fxHaircut: number): Exact =>
  remember(keptShares, 10_000, `${haircut} ${fxHaircut}`, () => new Exact(1).minus(haircut).minus(fxHaircut));

/** In the reporting currency. The division comes last, so a whole position is worth exactly its Market Value. */
export function marketValue(book: Book, position: number, quantity: number): Exact {
  const { price, currency } = book.positions[position];
  const local = new Exact(quantity).times(price.amount);
  const converted = book.fx[currency] === 1 ? local : local.times(book.fx[currency]);
  return price.per === 1 ? converted : converted.div(price.per);
}

/** After haircuts, in the reporting currency; 0 where ineligible. */
export function collateralValue(
  book: Book,
  account: Pick<Account, "quote">,
  position: number,
  quantity: number,
): Exact {
  const quote = account.quote(position);
  if (!quote.eligible) return ZERO;
  return marketValue(book, position, quantity).times(keptShare(quote.haircut, quote.fxHaircut));
}

function targetOf(required: Exact, held: Exact, mta: Exact, rounding: Exact): Exact {
  if (required.isZero()) return ZERO;
  // Thirds that should add up to a whole must not tip the call over a rounding step.
  const call = required.minus(held).toDecimalPlaces(30);
  if (call.abs().lt(mta)) return held;
  return rounding.isZero() ? required : held.plus(call.div(rounding).ceil().times(rounding));
}

function postedToday(book: Book): Holdings[] {
  const today = Array.from({ length: 2 * book.agreements.length }, () => new Map<number, number>());
  for (const { agreement, side, position, quantity } of book.posted ?? []) {
    if (quantity > 0) today[accountIndex(agreement, side)].set(position, quantity);
  }
  return today;
}

const valuedBooks = new WeakMap<Book, ValuedBook>();

/** A book never changes, so reading, searching and reporting share one valuation of it. */
export function valueBook(book: Book): ValuedBook {
  if (!valuedBooks.has(book)) valuedBooks.set(book, valueAccounts(book));
  return valuedBooks.get(book)!;
}

function valueAccounts(book: Book): ValuedBook {
  const today = postedToday(book);
  const quoterOf = quotersOf(book);
  const groupings = groupBy(groupingsOf(book), ({ limit }) => limit.agreement);
  const accounts = book.agreements.flatMap((agreement, g) =>
    SIDES.map((side): Account => {
      const index = accountIndex(g, side);
      const quote = quoterOf(agreement, side);
      const rate = book.fx[agreement.currency];
      const convert = (amount: number): Exact => new Exact(amount).times(rate);
      const stated = agreement.requirement.required[side];
      const frozen = stated === null;
      const required = convert(stated ?? 0);
      const held = sumOf([...today[index]].map(([p, quantity]) => collateralValue(book, { quote }, p, quantity)));
      const target = frozen
        ? held
        : targetOf(required, held, convert(agreement.mta[side]), convert(agreement.rounding));
      const limits = [null, g].flatMap((key) => groupings.get(key) ?? []).sort((a, b) => a.index - b.index);
      return {
        index,
        agreement,
        side,
        label: `${agreement.name} ${side}`,
        rate,
        frozen,
        active: required.gt(0) || today[index].size > 0,
        required: required.toNumber(),
        held: held.toNumber(),
        target: target.toNumber(),
        exactTarget: target,
        quote,
        limits: frozen ? [] : limits.filter(({ limit }) => (limit.side ?? side) === side),
      };
    }),
  );
  return { book, accounts, today };
}
