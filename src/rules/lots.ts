/** A line changes by whole lots, and by at least Min Quantity. Recalling all of it is always allowed. */
import type { Line } from "../book/allocation";
import type { Position } from "../book/types";
import { Exact } from "../margin/exact";
import { formatQuantity } from "../tables/wording";
import { type CheckedAllocation, lineBreaches, type Rule, type RuleBreach } from "./rule";

type Code = "lot" | "min-quantity";

const CAUSE = "Lot Size or Min Quantity";

function movementBreaches(
  checked: CheckedAllocation,
  code: Code,
  fault: (size: Exact, position: Position) => string | false,
): RuleBreach<Code>[] {
  return lineBreaches(checked, "tickets", ({ position, before, after }: Line, { frozen }) => {
    if (frozen || after === 0) return false;
    const size = new Exact(after).minus(before).abs();
    const words = fault(size, checked.valued.book.positions[position]);
    return words !== false && [code, `a movement of ${formatQuantity(size.toNumber())} ${words}.`];
  });
}

export const lots: Rule<Code> = {
  breaches: {
    lot: { rule: 3, label: "A movement is not a whole number of lots" },
    "min-quantity": { rule: 3, label: "A movement is below the minimum quantity" },
  },

  check: (checked) => [
    ...movementBreaches(
      checked,
      "lot",
      (size, { lotSize }) => !size.mod(lotSize).isZero() && `is not in lots of ${formatQuantity(lotSize)}`,
    ),
    ...movementBreaches(
      checked,
      "min-quantity",
      (size, { minQuantity }) => size.lt(minQuantity) && `is below ${formatQuantity(minQuantity)}`,
    ),
  ],

  parts: () => ({ steps: { lot: { code: "lot", cause: CAUSE }, minimum: { code: "min-quantity", cause: CAUSE } } }),
};
