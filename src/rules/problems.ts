/** What can be said of a book only once it is valued: each rule's own warnings, and bounds that cannot all hold. */
import { explainQuote } from "../book/explain-quote";
import { exactQuantity, roundUp, stepsOf } from "../book/lots";
import { availableQuantities } from "../book/stock";
import type { Account, ValuedBook } from "../book/valuation";
import { sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import type { Problem } from "../tables/problem";
import { formatQuantity, listOf } from "../tables/wording";
import { type LineBound, type LineRange, namedPositions, rangeUnder } from "./parts";
import { type BreachCode, RULES } from "./rules";

/** A line that some bound keeps above 0. */
interface KeptLine extends LineRange<BreachCode> {
  readonly account: Account;
  readonly position: number;
  readonly floor: LineBound<BreachCode>;
  /** The least that it can end at in whole lots. */
  readonly reachable: number;
}

function keptLines(valued: ValuedBook): KeptLine[] {
  const sources = RULES.flatMap((rule) => rule.parts(valued).bounds ?? []);
  return valued.accounts.flatMap((account) => {
    const today = valued.today[account.index];
    const bounds = sources.flatMap((source) => source(account));
    return namedPositions(bounds, today).flatMap((position) => {
      const steps = stepsOf(valued.book.positions[position], today.get(position) ?? 0);
      const { floor, ...range } = rangeUnder(bounds, position, steps.before);
      if (!floor) return [];
      return { ...range, account, position, floor, reachable: exactQuantity(steps, roundUp(steps, range.least)) };
    });
  });
}

function lineProblems({ book, today }: ValuedBook, line: KeptLine): Problem[] {
  const { account, position, least, most, floor, ceiling, yielded, reachable } = line;
  const say = (severity: Problem["severity"], words: string): Problem[] => {
    const message = `${account.label}, ${book.positions[position].assetId}: ${words}`;
    return [{ ...(floor.place ?? ceiling?.place ?? account.agreement.place), severity, message }];
  };
  if (least > (today[account.index].get(position) ?? 0) && !account.quote(position).eligible) {
    return say(
      "error",
      `${floor.cause} asks for a holding that the account refuses. ${explainQuote(account, position)}`,
    );
  }
  if (least > most) return say("error", `${floor.cause} contradicts ${ceiling!.cause}. Change or remove one of them.`);
  if (reachable > most) {
    return say(
      "error",
      `${floor.cause} cannot be met in whole lots of at least Min Quantity. The next quantity that can is ${formatQuantity(reachable)}.`,
    );
  }
  return yielded
    ? say("warning", `it would be recalled because of ${yielded.cause}, and stays because of ${floor.cause}.`)
    : [];
}

function stockProblems(valued: ValuedBook, position: number, lines: readonly KeptLine[]): Problem[] {
  const kept = sumOf(lines.map(({ reachable }) => reachable));
  const available = availableQuantities(valued)[position];
  // A position that is only over-posted has a warning of its own, and no cell to blame.
  const place = lines.find(({ floor }) => floor.place)?.floor.place;
  if (!place || !kept.gt(available)) return [];
  const causes = listOf([...new Set(lines.map(({ floor }) => floor.cause))]);
  const message = `${valued.book.positions[position].assetId}: ${formatQuantity(kept.toNumber())} must stay posted because of ${causes}, and only ${formatQuantity(available)} is available.`;
  return [{ ...place, severity: "error", message }];
}

export function bookProblems(valued: ValuedBook): Problem[] {
  const kept = keptLines(valued);
  return [
    ...RULES.flatMap((rule) => rule.problems?.(valued) ?? []),
    ...kept.flatMap((line) => lineProblems(valued, line)),
    ...[...groupBy(kept, ({ position }) => position)].flatMap(([position, lines]) =>
      stockProblems(valued, position, lines),
    ),
  ];
}
