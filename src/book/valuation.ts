import { Exact, sumOf, ZERO } from "../margin/exact";
import { type Side, SIDES } from "../margin/requirement";
import { groupBy } from "../tables/group";
import { setLine } from "./allocation";
import type { PendingTransfer } from "./desk-tables";
import { type EligibleQuote, type Quoter, quotersOf } from "./eligibility";
import { HALF_CENT } from "./money";
import { oncePer, rememberRecent } from "./remember";
import { targetOf } from "./targets";
import type { Agreement, Allocation, Book, Holdings, PostedLine } from "./types";

/** An agreement and a side. Money is in the reporting currency. */
export interface Account {
  readonly index: number;
  readonly agreement: Agreement;
  readonly side: Side;
  /** For messages: "CSA-001 VM". */
  readonly label: string;
  /** Reporting currency for one unit of the agreement's. */
  readonly rate: number;
  /** Neither a requirement nor a call is stated, so what is posted stays, and its target is what it holds. */
  readonly frozen: boolean;
  /** Nothing is required, so everything is to be recalled. */
  readonly empties: boolean;
  /** It has a requirement or something posted. Only these are listed in results. */
  readonly active: boolean;
  /** Where only a call is stated, the target that the call sets. */
  readonly required: number;
  /** The collateral value of Posted and Pending together. */
  readonly held: number;
  /** What an agreed call is added to: `held`, without what was instructed today, since that was sent to meet the call. */
  readonly heldAtCall: number;
  readonly target: number;
  readonly exactTarget: Exact;
  /** The call that the requirement gives, less the call that was agreed. Null unless both are stated. */
  readonly disputed: number | null;
  readonly quote: Quoter;
}

/** A book with its accounts worked out. It holds functions, so workers are sent the plain `book`. */
export interface ValuedBook {
  readonly book: Book;
  readonly accounts: readonly Account[];
  /** Posted, with every pending transfer taken as done. */
  readonly today: Allocation;
}

export const accountIndex = (agreement: number, side: Side): number => 2 * agreement + SIDES.indexOf(side);
export const agreementOf = (account: number): number => account >> 1;
export const accountsOf = (agreement: number): [number, number] => [2 * agreement, 2 * agreement + 1];
export const accountOfLine = ({ agreement, side }: Pick<PostedLine, "agreement" | "side">): number =>
  accountIndex(agreement, side);

/** The transfers that are not in Posted yet. */
export const unsettled = ({ pending = [] }: Book): PendingTransfer[] => pending.filter(({ settled }) => !settled);

// Exact arithmetic is most of the time to a first answer, so factors of 1 are skipped and each haircut is worked out once.
const keptShares = new Map<string, Exact>();
const keptShare = ({ haircut, fxHaircut, rule: { margin } }: EligibleQuote): Exact =>
  rememberRecent(keptShares, 10_000, `${haircut} ${fxHaircut} ${margin}`, () =>
    (margin ? new Exact(1).div(margin) : new Exact(1).minus(haircut)).minus(fxHaircut),
  );

/** Most bonds are priced per 100, and multiplying is much faster than dividing. */
const HUNDREDTH = new Exact("0.01");

/** In the reporting currency. The division comes last, so a whole position is worth exactly its Market Value. */
export function marketValue(book: Book, position: number, quantity: number | Exact): Exact {
  const { price, currency } = book.positions[position];
  const local = new Exact(quantity).times(price.amount);
  const converted = book.fx[currency] === 1 ? local : local.times(book.fx[currency]);
  if (price.per === 100) return converted.times(HUNDREDTH);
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
  return quote.eligible ? marketValue(book, position, quantity).times(keptShare(quote)) : ZERO;
}

function allocationToday(book: Book): Holdings[] {
  const today = Array.from({ length: 2 * book.agreements.length }, () => new Map<number, number>());
  for (const line of [...(book.posted ?? []), ...unsettled(book)]) {
    const holdings = today[accountOfLine(line)];
    const known = holdings.get(line.position);
    setLine(holdings, line.position, known ? new Exact(known).plus(line.quantity).toNumber() : line.quantity);
  }
  return today;
}

type Amounts = Pick<Account, "frozen" | "empties" | "required" | "exactTarget" | "disputed">;

/** In the agreement's currency, and negative for a return. Undefined where none is stated, or the route ignores it. */
export const agreedCall = ({ requirement, call }: Agreement, side: Side): number | undefined =>
  requirement.route === "Abstain" ? undefined : call?.[side];

function amountsOf(agreement: Agreement, side: Side, rate: number, held: Exact, heldAtCall: Exact): Amounts {
  const stated = agreement.requirement.required[side];
  const call = agreedCall(agreement, side);
  const required = new Exact(stated ?? 0).times(rate);
  if (call === undefined) {
    const frozen = stated === null;
    const exactTarget = frozen ? held : targetOf(agreement, side, rate, required, held);
    const empties = stated === 0 && (agreement.fullReturn ?? true);
    return { frozen, empties, required: required.toNumber(), exactTarget, disputed: null };
  }
  const agreed = heldAtCall.plus(new Exact(call).times(rate));
  const empties = call < 0 && agreed.lte(HALF_CENT);
  const exactTarget = empties ? ZERO : Exact.max(0, agreed);
  const disputed = stated === null ? null : targetOf(agreement, side, rate, required, heldAtCall).minus(exactTarget);
  return {
    frozen: false,
    empties,
    required: (stated === null ? exactTarget : required).toNumber(),
    exactTarget,
    disputed: disputed && disputed.toNumber(),
  };
}

/** A book never changes, so reading, searching and reporting share one valuation of it. */
export const valueBook = oncePer((book: Book): ValuedBook => {
  const today = allocationToday(book);
  const quoterOf = quotersOf(book);
  const instructedToday = groupBy(
    (book.pending ?? []).filter(({ instructed }) => instructed === book.settings.valuationDate),
    accountOfLine,
  );
  const accounts = book.agreements.flatMap((agreement, g) =>
    SIDES.map((side): Account => {
      const index = accountIndex(g, side);
      const quote = quoterOf(agreement, side);
      const rate = book.fx[agreement.currency];
      const valueOf = (p: number, quantity: number): Exact => collateralValue(book, { quote }, p, quantity);
      const held = sumOf([...today[index]].map(([p, quantity]) => valueOf(p, quantity)));
      const sent = sumOf(
        (instructedToday.get(index) ?? []).map(({ position, quantity }) => valueOf(position, quantity)),
      );
      const heldAtCall = held.minus(sent);
      const amounts = amountsOf(agreement, side, rate, held, heldAtCall);
      const target = amounts.exactTarget.toNumber();
      const active = amounts.required > 0 || target > 0 || today[index].size > 0;
      const label = `${agreement.name} ${side}`;
      const holds = { held: held.toNumber(), heldAtCall: heldAtCall.toNumber() };
      return { index, agreement, side, label, rate, ...amounts, ...holds, active, target, quote };
    }),
  );
  return { book, accounts, today };
});
