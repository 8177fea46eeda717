import { follow } from "../runtime";

/**
 * A table of the calls under a scenario. For one account, its call: positive to deliver, negative for a return.
 * @customfunction STRESS
 * @param scenario The scenario, as named in Scenarios.
 * @param [agreement] The agreement, as named in Requirements. Leave it out for the table.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [currency] "Agreement" for the agreement's own, or a code such as "EUR". By default the reporting currency.
 */
export function stress(
  scenario: unknown,
  agreement: unknown,
  side: unknown,
  currency: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("stress", [scenario, agreement, side, currency], invocation);
}
