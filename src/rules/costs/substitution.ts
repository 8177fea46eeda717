/** Substitution Cost for each account that both recalls and pledges. */
import { Exact } from "../../margin/exact";
import type { CostRule } from "../rule";
import { substitutes } from "../substitution-ban";

export const substitution: CostRule<"substitution"> = {
  key: "substitution",
  label: "Substitution",
  part: "oneOff",
  exact: (account, { valued }) => new Exact(substitutes(account) ? valued.book.settings.substitutionCost : 0),
  parts: ({ book }, weight) => ({ twoWayCharge: weight * book.settings.substitutionCost }),
};
