/** Review Cost for each ticket on an asset that needs a manual review. */
import { Exact } from "../../margin/exact";
import type { CostRule } from "../rule";

export const governance: CostRule<"governance"> = {
  key: "governance",
  label: "Governance",
  part: "oneOff",
  exact: ({ tickets }, { valued: { book } }) =>
    new Exact(book.settings.reviewCost).times(tickets.filter(({ position }) => book.positions[position].review).length),
  parts: ({ book }, weight) => ({ ticketCharge: ({ review }) => (review ? weight * book.settings.reviewCost : 0) }),
};
