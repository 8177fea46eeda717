/** Each reserve's Min Amount stays free. Calls come first: where both cannot hold, the reserve gives way. */
import type { Reserve } from "../book/desk-tables";
import { groupingOf } from "../book/groups";
import { HALF_CENT } from "../book/money";
import { oncePer } from "../book/remember";
import { availableQuantities, freeQuantity } from "../book/stock";
import type { Allocation, Book, Position } from "../book/types";
import { marketValue, unsettled, type ValuedBook } from "../book/valuation";
import { Exact, sumOf } from "../margin/exact";
import type { Problem } from "../tables/problem";
import { formatMoney } from "../tables/wording";
import type { RowFamily } from "./parts";
import type { CheckedAllocation, Rule } from "./rule";

type Level = NonNullable<Position["hqlaLevel"]>;

const HQLA_WEIGHTS: Readonly<Record<Level, number>> = { "1": 1, "2A": 0.85, "2B": 0.5 };

/** Basel's caps of 15% on Level 2B and 40% on Level 2 make the stock of HQLA the least of these three quotients. */
const HQLA_FORMS: readonly { readonly levels: readonly Level[]; readonly over: number }[] = [
  { levels: ["1", "2A", "2B"], over: 1 },
  { levels: ["1", "2A"], over: 0.85 },
  { levels: ["1"], over: 0.6 },
];

function membersOf(book: Book, reserve: Pick<Reserve, "groupBy" | "value">): number[] {
  const all = [...book.positions.keys()];
  if (!reserve.groupBy) return all;
  const { groupOf } = groupingOf(book, reserve);
  return all.filter((p) => groupOf[p] >= 0);
}

/** What an allocation leaves free of some positions, in the reporting currency. */
export function freeValue(
  valued: ValuedBook,
  allocation: Allocation,
  positions: readonly number[],
  measure: Reserve["measure"],
): Exact {
  const { book } = valued;
  const valueOf = (among: readonly number[]): Exact =>
    sumOf(among.map((p) => marketValue(book, p, freeQuantity(valued, allocation, p))));
  if (measure === "Market Value") return valueOf(positions);
  const weighted = new Map(
    Object.entries(HQLA_WEIGHTS).map(([level, weight]) => [
      level,
      valueOf(positions.filter((p) => book.positions[p].hqlaLevel === level)).times(weight),
    ]),
  );
  return Exact.min(
    ...HQLA_FORMS.map(({ levels, over }) => sumOf(levels.map((level) => weighted.get(level)!)).div(over)),
  );
}

/** In the order of the book's reserves. */
export const measureReserves = oncePer(({ valued, allocation }: CheckedAllocation): readonly Exact[] =>
  (valued.book.reserves ?? []).map((reserve) =>
    freeValue(valued, allocation, membersOf(valued.book, reserve), reserve.measure),
  ),
);

export const describeReserve = ({ name, minAmount }: Reserve): string =>
  `Reserve "${name}" of ${formatMoney(minAmount)}`;

/** Keeping an amount free is the same as posting at most the rest. */
function rowsOf(valued: ValuedBook, reserve: Reserve, index: number): RowFamily<"reserve">[] {
  const { book, accounts } = valued;
  const members = membersOf(book, reserve);
  const available = availableQuantities(valued);
  const shares: ((position: Position) => number)[] =
    reserve.measure === "Market Value"
      ? [() => 1]
      : HQLA_FORMS.map(
          ({ levels, over }) =>
            ({ hqlaLevel }) =>
              hqlaLevel && levels.includes(hqlaLevel) ? HQLA_WEIGHTS[hqlaLevel] / over : 0,
        );
  return shares.map((shareOf, form) => {
    const weights = new Float64Array(book.positions.length);
    for (const p of members) {
      const position = book.positions[p];
      weights[p] = (shareOf(position) * position.price.amount * book.fx[position.currency]) / position.price.per;
    }
    return {
      name: `reserve_r${index}_f${form}`,
      accounts: accounts.map((account) => account.index),
      groupOf: Int32Array.from(weights, (weight) => (weight > 0 ? 0 : -1)),
      ...{ groups: 1, weights, sign: 1, share: 0 },
      amount: sumOf(members.map((p) => weights[p] * available[p]))
        .minus(reserve.minAmount)
        .toNumber(),
      kind: { is: "yielding", code: "reserve", miss: `reserve_r${index}` },
      describe: () => describeReserve(reserve),
      cause: () => `the reserve "${reserve.name}"`,
    };
  });
}

/** A plan counts its own recalls towards a reserve. Once they are pending they stop counting, until they have settled. */
function awaitsRecalls(valued: ValuedBook, reserve: Reserve): Problem[] {
  const recalls = unsettled(valued.book).filter(({ quantity }) => quantity < 0);
  if (recalls.length === 0) return [];
  const { book, today } = valued;
  const members = membersOf(book, reserve);
  const [now, onceBack] = [valued, { ...valued, book: { ...book, pending: [] } }].map((each) =>
    Exact.min(reserve.minAmount, freeValue(each, today, members, reserve.measure)),
  );
  const awaited = onceBack.minus(now);
  if (!awaited.gt(HALF_CENT)) return [];
  const amount = `${formatMoney(awaited.toNumber())} ${book.settings.reportingCurrency}`;
  const message = `The reserve "${reserve.name}" lacks ${amount} that pending recalls will bring back, and a plan frees that much again if it can. To wait for them instead, lower its Min Amount by that much until they have settled.`;
  return [{ ...reserve.place, severity: "warning", message }];
}

export const reserves: Rule<"reserve"> = {
  breaches: { reserve: { rule: 12, label: "Less is left free than a reserve asks for" } },

  check(checked) {
    const { reserves: all = [], settings } = checked.valued.book;
    return all.flatMap(({ name, minAmount }, index) => {
      const missing = new Exact(minAmount).minus(measureReserves(checked)[index]);
      if (!missing.gt(HALF_CENT)) return [];
      const amount = `${formatMoney(missing.toNumber())} ${settings.reportingCurrency}`;
      return {
        code: "reserve",
        message: `The reserve "${name}" is ${amount} short of its minimum of ${formatMoney(minAmount)}.`,
      };
    });
  },

  parts: (valued) => ({
    rows: (valued.book.reserves ?? []).flatMap((reserve, index) => rowsOf(valued, reserve, index)),
  }),

  problems: (valued) => (valued.book.reserves ?? []).flatMap((reserve) => awaitsRecalls(valued, reserve)),
};
