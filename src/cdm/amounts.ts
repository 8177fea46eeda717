import type { OutputValue } from "../tables/layout";
import { formatQuantity } from "../tables/wording";
import type { Field } from "./field";

/** A row of one of our tables, by column name. */
export type Cells = Readonly<Record<string, OutputValue | undefined>>;

/** Without a currency, it is in the agreement's. */
export interface Amount {
  readonly value: number;
  readonly currency?: string;
}

/** Undefined, and left unread, where it has a unit that is no currency. Zero needs none. */
export function amountOf(money: Field): Amount | undefined {
  const value = money.number() ?? money.get("value").number();
  const unit = money.get("unit");
  const currency = unit.get("currency").currency();
  if (value === 0) money.skip();
  if (value === undefined || (value > 0 && unit.exists && !currency)) return undefined;
  return value === 0 ? { value } : { value, currency };
}

export const describeAmount = ({ value, currency }: Amount): string =>
  value === Infinity ? "Infinity" : [value > 0 && currency, formatQuantity(value)].filter(Boolean).join(" ");

/** A number, or text that names its currency where that is not the agreement's. */
export function amountCell(amount: Amount, agreementCurrency: string | undefined): OutputValue {
  const isPlain = amount.value === 0 || !amount.currency || amount.currency === agreementCurrency;
  return isPlain && amount.value < Infinity ? amount.value : describeAmount(amount);
}
