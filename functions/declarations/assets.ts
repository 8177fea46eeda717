import { follow } from "../runtime";

/**
 * An asset's haircut in an account, with any FX haircut. #N/A where it is ineligible.
 * @customfunction HAIRCUT
 * @param asset The Asset ID, as in Inventory.
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [custodian] Needed only where the asset is at several custodians and the answer differs.
 */
export function haircut(
  asset: unknown,
  agreement: unknown,
  side: unknown,
  custodian: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("haircut", [asset, agreement, side, custodian], invocation);
}

/**
 * An asset's collateral value in an account, after haircuts. 0 where it is ineligible.
 * @customfunction VALUE
 * @param asset The Asset ID, as in Inventory.
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [quantity] Units, or face amount for a bond. By default, all that Inventory holds.
 * @param [currency] "Agreement" for the agreement's own, or a code such as "EUR". By default the reporting currency.
 * @param [custodian] Needed only where the asset is at several custodians and the answer differs.
 */
export function value(
  asset: unknown,
  agreement: unknown,
  side: unknown,
  quantity: unknown[][],
  currency: unknown,
  custodian: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("value", [asset, agreement, side, quantity, currency, custodian], invocation);
}

/**
 * Whether an account accepts an asset.
 * @customfunction ELIGIBLE
 * @param asset The Asset ID, as in Inventory.
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [custodian] Needed only where the asset is at several custodians and the answer differs.
 */
export function eligible(
  asset: unknown,
  agreement: unknown,
  side: unknown,
  custodian: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("eligible", [asset, agreement, side, custodian], invocation);
}

/**
 * The rule that sets an asset's haircut in an account, or the reason it is ineligible.
 * @customfunction WHY
 * @param asset The Asset ID, as in Inventory.
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [custodian] Needed only where the asset is at several custodians and the answer differs.
 */
export function why(
  asset: unknown,
  agreement: unknown,
  side: unknown,
  custodian: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("why", [asset, agreement, side, custodian], invocation);
}

/**
 * The free assets that an account can take today, cheapest to deliver first.
 * @customfunction CHEAPEST
 * @param agreement The agreement, as named in Requirements.
 * @param [side] "VM" or "IM". Not needed where the agreement states only one.
 * @param [count] How many to list. By default, all.
 */
export function cheapest(
  agreement: unknown,
  side: unknown,
  count: unknown,
  invocation: CustomFunctions.StreamingInvocation<unknown[][]>,
): void {
  follow("cheapest", [agreement, side, count], invocation);
}
