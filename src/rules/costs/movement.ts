/** Ticket Cost for each ticket, and Batch Cost for each custodian at which an agreement has one. */
import { accountsOf, agreementOf } from "../../book/valuation";
import { Exact, sumOf } from "../../margin/exact";
import type { CostRule } from "../rule";

export const movement: CostRule<"movement"> = {
  key: "movement",
  label: "Movement",
  part: "oneOff",

  exact({ index, tickets }, { valued: { book }, accounts }) {
    const custodiansOf = (account: number): Set<string> =>
      new Set(accounts[account].tickets.map(({ position }) => book.positions[position].custodian));
    const [vm, im] = accountsOf(agreementOf(index)).map(custodiansOf);
    // A batch that both accounts of the agreement use is shared equally between them.
    const batches = sumOf(
      [...custodiansOf(index)].map((custodian) => (vm.has(custodian) && im.has(custodian) ? 0.5 : 1)),
    );
    return new Exact(book.settings.ticketCost).times(tickets.length).plus(batches.times(book.settings.batchCost));
  },

  parts: ({ book: { settings } }, weight) => ({
    ticketCharge: () => weight * settings.ticketCost,
    batch: { keyOf: ({ custodian }) => custodian, charge: weight * settings.batchCost },
  }),
};
