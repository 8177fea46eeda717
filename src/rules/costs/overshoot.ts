/** Carry on the collateral value that an account holds above its target. */
import type { Book } from "../../book/types";
import type { Account } from "../../book/valuation";
import { Exact } from "../../margin/exact";
import type { CostRule } from "../rule";
import { exactCarry, ratePerBps } from "./carry";

const bpsOf = ({ settings }: Book, { side }: Account): number =>
  side === "VM" ? settings.overshootVmBps : settings.overshootImBps;

export const overshoot: CostRule<"overshoot"> = {
  key: "overshoot",
  label: "Overshoot",
  part: "notional",
  exact: (account, { valued: { book } }) =>
    exactCarry(book, Exact.max(0, account.covered.minus(account.exactTarget)).times(bpsOf(book, account))),
  parts: ({ book }, weight) => ({ surplusRate: (account) => weight * bpsOf(book, account) * ratePerBps(book) }),
};
