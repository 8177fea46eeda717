/** One line of a benchmark's report. */
export interface Measurement {
  readonly name: string;
  /** The figure with its unit, and the peer's beside it. */
  readonly measured: string;
  /** Left out where the figure is only reported. */
  readonly target?: { readonly text: string; readonly met: boolean };
}

/** Of an odd number of figures. */
export const median = (figures: readonly number[]): number => figures.toSorted((a, b) => a - b)[figures.length >> 1];

/** In the place of a measurement that needs something which this clone lacks. */
export const skipped = (name: string, why: string): Measurement => ({ name, measured: `Skipped: ${why}` });
