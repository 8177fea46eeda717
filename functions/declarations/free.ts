import { follow } from "../runtime";

/**
 * What is neither posted, unavailable nor on its way back: its market or HQLA value, or its collateral value to an account.
 * @customfunction FREE
 * @param [groupBy] A column of Inventory, such as "Asset Class". Leave it out for everything.
 * @param [value] The group, such as "Cash" or "USD; EUR". Leave it out for a table of every group.
 * @param [measure] "Market Value" (the default), or "HQLA", an estimate that is no regulatory LCR. Leave it out with an agreement.
 * @param [agreement] Gives the collateral value to this agreement, after its haircuts.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [allocation] A range with the columns of Posted. By default, what is posted or pending today.
 */
export function free(
  groupBy: unknown,
  value: unknown,
  measure: unknown,
  agreement: unknown,
  side: unknown,
  allocation: unknown[][],
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("free", [groupBy, value, measure, agreement, side, allocation], invocation);
}

/**
 * What can be posted where: a table of free collateral value by account and asset class.
 * @customfunction ELIGIBILITY
 * @param [agreement] The agreement, as named in Requirements. Leave it out for all.
 * @param [side] "VM" or "IM". Leave it out for both.
 */
export function eligibility(
  agreement: unknown,
  side: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("eligibility", [agreement, side], invocation);
}
