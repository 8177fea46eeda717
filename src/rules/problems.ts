/** What can be said of a book only once it is valued: each rule's own warnings, and bounds that cannot all hold. */
import { explainQuote } from "../book/explain-quote";
import { exactQuantity, roundUp, stepsOf } from "../book/lots";
import { availableQuantities } from "../book/stock";
import type { Account, ValuedBook } from "../book/valuation";
import { sumOf } from "../margin/exact";
import { groupBy } from "../tables/group";
import type { Problem } from "../tables/problem";
import { formatQuantity, listOf } from "../tables/wording";
import { limitProblems } from "./limit-problems";
import { type LineBound, type LineRange, namedPositions, rangeUnder } from "./parts";
import { type BreachCode, RULES } from "./rules";

interface BoundedLine extends LineRange<BreachCode> {
  readonly account: Account;
  readonly position: number;
  readonly before: number;
}

/** A line that some bound keeps above 0. */
interface KeptLine extends BoundedLine {
  readonly floor: LineBound<BreachCode>;
  /** The least that it can end at in whole lots. */
  readonly reachable: number;
}

function boundedLines(valued: ValuedBook): BoundedLine[] {
  const sources = RULES.flatMap((rule) => rule.parts(valued).bounds ?? []);
  return valued.accounts.flatMap((account) => {
    const today = valued.today[account.index];
    const bounds = sources.flatMap((source) => source(account));
    const lines: BoundedLine[] = [];
    for (const position of namedPositions(bounds, today)) {
      const before = today.get(position) ?? 0;
      const range = rangeUnder(bounds, position, before);
      if (range.floor || range.ceiling) lines.push({ ...range, account, position, before });
    }
    return lines;
  });
}

function keptLines({ book }: ValuedBook, lines: readonly BoundedLine[]): KeptLine[] {
  return lines.flatMap((line) => {
    const { floor } = line;
    if (!floor) return [];
    const steps = stepsOf(book.positions[line.position], line.before);
    return { ...line, floor, reachable: exactQuantity(steps, roundUp(steps, line.least)) };
  });
}

function forcedSubstitution(account: Account, lines: readonly BoundedLine[]): Problem[] {
  if (account.agreement.substitutionAllowed) return [];
  const possible = lines.filter(({ least, most }) => least <= most);
  const pledge = possible.find(({ least, before }) => least > before)?.floor;
  const recall = possible.find(
    ({ most, before, position }) => most < before && account.quote(position).eligible,
  )?.ceiling;
  if (!pledge || !recall) return [];
  const message = `${account.label} must pledge because of ${pledge.cause} and recall because of ${recall.cause}, but its agreement allows no substitution. Change or remove one of them.`;
  return [{ ...(pledge.place ?? account.agreement.place), severity: "error", message }];
}

function lineProblems({ book }: ValuedBook, line: KeptLine): Problem[] {
  const { account, position, before, least, most, floor, ceiling, yielded, reachable } = line;
  const say = (severity: Problem["severity"], words: string): Problem[] => {
    const message = `${account.label}, ${book.positions[position].assetId}: ${words}`;
    return [{ ...(floor.place ?? ceiling?.place ?? account.agreement.place), severity, message }];
  };
  if (least > before && !account.quote(position).eligible) {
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
  if (!kept.gt(available)) return [];
  const causes = listOf([...new Set(lines.map(({ floor }) => floor.cause))]);
  const message = `${valued.book.positions[position].assetId}: ${formatQuantity(kept.toNumber())} must stay posted because of ${causes}, and only ${formatQuantity(available)} is available.`;
  const place = lines.find(({ floor }) => floor.place)?.floor.place;
  if (place) return [{ ...place, severity: "error", message }];
  // Only frozen accounts are left to blame. Where they pass Quantity itself, the position has a warning of its own.
  if (kept.gt(valued.book.positions[position].quantity)) return [];
  const remedy = `No plan can keep the rules until the requirement of ${listOf(lines.map(({ account }) => account.label))} is stated, or Inventory is corrected.`;
  return [{ ...lines[0].account.agreement.place, severity: "warning", message: `${message} ${remedy}` }];
}

export function bookProblems(valued: ValuedBook): Problem[] {
  const bounded = boundedLines(valued);
  const kept = keptLines(valued, bounded);
  return [
    ...RULES.flatMap((rule) => rule.problems?.(valued) ?? []),
    ...kept.flatMap((line) => lineProblems(valued, line)),
    ...[...groupBy(bounded, ({ account }) => account)].flatMap(([account, lines]) =>
      forcedSubstitution(account, lines),
    ),
    ...limitProblems(valued, kept),
    ...[...groupBy(kept, ({ position }) => position)].flatMap(([position, lines]) =>
      stockProblems(valued, position, lines),
    ),
  ];
}
