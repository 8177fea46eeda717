/** Each account's target and limits under format 1. Money is in the reporting currency. */
import { nameKey } from "../container/text";
import { type Agreement, type Book, type Holdings, type Limit, type Position, SIDES } from "./book";
import { Exact, type Quote, quoterOf } from "./quotes";

export const HALF_CENT = 0.005;
export const ZERO = new Exact(0);

export const sumOf = (values: Iterable<Exact | number>): Exact =>
  [...values].reduce<Exact>((total, value) => total.plus(value), ZERO);

export interface AccountLimit extends Limit {
  /** Its row of Limits, from 1. */
  readonly number: number;
  /** Null where the position is in no group. */
  readonly groupOf: (position: number) => string | null;
}

export interface Account {
  readonly index: number;
  readonly agreement: Agreement;
  readonly side: (typeof SIDES)[number];
  /** Reporting currency for one unit of the agreement's. */
  readonly rate: number;
  /** No requirement is stated, so what is posted stays. */
  readonly frozen: boolean;
  /** It has a requirement or something posted. */
  readonly active: boolean;
  readonly today: Holdings;
  readonly required: number;
  readonly held: number;
  readonly target: number;
  readonly exactTarget: Exact;
  readonly limits: readonly AccountLimit[];
  readonly quote: (position: number) => Quote;
  /** After haircuts; 0 where ineligible. */
  readonly valueOf: (position: number, quantity: number) => Exact;
}

/** A position that an account holds before or after. */
export interface Line {
  readonly p: number;
  readonly before: number;
  readonly after: number;
}

export const linesOf = ({ today }: Account, holdings: Holdings): Line[] =>
  [...new Set([...today.keys(), ...holdings.keys()])]
    .sort((a, b) => a - b)
    .map((p) => ({ p, before: today.get(p) ?? 0, after: holdings.get(p) ?? 0 }));

export const isTicket = ({ before, after }: Line): boolean => before !== after;

export function marketValue({ positions, fx }: Book, p: number, quantity: number): Exact {
  const { price, per, currency } = positions[p];
  return new Exact(quantity).times(price).times(fx[currency]).div(per);
}

function remembered<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key)!;
}

function limitsOf({ limits, positions }: Book): AccountLimit[] {
  // A group takes the spelling of its first position. Limits that divide the inventory alike share the work.
  const divisions = new Map<string, (string | null)[]>();
  return limits.map((limit, index) => {
    const { groupBy, groupHeader, value, classKeys } = limit;
    const header = positions[0]?.cells.names.includes(groupHeader) ? groupHeader : groupBy;
    const spellings = new Map<string, string>();
    const groupOf = ({ cells, classKey }: Position): string | null => {
      const key = nameKey(cells.text(header));
      if (!key || !["", key].includes(nameKey(value)) || (classKeys.length && !classKeys.includes(classKey)))
        return null;
      return spellings.get(key) ?? spellings.set(key, cells.text(header)).get(key)!;
    };
    const division = JSON.stringify([header, value, classKeys]);
    const groups = divisions.get(division) ?? divisions.set(division, positions.map(groupOf)).get(division)!;
    return { ...limit, number: index + 1, groupOf: (p) => groups[p] };
  });
}

function targetOf(required: Exact, held: Exact, mta: Exact, rounding: Exact): Exact {
  if (required.isZero()) return ZERO;
  // Thirds that should add up to a whole must not tip the call over a rounding step.
  const call = required.minus(held).toDecimalPlaces(30);
  if (call.abs().lt(mta)) return held;
  return rounding.isZero() ? required : held.plus(call.div(rounding).ceil().times(rounding));
}

export function accountsOf(book: Book): Account[] {
  const quoter = quoterOf(book);
  const limits = limitsOf(book);
  return book.today.map((today, index): Account => {
    const [agreement, side] = [book.agreements[index >> 1], SIDES[index % 2]];
    const quote = remembered((p: number) => quoter(agreement, side, book.positions[p]));
    const valueOf = (p: number, quantity: number): Exact => {
      const terms = quote(p);
      if (!terms.eligible) return ZERO;
      return marketValue(book, p, quantity).times(new Exact(1).minus(terms.haircut).minus(terms.fxHaircut));
    };
    const rate = book.fx[agreement.currency];
    const convert = (amount: number): Exact => new Exact(amount).times(rate);
    const frozen = agreement.required[side] === null;
    const required = convert(agreement.required[side] ?? 0);
    const held = sumOf([...today].map(([p, quantity]) => valueOf(p, quantity)));
    const target = frozen ? held : targetOf(required, held, convert(agreement.mta[side]), convert(agreement.rounding));
    const applies = (limit: Limit): boolean =>
      (limit.agreement ?? index >> 1) === index >> 1 && (limit.side ?? side) === side;
    return {
      ...{ index, agreement, side, rate, frozen, today, quote, valueOf },
      active: required.gt(0) || today.size > 0,
      required: required.toNumber(),
      held: held.toNumber(),
      target: target.toNumber(),
      exactTarget: target,
      limits: frozen ? [] : limits.filter(applies),
    };
  });
}

export const excessOf = ({ target }: Account, covered: number): number =>
  covered - target > HALF_CENT ? covered - target : 0;
