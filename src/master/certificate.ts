/** Two independent verdicts on one allocation. The exact check has the veto. */
export interface Certificate {
  /** Both checks find it valid, and agree on its cost to a cent or one part in 10⁸. */
  readonly certified: boolean;
  readonly exact: { readonly valid: boolean; readonly cost: number };
  /** HiGHS on the master model with the allocation fixed. The cost is null where it finds no solution. */
  readonly highs: { readonly valid: boolean; readonly cost: number | null };
}
