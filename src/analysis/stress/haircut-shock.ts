import type { Book, HaircutRule } from "../../book/types";
import { Exact, ZERO } from "../../margin/exact";

/** The group by which a shocked book's haircut rules tell its positions apart. An audit shows it as a column. */
const SHOCK_COLUMN = "Haircut Shock";

const labelOf = (added: Exact): string => `${added.times(100).toFixed()} points`;

function ruleFor(rule: HaircutRule, haircut: number, added: Exact): HaircutRule {
  const conditions = [...(rule.conditions ?? []), { column: SHOCK_COLUMN, values: [labelOf(added)], not: false }];
  if (added.isZero()) return { ...rule, conditions };
  // A Margin % would fix the value whatever the haircut.
  return { ...rule, conditions, margin: undefined, haircut: added.plus(haircut).clamp(0, 1).toNumber() };
}

/**
 * Adds to the haircuts of some positions. One rule may match positions that are shocked differently, so it gets a copy
 * for each size. Every copy gains one condition, which leaves the order of precedence among the rules as it was.
 */
export function withHaircutsAdded(book: Book, byPosition: ReadonlyMap<number, Exact>): Book {
  if (byPosition.size === 0) return book;
  const sizes = new Map<string, Exact>();
  const positions = book.positions.map((position, p) => {
    const added = byPosition.get(p) ?? ZERO;
    const label = labelOf(added);
    sizes.set(label, added);
    return { ...position, groups: { ...position.groups, [SHOCK_COLUMN]: label } };
  });
  const haircuts = book.haircuts.flatMap((rule) => {
    const { haircut } = rule;
    return haircut === "Ineligible" ? rule : [...sizes.values()].map((added) => ruleFor(rule, haircut, added));
  });
  return { ...book, positions, haircuts };
}
