import { follow } from "../runtime";

/**
 * Collateral value divided by target for one account, or a table of every account.
 * @customfunction COVERAGE
 * @param [agreement] The agreement, as named in Requirements. Leave it out for the table.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [allocation] A range with the columns of Posted. By default, what is posted or pending today.
 */
export function coverage(
  agreement: unknown,
  side: unknown,
  allocation: unknown[][],
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("coverage", [agreement, side, allocation], invocation);
}

/**
 * The amount that an account must cover, after thresholds and before MTA and rounding.
 * @customfunction REQUIREMENT
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [currency] "Agreement" for the agreement's own, or a code such as "EUR". By default the reporting currency.
 */
export function requirement(
  agreement: unknown,
  side: unknown,
  currency: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("requirement", [agreement, side, currency], invocation);
}

/**
 * What is left of the margin call once pending transfers are counted: positive to deliver, negative for a return.
 * @customfunction CALL
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [currency] "Agreement" for the agreement's own, or a code such as "EUR". By default the reporting currency.
 */
export function call(
  agreement: unknown,
  side: unknown,
  currency: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("call", [agreement, side, currency], invocation);
}

/**
 * How far an account's collateral value is below its target, or 0.
 * @customfunction SHORTFALL
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [currency] "Agreement" for the agreement's own, or a code such as "EUR". By default the reporting currency.
 * @param [allocation] A range with the columns of Posted. By default, what is posted or pending today.
 */
export function shortfall(
  agreement: unknown,
  side: unknown,
  currency: unknown,
  allocation: unknown[][],
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("shortfall", [agreement, side, currency, allocation], invocation);
}

/**
 * The eight cost terms and their total over the horizon, in the reporting currency.
 * @customfunction COST
 * @param [allocation] A range with the columns of Posted. By default, what is posted or pending today.
 * @param [term] One term, such as "Funding" or "Total". Leave it out for the table.
 */
export function cost(
  allocation: unknown[][],
  term: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("cost", [allocation, term], invocation);
}

/**
 * Every breach of the rules of a valid allocation.
 * @customfunction CHECK
 * @param [allocation] A range with the columns of Posted. By default, what is posted or pending today.
 */
export function check(allocation: unknown[][], invocation: CustomFunctions.StreamingInvocation<unknown[][]>): void {
  follow("check", [allocation], invocation);
}
