/** Money is compared to half a cent of the reporting currency. */
export const HALF_CENT = 0.005;
