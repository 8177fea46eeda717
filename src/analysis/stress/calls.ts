import { HALF_CENT } from "../../book/money";
import type { Account, ValuedBook } from "../../book/valuation";

/** What an account must deliver, in the reporting currency. A return is no call. */
export const callOn = ({ target, held }: Account): number => (target - held > HALF_CENT ? target - held : 0);

export const totalCalls = ({ accounts }: ValuedBook): number =>
  accounts.reduce((sum, account) => sum + callOn(account), 0);
